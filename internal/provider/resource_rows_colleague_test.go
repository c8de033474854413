package provider_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

func TestAccRows_anInitialColumnMayGetAnotherType(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.save("Name,Text,Site", "A,soon,https://example.com")
	config := s.fromFile(`initial = ["Text", "Site"]`)
	s.settle(config)
	s.ChangeColumns(s.table, `"Text":{"date":{}},"Site":{"files":{}}`)
	s.save("Name,Text,Site", "A,2031-03-04,", "B,2031-03-05,")
	s.settle(config)
	s.holds("A", cells{"Text": ""})
	s.holds("B", cells{"Text": "2031-03-05"})
}

func TestAccRows_aRenamedColumnKeepsItsValues(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.save("Name,Cost", "A,1")
	s.settle(s.fromFile())
	s.ChangeColumns(s.table, `"Cost":{"name":"Last year"}`)
	s.failing(s.fromFile(), "plan").has(`"Cost" has been renamed to "Last year" … columns = { "Cost" = "Last year" }`)

	// The header now stands for another column, so no diff could show the old one being emptied.
	s.ChangeColumns(s.table, `"Cost":{"number":{}}`)
	s.settle(s.fromFile()).has(`Terraform lets go of "Last year"`)
	s.holds("A", cells{"Last year": "1", "Cost": "1"})

	s.settle(s.fromMap(`{ A = { cost = 2 } }`))
	s.settle(s.fromMap(`{ A = {} }`))
	s.holds("A", cells{"Last year": "1", "Cost": ""})
}

func TestAccRows_anotherKeyWithTheSameTextsKeepsEachRow(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.save("Name,Cost,Text", "A,1,2", "B,2,1")
	s.settle(s.fromFile(`key = ["Cost"]`))
	a := s.id("A")
	s.Forget()
	s.settle(s.fromFile(`key = ["Text"]`)).has("2 rows to rename")
	s.writes(0)
	s.mustHold(a, cells{"Name": "A"})

	// Notion has nothing yet to find a row by, but the old key column says that it is the same.
	s.save("Name,Cost,Text,Phone", "A,1,2,2", "B,2,1,1")
	s.settle(s.fromFile(`key = ["Phone"]`))
	s.mustHold(a, cells{"Name": "A", "Phone": "2", "@in_trash": "false"})
}

func TestAccRows_warnsOfARowThatBecomesATwin(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.save("Name", "Trashed", "Retitled", "Old", "Alone")
	s.settle(s.fromFile())
	s.Patch(s.id("Trashed"), `{"in_trash":true}`)
	s.Patch(s.id("Alone"), `{"in_trash":true}`)
	s.Edit(s.id("Retitled"), `"Name":{"title":`+notiontest.Text("Other")+`}`)
	twins := []string{"3 rows to look at", "Another row has the same key"}
	for _, title := range []string{"Trashed", "Retitled", "New"} {
		twins = append(twins, bare(s.AddRow(s.table, title, "")))
	}
	s.save("Name", "Trashed", "Retitled", "New", "Alone")
	s.plan(s.fromFile(`renamed_from = { New = "Old" }`)).has(twins...)
	s.settle(s.fromFile(`renamed_from = { New = "Old" }`, "exclusive = true")).lacks("same key")
	s.mustHave(4)
}

func TestAccRows_warningsQuoteNoOptionOfAMap(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.settle(s.fromMap(`{ A = { Tier = sensitive("Goldd"), Tags = sensitive(["hush", "hushed"]) } }`)).
		has(`"Tags" gets 2 options`, `"Tier" gets an option … "Gold"`).lacks("Goldd", "hush")
	s.holds("A", cells{"Tier": "Goldd"})
}

func TestAccRows_warningsSayWhatMayStopTheApplyAndHowToKeepRows(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.AddRow(s.table, "Theirs", `"Cost":{"number":7}`)
	s.plan(s.fromMap(`{ A = { Name = terraform_data.late.output, Cost = 1 } }`) + `resource "terraform_data" "late" { input = "Theirs" }`).
		has("The key of 1 row is not known until apply … inconsistent final plan")
	s.plan(s.fromMap("{}", "exclusive = true")).has("To keep a row, put it in the data", "inconsistent final plan").lacks("on_destroy =")

	s.settle(s.fromMap("{ A = {} }"))
	s.Edit(s.id("A"), `"Cost":{"number":7}`)
	s.plan(s.fromMap("{}")).has("set renamed_from", `on_destroy = "keep"`)
	s.plan(s.fromMap("{}"), "-destroy").has(`on_destroy = "keep"`).lacks("set renamed_from")

	config := strings.Replace(s.fromMap("{ A = {} }"), "parent = local.table", "parent = terraform_data.late.output", 1) + fmt.Sprintf(`
		resource "notion_database" "unrelated" {
		  parent = local.page
		  title  = "Unrelated"
		}
		resource "terraform_data" "late" {
		  input      = %q
		  depends_on = [notion_database.unrelated]
		}`, s.table.ID)
	s.plan(config).has("must be replaced", "the parent is not known until apply … -target")
}

