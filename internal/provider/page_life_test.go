package provider_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

func bare(id string) string { return strings.ReplaceAll(id, "-", "") }

func sameID(address string, id *string) resource.TestCheckFunc {
	return resource.TestCheckResourceAttrPtr(address, "id", id)
}

func (l *lab) isUnder(address, parent string) resource.TestCheckFunc {
	return resource.TestCheckResourceAttrWith(address, "id", func(id string) error { return expect("the parent", l.Row(id).Parent, parent) })
}

func TestAccPage_parentInAnySpelling(t *testing.T) {
	l := newLab(t)
	table := l.table("table", "")
	peeked := l.AddRow(table, "Peeked", "")
	view := "?v=0123456789ab4def8123456789abcdef"
	spellings := []string{
		table.ID, strings.ToUpper(bare(table.DatabaseID)), "https://www.notion.so/acme/" + bare(table.DatabaseID) + view,
		"https://acme.notion.site/Services-" + bare(table.DatabaseID), "https://app.notion.com/p/Services-" + bare(table.DatabaseID) + view,
	}
	config := func(parents ...string) string {
		return l.config(`
		resource "notion_page" "row" {
		  count  = 5
		  parent = split(" ", %q)[count.index]
		}
		resource "notion_page" "child" {
		  parent = %q
		  title  = provider::notion::id(%[2]q)
		}`, strings.Join(parents, " "), spellings[4]+"&p="+bare(peeked)+"&pm=s")
	}
	l.run(
		resource.TestStep{Config: config(spellings...), Check: all(l.hasRows(table, 6), l.isUnder("notion_page.child", peeked), l.holds("notion_page.child", cells{"title": peeked}))},
		resource.TestStep{Config: config(append(spellings[1:], spellings[0])...), ConfigPlanChecks: beforeApply(plancheck.ExpectEmptyPlan())},
	)
}

func TestAccPage_parentsThatCannotBeUsed(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	two, trashed, unshared := l.AddTable("Two", ""), l.AddTable("Trashed", ""), l.AddTable("Unshared", "")
	var second struct{ ID string }
	l.Do(http.MethodPost, "/v1/data_sources", fmt.Sprintf(`{"parent":{"database_id":%q},"title":%s,"properties":{"Name":{"title":{}}}}`, two.DatabaseID, notiontest.Text("Second")), &second)
	l.Do(http.MethodPatch, "/v1/databases/"+trashed.DatabaseID, `{"in_trash":true}`, nil)
	l.Mock.Unshare(unshared.DatabaseID)
	l.run(l.refuses(l.config("resource \"notion_page\" \"row\" {\n count = 3\n parent = [%q, %q, %q][count.index]\n}", two.DatabaseID, trashed.ID, unshared.ID),
		"has 2 data sources … "+two.ID+" … "+second.ID+` "Second"`, "The parent is in the Trash", "is shared with the connection … Connections"))
}

func TestAccPage_movesLocksAndStays(t *testing.T) {
	l := newLab(t)
	columns := `"Cost":{"number":{}}, "Tags":{"multi_select":{}}, "Theirs":{"number":{}}`
	first, second := l.table("first", columns), l.table("second", columns)
	config := func(parent, rest string) string {
		return l.config("resource \"notion_page\" \"row\" {\n parent = local.%s\n title = \"Row\"\n%s\n}", parent, rest)
	}
	values := "properties {\n number = { Cost = 1 }\n multi_select = { Tags = [\"Go\"] }\n}\n"
	var id string
	l.run(
		resource.TestStep{Config: config("first", values+"locked = true"), Check: all(keepID(theRow, &id), l.holds(theRow, cells{"@locked": "true"}))},
		resource.TestStep{
			PreConfig:        func() { l.Edit(id, `"Theirs":{"number":2}`) },
			Config:           config("second", values),
			ConfigPlanChecks: beforeApply(updates(theRow), l.warned(`moving may lose "Theirs"`)),
			Check: all(sameID(theRow, &id), l.hasRows(first, 0), l.holds(theRow, cells{"Cost": "1", "Tags": "Go", "@locked": "true"}),
				resource.TestCheckResourceAttr(theRow, "data_source_id", second.ID)),
		},
		resource.TestStep{
			PreConfig: func() {
				l.Do(http.MethodPost, "/v1/pages/"+id+"/move", fmt.Sprintf(`{"parent":{"page_id":%q}}`, l.Page), nil)
			},
			Config: config("second", values+"locked = false"),
			Check:  all(sameID(theRow, &id), l.isUnder(theRow, second.ID), l.holds(theRow, cells{"Cost": "1", "Tags": "Go", "@locked": "false"})),
		},
		resource.TestStep{Config: config("page", `on_destroy = "keep"`), Check: all(sameID(theRow, &id), l.isUnder(theRow, l.Page))},
	)
	if err := l.Row(id).Differs(cells{"@in_trash": "false"}); err != nil {
		t.Errorf(`after destroy with on_destroy = "keep": %v`, err)
	}
}

