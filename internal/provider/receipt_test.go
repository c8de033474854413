package provider_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

func TestAccReceipt_noOtherPlanWidensASavedOne(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	adopted, joined := s.AddRow(s.table, "Row", ""), s.AddRow(s.table, "Theirs", `"Tags":{"multi_select":[{"name":"Old"}]}`)
	s.SetBody(adopted, "Their notes")
	config := s.config("%s", adopter("row", `"Row"`, "")+guest("cells", fmt.Sprintf("%q", joined), `properties { multi_select = { Tags = ["Go"] } }`))
	s.plan(config, "-out=saved").has(`"markdown" = "Their notes (1 line,`, `"Tags" = "Old"`)

	s.terraform.run("workspace new", "other")
	s.plan(config)
	s.terraform.run("workspace select", "default")
	s.SetBody(adopted, "Rewritten")
	s.Append(joined, "Tags", `{"name":"Late"}`)
	s.plan(config)
	s.Forget()
	s.failing(config, "apply", "saved").has("It is no bug: plan again", inconsistentPlan)
	if writes := s.Sent(notiontest.Writes); len(writes) > 0 {
		t.Errorf("the saved plan wrote %s", writes[0].Body)
	}

	s.settle(config).has(`"markdown" = "Rewritten (`, `"Tags" = "Late, Old"`)
	s.mustHold(joined, cells{"Tags": "Go"})
	s.mustSay(adopted, "Ours")
	output{t, s.plan(config).text + s.apply(config).text + s.terraform.read("terraform.tfstate")}.lacks("Rewritten", "Late")
}

func TestAccReceipt_aSavedAdoptionIsWholeInOneApplyAnywhere(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	id := s.AddRow(s.table, "Row", theirCells)
	s.SetBody(id, "Their notes")
	s.plan(s.config("%s", adopter("row", `"Row"`, "")+adopter("new", `"New"`, "")), "-out=saved")
	if out, err := s.applyElsewhere(); err != nil {
		t.Fatal(out.text)
	}
	s.terraform.run("plan", "-refresh=false", "-detailed-exitcode")
	s.terraform.planIsEmpty()
	s.mustHold(id, cells{"Cost": "2", "Tags": "Go"})
	s.mustSay(id, "Ours")
	s.mustHave(2)
}

func TestAccReceipt_aPlanThatWasNeverAppliedHoldsNothing(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	id := s.AddRow(s.table, "Row", "")
	s.plan(s.config("%s", adopter("row", `"Row"`, "")))
	s.terraform.run("import", theRow, id)
	s.settle(s.config(""))
	s.mustHold(id, cells{"@in_trash": "true"})
}

func TestAccReceipt_aRowThatTheSameApplyTrashesIsNeverAdopted(t *testing.T) {
	s := newStory(t, notionmock.Options{QueryLag: time.Minute})
	s.settle(s.config("%s", adopter("old", `"Row"`, "")))
	s.Mock.Advance(2 * time.Minute)
	s.plan(s.config("%s", lateTitle+adopter("row", "terraform_data.late.output", "")), "-out=saved")
	if out, err := s.applyElsewhere(); err != nil {
		out.has("another resource instance holds it")
		return
	}
	s.terraform.planIsEmpty()
	s.mustHold(s.terraform.state().id(theRow), cells{"@in_trash": "false", "Cost": "2"})
}

// Each alias has a provider process of its own, in one folder.
func TestReceipt_twoAliasesEachAdoptTheirRow(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table, drivers, plans := l.table("table", everyColumn), []*driver{l.driver(), l.driver()}, []*savedPlan{}
	for i, d := range drivers {
		l.AddRow(table, fmt.Sprint("Row ", i), theirCells)
		plans = append(plans, d.plan(pages{"row": fmt.Sprintf(`{"parent":%q,"title":"Row %d","adopt_by":["title"],"properties":{"number":{"Cost":2}}}`, table.ID, i)}))
	}
	for i, d := range drivers {
		d.succeed(d.apply(t.Context(), plans[i]))
		d.planIsEmpty(plans[i].config)
		l.mustHold(l.Find(table, fmt.Sprint("Row ", i)).ID, cells{"Cost": "2"})
	}
}

