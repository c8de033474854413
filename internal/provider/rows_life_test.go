package provider_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

func TestAccRows_loadsEveryTypeAndWritesOnlyWhatChanges(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	ada := s.Mock.AddPerson("Ada Quist", "ada@example.com")
	s.files.write("guide.txt", "one")
	const header = "Name,Text,Cost,Live,Stage,Tier,Tags,Site,Mail,Phone,Owners,When,Where,Files,Icon,Skip"
	const checkout = `Checkout,**as typed**,"$1,200.50",Yes,done,gold,"Rust, Go",https://example.com,a@example.com,+1 555,Ada Quist,4 Mar 2031,"52.5, 13.4",guide.txt,🛒,x`
	s.save(header, checkout, "Ledger,,,,,Bronze,,,,,,,,,,")
	config := s.fromFile(`icon_column = "Icon"`, `columns = { Skip = null }`)
	s.plan(config).has(`rows.csv: 2 rows to make … "Tier" gets "Bronze" … about 4 requests`, `= "1200.5"`, `= "Go, Rust"`, `= "ada@example.com"`).prints(1)
	s.settle(config)
	s.holds("Checkout", cells{
		"Text": "**as typed**", "Cost": "1200.5", "Live": "true", "Stage": "Done", "Tier": "Gold", "Tags": "Go,Rust", "Site": "https://example.com", "Mail": "a@example.com",
		"Phone": "+1 555", "Owners": ada.ID, "When": "2031-03-04", "Where": "52.5/13.4", "Files": notiontest.Hosted("guide.txt", "one"), "@icon": "🛒",
	})

	s.save("\uFEFF"+strings.ToUpper(header)+"\r", "Ledger,,,no,,bronze,,,,,,,,,,\r", strings.NewReplacer(`"$1,200.50"`, "1200.5", "Ada Quist", "ada@example.com").Replace(checkout))
	s.plan(config, "-detailed-exitcode").prints(0)

	s.Forget()
	s.save(header, checkout, "Ledger,,7,,,Bronze,,,,,,,,,,")
	s.settle(config).has(`1 row to change`, `"" -> "7"`)
	s.writes(1)

	s.files.write("guide.txt", "two")
	s.settle(config).has("upload_hashes", "1 row to change")
	s.holds("Checkout", cells{"Files": notiontest.Hosted("guide.txt", "two")})

	id := s.id("Ledger")
	s.Edit(id, `"Notes":{"rich_text":`+notiontest.Text("theirs")+`}`)
	s.SetBody(id, "Minutes")
	s.apply(config, "-destroy").has(`2 rows to trash … "Ledger": the values in "Notes"; its body`)
	s.mustHave(0)
}

func TestAccRows_fromAMapKeepsItsSpellingThroughDrift(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	config := s.fromMap(`{
	  Payments = { Cost = 0.1, Tags = ["Rust", "Go"], Live = true, When = "4 Mar 2031" }
	  Shop     = { Cost = null, Tier = "gold" }
	}`)
	s.settle(config)
	s.holds("Payments", cells{"Cost": "0.1", "Tags": "Go,Rust", "Live": "true", "When": "2031-03-04"})
	payments, shop := s.id("Payments"), s.id("Shop")

	s.Edit(shop, `"Live":{"checkbox":true}`) // not managed in this row
	s.terraform.planIsEmpty()
	s.Edit(payments, `"Cost":{"number":9},"Name":{"title":`+notiontest.Text("Renamed")+`}`)
	s.Append(payments, "Tags", `{"name":"Zig"}`)
	s.settle(config).has(`9 -> 0.1`, `"Renamed"`, `"Payments": "Tags" loses "Zig"`)
	s.mustHold(payments, cells{"Name": "Payments", "Cost": "0.1", "Tags": "Go,Rust"})

	s.Edit(payments, `"Cost":{"number":5}`)
	s.Forget()
	s.settle(s.fromMap(`{ for name in ["Payments", "Shop"] : name => tomap({ Tier = "Gold" }) }`)).has(`Some values stay in "Cost"`)
	s.writes(1)
	s.mustHold(payments, cells{"Tier": "Gold", "Cost": "5", "Tags": "", "Live": "false", "When": ""})
	s.mustHold(shop, cells{"Live": "true"})
}

