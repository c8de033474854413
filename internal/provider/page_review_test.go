package provider_test

import (
	"fmt"
	"net/http"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

func TestAccReview_oneCauseIsOneError(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	config := func(key, stage string) string {
		return s.config("resource \"notion_page\" \"row\" {\n count = 30\n parent = local.table\n title = count.index\n properties {\n number = { %s = 1 }\n status = { Stage = %q }\n}\n}", key, stage)
	}
	s.failing(config("Cots", "Done"), "plan").has(`Did you mean "Cost"?`).prints(1)
	s.failing(config("Cost", "Dnoe"), "plan").has(`Did you mean "Done"?`).prints(1)

	// Each row still refuses to write when the fault comes after the plan.
	s.plan(config("Cost", "Done"), "-out=saved")
	s.ChangeColumns(s.table, `"Cost":{"name":"Price"}`)
	s.failing(config("Cost", "Done"), "apply", "saved").has(`No column "Cost"`)
	s.mustHave(0)

	s.settle(config("Price", "Done"))
	s.Mock.Unshare(s.table.DatabaseID)
	if out := s.failing(config("Price", "Done"), "plan").has("no longer shared"); strings.Count(out.text, "Error: ") > 2 {
		t.Errorf("a table that is not shared gives many errors:\n%s", out.text)
	}
}

func TestAccReview_importingManyRowsForOneColumnWarnsOnce(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	config := s.config("resource \"notion_page\" \"row\" {\n count = 20\n parent = local.table\n properties { number = { Cost = 1 } }\n}")
	for i := range 20 {
		config += importing(fmt.Sprintf("%s[%d]", theRow, i), s.AddRow(s.table, fmt.Sprint("Row ", i), theirCells))
	}
	s.plan(config).has("values stay in").prints(1)
	s.settle(config)
	s.mustHold(s.id("Row 7"), cells{"Tags": "Rust"})

	for _, row := range s.Rows(s.table) {
		s.Edit(row.ID, `"Cost":{"number":5}`)
	}
	s.plan(config).has(`Warning: Row "Row … loses what Terraform did not write`, "More rows lose").prints(4)
}

func TestAccReview_whatIsKnownIsNotLeftForTheApply(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	s.settle(s.row(`properties { number = { Cost = 1 } }`)).has(`data_source_id = "` + s.table.ID).lacks("verified_by")
	s.settle(s.row(`properties { number = { Cost = 2 } }`)).lacks("formula", "rollup", "url", "unique_id")
	s.mustHold(s.id("Row"), cells{"Cost": "2"})
}

func TestAccReview_peopleAndRelatedPagesGoByTheirNames(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	s := &story{lab: l, terraform: l.cli(), table: l.everyType()}
	config := s.row("properties {\n people = { Owners = [] }\n relation = { Team = [] }\n}")
	s.settle(config)
	s.Edit(s.id("Row"), fmt.Sprintf(`"Owners":{"people":[{"id":%q}]}, "Team":{"relation":[{"id":%q}]}`, l.Mock.People()[1].ID, l.locals["blue"]))
	s.settle(config).has(`Row "Row" loses`, `"Owners" loses Person 2 (person2@example.com)`, `"Team" loses Blue (`)
	s.mustHold(s.id("Row"), cells{"Owners": "", "Team": ""})
}

func TestAccReview_aMisspeltColumnOfANewTableIsToldAtPlan(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	config := func(key string) string {
		return s.databaseConfig(`columns = { Cost = { type = "number" } }`, rowInDatabase("number = { "+key+" = 1 }"))
	}
	s.plan(config("Cots")).has(`No column "Cots" … the apply will refuse the row … Did you mean "Cost"?`)
	s.settle(config("Cost")).prints(0)
	s.mustHold(s.terraform.state().id(theRow), cells{"Cost": "1"})
}

func TestAccValues_areTakenWholeOrToldOfAtPlan(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	s := &story{lab: l, terraform: l.cli(), table: l.everyType()}
	s.failing(s.row(`cover = { url = "C:\\pics\\a.png" }`), "plan").has("Invalid cover … source")
	s.failing(s.row(`properties { relation = { Team = ["https://www.notion.so/%s,https://www.notion.so/%s"] } }`, bare(l.locals["red"]), bare(l.locals["blue"])), "plan").
		has(`Invalid properties.relation["Team"]`)
	s.failing(s.config(`resource "notion_page" "row" { parent = %q }`, l.Mock.AddLinkedView(l.Page, "View")), "plan").has("linked view … open the original")
	s.plan(s.row(`properties { number = { Cost = 1234567890123456789 } }`)).has(`Notion may not keep properties.number["Cost"]`)

	s.terraform.write("re\u0301sume\u0301.txt", "accents")
	s.terraform.write("r.pdf", "report")
	s.settle(s.row(`properties {
	  number         = { Cost = 1 / 3 }
	  formatted_text = { Notes = provider::notion::markdown("3~5 days or 10~20 [items](https://example.com/50%%off)") }
	  files = { Files = { items = [
	    { source = "%[1]s/r.pdf", name = "Report for example.com" },
	    { source = "%[1]s/r.pdf", name = "Copy.pdf" },
	    { source = "%[1]s/${one(fileset(%[1]q, "*.txt"))}" },
	  ] } }
	}`, filepath.ToSlash(s.terraform.dir))).prints(0)
	s.mustHold(s.id("Row"), cells{
		"Notes": "3~5 days or 10~20 <https://example.com/50%off|items>",
		"Files": notiontest.Hosted("Report for example.com", "report") + "," + notiontest.Hosted("Copy.pdf", "report") + "," + notiontest.Hosted("résumé.txt", "accents"),
	})
}

func TestAccValues_anIgnoredCellIsNamedAndStaysDrift(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	config := func(v int) string {
		return s.row("properties {\n number = { Cost = %d }\n rich_text = { Text = \"Version %[1]d\" }\n}", v)
	}
	for v, verb := range []string{"^POST /v1/pages$", "^PATCH"} {
		s.failOnce(verb, notionmock.Fault{IgnoreCells: []string{"Text"}}, nil)
		s.apply(config(v)).has(`Row "Row": Notion did not take the value for "Text"`).lacks(`value for "Cost"`)
		s.settle(config(v)).has("1 changed")
		s.mustHold(s.id("Row"), cells{"Text": fmt.Sprint("Version ", v)})
	}
}

func TestAccUnmanaged_aMemberWhoLeftStopsNothing(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	people := s.Mock.People()
	config := func(cost int, owners ...notionmock.User) string {
		var addresses []string
		for _, owner := range owners {
			addresses = append(addresses, strconv.Quote(owner.Email))
		}
		return s.row("properties {\n number = { Cost = %d }\n people = { Owners = [%s] }\n}", cost, strings.Join(addresses, ","))
	}
	s.settle(config(1, people[0], people[1]))
	s.Mock.RemovePerson(people[0].ID)
	s.terraform.planIsEmpty()
	s.settle(config(2, people[0], people[1]))
	s.failing(config(2, people[0], people[2]), "apply", "-auto-approve").has("If they have left, take them out of the configuration")
	s.settle(config(2, people[2]))
	s.mustHold(s.id("Row"), cells{"Owners": people[2].ID})
}

func TestAccUnmanaged_anUnreadableRollupStopsNothing(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	parts := s.AddTable("Parts", `"Cost":{"number":{}}`)
	s.ChangeColumns(s.table, relationTo("Parts", parts))
	s.ChangeColumns(s.table, rollupOf("Total", "Cost", "sum"))
	config := s.config("%s", keyed(`toset(["A", "B"])`, "")+"\noutput \"total\" { value = [notion_page.row[\"A\"].rollup[\"Total\"].number] }")
	s.settle(config)
	var links []string
	for range 30 {
		links = append(links, fmt.Sprintf(`{"id":%q}`, s.AddRow(parts, "Part", `"Cost":{"number":1}`)))
	}
	for _, row := range s.Rows(s.table) {
		s.Edit(row.ID, `"Parts":{"relation":[`+strings.Join(links, ",")+`]}`)
	}
	s.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
		return map[bool]*notionmock.Fault{true: {Status: 400}}[strings.Contains(r.Path, "/properties/")]
	})
	s.settle(config).has(`The rollup "Total" cannot be read`, "null").prints(1)
	s.terraform.run("destroy", "-auto-approve")
	s.mustHave(0)
}