func TestAccReceipt_anApplyDoesWhatItShowed(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	s.settle(s.row(""))
	s.SetBody(s.id("Row"), "First")
	s.plan(s.row(`markdown = "Ours"`))
	s.SetBody(s.id("Row"), "Second")
	s.settle(s.row(`markdown = "Ours"`)).has(`"markdown" = "Second (`)
	s.mustSay(s.id("Row"), "Ours")
}

func TestAccReceipt_aPlanWithoutATokenOverwritesNothing(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	s.settle(s.row(""))
	s.Edit(s.id("Row"), `"Text":{"rich_text":`+notiontest.Text("Theirs")+`}`)
	token := fmt.Sprintf("%q", s.Token)
	config := strings.Replace(s.row(`properties { rich_text = { Text = "Ours" } }`), token, "terraform_data.late.output", 1) +
		"\nresource \"terraform_data\" \"late\" { input = " + token + " }"
	s.failing(config, "apply", "-auto-approve").has("Notion is not read in this plan", inconsistentPlan)
	s.mustHold(s.id("Row"), cells{"Text": "Theirs"})
	s.settle(config).has(`"Text" = "Theirs"`)
	s.mustHold(s.id("Row"), cells{"Text": "Ours"})
}

func TestAccReceipt_isComparedAgainAfterAWait(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	id := s.AddRow(s.table, "Row", theirCells)
	config := s.row("adopt_by = [\"title\"]\nproperties { number = { Cost = 2 } }")
	s.failOnce("^PATCH", notionmock.Fault{Status: 429, RetryAfter: 60}, func() { s.Edit(id, `"Cost":{"number":9}`) })
	s.failing(config, "apply", "-auto-approve").has(`Nothing was written, because of properties.number["Cost"] … Plan again`)
	s.mustHold(id, cells{"Cost": "9"})
	s.settle(config).has(`"Cost" = "9"`)
}

func TestAccReceipt_aDoubtfulBodyIsSettledExactly(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	s.settle(s.row(`markdown = "Budget 1"`))
	id, config := s.id("Row"), s.row(`markdown = "Budget **100**"`)
	s.failOnce("^PATCH .*/markdown", notionmock.Fault{Status: 409}, func() { s.SetBody(id, "Budget **900**") })
	s.failing(config, "apply", "-auto-approve").has("Someone edited the body after the plan")
	s.plan(config).has("900", "the body loses")

	s.failOnce("^PATCH .*/markdown", notionmock.Fault{Status: 502, Saved: true}, nil)
	s.settle(config)
	s.mustSay(id, "100")
}

func TestAccReceipt_aValueIsTerraformsOnlyOnceNotionTookIt(t *testing.T) {
	tags := func(s *story, list string) string {
		return s.row("additive = [\"Tags\"]\nproperties { multi_select = { Tags = [%s] } }", list)
	}
	for name, fault := range map[string]notionmock.Fault{"refused": {Status: 403}, "in conflict": {Status: 409}, "ignored": {IgnoreCells: []string{"Tags"}}} {
		t.Run(name, func(t *testing.T) {
			s := newStory(t, notionmock.Options{})
			s.settle(tags(s, `"Go"`))
			id := s.id("Row")
			add := sync.OnceFunc(func() { s.Append(id, "Tags", `{"name":"Rust"}`) })
			s.failOnce("^PATCH", fault, map[bool]func(){true: add}[fault.Status == 409])
			s.terraform.write("main.tf", tags(s, `"Go", "Rust"`))
			if out, err := s.terraform.try("apply", "-auto-approve"); (err != nil) != (fault.Status == 403) {
				t.Fatal(out)
			}
			add()
			s.settle(tags(s, `"Go", "Rust"`))
			s.settle(tags(s, `"Go"`))
			s.mustHold(id, cells{"Tags": "Go,Rust"})
		})
	}
}