func TestAccRows_aFailedApplyRemembersAnEditedKey(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	config := s.fromMap("{ Checkout = {} }")
	s.settle(config)
	id := s.id("Checkout")
	s.Edit(id, `"Name":{"title":`+notiontest.Text("Theirs")+`}`)
	s.refuse("Checkout")
	s.failing(config, "apply", "-auto-approve")
	s.Mock.SetFaults(nil)
	s.settle(config, "-refresh=false")
	s.mustHold(id, cells{"Name": "Checkout"})
}

func TestAccRows_aPlanThatCannotShowTheRowsNamesTheEditsAtRisk(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	config := func(cost int) string {
		return s.fromMap("terraform_data.late.output", `additive = ["Tags"]`) +
			lateInput(fmt.Sprintf(`{ A = { Cost = %d, Text = "ours", Tags = "Go" }, B = { Text = "ours" } }`, cost))
	}
	s.settle(config(1))
	s.Edit(s.id("A"), `"Text":{"rich_text":`+notiontest.Text("theirs")+`}`)
	s.Append(s.id("A"), "Tags", `{"name":"Perl"}`)
	s.Edit(s.id("B"), `"Cost":{"number":9}`)
	s.plan(config(2), "-out=saved").has(`"theirs" … Terraform did not write … - "A": "Text" If the apply finds anything else`)
	s.terraform.run("apply", "saved")
	s.terraform.planIsEmpty()
	s.holds("A", cells{"Cost": "2", "Text": "ours", "Tags": "Go,Perl"})
}

func TestAccRows_aColleaguesLinkFromARowThatIsPlannedLaterIsNamed(t *testing.T) {
	for _, kind := range []string{"single_property", "dual_property"} {
		t.Run(kind, func(t *testing.T) {
			s := newSheet(t, notionmock.Options{})
			teams := s.lab.table("teams", "")
			s.ChangeColumns(s.table, fmt.Sprintf(`"Team":{"relation":{"data_source_id":%q,%q:{}}}`, teams.ID, kind))
			config := func(cost int, names string) string {
				return s.fromMap(fmt.Sprintf(`{ Listed = { Cost = %d } }`, cost), "depends_on = [notion_rows.teams]") +
					plainRow("single", "local.table", "Single", fmt.Sprintf("depends_on = [notion_rows.teams]\nproperties { number = { Cost = %d } }", cost)) +
					fmt.Sprintf("resource \"notion_rows\" \"teams\" {\n parent = local.teams\n rows = { for name in %s : name => {} }\n}", names)
			}
			const everyTeam = `["Pay", "Shop", "Ops"]`
			s.settle(config(1, everyTeam))
			for row, team := range map[string]string{"Listed": "Pay", "Single": "Shop"} {
				s.Edit(s.id(row), fmt.Sprintf(`"Team":{"relation":[{"id":%q}]}`, s.Find(teams, team).ID))
			}
			s.settle(config(2, everyTeam)) // the connection is their last editor again
			s.plan(config(2, `["Pay", "Shop"]`)).lacks("loses a link")
			s.settle(config(2, `["Ops"]`)).has(`Row "Listed": "Team" loses a link … row "Pay"`, `Row "Single": "Team" loses a link … row "Shop"`)
			s.holds("Listed", cells{"Team": ""})
		})
	}
}

// inOwnTable is the configuration of a database, and of rows in it from the saved file.
func (s *sheet) inOwnTable(columns, arguments string, others ...string) string {
	return s.databaseConfig("allow_data_loss = true\ncolumns = { "+columns+" }", append(others,
		"resource \"notion_rows\" \"all\" {\n parent = notion_database.db.data_source_id\n source = \"${local.dir}/rows.csv\"\n"+arguments+"\n}")...)
}

func (s *sheet) followOwnTable() {
	database := s.terraform.state().Resources[0].Instances[0].Attributes
	s.table = notiontest.Table{DatabaseID: database["id"].(string), ID: database["data_source_id"].(string)}
}

