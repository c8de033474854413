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

// fillWithTheirWork gives a row one of everything that a colleague can leave in it, and returns the words that must name it all.
func (s *story) fillWithTheirWork(id string) []string {
	s.Edit(id, `"Tier":{"select":{"name":"Gold"}}`)
	s.Append(id, "Files", s.Upload("scan.pdf", "theirs"))
	s.SetBody(id, "Their notes")
	s.AddPage(id, "Minutes")
	s.Do(http.MethodPost, "/v1/databases", fmt.Sprintf(`{"parent":{"type":"page_id","page_id":%q},"title":%s}`, id, notiontest.Text("Actions")), nil)
	incidents := s.AddTable("Incidents", relationTo("Hit", s.table)+fmt.Sprintf(`,"Owner":{"relation":{"data_source_id":%q,"dual_property":{}}}`, s.table.ID))
	s.AddRow(incidents, "Outage", fmt.Sprintf(`"Hit":{"relation":[{"id":%q}]}, "Owner":{"relation":[{"id":%[1]q}]}`, id))
	return []string{
		`the values in "Files", "Tier" -`, `the uploads "scan.pdf"`, "its body", `the sub-pages "Minutes"`, `the databases "Actions"`,
		`in the relations "Related to Incidents (Owner)"`, `the relation "Hit" of the table "Incidents"`,
	}
}

func keyed(keys, rest string) string {
	return fmt.Sprintf("resource \"notion_page\" \"row\" {\n for_each = %s\n parent = local.table\n title = each.value\n%s\n}", keys, rest)
}

func TestAccTrash_thePlanNamesWhatGoesWithARow(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	const ours = "properties { number = { Cost = 1 } }"
	s.settle(s.config("%s", keyed(`{ a = "Checkout", b = "Plain" }`, ours)))
	id := s.id("Checkout")
	named := s.fillWithTheirWork(id)

	renamed := s.config("%s", keyed(`{ c = "Checkout", d = "Plain" }`, ours))
	s.plan(renamed).has(named...).has(`Row "Checkout" goes to the Trash`, "moved block").prints(1)
	s.plan(renamed, "-destroy").has(named...).prints(1)
	s.settle(renamed + "\nmoved {\n from = notion_page.row[\"a\"]\n to = notion_page.row[\"c\"]\n}").prints(0)
	s.mustHold(id, cells{"@in_trash": "false"})

	// What comes between the plan and the apply is named by the apply.
	s.plan(s.config(""), "-out=saved")
	s.Edit(s.id("Plain"), `"Phone":{"phone_number":"112"}`)
	output{t, s.terraform.run("apply", "saved")}.has(`Row "Plain" went to the Trash … the values in "Phone"`).prints(1)
	s.mustHave(0)
}

func TestAccTrash_aReplacementSaysWhatWentAndHowToGetItBack(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	config := s.row("") + "\nresource \"notion_database\" \"db\" {\n parent = local.page\n title = \"Teams\"\n allow_data_loss = true\n}"
	s.settle(config)
	id := s.id("Row")
	named := s.fillWithTheirWork(id)
	var database struct {
		Sources []struct{ ID string } `json:"data_sources"`
	}
	s.Do(http.MethodGet, "/v1/databases/"+s.terraform.state().id(theDatabase), "", &database)
	s.AddRow(notiontest.Table{ID: database.Sources[0].ID}, "Red", "")

	s.settle(config, "-replace="+theRow, "-replace="+theDatabase).has(named...).
		has(`Row "Row" went to the Trash`, bare(id)+" and choose Restore", `Database "Teams" went to the Trash … the rows "Red"`)
	s.Patch(id, `{"in_trash":false}`)
	s.mustHold(id, cells{"Tier": "Gold"})
}

