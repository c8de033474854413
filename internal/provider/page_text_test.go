package provider_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"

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

const bodyRequests = "/markdown$"

func (l *lab) hasBody(want string) resource.TestCheckFunc {
	return resource.TestCheckResourceAttrWith(theRow, "id", func(id string) error { return expect("the body", l.Body(id), want) })
}

func TestAccPage_body(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	l.table("table", "")
	image := l.Mock.ColleagueUpload("a.png", []byte("pixels"))
	body := func(markdown string) string { return l.row("markdown = %q", markdown) }
	const first, rewritten = "# Heading\n\nSome **bold** text\n", "# Heading\n\nSome <b>bold</b> text"
	var id string
	l.run(
		resource.TestStep{Config: body(first), Check: all(keepID(theRow, &id), l.hasBody(rewritten), l.holds(theRow, cells{"Name": "Row"}))},
		resource.TestStep{Config: body("\uFEFF" + strings.ReplaceAll(first, "\n", "\r\n")), PlanOnly: true},
		resource.TestStep{
			PreConfig: func() { l.SetBody(id, "Their text") },
			Config:    body(first), ConfigPlanChecks: beforeApply(l.warned("the body loses")), Check: l.hasBody(rewritten),
		},
		resource.TestStep{
			Config: body("Second"), ConfigPlanChecks: beforeApply(meanwhile(func() { l.SetBody(id, "Late edit") })),
			ExpectError: says("Someone edited the body after the plan"),
		},
		resource.TestStep{Config: l.row(""), Check: l.hasBody("Late edit")},
		// A hosted file's link is signed anew on each read.
		resource.TestStep{Config: body("![a](file-upload://" + image + ")"), Check: check(func() error {
			return expect("whether the body holds a signed link", strings.Contains(l.Body(id), "X-Amz-"), true)
		})},
		resource.TestStep{Config: body(""), Check: l.hasBody("")},
		resource.TestStep{PreConfig: func() { l.AddPage(id, "Minutes") }, Config: body(""), PlanOnly: true},
		resource.TestStep{Config: body("Third"), Check: check(func() error {
			return expect("whether the body has the text and the sub-page", says("Third <page … Minutes").MatchString(l.Body(id)), true)
		})},
	)
}

func TestAccPage_aBodyThatCannotHaveChangedIsNotFetched(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	l.table("table", "")
	config := l.row(`markdown = "Text"`)
	var id string
	l.run(
		resource.TestStep{Config: config, Check: keepID(theRow, &id)},
		resource.TestStep{PreConfig: func() { l.Mock.Advance(2 * time.Minute) }, Config: config, Check: l.sent(bodyRequests, 1)},
		resource.TestStep{Config: config, Check: l.sent(bodyRequests, 0)},
		resource.TestStep{PreConfig: func() { l.SetBody(id, "Edited") }, Config: config, Check: l.hasBody("Text")},
	)
}

func TestAccPage_aFailedBodyLeavesTheRowUntainted(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table := l.table("table", "")
	l.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
		if r.Method == http.MethodPatch {
			return &notionmock.Fault{Status: http.StatusBadRequest}
		}
		return nil
	})
	config := l.row("markdown = \"Text\"\nlocked = true")
	l.run(
		resource.TestStep{Config: config, ExpectNonEmptyPlan: true, Check: all(check(l.warned("made without its body")), check(l.warned("made without its lock")))},
		resource.TestStep{
			PreConfig: func() { l.Mock.SetFaults(nil) },
			Config:    config, ConfigPlanChecks: beforeApply(plancheck.ExpectResourceAction(theRow, plancheck.ResourceActionUpdate)),
			Check: all(l.hasRows(table, 1), l.hasBody("Text"), l.holds(theRow, cells{"@locked": "true"})),
		},
	)
}