func TestAccRows_adoptsByKeyAndShowsWhatItOverwrites(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	theirs, near := s.AddRow(s.table, "Checkout", `"Cost":{"number":7},"Tags":{"multi_select":[{"name":"Rust"}]}`), s.AddRow(s.table, "ledger", "")
	twin := s.AddRow(s.table, "Checkout", "")
	s.save("Name,Cost,Tags", "Checkout,1,Go", "Ledger,2,")
	config := s.fromFile(`additive = ["Tags"]`)
	s.failing(config, "plan").has(`Line 2, row "Checkout": 2 rows of the table match its key`, bare(twin))
	s.Patch(twin, `{"in_trash":true}`)

	s.plan(config, "-out=saved").has(`"Checkout: Cost" = "7"`, "1 row to make, 1 to adopt", "nearly matches")
	s.Edit(theirs, `"Cost":{"number":8}`)
	s.Forget()
	if _, err := s.applyElsewhere(); err == nil {
		t.Error("the apply overwrote a value that its plan did not show")
	}
	s.writes(0)

	s.plan(config, "-out=saved")
	if out, err := s.applyElsewhere(); err != nil {
		t.Fatal(out.text)
	}
	s.terraform.planIsEmpty()
	s.mustHold(theirs, cells{"Cost": "1", "Tags": "Go,Rust"})
	made := s.id("Ledger")
	s.apply(config, "-destroy").has(`1 row to trash, 1 to let go of`)
	s.isTrashed(theirs, false)
	s.isTrashed(near, false)
	s.isTrashed(made, true)
}

func TestAccRows_aNewColumnShowsWhatItOverwrites(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.save("Name", "A", "B")
	s.settle(s.fromFile())
	s.Edit(s.id("A"), `"Cost":{"number":7}`)
	s.save("Name,Cost", "A,1", "B,2")
	s.plan(s.fromFile(), "-out=saved").has(`"A: Cost" = "7"`)
	s.Edit(s.id("B"), `"Cost":{"number":8}`)
	s.failing(s.fromFile(), "apply", "saved").has(`Line 3, row "B" … because of the column "Cost"`)
	s.holds("B", cells{"Cost": "8"})
	s.settle(s.fromFile()).has(`"B: Cost" = "8"`)
	s.holds("A", cells{"Cost": "1"})
	s.holds("B", cells{"Cost": "2"})

	s.save("Name", "A", "B")
	s.settle(s.fromFile(`on_remove = "keep"`))
	s.holds("B", cells{"Cost": "2"})
}

func TestAccRows_putsBackWhatAColleagueTookAway(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.save(costs(4)...)
	s.settle(s.fromFile())
	trashed, moved, retitled := s.id("Row 000"), s.id("Row 001"), s.id("Row 002")
	s.Patch(trashed, `{"in_trash":true}`)
	other := s.AddTable("Other", `"Cost":{"number":{}}`)
	s.Do("POST", "/v1/pages/"+moved+"/move", fmt.Sprintf(`{"parent":{"data_source_id":%q}}`, other.ID), nil)
	s.ChangeColumns(other, `"Live":{"number":{}}`)
	s.Edit(moved, `"Live":{"number":5}`)
	s.Edit(retitled, `"Name":{"title":`+notiontest.Text("Row 003")+`}`)
	for _, row := range s.Rows(s.table) {
		if row.Cells["Cost"] == "3" {
			s.Mock.Purge(row.ID)
		}
	}
	s.settle(s.fromFile()).has("in the Trash", "moved to", `"Row 001: Live (left behind by the move)" = "5"`, "1 row gone", "1 row to make, 1 to change, 2 to put back")
	s.holdsCosts(4)
	for title, id := range map[string]string{"Row 000": trashed, "Row 001": moved, "Row 002": retitled} {
		s.mustHold(id, cells{"Name": title})
	}
}