func TestAccTrash_anAnswerOfSuccessIsChecked(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	config := s.row("") + "\nresource \"notion_database\" \"db\" { parent = local.page }"
	s.settle(config)
	s.Mock.SetFaults(func(notionmock.Request) *notionmock.Fault { return &notionmock.Fault{IgnoreTrash: true} })
	s.failing(s.config(""), "apply", "-auto-approve").has("it is not in the Trash … it is not in the Trash")
	s.Mock.SetFaults(nil)
	s.terraform.write("main.tf", config)
	s.terraform.planIsEmpty()
	s.mustHave(1)
}

func TestAccTrash_databasesHaveTheGuardsOfRows(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	database := func(name string) string {
		return fmt.Sprintf("resource \"notion_database\" %q {\n parent = local.page\n allow_data_loss = true\n}\n", name)
	}
	row := func(onDestroy string) string {
		return fmt.Sprintf("resource \"notion_page\" \"row\" {\n parent = notion_database.db.data_source_id\n on_destroy = %q\n}", onDestroy)
	}
	s.settle(s.config("%s", database("db")+row("keep")))
	id, kept := s.terraform.state().id(theDatabase), s.terraform.state().id(theRow)
	s.failing(s.config(""), "plan").has("Something to keep would go to the Trash", `what is under it with on_destroy = "trash"`)
	s.mustHold(kept, cells{"@in_trash": "false"})

	s.settle(s.config("%s", database("db")+row("trash")))
	s.settle(s.config("%s", database("db")))
	moved := s.config("%s", database("renamed")+importing("notion_database.renamed", id))
	s.failing(moved, "plan").has("Two resources want one database", "terraform state rm")
	s.terraform.run("state rm", theDatabase)
	s.settle(moved)
	if err := s.hasSettings(&notiontest.Table{DatabaseID: id}, cells{"in_trash": "false"})(nil); err != nil {
		t.Error(err)
	}
}

func TestAccTrash_anImportedTableAndItsRowsGoInOneRun(t *testing.T) {
	s := newStory(t, notionmock.Options{Latency: 10 * time.Millisecond})
	table := s.AddTable("Imported", `"Cost":{"number":{}}`)
	config := s.config("") + importing(theDatabase, table.DatabaseID)
	for i := range 25 {
		config += importing(fmt.Sprint("notion_page.row", i), s.AddRow(table, fmt.Sprint("Row ", i), ""))
	}
	s.plan(config, "-generate-config-out=generated.tf")
	s.settle(config)
	s.terraform.run("destroy", "-auto-approve")
	if err := s.hasSettings(&table, cells{"in_trash": "true"})(nil); err != nil {
		t.Error(err)
	}
}

func TestAccTrash_aDatabaseUnderATrashedPageIsDestroyed(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	page := s.AddPage(s.Page, "Theirs")
	s.settle(s.config(`resource "notion_database" "db" { parent = %q }`, page))
	s.Patch(page, `{"in_trash":true}`)
	s.settle(s.config(""))
	if left := s.terraform.state().Resources; len(left) > 0 {
		t.Errorf("state still holds %v", left)
	}
}

func TestAccDestroy_alwaysHasAWayOut(t *testing.T) {
	for name, breakIt := range map[string]func(*story){
		"renamed": func(s *story) { s.ChangeColumns(s.table, `"Cost":{"name":"Price"}, "Tier":{"name":"Level"}`) },
		"retyped": func(s *story) { s.ChangeColumns(s.table, `"Cost":{"rich_text":{}}`) },
		"deleted": func(s *story) { s.ChangeColumns(s.table, `"Cost":null`) },
		"trashed": func(s *story) { s.patchDatabase(s.table, `{"in_trash":true}`) },
	} {
		t.Run(name, func(t *testing.T) {
			s := newStory(t, notionmock.Options{})
			theirs := s.AddRow(s.table, "Theirs", "")
			config := s.row(`properties { number = { Cost = 1 } }`) + guest("cells", fmt.Sprintf("%q", theirs), "properties {\n number = { Cost = 1 }\n select = { Tier = \"Gold\" }\n}")
			s.settle(config)
			ours := s.id("Row")
			breakIt(s)
			s.failing(config, "destroy", "-auto-approve").has("terraform destroy, -refresh=false")
			s.terraform.run("destroy", "-auto-approve", "-refresh=false")
			s.mustHold(ours, cells{"@in_trash": "true"})
			if row := s.Row(theirs).Cells; name != "trashed" && row["Tier"]+row["Level"] != "" {
				t.Errorf("the guest left %v", row)
			}
		})
	}
}

