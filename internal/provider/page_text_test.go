package provider_test

import (
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

func TestAccPage_formattedText(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	l.locals["database"] = l.table("table", everyColumn).DatabaseID
	config := func(notes string) string {
		return l.config(`resource "notion_page" "row" {
		  parent = local.table
		  properties {
		    formatted_text = {
		      Name = { spans = [{ text = "Row", underline = true, color = "red_background" }] }
		      Text = { spans = [{ user_id = %q }, { page_id = local.page }, { database_id = local.database }, { equation = "x^2" },
		        { date = { start = "2031-07-01T09:30:10", time_zone = "Europe/Lisbon" } }] }
		      Notes = %s
		    }
		  }
		}`, l.Mock.People()[0].ID, notes)
	}
	l.run(
		resource.TestStep{
			Config: config("provider::notion::markdown(\"Read [this](https://example.com) **first**, ~~not~~ `that`\")"),
			Check: l.holds(theRow, cells{
				"Name":  "<underline red_background|Row>",
				"Text":  "<mention|@Person 1><mention|Tests><mention|table><equation|x^2><mention|2031-07-01T09:30:00.000+01:00>",
				"Notes": "Read <https://example.com/|this> <bold|first>, <strikethrough|not> <code|that>",
			}),
		},
		resource.TestStep{
			Config: config(`{ spans = [{ text = "Re", color = "default" }, { text = "ad ", bold = false }, { text = "this", link = "https://example.com/" }, { text = "" }, { text = " " },
			  { text = "first", bold = true }, { text = ", " }, { text = "not", strikethrough = true }, { text = " " }, { text = "that", code = true }] }`),
			Check: l.sent(notiontest.Writes, 0),
		},
		resource.TestStep{
			Config: l.row(`properties { rich_text = { Notes = "Read this first, not that" } }`),
			Check:  l.holds(theRow, cells{"Name": "Row", "Text": "", "Notes": "Read this first, not that"}),
		},
	)
}
