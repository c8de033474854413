package provider_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

func TestAccPage_unknownValues(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table := l.everyType()
	config := func(round int) string {
		config := l.config(`
		resource "terraform_data" "late" {
		  input = { token = %q, parent = local.table, tag = "Tag %d", numbers = { Cost = %[2]d }, day = "2031-03-0%[2]d", text = "Text %[2]d" }
		}
		resource "notion_page" "row" {
		  parent   = terraform_data.late.output.parent
		  title    = terraform_data.late.output.text
		  markdown = terraform_data.late.output.text
		  properties {
		    number         = terraform_data.late.output.numbers
		    multi_select   = { Tags = ["Go", terraform_data.late.output.tag] }
		    date           = { When = { start = terraform_data.late.output.day } }
		    files          = { Files = { items = [{ name = "a.txt", content = terraform_data.late.output.text }] } }
		    formatted_text = { Notes = provider::notion::markdown(terraform_data.late.output.text) }
		  }
		}
		resource "notion_page" "dynamic" {
		  parent = local.table
		  dynamic "properties" {
		    for_each = terraform_data.late.output.numbers
		    content { number = { (properties.key) = properties.value } }
		  }
		}`, l.Token, round)
		if round == 2 {
			return config
		}
		return strings.Replace(config, fmt.Sprintf("%q", l.Token), "terraform_data.late.output.token", 1)
	}
	holds := func(round int, tags string) resource.TestCheckFunc {
		text := fmt.Sprint("Text ", round)
		return all(l.hasRows(table, 2), l.holds("notion_page.dynamic", cells{"Cost": fmt.Sprint(round)}), l.holds(theRow, cells{
			"Name": text, "Cost": fmt.Sprint(round), "Tags": tags, "When": fmt.Sprint("2031-03-0", round), "Files": notiontest.Hosted("a.txt", text), "Notes": text,
		}))
	}
	var id string
	l.run(
		resource.TestStep{Config: config(1), Check: all(holds(1, "Go,Tag 1"), keepID(theRow, &id))},
		resource.TestStep{
			PreConfig: func() { l.Append(id, "Tags", `{"name":"Perl"}`) },
			Config:    config(2), ConfigPlanChecks: beforeApply(l.warned(`"Tags" loses … not known until apply … "Perl"`)), Check: holds(2, "Go,Tag 2"),
		},
		// With the token unknown the plan reads nothing, so the apply spares what it could not show.
		resource.TestStep{
			PreConfig: func() { l.Append(id, "Tags", `{"name":"Ruby"}`) },
			Config:    config(3), ExpectNonEmptyPlan: true, Check: holds(3, "Go,Ruby,Tag 3"),
		},
		resource.TestStep{Config: config(3), Check: holds(3, "Go,Tag 3")},
	)
}