func TestAccDestroy_aReplacedGuestSaysThatItsValuesStay(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	id := s.AddRow(s.table, "Theirs", "")
	config := s.config("%s", guest("cells", fmt.Sprintf("%q", id), "properties { number = { Cost = 1 } }\nlifecycle { create_before_destroy = true }"))
	s.settle(config)
	s.plan(strings.Replace(config, `"cells"`, `"renamed"`, 1)).has(`Values in "Cost" pass from one resource to another … moved block`)
	s.settle(config, "-replace="+theCells)
	output{t, s.terraform.run("destroy", "-auto-approve")}.has(`Row "Theirs": values stay in "Cost"`)
	s.mustHold(id, cells{"Cost": "1"})
}

func TestAccDestroy_aTagThatAnotherResourceListsIsNotLostInSilence(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	id := s.AddRow(s.table, "Theirs", "")
	tag := func(name, rest string) string {
		return guest(name, fmt.Sprintf("%q", id), "additive = [\"Tags\"]\nproperties { multi_select = { Tags = [\"Go\"] } }\n"+rest)
	}
	s.settle(s.config("%s", tag("first", "")))
	s.settle(s.config("%s", tag("first", "")+tag("second", "")))
	s.plan(s.config("%s", tag("second", ""))).has(`"Tags" loses a value that another resource still lists`, `on_remove = "keep"`)
	s.settle(s.config("%s", tag("first", `on_remove = "keep"`)+tag("second", "")))
	s.settle(s.config("%s", tag("second", ""))).lacks("loses a value")
	s.mustHold(id, cells{"Tags": "Go"})
}

func TestAccAbsence_aKeyThatIgnoreChangesHidesEmptiesNothing(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	config := func(files, text, cost string) string {
		return s.row(`properties {
		  files  = { %[1]q = { items = [{ name = "a.txt", content = "ours" }] } }
		  number = { %[3]q = 1 }
		  %[2]s = { Text = %[4]s }
		}
		lifecycle { ignore_changes = [properties.files[%[1]q], properties.number[%[3]q], properties.%[2]s["Text"]] }`,
			files, text, cost, map[string]string{"rich_text": `"Ours"`, "formatted_text": `{ spans = [{ text = "Ours" }] }`}[text])
	}
	s.settle(config("Files", "rich_text", "Cost"))
	s.ChangeColumns(s.table, `"Files":{"name":"Documents"}`)
	s.failing(config("Files", "rich_text", "Cost"), "plan").has(`has been renamed to "Documents"`)
	s.settle(config("Documents", "formatted_text", s.ColumnID(s.table, "Cost")))
	s.mustHold(s.id("Row"), cells{"Documents": notiontest.Hosted("a.txt", "ours"), "Text": "Ours", "Cost": "1"})
}

func TestAccAbsence_alsoWhenTheTitleIsIgnored(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	config := func(key string) string {
		return s.row("properties { files = { %[1]q = { items = [{ name = \"a.txt\", content = \"ours\" }] } } }\nlifecycle { ignore_changes = [title, properties.files[%[1]q]] }", key)
	}
	s.settle(config("Files"))
	id := s.id("Row")
	s.Edit(id, `"Name":{"title":`+notiontest.Text("Retitled")+`}`)
	s.settle(config(s.ColumnID(s.table, "Files")))
	s.mustHold(id, cells{"Files": notiontest.Hosted("a.txt", "ours")})
}

