package provider_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

// withTemplates makes local.table with the default template "Incident", which is local.incident and fills most cells, and the bare "Note".
func (l *lab) withTemplates() notiontest.Table {
	table := l.table("table", everyColumn)
	l.locals["incident"] = l.Mock.AddTemplate(table.ID, "Incident", true)
	l.Mock.AddTemplate(table.ID, "Note", false)
	l.Patch(l.locals["incident"], `{"icon":{"emoji":"🔥"},"cover":{"external":{"url":"https://example.com/c.png"}},"properties":{
		"Cost":{"number":7},"Live":{"checkbox":true},"Tier":{"select":{"name":"Gold"}},"Stage":{"status":{"name":"Done"}},
		"Tags":{"multi_select":[{"name":"Go"}]},"Text":{"rich_text":`+notiontest.Text("Fill in")+`}}}`)
	l.SetBody(l.locals["incident"], "Steps")
	return table
}

// later lets every template arrive.
func (l *lab) later() resource.TestCheckFunc {
	return check(func() error { l.Wait(time.Hour); return nil })
}

func TestAccTemplate_fillsWhatIsNotConfiguredAndCountsOnlyAtCreation(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table := l.withTemplates()
	old := l.AddRow(table, "old", "")
	config := func(templates string) string {
		return l.config(`resource "notion_page" "row" {
		  count    = 4
		  parent   = local.table
		  title    = ["default", "name", "id", "old"][count.index]
		  template = %s[count.index]
		  adopt_by = count.index == 3 ? ["title"] : null
		  properties { number = { Cost = 1 } }
		}
		data "notion_database" "table" { id = local.table }`, templates)
	}
	filled := check(func() error {
		for _, title := range []string{"default", "name", "id"} {
			row := l.Find(table, title)
			if err := row.Differs(cells{"Cost": "1", "Tier": "Gold", "@icon": "🔥"}); err != nil || !strings.Contains(l.Body(row.ID), "Steps") {
				return fmt.Errorf("%s has the body %q: %w", title, l.Body(row.ID), err)
			}
		}
		return l.Row(old).Differs(cells{"Cost": "1", "Tier": "", "@icon": ""})
	})
	l.run(
		resource.TestStep{
			Config: config(`["default", "Incident", local.incident, "Incident"]`),
			Check: all(l.later(), filled, l.sent("^PATCH", 1), lookedUp("notion_database.table", cells{
				"templates.#": "2", "templates.0.id": l.locals["incident"], "templates.0.name": "Incident", "templates.0.is_default": "true", "templates.1.is_default": "false",
			})),
		},
		resource.TestStep{
			Config: config(`["Note", "Since deleted", null, "default"]`),
			Check:  all(l.later(), filled, l.sent(notiontest.Writes, 0)),
		},
	)
}

func TestTemplate_costsNoReadOrWaitWhereItFillsNothingConfigured(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table := l.withTemplates()
	l.Mock.SetTemplateDelay(time.Hour)
	for values, reads := range map[string]int{`"number":{"Cost":1}`: 0, `"url":{"Site":null}`: 1} {
		d, config := l.driver(), pages{}
		for i := range 20 {
			config[fmt.Sprint(i)] = fmt.Sprintf(`{"parent":%q,"title":"Row %d","template":"Incident","properties":{%s}}`, table.ID, i, values)
		}
		plan := d.plan(config)
		l.Forget()
		if result := d.apply(t.Context(), plan); result.errors != nil || result.warnings != nil {
			t.Fatalf("%s: %v", values, result)
		}
		if err := all(l.sent("^GET /v1/pages", reads), l.sent("/templates$", 1), l.sent(notiontest.Writes, 20))(nil); err != nil {
			t.Errorf("%s: %v", values, err)
		}
		d.planIsEmpty(config)
	}
}

const emptyOverTemplate = `template = "Incident"
icon   = { emoji = "" }
cover  = { url = "" }
locked = true
properties {
  number       = { Cost = null }
  checkbox     = { Live = false }
  status       = { Stage = null }
  rich_text    = { Text = "" }
  multi_select = { Tags = [] }
}`

var emptiedTemplate = cells{"Cost": "", "Live": "false", "Stage": "Not started", "Text": "", "Tags": "", "Tier": "Gold", "@icon": "", "@cover": "", "@locked": "true"}

