package provider_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

func TestAccPage_movedFromDelizeRewritesNothing(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table := l.everyType()
	row := l.AddRow(table, "Row", fmt.Sprintf(`"Text":{"rich_text":%s}, "Notes":{"rich_text":[{"text":{"content":"docs","link":{"url":"https://example.com/docs"}}}]},
		"Live":{"checkbox":true}, "Tier":{"select":{"name":"Gold"}}, "When":{"date":{"start":"2031-03-04"}}, "Tags":{"multi_select":[{"name":"Go"}]},
		"Team":{"relation":[{"id":%q}]}, "Phone":{"phone_number":"112"}`, notiontest.Text("Plain"), l.locals["red"]))
	l.SetBody(row, "Some **bold** text")
	page := l.AddPage(l.Page, "Page")
	l.Patch(page, `{"icon":{"emoji":"🛒"}}`)
	before := l.Row(row).Cells

	instance := func(typeName, attributes string) string {
		return fmt.Sprintf(`{"mode":"managed","type":%q,"name":"old","provider":"provider[\"%s/delize/notion\"]",
			"instances":[{"schema_version":0,"attributes":{%s}}]}`, typeName, testedCLI().Registry(), attributes)
	}
	terraform := l.cli()
	terraform.aliases = []string{"delize/notion"}
	terraform.write("terraform.tfstate", `{"version":4,"terraform_version":"1.8.0","serial":1,"lineage":"moved","resources":[`+
		instance("notion_database_entry", fmt.Sprintf(`"id":%q,"database":%q,"title":"Row","url":"https://www.notion.so/x","markdown":"Some **bold** text",
			"rich_text_properties":{"Text":"Plain","Notes":"[docs](https://example.com/docs)"},"number_properties":{"Cost":0},"checkbox_properties":{"Live":true},
			"select_properties":{"Tier":"Gold"},"status_properties":null,"url_properties":{"Site":""},"phone_number_properties":{"Phone":"112"},
			"date_properties":{"When":"2031-03-04"},"multi_select_properties":{"Tags":["Go"]},"relation_properties":{"Team":[%q]},
			"markdown_version":"v1","added_next_year":{"a":[1]}`, bare(row), bare(table.DatabaseID), bare(l.locals["red"])))+","+
		instance("notion_page", fmt.Sprintf(`"id":%q,"parent_page_id":%q,"title":"Page","icon":"🛒","markdown":null,"template_id":null`, bare(page), bare(l.Page)))+"]}")
	terraform.write("main.tf", l.config(`
	moved {
	  from = notion_database_entry.old
	  to   = notion_page.row
	}
	moved {
	  from = notion_page.old
	  to   = notion_page.page
	}
	resource "notion_page" "row" {
	  parent   = local.table
	  title    = "Row"
	  markdown = "Some **bold** text"
	  properties {
	    rich_text      = { Text = "Plain" }
	    formatted_text = { Notes = provider::notion::markdown("[docs](https://example.com/docs)") }
	    number         = { Cost = null }
	    checkbox       = { Live = true }
	    select         = { Tier = "Gold" }
	    url            = { Site = "" }
	    date           = { When = { start = "2031-03-04" } }
	    multi_select   = { Tags = ["Go"] }
	    relation       = { Team = [local.red] }
	  }
	}
	resource "notion_page" "page" {
	  parent = local.page
	  title  = "Page"
	  icon   = { emoji = "🛒" }
	}`))
	if out := terraform.run("apply", "-auto-approve"); !says("0 added, … 0 destroyed").MatchString(out) {
		t.Errorf("the move added or destroyed something:\n%s", out)
	}
	terraform.storesIdentities(2)
	terraform.planIsEmpty()
	if writes := l.Sent(notiontest.Writes); len(writes) > 0 {
		t.Errorf("the move wrote %s", writes[0].Body)
	}
	if err := l.Row(row).Differs(before); err != nil {
		t.Error(err)
	}
	if state := terraform.read("terraform.tfstate"); !strings.Contains(state, row) || !strings.Contains(state, page) || strings.Contains(state, "delize") {
		t.Errorf("state does not hold both pages under this provider:\n%s", state)
	}
}
