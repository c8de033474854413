package provider_test

import (
	"fmt"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"
)

func adopter(name, title, rest string) string {
	return fmt.Sprintf(`
	resource "notion_page" %q {
	  parent   = local.table
	  title    = %s
	  adopt_by = ["Name"]
	  markdown = "Ours"
	  properties {
	    number       = { Cost = 2 }
	    url          = { Site = "https://example.com" }
	    multi_select = { Tags = ["Go"] }
	  }
	  %s
	}
	`, name, title, rest)
}

const theirCells = `"Cost":{"number":1}, "Tags":{"multi_select":[{"name":"Rust"}]}`

func TestAccPage_adoptsTheRowThatMatches(t *testing.T) {
	l := newLab(t)
	table := l.table("table", everyColumn)
	id := l.AddRow(table, "Row", theirCells)
	l.SetBody(id, "Their notes")
	config := l.config("%s", adopter("row", `"Row"`, "")+adopter("new", `"New"`, ""))
	l.run(
		resource.TestStep{
			Config: config,
			ConfigPlanChecks: beforeApply(plancheck.ExpectKnownValue(theRow, tfjsonpath.New("id"), knownvalue.StringExact(id)),
				overwrites(theRow, cells{"Cost": "1", "Tags": "Rust", "markdown": "Their notes (1 line, …)"}), overwrites("notion_page.new", nil)),
			Check: all(l.hasRows(table, 2), sameID(theRow, &id), l.hasBody("Ours"), l.holds(theRow, cells{"Cost": "2", "Tags": "Go"})),
		},
		resource.TestStep{Config: config, Check: resource.TestCheckNoResourceAttr(theRow, "overwrites.Cost")},
	)
	if rows := l.Rows(table); len(rows) != 1 || rows[0].ID != id {
		t.Errorf("after destroy the table holds %v, want the adopted row alone", rows)
	}
}

const lateTitle = "resource \"terraform_data\" \"late\" { input = \"Row\" }\n"

func TestAccPage_aMatchThatThePlanCouldNotShowOverwritesNothing(t *testing.T) {
	l := newLab(t)
	table := l.table("table", everyColumn)
	id := l.AddRow(table, "Row", theirCells)
	l.SetBody(id, "Their notes")
	config := l.config("%s", lateTitle+adopter("row", "terraform_data.late.output", `on_destroy = "trash"`)+adopter("raced", `"Raced"`, `on_destroy = "trash"`))
	spared := func() {
		for _, row := range l.Rows(table) {
			l.mustHold(row.ID, cells{"Cost": "1", "Tags": "Rust", "Site": ""})
		}
	}
	l.run(
		resource.TestStep{
			Config: config, ExpectError: says(inconsistentPlan),
			ConfigPlanChecks: beforeApply(overwrites(theRow, nil), l.warned("cannot see what a row already holds"), meanwhile(func() { l.AddRow(table, "Raced", theirCells) })),
		},
		resource.TestStep{PreConfig: spared, Config: config, Check: all(l.hasRows(table, 2), l.holds(theRow, cells{"Cost": "2", "Tags": "Go"}), l.hasBody("Ours"))},
	)
	if rows := l.Rows(table); len(rows) != 0 {
		t.Errorf(`after destroy with on_destroy = "trash" the table holds %v`, rows)
	}
}

func TestAccPage_neverAdoptsWhatIsHeldOrAmbiguous(t *testing.T) {
	l := newLab(t)
	table := l.table("table", everyColumn)
	first, second := l.AddRow(table, "Twin", ""), l.AddRow(table, "Twin", "")
	row := l.config("%s", adopter("row", `"Row"`, ""))
	var id string
	l.run(
		resource.TestStep{Config: row, Check: keepID(theRow, &id)},
		l.refuses(row+adopter("twin", `"Twin"`, "")+adopter("a", `"Same"`, "")+adopter("b", `"Same"`, "")+adopter("blank", `""`, ""),
			"2 rows match adopt_by … "+first, "2 rows match adopt_by … "+second, "Another new resource has the same values", "any blank row would match"),
		l.refuses(l.config("%s", adopter("renamed", `"Row"`, "")), "another resource instance holds it … moved {"),
		resource.TestStep{Config: row, Taint: []string{theRow}, ExpectError: says("another resource instance holds it")},
	)
	if got := l.Row(first).Cells["@in_trash"]; got != "false" {
		t.Errorf("a row that was never managed has in_trash = %s", got)
	}
}

func TestAccPage_aHeldRowThatThePlanCouldNotMatchIsNeverTrashedUnderItsOwner(t *testing.T) {
	l := newLab(t)
	table := l.table("table", everyColumn)
	row := l.config("%s", adopter("row", `"Row"`, ""))
	late := lateTitle + adopter("late", "terraform_data.late.output", "")
	var id string
	l.run(
		resource.TestStep{Config: row, Check: keepID(theRow, &id)},
		resource.TestStep{Config: row + late},
		resource.TestStep{Config: row + late, Check: check(l.warned(`Row "Row" belongs to two resources … terraform state rm`))},
		l.refuses(l.config("%s", late), "Two resource instances hold … terraform state rm"),
		resource.TestStep{
			Config: l.config("%s", adopter("renamed", `"Row"`, "")+"moved {\n from = notion_page.row\n to = notion_page.renamed\n}"),
			Check:  all(sameID("notion_page.renamed", &id), l.hasRows(table, 1)),
		},
	)
}