func TestAccTemplate_yieldsToEmptyValues(t *testing.T) {
	for _, delay := range []time.Duration{0, notionmock.DefaultTemplateDelay, 100 * time.Second} {
		t.Run(delay.String(), func(t *testing.T) {
			l := newMockLab(t, notionmock.Options{})
			l.withTemplates()
			l.Mock.SetTemplateDelay(delay)
			l.run(resource.TestStep{
				Config: l.row(emptyOverTemplate),
				Check:  all(l.later(), l.holds("notion_page.row", emptiedTemplate), check(l.neverWarned("template"))),
			})
		})
	}
}

func TestAccTemplate_thatComesTooLateWarnsAndIsPutRight(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	l.withTemplates()
	l.Mock.SetTemplateDelay(30 * time.Minute)
	l.run(
		resource.TestStep{Config: l.row(emptyOverTemplate), Check: check(l.warned(`Row "Row" may yet be changed by its template: … after 2 minutes`))},
		after(func() { l.Wait(time.Hour) }, resource.TestStep{
			Config: l.row(emptyOverTemplate), ConfigPlanChecks: beforeApply(updates("notion_page.row")), Check: l.holds("notion_page.row", emptiedTemplate),
		}),
	)
}

func TestAccTemplate_yieldsToPagePropertiesOfTheSameApply(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	l.withTemplates()
	l.run(resource.TestStep{
		Config: l.row(`template = "default"`) + `
		resource "notion_page_properties" "filled" {
		  page_id = notion_page.row.id
		  properties {
		    number       = { Cost = 1 }
		    select       = { Tier = null }
		    multi_select = { Tags = ["Rust"] }
		  }
		}
		resource "notion_page_properties" "other" {
		  page_id = notion_page.row.id
		  properties { email = { Mail = "a@example.com" } }
		}`,
		Check: all(l.later(), l.holds("notion_page.row", cells{"Cost": "1", "Tier": "", "Tags": "Rust", "Mail": "a@example.com", "Text": "Fill in"})),
	})
}

func TestTemplate_thatTitlesARowWhoseAnswerWasLostLeavesOneRow(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table := l.withTemplates()
	l.Mock.SetTemplateDelay(0)
	lost := false
	l.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
		if r.Path != "/v1/pages" || lost {
			return nil
		}
		lost = true
		return &notionmock.Fault{Status: http.StatusBadGateway, Saved: true}
	})
	d, config := l.driver(), pages{"row": fmt.Sprintf(`{"parent":%q,"template":"default","properties":{"number":{"Cost":null}}}`, table.ID)}
	d.converge(config)
	l.Wait(time.Hour)
	if err := l.Find(table, "Incident").Differs(cells{"Cost": "", "Tier": "Gold"}); err != nil {
		t.Error(err)
	}
	d.planIsEmpty(config)
}

func TestAccTemplate_faultsAreCaughtAtPlan(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table := l.withTemplates()
	l.Mock.AddTemplate(table.ID, "Note", false)
	l.Mock.AddTemplate(l.table("other", "").ID, "Plain", false)
	l.table("bare", "")
	rows := l.config(`resource "notion_page" "row" {
	  for_each = {
	    a = [local.table, "Incidnt"], b = [local.table, "Note"], c = [local.other, "default"], d = [local.bare, "Note"],
	    e = [local.page, "default"], f = [local.table, "0123456789abcdef0123456789abcdef"],
	  }
	  parent   = each.value[0]
	  template = each.value[1]
	}`)
	l.run(
		l.refuses(rows, `no template of this name. … Its templates are "Incident", "Note"`, "2 of the table's templates have this name",
			`no default template. Its templates are "Plain"`, "The table has no templates", "The parent is not a database", "No page with this ID is shared"),
		l.refuses(l.row("template = \"default\"\nmarkdown = \"\""), "Invalid template: … beside markdown"),
		l.refuses(l.row(`template = ""`), "Invalid template: It is blank"),
	)
}

func TestAccNotifications_silentNotifiesNobody(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	l.everyType()
	step := func(arguments, owners string, notified int) resource.TestStep {
		l.providerArguments = arguments
		return resource.TestStep{
			Config: l.row(`properties { people = { Owners = [%s] } }`, owners),
			Check:  check(func() error { return expect("the number of notifications", l.Mock.Notifications(), notified) }),
		}
	}
	const silent = `notifications = "silent"`
	l.run(
		l.refuses(step(`notifications = "quiet"`, "", 0).Config),
		step(silent, "local.person", 0), step(silent, "", 0), step(silent, "local.person", 0),
		step("", "", 0), step("", "local.person", 1),
	)
}