func TestAccRows_keepTheirIDsThroughRenamesAndAnotherKey(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.save("Name,Cost", "Old,1", "Other,2")
	s.settle(s.fromFile())
	old, other := s.id("Old"), s.id("Other")
	s.save("Name,Cost", "New,1", "Other,2", "Old,3")
	s.settle(s.fromFile(`renamed_from = { New = "Old" }`)).has("1 row to make, 1 to change, 1 to rename")
	s.mustHold(old, cells{"Name": "New", "Cost": "1"})

	s.Forget()
	s.settle(s.fromFile(`key = ["Name", "Cost"]`)).has(`"Other / 2"`, "3 rows to rename … Nothing is written")
	s.ChangeColumns(s.table, `"Cost":{"name":"Price"}`)
	s.failing(s.fromFile(), "plan").has(`no column "Cost"`)
	config := s.fromFile(`columns = { Cost = "Price" }`)
	s.settle(config)
	s.settle(strings.Replace(config, `"all"`, `"renamed"`, 1) + "moved {\n from = notion_rows.all\n to = notion_rows.renamed\n}")
	s.writes(0)
	s.mustHold(other, cells{"Price": "2", "@in_trash": "false"})
}

func TestAccRows_initialValuesBelongToPeople(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.AddRow(s.table, "Filled", `"Cost":{"number":7}`)
	s.AddRow(s.table, "Empty", "")
	late := s.AddRow(s.table, "Late", "")
	s.save("Name,Cost", "Filled,1", "Empty,2", "Late,3", "New,4", "Blank,")
	config := s.fromFile(`initial = ["Cost"]`)
	s.plan(config, "-out=saved").lacks("overwrites")
	s.Edit(late, `"Cost":{"number":8}`)
	s.terraform.run("apply", "saved")
	for title, cost := range map[string]string{"Filled": "7", "Empty": "2", "Late": "8", "New": "4"} {
		s.holds(title, cells{"Cost": cost})
	}
	s.Edit(s.id("New"), `"Cost":{"number":null}`)
	s.save("Name,Cost", "Filled,9", "Empty,9", "Late,9", "New,9", "Blank,")
	s.terraform.planIsEmpty()
	s.save("Name,Cost", "Filled,9", "Empty,9", "Late,9", "New,9", "Blank,5")
	s.Forget()
	s.settle(config)
	s.writes(1)
	s.holds("Blank", cells{"Cost": "5"})
	s.settle(s.fromFile()).has(`"Filled: Cost" = "7"`)
	s.holds("New", cells{"Cost": "9"})
}

func TestAccRows_exclusiveTrashesOnlyWhatThePlanNamed(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	first := s.AddRow(s.table, "First", `"Cost":{"number":7}`)
	s.save(costs(2)...)
	config := s.fromFile("exclusive = true")
	s.failing(s.fromFile("exclusive = true", "max_trashed = 0"), "plan").has(`1 row would go to the Trash … "First" … max_trashed = 1`)
	s.settle(config).has(`"First\", which the data does not list`, `"First": the values in "Cost"`)
	s.isTrashed(first, true)

	second := s.AddRow(s.table, "Second", "")
	s.plan(config, "-out=saved").has("1 row to trash")
	third := s.AddRow(s.table, "Third", "")
	s.Forget()
	s.terraform.run("apply", "saved")
	s.sends("/query$", 0)
	s.isTrashed(second, true)
	s.isTrashed(third, false)
	s.settle(config)
	s.holdsCosts(2)
}