func TestAccUnmanaged_aColleaguesLongFileNameIsExplainedAtPlan(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	config := func(items string) string {
		return s.row("additive = [\"Files\"]\nproperties { files = { Files = { items = [%s] } } }", items)
	}
	s.settle(config(""))
	id := s.id("Row")
	s.Mock.SetRespelling(func(_, name string) string { return strings.Repeat("x", 120) + name })
	// The app takes longer names than the API.
	if _, _, err := s.Exchange(http.MethodPatch, "/v1/pages/"+id, "application/json", `{"properties":{"Files":{"files":[{"name":"a","external":{"url":"https://example.com/a"}}]}}}`); err != nil {
		t.Fatal(err)
	}
	s.Mock.SetRespelling(nil)
	s.terraform.planIsEmpty()
	ours := config(`{ url = "https://example.com/b" }`)
	s.failing(ours, "plan").has(`Cannot change "Files" … Shorten its name in Notion`)
	s.Edit(id, `"Files":{"files":[{"name":"a","external":{"url":"https://example.com/a"}}]}`)
	s.failOnce("^PATCH", notionmock.Fault{Status: 400, Message: "body.properties." + s.ColumnID(s.table, "Files") + ".files[0] is off."}, nil)
	s.failing(ours, "apply", "-auto-approve").has(`body.properties."Files".files[0]`)
	s.settle(ours)
	s.mustHold(id, cells{"Files": "a=https://example.com/a,b=https://example.com/b"})
}

func TestUnmanaged_slowQueriesAndRefusedCursorsStopNoPlan(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table, d := l.table("table", everyColumn), l.driver()
	config := numbered(table, 220, costing(0, "Go"))
	d.converge(config)
	for _, fault := range []func(notionmock.Request) *notionmock.Fault{notionmock.FailQueriesAbove(50, notionmock.Fault{Status: 504}), notionmock.RefuseCursors(1)} {
		l.Mock.SetFaults(fault)
		l.costs("a plan under the fault", 25, func() { d.planIsEmpty(config) })
	}
}

func TestAccReview_aLinkThatTheDiffCannotShowIsNamed(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	s.settle(s.row(`properties { rich_text = { Text = "runbook" } }`))
	s.Edit(s.id("Row"), `"Text":{"rich_text":[{"text":{"content":"runbook","link":{"url":"https://example.com/run"}}}]}`)
	s.settle(s.row(`properties { rich_text = { Text = "the runbook" } }`)).has(`"Text" loses formatting … "https://example.com/run"`)
	s.mustHold(s.id("Row"), cells{"Text": "the runbook"})
}

func TestAccReview_aWarningHidesNoError(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	const wrong = "properties { rich_text = { Cost = \"1\" } }\n"
	s.failing(s.config("resource \"notion_database\" \"db\" {\n parent = local.page\n columns = { Cost = { type = \"number\" } }\n}")+
		plainRow("a", "notion_database.db.data_source_id", "A", wrong)+plainRow("b", "local.table", "B", wrong+"depends_on = [notion_page.a]"), "plan").has(`Error: Column "Cost" is not of type`)
}