func TestAccReceipt_whatTheSameApplyChangesFirstTripsNothing(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	config := func(cost, seats, rest string) string {
		return s.config(`
		resource "notion_database" "teams" {
		  parent          = local.page
		  allow_data_loss = true
		  columns = {
		    %s
		    Seats    = { type = %q }
		    Services = { type = "relation", data_source_id = local.table, synced_name = "Team" }
		  }
		}
		resource "notion_page" "team" {
		  parent = notion_database.teams.data_source_id
		  title  = "Red"
		}
		%s`, cost, seats, rest)
	}
	service := func(name, title, team string) string {
		return fmt.Sprintf("\nresource \"notion_page\" %q {\n parent = local.table\n title = %q\n properties { relation = { Team = [%s] } }\n}", name, title, team)
	}
	const before = `Cost = { type = "number" }`
	s.settle(config(before, "number", ""))
	s.settle(config(before, "number", service("unlinked", "A", "notion_page.team.id")+service("trashed", "B", "notion_page.team.id")))
	team := s.terraform.state().id("notion_page.team")
	s.Edit(team, `"Cost":{"number":7}, "Seats":{"number":3}`)

	// Destroyed and updated before the guest: the table, one link's row, and the other link's title and side.
	s.settle(config(`Price = { type = "number", renamed_from = "Cost" }`, "rich_text",
		strings.Replace(service("unlinked", "A2", ""), "properties", "depends_on = [notion_page.team]\nproperties", 1)+guest("cells", "notion_page.team.id", `
		depends_on = [notion_page.unlinked]
		properties {
		  number    = { Price = 8 }
		  rich_text = { Seats = "many" }
		  relation  = { Services = [] }
		}`)), "-parallelism=1").has(`"Price" = "7"`, `"Services" = "A (… B (`)
	s.mustHold(team, cells{"Price": "8", "Seats": "many", "Services": ""})
}

func TestAccReceipt_sixtyAdoptionsShowEveryValueInFewWarnings(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	var shown []string
	for i := range 60 {
		s.AddRow(s.table, fmt.Sprint("Row ", i), fmt.Sprintf(`"Cost":{"number":%d}, "Tags":{"multi_select":[{"name":"Old %[1]d"}]}`, 100+i))
		shown = append(shown, fmt.Sprintf(`"Cost" = "%d" + "Tags" = "Old %[1]d"`, 100+i))
	}
	config := s.config("%s", adopter("row", `"Row ${count.index}"`, "count = 60"))
	s.plan(config, "-out=saved").has(shown...).prints(2)
	s.terraform.run("apply", "saved")
	s.terraform.planIsEmpty()
	s.mustHave(60)
	s.mustHold(s.id("Row 59"), cells{"Cost": "2", "Tags": "Go"})
}

func TestRequests_aLargeTableIsNotScannedForAFewRows(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table, d := l.table("table", ""), l.driver()
	for i := range 2500 {
		l.AddRow(table, fmt.Sprint("Theirs ", i), "")
	}
	l.Mock.Advance(2 * time.Minute)
	queries := func(job string, limit int, run func()) {
		t.Helper()
		l.Forget()
		if run(); len(l.Sent("/query$")) > limit {
			t.Errorf("%s made %d queries, want %d at most", job, len(l.Sent("/query$")), limit)
		}
	}
	config := pages{"row": fmt.Sprintf(`{"parent":%q}`, table.ID)}
	for i := range 30 {
		config[fmt.Sprint("page ", i)] = fmt.Sprintf(`{"parent":%q,"title":"%d"}`, l.Page, i)
	}
	d.converge(config)
	queries("a plan of one row and 30 pages", 0, func() { d.planIsEmpty(config) })

	for _, title := range []string{"Theirs 2499", "Theirs 1200", "New"} {
		config[title] = fmt.Sprintf(`{"parent":%q,"title":%q,"adopt_by":["title"]}`, table.ID, title)
	}
	var plan *savedPlan
	queries("planning three adoptions", 4, func() { plan = d.plan(config) })
	queries("applying them", 5, func() { d.succeed(d.apply(t.Context(), plan)) })
	d.holdsRows(table, 2502)
}

func (d *driver) holdsRows(table notiontest.Table, want int) {
	d.t.Helper()
	if got := len(d.lab.Rows(table)); got != want {
		d.t.Errorf("the table has %d rows, want %d", got, want)
	}
}