func TestAccRows_relateToRowsOfTheSameApply(t *testing.T) {
	s := newSheet(t, notionmock.Options{QueryLag: 30 * time.Second})
	teams := s.lab.table("teams", "")
	s.ChangeColumns(s.table, relationTo("Team", teams))
	s.relateToItself(true)
	config := func(teams string) string {
		return s.fromFile("depends_on = [notion_rows.teams, notion_page.team]") + fmt.Sprintf(`
			resource "notion_rows" "teams" {
			  parent = local.teams
			  rows   = %s
			}
			resource "notion_page" "team" {
			  parent = local.teams
			  title  = "Single"
			}`, teams)
	}
	s.save("Name,Team,Needs", `A,Red,"B, C"`, "B,Single,C", "C,,", "D,,E", `E,,"D, E"`)
	s.settle(config("{ Red = {} }"))
	s.holds("A", cells{"Team": s.Find(teams, "Red").ID, "Needs": notiontest.Set(s.id("B"), s.id("C"))})
	s.holds("B", cells{"Team": s.Find(teams, "Single").ID})
	s.holds("E", cells{"Needs": notiontest.Set(s.id("D"), s.id("E"))})
	s.sends("^PATCH", 1) // only the circle takes a second write

	s.Wait(time.Minute)
	s.save("Name,Team,Needs", `A,Blue,"B, F"`, "B,Single,", "D,,E", `E,,"D, E"`, "F,Blue,")
	s.settle(config("{ Blue = {} }"))
	s.holds("A", cells{"Team": s.Find(teams, "Blue").ID, "Needs": notiontest.Set(s.id("B"), s.id("F"))})

	s.Append(s.id("B"), "Needs", fmt.Sprintf(`{"id":%q}`, s.id("F")))
	s.Wait(time.Minute)
	s.settle(config("{ Blue = {} }")).has(`"F" -> ""`, `"B": "Needs" loses F`)
	s.save("Name,Team,Needs", "A,Green,B", "D,,", "E,,", "F,,")
	s.failing(config("{ Blue = {} }"), "plan").has(`line 2, column "Team": "Green" … no row of the related table … depends_on`)
	s.save("Name,Team,Needs", "A,Green,B", "B,,", "D,,", "E,,", "F,,")
	s.settle(config("terraform_data.late.output") + "\nresource \"terraform_data\" \"late\" { input = { Blue = {}, Green = {} } }").has("not known until apply")
	s.holds("A", cells{"Team": s.Find(teams, "Green").ID})
}

func TestAccRows_inATableThatTheSameApplyMakesOrChanges(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	config := func(columns string) string {
		return s.config(`
			resource "notion_database" "new" {
			  parent  = local.page
			  title   = "New"
			  columns = { %s }
			}
			resource "notion_rows" "all" {
			  parent = notion_database.new.data_source_id
			  source = "${local.dir}/rows.csv"
			}`, columns)
	}
	first := config(`Cost = { type = "number" }`)
	s.save("Name,Cost", "A,many")
	s.failing(first, "plan").has(`line 2, column "Cost"`)
	s.save("Name,Cost", "A,1")
	s.plan(first, "-out=saved").has("1 row to load")
	s.save("Name,Cost", "A,2")
	s.failing(first, "apply", "saved")
	s.sends("^POST /v1/pages", 0)
	s.settle(first)

	s.save("Name,Price,Stage,Tier", "A,2,,Gold", "B,3,Done,gold")
	s.settle(config(`Price = { type = "number", renamed_from = "Cost" }, Stage = { type = "status" }, Tier = { type = "select" }`))
	s.table.ID = s.terraform.state().id("notion_rows.all")
	s.holds("A", cells{"Price": "2", "Tier": "Gold"})
	s.holds("B", cells{"Stage": "Done"})

	s.terraform.run("apply", "-auto-approve", "-replace=notion_database.new")
	s.terraform.planIsEmpty()
	s.table.ID = s.terraform.state().id("notion_rows.all")
	s.mustHave(2)
	s.terraform.run("destroy", "-auto-approve")
	s.sends("^PATCH /v1/databases", 2)
}

func TestAccRows_withValuesThatAreUnknownInThePlan(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	late := func(value string) string {
		return fmt.Sprintf("resource \"terraform_data\" \"late\" { input = %s }", value)
	}
	s.settle(s.fromMap(`{ A = { Cost = terraform_data.late.output }, B = { Cost = 2 } }`) + late("1"))
	s.holds("A", cells{"Cost": "1"})

	b := s.id("B")
	config := s.fromMap("terraform_data.late.output") + late("{ A = { Cost = 3 } }")
	s.failing(config, "apply", "-auto-approve").has("not known until apply")
	s.isTrashed(b, false)
	s.settle(config).has("1 row to change, 1 to trash")
	s.isTrashed(b, true)
}

