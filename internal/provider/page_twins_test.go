package provider_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

const byTitle = `adopt_by = ["title"]`

func TestAccAdopt_aShiftedCountRetitlesNothing(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	config := func(titles ...string) string {
		return s.config("resource \"notion_page\" \"row\" {\n count = %d\n parent = local.table\n title = split(\",\", %q)[count.index]\n%s\n}", len(titles), strings.Join(titles, ","), byTitle)
	}
	s.settle(config("A", "B", "C"))
	b := s.id("B")
	s.failing(config("B", "C"), "plan").has(`Row "A" would become the twin of another row`, "for_each, with a moved block")
	s.settle(s.config("%s", keyed(`toset(["B", "C"])`, byTitle)+`
	moved {
	  from = notion_page.row[1]
	  to   = notion_page.row["B"]
	}
	moved {
	  from = notion_page.row[2]
	  to   = notion_page.row["C"]
	}`))
	s.settle(s.config("%s", keyed(`{ B = "Bee", C = "C" }`, byTitle))).has(`Row "B" gets other adopt_by values`)
	s.mustHold(b, cells{"Name": "Bee"})
	s.mustHave(2)
}

func TestAccAdopt_theAdviceOnReplacingWorks(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	config := s.row(byTitle)
	s.settle(config)
	old := s.id("Row")
	s.failing(config, "plan", "-replace="+theRow).has("terraform destroy -target=ADDRESS, and then apply")
	s.terraform.run("destroy", "-auto-approve", "-target="+theRow)
	s.settle(config)
	s.mustHold(old, cells{"@in_trash": "true"})
	s.mustHave(1)
}

func TestAccAdopt_aNearMatchIsNamedAndAnArchivedRowIsFound(t *testing.T) {
	for _, others := range []int{0, 150} {
		t.Run(fmt.Sprint(others, " rows first"), func(t *testing.T) {
			s := newStory(t, notionmock.Options{})
			for range others {
				s.AddRow(s.table, "Other", "")
			}
			s.Mock.Advance(2 * time.Minute)
			s.AddRow(s.table, "Alpha ", "")
			s.AddRow(s.table, "BETA", "")
			archived, accented := s.AddRow(s.table, "Gamma", ""), s.AddRow(s.table, "Cafe\u0301", "")
			s.Patch(archived, `{"is_archived":true}`)
			s.settle(s.config("%s", keyed(`toset(["Alpha", "Beta", "Gamma", "Café"])`, byTitle))).has(
				`Row "Alpha" is created beside a row that nearly matches … "Alpha "`, `Row "Beta" is created beside … "BETA"`, archived, accented)
			s.mustHave(others + 5) // the archived row is not listed
		})
	}
}

func TestAccAdopt_aMoveNeverPutsARowBesideItsTwin(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	copied := s.lab.table("copy", everyColumn)
	twin := s.AddRow(copied, "Row", "")
	s.settle(s.row(byTitle))
	moved := strings.Replace(s.row(byTitle), "local.table", "local.copy", 1)
	s.failing(moved, "plan").has("would become the twin of another row … "+twin, "terraform state rm")
	s.terraform.run("state rm", theRow)
	s.settle(moved).has(twin)
	if rows := s.Rows(copied); len(rows) != 1 {
		t.Errorf("the copy has %d rows", len(rows))
	}
}

func TestAccAdopt_whatTerraformWroteBeforeItsStateWasLost(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	config := func(rest string) string {
		return s.row("%s\nmarkdown = \"Some **bold** text\\n\"\nproperties { files = { Files = { items = [{ name = \"a.txt\", content = \"ours\" }] } } }\n%s", byTitle, rest)
	}
	s.settle(config(""))
	s.terraform.run("state rm", theRow)
	s.plan(config(`additive = ["Files"]`)).has(`"Files" gets a second file named "a.txt"`).lacks("overwrites =")
	s.settle(config("")).has(`"Files" = "a.txt (an upload`).lacks(`"markdown" =`, "body loses")
	s.mustHold(s.id("Row"), cells{"Files": notiontest.Hosted("a.txt", "ours")})
}

func TestAccAdopt_ignoreChangesDoesNotHideWhatACreateOverwrites(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	id := s.AddRow(s.table, "Row", theirCells)
	s.plan(s.row("%s\nproperties { number = { Cost = 2 } }\nlifecycle { ignore_changes = [properties.number[\"Cost\"]] }", byTitle)).
		has(`"Cost" = "1"`, "leave its key out").lacks("to ignore_changes")
	s.settle(s.row(byTitle))
	s.mustHold(id, cells{"Cost": "1"})
}

func TestAccAdopt_aColumnNamedTitleIsNotTheTitle(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	s.ChangeColumns(s.table, `"Notes":{"name":"title"}`)
	var decoy struct{ ID string }
	s.Do(http.MethodPost, "/v1/pages", fmt.Sprintf(`{"parent":{"data_source_id":%q},"properties":{"Name":{"title":%s},"title":{"rich_text":%s}}}`,
		s.table.ID, notiontest.Text("Other"), notiontest.Text("Row")), &decoy)
	s.failing(s.row("%s\nproperties { rich_text = { title = \"Row\" } }", byTitle), "plan").has(`could mean the title or … Write "Name"`)
	s.failCreates(notionmock.Fault{Status: 502, Saved: true})
	s.settle(s.row(byTitle)).lacks(decoy.ID)
	s.mustHave(2)
}

func TestAccAdopt_besideAnUnknownValue(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	config := func(text string) string {
		return s.row("adopt_by = [\"title\"]\nproperties { formatted_text = { Text = { spans = [{ text = %s }] } } }", text)
	}
	s.settle(config(`"One"`))
	s.settle(config("terraform_data.late.output") + lateInput(`"Two"`))
	s.mustHold(s.id("Row"), cells{"Text": "Two"})
}

func TestAccAdopt_evenWhereAColumnIsLeftForTheApply(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	s.providerArguments = "check_schema = false"
	s.AddRow(s.table, "Row", "")
	added := false
	s.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
		if !added && r.Method == "POST" && strings.HasSuffix(r.Path, "/pages") {
			added = true
			s.ChangeColumns(s.table, `"New":{"number":{}}`)
		}
		return nil
	})
	s.settle(s.row("adopt_by = [\"title\"]\ndepends_on = [notion_page.first]\nproperties { number = { New = 1 } }") + plainRow("first", "local.table", "First", ""))
	s.mustHave(2)
}
