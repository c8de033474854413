package provider_test

import (
	"fmt"
	"net/http"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

func TestAccPage_aChildFollowsItsReplacedParent(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	terraform := l.cli()
	terraform.write("main.tf", l.config(`
	resource "notion_page" "parent" { parent = local.page }
	resource "notion_page" "child" { parent = notion_page.parent.id }`))
	terraform.run("apply", "-auto-approve")
	before := terraform.state()
	terraform.run("apply", "-auto-approve", "-replace=notion_page.parent")
	terraform.planIsEmpty()
	l.mustHold(before.id("notion_page.parent"), cells{"@in_trash": "true"})
	if child := l.Row(before.id("notion_page.child")); child.Parent != terraform.state().id("notion_page.parent") || child.Cells["@in_trash"] != "false" {
		t.Errorf("the child is %+v, want it live under the new parent", child)
	}
}

func TestAccPage_whatCannotBeEditedInTheTrashFailsThePlan(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table := l.table("table", everyColumn)
	l.locals["theirs"] = l.AddRow(table, "Theirs", "")
	config := func(cost int) string {
		return l.row("") + guest("cells", "local.theirs", fmt.Sprintf(`properties { number = { Cost = %d } }`, cost))
	}
	trash := func(on bool) func() {
		return func() {
			l.Do(http.MethodPatch, "/v1/databases/"+table.DatabaseID, fmt.Sprintf(`{"in_trash":%t}`, on), nil)
		}
	}
	l.run(
		resource.TestStep{Config: config(1)},
		after(trash(true), l.refuses(config(2), "is in the Trash with its parent … "+bare(table.DatabaseID), "It cannot be edited there")),
		after(trash(false), resource.TestStep{Config: config(2), Check: l.holds(theCells, cells{"Cost": "2"})}),
	)
}

func TestAccPage_linksToATrashedRow(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table := l.table("table", "")
	l.ChangeColumns(table, relationTo("Needs", table))
	l.locals["theirs"] = l.AddRow(table, "Theirs", "")
	config := func(needs string) string {
		return l.row("additive = [\"Needs\"]\nproperties { relation = { Needs = [%s] } }", needs) + "\nresource \"notion_page\" \"target\" {\n parent = local.table\n title = \"Target\"\n}"
	}
	both := config("notion_page.target.id, local.theirs")
	l.run(
		resource.TestStep{Config: both},
		resource.TestStep{
			PreConfig: func() {
				l.Patch(l.Find(table, "Target").ID, `{"in_trash":true}`)
				l.Patch(l.locals["theirs"], `{"in_trash":true}`)
			},
			Config: both, ExpectNonEmptyPlan: true, Check: check(l.warned("does not show every link … " + l.locals["theirs"])),
		},
		// The link that came back with its row is still Terraform's to remove.
		resource.TestStep{Config: config(""), Check: l.holds(theRow, cells{"Needs": ""})},
	)
}

func TestAccPageProperties_followTheirPageToAnotherTable(t *testing.T) {
	l := newLab(t)
	l.table("first", `"Cost":{"number":{}}`)
	l.table("second", `"Cost":{"number":{}}, "Seats":{"number":{}}`)
	config := func(parent, numbers string) string {
		return l.config(`resource "notion_page" "row" { parent = local.%s }%s`, parent, guest("cells", "notion_page.row.id", "properties { number = { "+numbers+" } }"))
	}
	l.run(
		resource.TestStep{Config: config("first", "Cost = 1")},
		resource.TestStep{Config: config("second", "Cost = 1, Seats = 2"), Check: all(l.isUnder(theRow, l.locals["second"]), l.holds(theRow, cells{"Cost": "1", "Seats": "2"}))},
	)
}
