package provider_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

func attributes(address string, want map[string]string) resource.TestCheckFunc {
	var checks []resource.TestCheckFunc
	for name, value := range want {
		checks = append(checks, resource.TestCheckResourceAttr(address, name, value))
	}
	return all(checks...)
}

func rollupOf(name, column, function string) string {
	return fmt.Sprintf(`%q:{"rollup":{"relation_property_name":"Parts","rollup_property_name":%q,"function":%q}}`, name, column, function)
}

func formulaOf(name, expression string) string {
	return fmt.Sprintf(`%q:{"formula":{"expression":%q}}`, name, expression)
}

func TestAccPage_computedValues(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	parts := l.table("parts", `"Cost":{"number":{}}, "Due":{"date":{}}`)
	l.locals["part"] = l.AddRow(parts, "Bolt", `"Cost":{"number":2.5}, "Due":{"date":{"start":"2031-01-02"}}`)
	table := l.table("table", relationTo("Parts", parts)+`, "Cost":{"number":{}}, "When":{"date":{}}, "ID":{"unique_id":{"prefix":"SVC"}},
		"Made":{"created_time":{}}, "Editor":{"last_edited_by":{}}`)
	l.ChangeColumns(table, strings.Join([]string{
		formulaOf("Yearly", `prop("Cost") * 12`), formulaOf("Label", `prop("Name") + "!"`), formulaOf("Dear", `prop("Cost") > 1`),
		formulaOf("Day", `prop("When")`), formulaOf("Odd", `prop("Parts").map(current.id()).sort()`),
		rollupOf("Total", "Cost", "sum"), rollupOf("First", "Due", "earliest_date"), rollupOf("Names", "Name", "show_original"),
	}, ","))
	config := func(cost string) string {
		return l.row("properties {\n number = { Cost = %s }\n date = { When = { start = \"2031-03-04\" } }\n relation = { Parts = [local.part] }\n}", cost) +
			`
			resource "terraform_data" "dependant" {
			  input = [notion_page.row.id, notion_page.row.unique_id["ID"].text, notion_page.row.url, notion_page.row.created_time, notion_page.row.data_source_id]
			}`
	}
	l.run(
		resource.TestStep{Config: config("0.5"), Check: all(l.sent("/properties/", 0), attributes(theRow, map[string]string{
			"formula.Yearly.type": "number", "formula.Yearly.number": "6", "formula.Label.string": "Row!", "formula.Dear.boolean": "false",
			"formula.Day.date.start": "2031-03-04", "formula.Odd.type": "unsupported",
			"rollup.Total.number": "2.5", "rollup.Total.function": "sum", "rollup.First.date.start": "2031-01-02", "rollup.Names.items.0": "Bolt",
			"unique_id.ID.text": "SVC-1", "unique_id.ID.number": "1", "data_source_id": table.ID,
			"created_by": l.Mock.Bot().ID, "last_edited_by": l.Mock.Bot().ID, "in_trash": "false",
		}))},
		resource.TestStep{
			Config: config("2"),
			ConfigPlanChecks: beforeApply(plancheck.ExpectResourceAction("terraform_data.dependant", plancheck.ResourceActionNoop),
				plancheck.ExpectUnknownValue(theRow, tfjsonpath.New("formula"))),
			Check: all(l.holds(theRow, cells{"Yearly": "24"}), resource.TestCheckResourceAttr(theRow, "formula.Yearly.number", "24")),
		},
		resource.TestStep{
			PreConfig: func() { l.Edit(l.locals["part"], `"Cost":{"number":7}`) },
			Config:    config("2"), ConfigPlanChecks: beforeApply(plancheck.ExpectEmptyPlan()),
			Check: resource.TestCheckResourceAttr(theRow, "rollup.Total.number", "7"),
		},
	)
}

func TestAccPage_valuesCutOffAt25AreReadWhole(t *testing.T) {
	l := newMockLab(t, notionmock.Options{CutMentions: true})
	parts := l.table("parts", `"Cost":{"number":{}}`)
	var partIDs, people []string
	for i := range 40 {
		partIDs = append(partIDs, l.AddRow(parts, fmt.Sprint("Part ", i), `"Cost":{"number":1}`))
	}
	for _, person := range l.Mock.People()[:30] {
		people = append(people, person.ID)
	}
	l.locals["ids"], l.locals["people"] = strings.Join(partIDs, ","), strings.Join(people, ",")
	table := l.table("table", relationTo("Parts", parts)+`, "Owners":{"people":{}}, "Notes":{"rich_text":{}}, "Cost":{"number":{}}`)
	l.ChangeColumns(table, strings.Join([]string{
		rollupOf("Total", "Cost", "sum"), rollupOf("Middle", "Cost", "median"), rollupOf("Names", "Name", "show_original"),
		formulaOf("Count", `length(prop("Parts"))`), formulaOf("Yearly", `prop("Cost") * 12`),
	}, ","))
	config := func(count int) string {
		return l.row(`properties {
		  relation       = { Parts = slice(split(",", local.ids), 0, %d) }
		  people         = { Owners = split(",", local.people) }
		  formatted_text = { Notes = { spans = [for id in split(",", local.people) : { user_id = id }] } }
		}`, count)
	}
	var id string
	l.run(
		resource.TestStep{Config: config(40), Check: all(keepID(theRow, &id), attributes(theRow, map[string]string{
			"rollup.Total.number": "40", "rollup.Middle.type": "unsupported", "rollup.Names.items.#": "40", "formula.Count.number": "40",
		}), check(func() error {
			return expect("requests for a formula over nothing cut", len(l.Sent(regexp.QuoteMeta(l.ColumnID(table, "Yearly")))), 0)
		}))},
		resource.TestStep{
			PreConfig:        func() { l.Append(id, "Owners", fmt.Sprintf(`{"object":"user","id":%q}`, l.Mock.People()[35].ID)) },
			Config:           config(39),
			ConfigPlanChecks: beforeApply(l.warned(`"Owners" loses … Person 36`)),
			Check:            l.holds(theRow, cells{"Parts": notiontest.Set(partIDs[:39]...), "Owners": notiontest.Set(people...)}),
		},
		resource.TestStep{Config: l.row("on_remove = \"keep\""), Check: l.holds(theRow, cells{"Owners": notiontest.Set(people...)})},
		// A long list that comes under management is named, and overwritten, to its end.
		resource.TestStep{
			PreConfig:        func() { l.Append(id, "Parts", fmt.Sprintf(`{"id":%q}`, partIDs[39])) },
			Config:           l.row(`properties { relation = { Parts = [%q] } }`, partIDs[0]),
			ConfigPlanChecks: beforeApply(overwrites(theRow, cells{"Parts": "Part 1 (… Part 39 (" + partIDs[39] + "), …"})),
			Check:            l.holds(theRow, cells{"Parts": partIDs[0]}),
		},
	)
}