func TestAccReceipt_showsWhatAMoveLeavesBehind(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	other := s.lab.table("other", `"Text":{"number":{}}`)
	s.settle(s.row(""))
	id, moved := s.id("Row"), strings.Replace(s.row(""), "local.table", "local.other", 1)
	s.plan(moved, "-out=saved").lacks("overwrites", `"Text"`)
	s.Edit(id, `"Text":{"rich_text":`+notiontest.Text("Later")+`}`)
	s.failing(moved, "apply", "saved").has(inconsistentPlan)
	s.mustHold(id, cells{"Text": "Later"})
	s.settle(moved).has(`"Text (left behind by the move)" = "Later"`)
	if parent := s.Row(id).Parent; parent != other.ID {
		t.Errorf("the row is under %s", parent)
	}
}

func TestAccReceipt_stopsNoApplyThatNobodyDisturbed(t *testing.T) {
	t.Run("a guest's row moves into a new table", func(t *testing.T) {
		s := newStory(t, notionmock.Options{})
		config := func(parent string, cost int) string {
			return s.config("%s", plainRow("row", parent, "Row", "")+guest("cells", "notion_page.row.id", fmt.Sprintf("properties { number = { Cost = %d } }", cost)))
		}
		s.settle(config("local.table", 1))
		s.settle(config("notion_database.db.data_source_id", 2) + "resource \"notion_database\" \"db\" {\n parent = local.page\n columns = { Cost = { type = \"number\" } }\n}")
	})
	t.Run("a guest starts on a list while its row moves", func(t *testing.T) {
		s := newStory(t, notionmock.Options{})
		s.lab.table("other", everyColumn)
		config := func(parent, tags string) string {
			return s.config("%s", plainRow("row", parent, "Row", "")+guest("cells", "notion_page.row.id", "properties {\n number = { Cost = 1 }\n"+tags+"\n}"))
		}
		s.settle(config("local.table", ""))
		id := s.id("Row")
		s.Append(id, "Tags", `{"name":"Rust"}`)
		s.settle(config("local.other", `multi_select = { Tags = ["Go"] }`))
		s.mustHold(id, cells{"Tags": "Go"})
	})
	t.Run("a one-way link to a row that is replaced", func(t *testing.T) {
		s := newStory(t, notionmock.Options{})
		links := s.lab.table("links", relationTo("Link", s.table))
		s.settle(s.row(""))
		id := s.AddRow(links, "Theirs", fmt.Sprintf(`"Link":{"relation":[{"id":%q}]}`, s.id("Row")))
		s.settle(s.row("")+guest("cells", fmt.Sprintf("%q", id), `properties { relation = { Link = [notion_page.row.id] } }`), "-replace="+theRow)
	})
	t.Run("text mentions a row that is retitled", func(t *testing.T) {
		s := newStory(t, notionmock.Options{})
		s.settle(s.row(""))
		id := s.AddRow(s.table, "Theirs", fmt.Sprintf(`"Text":{"rich_text":[{"mention":{"page":{"id":%q}}}]}`, s.id("Row")))
		s.settle(s.config("%s", plainRow("row", "local.table", "Renamed", "")+guest("cells", fmt.Sprintf("%q", id), `properties { rich_text = { Text = "On ${notion_page.row.title}" } }`)))
	})
	t.Run("a body mentions a row that is retitled", func(t *testing.T) {
		s := newStory(t, notionmock.Options{})
		s.settle(s.row(""))
		s.SetBody(s.AddRow(s.table, "Theirs", ""), fmt.Sprintf(`<mention url="https://www.notion.so/%s"/>`, strings.ReplaceAll(s.id("Row"), "-", "")))
		s.settle(s.config("%s", plainRow("row", "local.table", "Renamed", "")+adopter("theirs", `"Theirs"`, "depends_on = [notion_page.row]")))
	})
	t.Run("no refresh after an adoption", func(t *testing.T) {
		s := newStory(t, notionmock.Options{})
		s.AddRow(s.table, "Row", theirCells)
		s.apply(s.row("adopt_by = [\"title\"]\nproperties { number = { Cost = 2 } }"))
		s.settle(s.row("adopt_by = [\"title\"]\nproperties { number = { Cost = terraform_data.late.output } }")+lateInput("2"), "-refresh=false")
	})
}
