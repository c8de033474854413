package provider_test

import (
	"fmt"
	"maps"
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

func TestAccTemplate_thatFillsAnEmptyKeyCellIsRefused(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.table = s.withTemplates()
	const fills = `"Tier" is part of %s and is empty in this row, but the template fills it`
	const page = "template = \"default\"\nadopt_by = [\"title\", \"Tier\"]\nproperties { select = { Tier = null } }"
	rows := s.fromFile(`template = "default"`, `key = ["Name", "Tier", "Mail"]`)
	s.save("Name,Tier,Mail", "a,,", "b,Silver,")
	s.Forget()
	s.failing(s.row(page), "plan").has(fmt.Sprintf(fills, "adopt_by"))
	s.failing(rows, "plan").has("1 row cannot be planned", fmt.Sprintf(fills, "key"))
	s.providerArguments = "check_schema = false"
	s.failing(s.row(page), "apply", "-auto-approve").has(fmt.Sprintf(fills, "adopt_by"))
	s.writes(0)

	// A row that is there already gets no template, and the template leaves Mail alone.
	s.AddRow(s.table, "a", "")
	s.settle(rows)
	s.Wait(time.Hour)
	s.mustHave(2)
	s.holds("a", cells{"Tier": ""})
	s.holds("b", cells{"Tier": "Silver", "Cost": "7"})
	s.terraform.planIsEmpty()
}

func TestAccTemplate_yieldsToLinksFromTheFarSide(t *testing.T) {
	const far = "Related to Tasks (Parent)"
	for name, config := range map[string]string{
		"rows": `resource "notion_rows" "all" {
		  parent   = local.table
		  template = "default"
		  rows     = { Epic = { %q = ["Task"] }, Task = {} }
		}`,
		"a new page": plainRow("task", "local.table", "Task", `template = "default"`) +
			plainRow("epic", "local.table", "Epic", `properties { relation = { %q = [notion_page.task.id] } }`),
		"a page that is there": plainRow("task", "local.table", "Task", `template = "default"`) +
			plainRow("epic", "local.table", "Epic", "adopt_by = [\"title\"]\nproperties { relation = { %q = [notion_page.task.id] } }"),
	} {
		t.Run(name, func(t *testing.T) {
			s := newStory(t, notionmock.Options{})
			s.table = s.AddTable("Tasks", "")
			s.locals["table"] = s.table.ID
			s.ChangeColumns(s.table, fmt.Sprintf(`"Parent":{"relation":{"data_source_id":%q,"dual_property":{}}}`, s.table.ID))
			inbox := s.AddRow(s.table, "Inbox", "")
			s.Edit(s.Mock.AddTemplate(s.table.ID, "Filed", true), fmt.Sprintf(`"Parent":{"relation":[{"id":%q}]}`, inbox))
			if strings.Contains(config, "adopt_by") {
				s.AddRow(s.table, "Epic", "")
			}
			s.apply(s.config(config, far))
			s.Wait(time.Hour)
			s.mustHold(s.id("Task"), cells{"Parent": notiontest.Set(inbox, s.id("Epic"))})
			s.terraform.planIsEmpty()
		})
	}
}

// whileWaiting has a colleague edit the new row just before the provider's nth read of it.
func (l *lab) whileWaiting(table notiontest.Table, nth int, edit string) {
	reads := 0
	l.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
		if id, ok := strings.CutPrefix(r.Path, "/v1/pages/"); ok && r.Method == http.MethodGet && id != l.locals["incident"] {
			if reads++; reads == nth {
				l.Edit(l.Find(table, "Row").ID, edit)
			}
		}
		return nil
	})
}

func TestAccTemplate_isToldFromAColleaguesEdits(t *testing.T) {
	const beforeIt, afterIt = 1, 2
	for name, c := range map[string]struct {
		read  int
		edit  string
		stays cells
	}{
		"another value before it": {beforeIt, `"Tags":{"multi_select":[{"name":"Rust"}]}`, nil},
		"its own value before it": {beforeIt, `"Tier":{"select":{"name":"Gold"}}`, nil},
		"a cell cleared after it": {afterIt, `"Cost":{"number":null}`, nil},
		"a tag added after it":    {afterIt, `"Tags":{"multi_select":[{"name":"Go"},{"name":"Rust"}]}`, cells{"Tags": "Rust"}},
		"a number set after it":   {afterIt, `"Cost":{"number":9}`, cells{"Cost": "9"}},
	} {
		t.Run(name, func(t *testing.T) {
			s := newStory(t, notionmock.Options{})
			s.table = s.withTemplates()
			s.whileWaiting(s.table, c.read, c.edit)
			out := s.apply(s.row(emptyOverTemplate))
			out.lacks("may yet be changed")
			s.Wait(time.Hour)
			want := maps.Clone(emptiedTemplate)
			maps.Copy(want, c.stays)
			s.mustHold(s.id("Row"), want)
			for column := range c.stays {
				out.has(fmt.Sprintf("%q keeps values that the plan did not show", column))
				s.apply(s.row(emptyOverTemplate)).has("loses what Terraform did not write")
			}
			s.terraform.planIsEmpty()
		})
	}
}

