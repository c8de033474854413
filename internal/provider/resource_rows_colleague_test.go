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
