package provider_test

import (
	"fmt"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

const theCells = "notion_page_properties.cells"

func guest(name, page, body string) string {
	return fmt.Sprintf("\nresource \"notion_page_properties\" %q {\n page_id = %s\n%s\n}\n", name, page, body)
}

func TestAccPageProperties_writeIntoARowThatPeopleMade(t *testing.T) {
	l := newLab(t)
	table := l.table("table", everyColumn+`, "More":{"multi_select":{}}`)
	id := l.AddRow(table, "Theirs", `"Cost":{"number":1}, "Tier":{"select":{"name":"Gold"}}, "Tags":{"multi_select":[{"name":"Rust"}]}, "More":{"multi_select":[{"name":"Old"}]}`)
	other := l.AddRow(table, "Other", "")
	config := func(page string) string {
		return l.config("%s", guest("cells", fmt.Sprintf("%q", page), `
		additive = ["Tags"]
		properties {
		  number       = { Cost = 2 }
		  select       = { Tier = "Gold" }
		  multi_select = { Tags = ["Go"], More = ["New"] }
		}`))
	}
	l.run(
		resource.TestStep{
			Config: config(id), ConfigPlanChecks: beforeApply(overwrites(theCells, cells{"Cost": "1", "More": "Old"}), l.warned("overwrites … "+inconsistentPlan+" … plan again")),
			Check: l.holds(theCells, cells{"Name": "Theirs", "Cost": "2", "Tags": "Go,Rust", "More": "New"}),
		},
		resource.TestStep{Config: config("https://www.notion.so/Theirs-" + bare(id)), PlanOnly: true},
		resource.TestStep{
			Config: config(other), ConfigPlanChecks: beforeApply(plancheck.ExpectResourceAction(theCells, plancheck.ResourceActionReplace)),
			Check: all(l.holds(theCells, cells{"Name": "Other", "Cost": "2"}), check(func() error {
				return l.Row(id).Differs(cells{"Name": "Theirs", "Cost": "", "Tier": "Gold", "Tags": "Rust", "More": "", "@in_trash": "false"})
			})),
		},
		resource.TestStep{
			Config: l.config("%s", guest("imported", fmt.Sprintf("%q", id), `properties { select = { Tier = "Silver" } }`)+importing("notion_page_properties.imported", id)),
			Check:  l.holds("notion_page_properties.imported", cells{"Tier": "Silver", "Tags": "Rust"}),
		},
	)
}

func TestAccPageProperties_relateRowsOfOneForEach(t *testing.T) {
	l := newLab(t)
	table := l.table("table", `"Tags":{"multi_select":{}}`)
	l.ChangeColumns(table, relationTo("Needs", table))
	tag := func(name string) string {
		return guest(name, `notion_page.row["a"].id`, fmt.Sprintf("additive = [\"Tags\"]\nproperties { multi_select = { Tags = [%q] } }", name))
	}
	terraform := l.cli() // the testing library cannot read state that has for_each
	terraform.write("main.tf", l.config(`resource "notion_page" "row" {
	  for_each = toset(["a", "b"])
	  parent   = local.table
	  title    = each.key
	}
	%s`, guest("cells", `notion_page.row["a"].id`, `properties { relation = { Needs = [notion_page.row["b"].id] } }`)+tag("x")+tag("y")+tag("z")))
	terraform.run("apply", "-auto-approve")
	terraform.planIsEmpty()
	if err := l.Find(table, "a").Differs(cells{"Needs": l.Find(table, "b").ID, "Tags": "x,y,z"}); err != nil {
		t.Error(err)
	}
}

func TestAccPageProperties_onAPageSharedWithoutItsTable(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table := l.table("table", everyColumn)
	l.locals["row"] = l.AddRow(table, "Theirs", "")
	l.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
		if says("/v1/data_sources/").MatchString(r.Path) {
			return &notionmock.Fault{Status: 404}
		}
		return nil
	})
	l.run(resource.TestStep{
		Config: l.config("%s", guest("cells", "local.row", "properties {\n select = { Tier = \"Gold\" }\n number = { Cost = 1 }\n}")),
		Check:  l.holds(theCells, cells{"Tier": "Gold", "Cost": "1"}),
	})
}

func TestAccPage_resourcesThatDisagree(t *testing.T) {
	l := newLab(t)
	teams := l.table("teams", "")
	table := l.table("table", fmt.Sprintf(`"Cost":{"number":{}}, "Team":{"relation":{"data_source_id":%q,"dual_property":{}}}`, teams.ID))
	l.ChangeColumns(teams, `"Related to table (Team)":{"name":"Services"}`)
	l.locals["team"], l.locals["other"] = l.AddRow(teams, "Red", ""), l.AddRow(table, "Other", "")
	row := l.row("properties {\n number = { Cost = 1 }\n relation = { Team = [local.team] }\n}")
	var id string
	l.run(
		resource.TestStep{Config: row, Check: keepID(theRow, &id)},
		l.refuses(row+guest("cost", "notion_page.row.id", `properties { number = { Cost = 2 } }`), `two resources want different values in "Cost"`),
		l.refuses(row+guest("team", "local.team", `properties { relation = { Services = [local.other] } }`), `The two sides of the relation … disagree`),
		resource.TestStep{
			Config: row + guest("cost", "notion_page.row.id", `properties { number = { Cost = 1 } }`) +
				guest("team", "local.team", "additive = [\"Services\"]\nproperties { relation = { Services = [local.other] } }"),
			Check: check(func() error {
				return l.Row(l.locals["team"]).Differs(cells{"Services": notiontest.Set(id, l.locals["other"])})
			}),
		},
	)
}

func TestAccPage_aCellPassesBetweenResourcesInOneApply(t *testing.T) {
	l := newLab(t)
	l.table("table", everyColumn)
	const values = "properties {\n number = { Cost = 1 }\n multi_select = { Tags = [\"Go\"] }\n}"
	kept := l.holds(theRow, cells{"Cost": "1", "Tags": "Go"})
	l.run(
		resource.TestStep{Config: l.row("") + guest("first", "notion_page.row.id", values), Check: kept},
		resource.TestStep{Config: l.row("") + guest("second", "notion_page.row.id", values), Check: kept},
		resource.TestStep{Config: l.row(values), Check: kept},
		resource.TestStep{Config: l.row("") + guest("third", "notion_page.row.id", values), Check: kept},
	)
}