func TestAccRows_aTableThatIsToBeRestoredTakesNewRows(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.save("Name", "A")
	s.settle(s.inOwnTable("", ""))
	s.followOwnTable()
	theirs := s.AddRow(s.table, "C", "")
	s.patchDatabase(s.table, `{"in_trash":true}`)
	s.save("Name", "A", "B", "C")
	config := s.inOwnTable("", "", plainRow("single", "notion_database.db.data_source_id", "D", `adopt_by = ["title"]`))
	s.settle(config).has("will be restored … its rows cannot be searched")
	s.mustHave(4)
	s.mustHold(theirs, cells{"Name": "C", "@in_trash": "false"})
}

func TestAccRows_aKeyColumnThatGetsAnotherTypeKeepsItsRows(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.save("Name,Code", "A,007", "B,8")
	s.settle(s.inOwnTable(`Code = { type = "rich_text" }`, `key = ["Code"]`))
	s.followOwnTable()
	id := s.id("A")
	s.settle(s.inOwnTable(`Code = { type = "number" }`, `key = ["Code"]`)).has("1 to rename").lacks("to trash")
	s.mustHave(2)
	s.mustHold(id, cells{"Code": "7", "@in_trash": "false"})
}

func TestAccRows_ignoringTheRowsOfAFileLeavesTheTableAlone(t *testing.T) {
	for _, ignored := range []string{"[rows]", "all"} {
		t.Run(ignored, func(t *testing.T) {
			s := newSheet(t, notionmock.Options{})
			ignore := "lifecycle { ignore_changes = " + ignored + " }"
			s.save("Name,Cost", "A,1")
			s.settle(s.fromFile(ignore))
			s.Edit(s.id("A"), `"Cost":{"number":4}`)
			s.save("Name,Cost", "A,2", "B,3")
			if ignored != "all" {
				s.failing(s.fromFile(ignore, "max_trashed = 1"), "plan").has("take rows out of ignore_changes")
			}
			s.settle(s.fromFile(ignore)).has("No changes")
			s.holds("A", cells{"Cost": "4"})
			s.settle(s.fromFile())
			s.holds("A", cells{"Cost": "2"})
		})
	}
}

func TestAccRows_handsARowToAnotherResource(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	config := func(first, second, rest string) string {
		return s.fromMap(first, rest) + fmt.Sprintf("resource \"notion_rows\" \"other\" {\n parent = local.table\n rows = %s\n}", second)
	}
	s.settle(config(`{ A = {}, B = {} }`, `{ C = {} }`, ""))
	id := s.id("B")
	s.failing(config(`{ A = {} }`, `{ B = {}, C = {} }`, ""), "plan").has(`first apply its removal with on_destroy = "keep"`)
	s.settle(config(`{ A = {} }`, `{ C = {} }`, `on_destroy = "keep"`))
	s.settle(config(`{ A = {} }`, `{ B = { Cost = 1 }, C = {} }`, ""))
	s.mustHave(3)
	s.mustHold(id, cells{"Cost": "1"})
}

func TestAccRows_aMemberWhoLeftStopsNoOtherChange(t *testing.T) {
	for name, spell := range map[string]func(notionmock.User) string{
		"by address": func(user notionmock.User) string { return user.Email },
		"by name":    func(user notionmock.User) string { return user.Name },
	} {
		t.Run(name, func(t *testing.T) {
			s := newSheet(t, notionmock.Options{})
			leaver, stayer := s.Mock.People()[0], s.Mock.People()[1]
			config := s.fromFile()
			save := func(cost int, rows ...string) {
				s.save(append([]string{"Name,Cost,Owners", fmt.Sprintf("A,%d,%s", cost, spell(leaver))}, rows...)...)
			}
			save(1, "B,1,")
			s.settle(config)
			s.Mock.RemovePerson(leaver.ID)
			s.terraform.planIsEmpty()
			save(2, "B,1,"+spell(stayer))
			s.settle(config)
			s.holds("A", cells{"Cost": "2", "Owners": leaver.ID})
			s.holds("B", cells{"Owners": stayer.ID})

			save(2, "B,1,"+spell(leaver), "C,1,"+spell(leaver))
			s.failing(config, "plan").has(`2 rows cannot be planned`, `"Owners" names someone who has left`)

			save(2, "B,1,"+spell(stayer))
			returned := s.Mock.AddPerson(leaver.Name, leaver.Email)
			s.settle(config)
			s.holds("A", cells{"Owners": returned.ID})
		})
	}
}

func TestAccRows_aMemberWhoLeftStopsNoDestroy(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	leaver := s.Mock.People()[0]
	s.settle(s.fromMap(fmt.Sprintf(`{ A = { Owners = [%q] } }`, leaver.Email)))
	s.Mock.RemovePerson(leaver.ID)
	s.terraform.planIsEmpty()
	s.terraform.run("destroy", "-auto-approve")
	s.mustHave(0)
}
