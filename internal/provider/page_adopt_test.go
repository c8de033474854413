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
			Config: config, ExpectNonEmptyPlan: true,
			ConfigPlanChecks: beforeApply(plancheck.ExpectKnownValue(theRow, tfjsonpath.New("id"), knownvalue.StringExact(id)),
				l.warned(`"Cost" loses … - 1`), l.warned("the body loses"), l.warned(`Adopting removes nothing from "Tags"`)),
			Check: all(l.hasRows(table, 2), sameID(theRow, &id), l.hasBody("Ours"), l.holds(theRow, cells{"Cost": "2", "Tags": "Go,Rust"})),
		},
		resource.TestStep{Config: config, ConfigPlanChecks: beforeApply(l.warned(`"Tags" loses … "Rust"`)), Check: l.holds(theRow, cells{"Tags": "Go"})},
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
	spared := cells{"Cost": "1", "Tags": "Go,Rust", "Site": "https://example.com"}
	l.run(
		resource.TestStep{
			Config: config, ConfigPlanChecks: beforeApply(meanwhile(func() { l.AddRow(table, "Raced", theirCells) })), ExpectNonEmptyPlan: true,
			Check: all(l.hasRows(table, 2), l.holds(theRow, spared), l.holds("notion_page.raced", spared), l.hasBody("Their notes")),
		},
		resource.TestStep{Config: config, Check: all(l.holds(theRow, cells{"Cost": "2", "Tags": "Go"}), l.hasBody("Ours"))},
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

func TestAccPage_neverAdoptsAHeldRowThatThePlanCouldNotMatch(t *testing.T) {
	l := newLab(t)
	table := l.table("table", everyColumn)
	row := l.config("%s", adopter("row", `"Row"`, ""))
	var id string
	l.run(
		resource.TestStep{Config: row, Check: keepID(theRow, &id)},
		resource.TestStep{Config: row + lateTitle + adopter("late", "terraform_data.late.output", ""), ExpectError: says("another resource instance holds it")},
		resource.TestStep{
			Config: l.config("%s", adopter("renamed", `"Row"`, "")+"moved {\n from = notion_page.row\n to = notion_page.renamed\n}"),
			Check:  all(sameID("notion_page.renamed", &id), l.hasRows(table, 1)),
		},
	)
}