func TestAccRows_anotherTableReplacesIt(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.save(costs(2)...)
	s.settle(s.fromFile())
	s.failing(s.fromFile(), "plan", "-replace=notion_rows.all").has("another resource holds it … leave -replace out")
	s.locals["table"] = "https://app.notion.com/p/" + bare(s.table.DatabaseID)
	s.plan(s.fromFile(), "-detailed-exitcode")

	old := s.table
	s.table = s.lab.table("table", `"Cost":{"number":{}}`)
	s.settle(s.fromFile()).has("2 rows to trash")
	s.holdsCosts(2)
	if left := s.Rows(old); len(left) > 0 {
		t.Errorf("the old table still has %d rows", len(left))
	}
}

func TestAccRows_importsWithConfigurationThatPlansEmpty(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.relateToItself(false)
	a := s.AddRow(s.table, "A", fmt.Sprintf(`%s,"Owners":{"people":[{"id":%q}]},"Text":{"rich_text":[{"text":{"content":"${bold}"},"annotations":{"bold":true}}]},
		"When":{"date":{"start":"2031-03-04T09:00:00+02:00"}},"Files":{"files":[%s]}`, theirCells, s.Mock.People()[0].ID, s.Upload("scan.pdf", "theirs")))
	twin := s.AddRow(s.table, "Twin", "")
	s.AddRow(s.table, "Twin", "")
	s.AddRow(s.table, "B, with spaces", fmt.Sprintf(`"Needs":{"relation":[{"id":%q},{"id":%q}]}`, a, twin))
	s.Forget()
	config := s.config("import {\n to = notion_rows.all\n id = %q\n}", "https://app.notion.com/p/"+bare(s.table.DatabaseID))
	s.plan(config, "-generate-config-out=generated.tf").has("2 rows not imported")
	s.settle(config).has("1 imported, 0 added, 0 changed")
	s.apply(config, "-destroy").has("2 rows to let go of")
	s.writes(0)
	s.mustHave(4)
}

func TestAccRows_takesOverFromForEachWithNoWrite(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	pages := `resource "notion_page" "row" {
	  for_each = { for i in range(3) : format("Row %03d", i) => i }
	  parent   = local.table
	  title    = each.key
	  properties { number = { Cost = each.value } }
	}`
	s.settle(s.config("%s", pages))
	s.save(costs(3)...)
	s.failing(s.fromFile()+pages, "plan").has("another resource holds it")
	s.failing(s.fromFile(), "plan").has("removed block")
	s.failing(s.fromMap("{}", "exclusive = true")+pages, "plan").has("exclusive = true would trash the row")

	s.Forget()
	s.settle(s.fromFile() + "removed {\n from = notion_page.row\n lifecycle { destroy = false }\n}").has("3 rows to adopt … Nothing is written")
	s.writes(0)
	guest := guest("cells", fmt.Sprintf("%q", s.id("Row 001")), "properties { number = { Cost = 9 } }")
	s.failing(s.fromFile()+guest, "plan").has(`two resources want different values in "Cost"`)

	// They are Terraform's own, values and all.
	s.save("Name", "Row 000", "Row 001")
	s.settle(s.fromFile())
	s.mustHave(2)
	s.holds("Row 001", cells{"Cost": ""})
}

func TestAccRows_fromATemplate(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.SetBody(s.Mock.AddTemplate(s.table.ID, "Service", true), "Checklist")
	s.save(costs(3)...)
	s.failing(s.fromFile(`template = "Servce"`), "plan").has(`(and 2 more): Cannot use the template … "Service"`)
	s.settle(s.fromFile(`template = "default"`))
	s.Wait(time.Minute)
	s.mustSay(s.id("Row 002"), "Checklist")
	s.terraform.planIsEmpty()
}