func TestAccTrash_whatComesAfterThePlanIsNamedByTheApply(t *testing.T) {
	t.Run("body and sub-page", func(t *testing.T) {
		s := newStory(t, notionmock.Options{})
		s.settle(s.row(""))
		id := s.id("Row")
		s.plan(s.config(""), "-out=saved")
		s.Mock.Advance(5 * time.Minute)
		s.SetBody(id, "Their notes")
		s.AddPage(id, "Minutes")
		output{t, s.terraform.run("apply", "saved")}.has("Minutes", "its body")
	})
	t.Run("row of a database", func(t *testing.T) {
		s := newStory(t, notionmock.Options{})
		s.settle(s.config("resource \"notion_database\" \"db\" {\n parent = local.page\n allow_data_loss = true\n}"))
		var db struct {
			Sources []struct{ ID string } `json:"data_sources"`
		}
		s.Do("GET", "/v1/databases/"+s.terraform.state().id("notion_database.db"), "", &db)
		table := notiontest.Table{ID: db.Sources[0].ID}
		s.AddRow(table, "Early", "")
		s.plan(s.config(""), "-out=saved").has("Early")
		s.AddRow(table, "Latecomer", "")
		output{t, s.terraform.run("apply", "saved")}.has("Latecomer")
	})
}

func TestAccTrash_aColleaguesLinkBetweenManagedRowsIsNamed(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	s.ChangeColumns(s.table, relationTo("Blocks", s.table))
	stays := plainRow("stays", "local.table", "Stays", "")
	s.settle(s.row("") + stays)
	s.Edit(s.id("Stays"), fmt.Sprintf(`"Blocks":{"relation":[{"id":%q}]}`, s.id("Row")))
	s.plan(s.config("%s", stays)).has("Blocks")
}

func TestAccTrash_aColleaguesLinkInAnAdditiveRelationIsNamed(t *testing.T) {
	for name, after := range map[string]struct{ row, teams string }{
		"the row is planned first":    {teams: "notion_page.stays"},
		"the teams are planned first": {row: "notion_rows.teams"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newStory(t, notionmock.Options{})
			teams := s.lab.table("teams", "")
			s.ChangeColumns(s.table, relationTo("Team", teams))
			config := func(cost int, names string) string {
				return s.config(`%s
				resource "notion_rows" "teams" {
				  parent     = local.teams
				  rows       = { for name in %s : name => {} }
				  depends_on = [%s]
				}`, plainRow("stays", "local.table", "Stays", fmt.Sprintf(`
				  additive   = ["Team"]
				  depends_on = [%s]
				  properties {
				    number   = { Cost = %d }
				    relation = { Team = [] }
				  }`, after.row, cost)), names, after.teams)
			}
			s.settle(config(1, `["Pay", "Shop", "Ops"]`))
			s.Edit(s.id("Stays"), fmt.Sprintf(`"Team":{"relation":[{"id":%q}]}`, s.Find(teams, "Pay").ID))
			s.settle(config(2, `["Pay", "Shop", "Ops"]`)) // the connection is its last editor again
			s.plan(config(2, `["Pay", "Ops"]`)).lacks("link")
			s.settle(config(2, `["Ops"]`)).has(`link`, `"Team"`, `"Pay"`)
			s.mustHold(s.id("Stays"), cells{"Team": ""})
		})
	}
}

func TestAccTrash_aChildThatIsStillConfiguredHoldsItsParent(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	s.settle(s.row(""))
	child := plainRow("child", fmt.Sprintf("%q", s.id("Row")), "Child", "")
	s.settle(s.row("") + child)
	id := s.terraform.state().id("notion_page.child")
	s.failing(s.config("%s", child), "plan").has("is still configured … First move it to another parent")
	s.settle(s.row("") + plainRow("child", "local.page", "Child", ""))
	s.settle(s.config("%s", plainRow("child", "local.page", "Child", "")))
	s.mustHold(id, cells{"@in_trash": "false"})
}