// The mock has no "today", so a date that changes after the provider has read it stands in for one.
func TestAccTemplate_thatGivesOtherValuesThanWereReadIsStillSeen(t *testing.T) {
	for column, c := range map[string]struct{ read, given, empty string }{
		"Cost": {`"Cost":{"number":7}`, `"Cost":{"number":8}`, "number = { Cost = null }"},
		"When": {`"When":{"date":{"start":"2031-03-04"}}`, `"When":{"date":{"start":"2031-03-05"}}`, "date = { When = null }"},
	} {
		t.Run(column, func(t *testing.T) {
			s := newStory(t, notionmock.Options{})
			template := s.Mock.AddTemplate(s.table.ID, "Changing", true)
			s.Edit(template, c.read)
			s.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
				if r.Path == "/v1/pages" {
					s.Edit(template, c.given)
				}
				return nil
			})
			s.apply(s.row("template = \"default\"\nproperties { %s }", c.empty)).prints(0)
			s.Wait(time.Hour)
			s.mustHold(s.id("Row"), cells{column: ""})
			s.terraform.planIsEmpty()
		})
	}
}

func TestAccTemplate_thatIsItselfBeingFilledYieldsToEmptyValues(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	s.table = s.withTemplates()
	s.apply(s.row("template = notion_page.model.id\nproperties { number = { Cost = null } }") + plainRow("model", "local.table", "Model", `template = "default"`))
	s.Wait(time.Hour)
	s.mustHold(s.id("Row"), cells{"Cost": "", "Tier": "Gold"})
	s.terraform.planIsEmpty()
}

func TestAccTemplate_countsInTheEstimate(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.table = s.withTemplates()
	lines := costs(20)
	for i := range 100 {
		lines = append(lines, fmt.Sprintf("Free %d,", i))
	}
	s.save(lines...)
	s.plan(s.fromFile(`template = "default"`), "-out=saved").has("leaves empty in 100 rows", "about 320 requests, and 2 minutes")
	s.Forget()
	s.terraform.run("apply", "saved")
	s.writes(220)
	s.Wait(time.Hour)
	s.holds("Free 99", cells{"Cost": "", "Tier": "Gold"})
	s.terraform.planIsEmpty()
}

// One row at a time, since on the mock's clock each row's wait ages the copies that the others have read.
func TestAccTemplate_costsOneReadARowOnceItsDelayIsKnown(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.table = s.withTemplates()
	s.plan(s.row("count = 10\ntemplate = \"default\"\nproperties { number = { Cost = null } }"), "-out=saved")
	s.Forget()
	s.terraform.run("apply", "-parallelism=1", "saved")
	const ofTheTemplate, tooSoon = 1, 1
	s.sends("^GET /v1/pages", 10+ofTheTemplate+tooSoon)
	s.Wait(time.Hour)
	s.mustHave(10)
	s.terraform.planIsEmpty()
}

const newTable = `resource "notion_database" "new" {
  parent       = local.page
  title        = "New"
  title_column = "Name"
}`

func TestAccTemplate_ofANewTableIsToldAtPlan(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	config := func(template string) string {
		return s.config(newTable) + plainRow("row", "notion_database.new.data_source_id", "Row", "template = "+template)
	}
	for _, template := range []string{`"Nope"`, `"default"`} {
		s.plan(config(template)).has("Cannot use the template … the apply will refuse the row. A table that this run makes has no templates yet")
	}
	s.locals["model"] = s.AddPage(s.Page, "Model")
	s.SetBody(s.locals["model"], "Steps")
	s.settle(config("local.model")).prints(0)
	s.Wait(time.Hour)
	s.mustSay(s.terraform.state().id(theRow), "Steps")
	s.terraform.planIsEmpty()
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

func TestAccTemplate_ofANewTableIsRefusedForRows(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	config := func(template string) string {
		return s.config(newTable+`
		resource "notion_rows" "all" {
		  parent   = notion_database.new.data_source_id
		  template = %s
		  rows     = { Row = {} }
		}`, template)
	}
	s.failing(config(`"default"`), "plan").has("Cannot use the template … A table that this run makes has no templates yet")
	s.locals["model"] = s.AddPage(s.Page, "Model")
	s.SetBody(s.locals["model"], "Steps")
	s.apply(config("local.model"))
	s.Wait(time.Hour)
	s.mustSay(s.Find(notiontest.Table{ID: s.terraform.state().id("notion_rows.all")}, "Row").ID, "Steps")
	s.terraform.planIsEmpty()
}