func TestAccRows_refusesBadArguments(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	var config strings.Builder
	var phrases []string
	for i, c := range []struct{ arguments, says string }{
		{"", "exactly one of source and rows"},
		{`rows = [{ Name = "A" }]`, "must be a map from each row's key"},
		{`rows = { A = 1 }`, `row "A" must be a map`},
		{`rows = { A = { When = { start = "secret" } } }`, `has an object in "When"`},
		{"rows = {}\nmax_trashed = 1.5", "max_trashed must be a whole number"},
		{"rows = {}\nrenamed_from = { A = \"X\", B = \"X\" }", `Both "A" and "B" are renamed from "X"`},
		{"source = \"a.csv\"\nformat { date_order = \"ymd\" }", "date_order is not an order"},
	} {
		fmt.Fprintf(&config, "resource \"notion_rows\" \"r%d\" {\n parent = local.table\n%s\n}\n", i, c.arguments)
		phrases = append(phrases, c.says)
	}
	s.failing(s.config("%s", &config), "validate").has(phrases...)
	s.failing(s.fromMap("{ A = {} }", `additive = ["Cost"]`, `initial = ["Cots"]`), "plan").has(`"Cost" cannot be additive`, `No column "Cots"`)
	s.locals["table"] = s.Page
	s.failing(s.fromMap("{ A = {} }"), "plan").has("rows need a table")
}

func TestAccRows_withOddNamesAndBothSidesOfARelation(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	const accented = "Cafe\u0301" // as Terraform never spells it
	s.ChangeColumns(s.table, fmt.Sprintf(`%q:{"number":{}},"title":{"name":"Name"},"icon":{"rich_text":{}}`, accented))
	s.relateToItself(true)
	var far string
	theirs := s.AddRow(s.table, accented, fmt.Sprintf(`%q:{"number":7},"icon":{"rich_text":%s}`, accented, notiontest.Text("theirs")))
	for name := range s.Row(theirs).Cells {
		if strings.Contains(name, "Needs") && name != "Needs" {
			far = name
		}
	}
	s.files.write("a%20b, c.txt", "one")
	s.save("Name,"+accented+",icon,Files,Needs,"+far, accented+`,1,ours,"""a%20b, c.txt"", https://example.com/a,b",A,`, "A,,,,B,"+accented, "B,,,,,A")
	s.settle(s.fromFile()).has(`= "7"`, `= "theirs"`)
	s.mustHold(theirs, cells{accented: "1", "icon": "ours", "Needs": s.id("A"), "Files": notiontest.Hosted("a%20b, c.txt", "one") + ",a,b=https://example.com/a,b"})
	s.holds("B", cells{far: s.id("A")})

	s.Append(theirs, "Files", s.Upload("scan.pdf", "theirs"))
	s.settle(s.fromFile()).has(`"Files" loses "scan.pdf"`)
	s.Forget()
	s.save("Name,"+accented+",icon,Needs,"+far, accented+",1,ours,B,", "A,,,,", "B,,,,"+accented)
	s.settle(s.fromFile())
	s.mustHold(theirs, cells{"Needs": s.id("B"), "Files": ""})
	s.save("Name,Needs,"+far, accented+",B,", "A,,", "B,,")
	s.failing(s.fromFile(), "plan").has("two sides of the relation")
}

func TestAccRows_underAPersonalTokenLostRowsCountAsAdopted(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.Mock.SetUserAccess(notionmock.PersonalAccessToken)
	person := s.Mock.People()[0]
	s.save("Name,Owners", "A,"+person.Email)
	s.failing(s.fromFile(), "plan").has("use user IDs")
	s.save("Name,Owners", "A,"+person.ID)
	s.settle(s.fromFile())
	s.terraform.run("state rm", "notion_rows.all")
	s.settle(s.fromFile()).has("1 row to adopt")
	s.apply(s.fromFile(), "-destroy")
	s.holds("A", cells{"Owners": person.ID})
}

func TestAccRows_whileTheTokenIsUnknownOverwritesNothingUnseen(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	config := func(round int) string {
		return strings.Replace(s.fromFile(), fmt.Sprintf("token = %q", s.Token), "token = terraform_data.token.output", 1) +
			fmt.Sprintf("resource \"terraform_data\" \"token\" {\n input = %q\n triggers_replace = %d\n}", s.Token, round)
	}
	s.save(costs(2)...)
	s.settle(config(1)).has("Notion is not read in this plan")
	s.settle(config(2)).has("1 to add, 0 to change")
	s.save(costs(3)...)
	s.settle(config(3))
	s.holdsCosts(3)
	s.save(costs(1)...)
	s.failing(config(4), "apply", "-auto-approve")
	s.holdsCosts(3)
}