func TestAccPage_trashedGoneAndUnshared(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table := l.table("table", `"Cost":{"number":{}}`)
	config := func(cost int) string { return l.row(`properties { number = { Cost = %d } }`, cost) }
	var id string
	trash := func() { l.Patch(id, `{"in_trash":true}`) }
	l.run(
		resource.TestStep{Config: config(1), Check: keepID(theRow, &id)},
		resource.TestStep{
			PreConfig: trash, Config: config(2), ConfigPlanChecks: beforeApply(updates(theRow), l.warned("in the Trash, and will be restored")),
			Check: all(sameID(theRow, &id), l.holds(theRow, cells{"Cost": "2", "@in_trash": "false"})),
		},
		resource.TestStep{Config: config(3), ConfigPlanChecks: beforeApply(meanwhile(trash)), ExpectError: says("The row is in the Trash, … plan again")},
		after(func() { l.Mock.Unshare(table.DatabaseID) }, l.refuses(config(3), "Its state is kept … Connections … terraform state rm")),
		resource.TestStep{PreConfig: func() { l.Mock.Share(table.DatabaseID) }, Config: config(3), Check: all(sameID(theRow, &id), l.hasRows(table, 1))},
		resource.TestStep{
			PreConfig: func() { l.Mock.Purge(id) },
			Config:    config(3), ConfigPlanChecks: beforeApply(plancheck.ExpectResourceAction(theRow, plancheck.ResourceActionCreate)),
			Check: all(l.hasRows(table, 1), l.holds(theRow, cells{"Cost": "3"}), keepID(theRow, &id)),
		},
		resource.TestStep{PreConfig: trash, Config: l.config(""), Check: l.hasRows(table, 0)},
	)
}

func TestAccPage_importGivesConfigurationThatPlansEmpty(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table := l.everyType()
	l.Mock.MakeWiki(table.ID)
	l.ChangeColumns(table, formulaOf("Yearly", `prop("Cost") * 12`))
	id := l.AddRow(table, "Row", fmt.Sprintf(`"Text":{"rich_text":%s}, "Cost":{"number":0.1}, "Tags":{"multi_select":[{"name":"Go"},{"name":"Rust"}]},
		"Notes":{"rich_text":[{"text":{"content":"a","link":{"url":"https://example.com"}},"annotations":{"color":"red"}},{"mention":{"date":{"start":"2031-03-04"}}}]},
		"Owners":{"people":[{"id":%q},{"object":"group","id":%q}]}, "Team":{"relation":[{"id":%q}]}, "When":{"date":{"start":"2031-03-04T09:30:00+01:00"}},
		"Where":{"place":{"lat":52.52,"lon":13.4}}, "Verification":{"verification":{"state":"verified"}},
		"Files":{"files":[%s,%[5]s,{"name":"Wiki","external":{"url":"https://example.com/wiki"}}]}`,
		notiontest.Text("Plain"), l.locals["person"], l.Mock.AddGroup("Ops"), l.locals["red"], l.Upload("scan.pdf", "scan")))
	l.Patch(id, `{"icon":{"emoji":"🛒"},"is_locked":true}`)
	before := l.Row(id).Cells

	terraform := l.cli()
	terraform.write("main.tf", l.config("")+importing(theRow, "https://www.notion.so/Row-"+bare(id)))
	terraform.run("plan", "-generate-config-out=generated.tf")
	generated := terraform.read("generated.tf")
	for _, want := range []string{`rich_text = { Text = "Plain" }`, `formatted_text = { Notes = {`, `name = "scan.pdf"`, `"group:`} {
		if !says(want).MatchString(generated) {
			t.Errorf("the generated configuration lacks %s:\n%s", want, generated)
		}
	}
	if out := terraform.run("apply", "-auto-approve"); !strings.Contains(out, "1 imported, 0 added, 0 changed") {
		t.Errorf("the import changed something:\n%s", out)
	}
	terraform.planIsEmpty()

	// A configuration that names only some columns writes nothing to the others.
	terraform.write("generated.tf", "resource \"notion_page\" \"row\" {\n parent = local.table\n properties { number = { Cost = 5 } }\n}")
	if out := terraform.run("apply", "-auto-approve"); !says(`values stay in "Files", "Notes"`).MatchString(out) {
		t.Errorf("no warning says that values stay:\n%s", out)
	}
	terraform.planIsEmpty()
	before["Cost"], before["Yearly"] = "5", "60"
	if err := l.Row(id).Differs(before); err != nil {
		t.Error(err)
	}
	if writes := l.Sent(notiontest.Writes); len(writes) != 1 {
		t.Errorf("made %d writes, want 1", len(writes))
	}
	if state := terraform.read("terraform.tfstate.backup") + terraform.read("terraform.tfstate"); strings.Contains(state, "X-Amz") || strings.Contains(state, l.Token) {
		t.Error("state holds a file's signature or the token")
	}
}
