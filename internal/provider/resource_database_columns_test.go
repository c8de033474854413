package provider_test

import (
	"fmt"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"

	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

func rowInDatabase(properties string) string {
	return "resource \"notion_page\" \"row\" {\n parent = notion_database.db.data_source_id\n title = \"Row\"\n properties {\n" + properties + "\n}\n}"
}

func TestAccDatabase_leavesOtherPeoplesColumnsAndOptions(t *testing.T) {
	l := newLab(t)
	var table notiontest.Table
	first := l.databaseConfig(`columns = { Tier = { type = "select", options = [{ name = "Gold", color = "yellow" }] } }`)
	l.run(resource.TestStep{Config: first, Check: keepTable(theDatabase, &table)}, resource.TestStep{
		PreConfig: func() {
			l.ChangeColumns(table, `"Notes":{"rich_text":{}}, "Tier":{"description":"Ask first","select":{"options":[{"name":"Gold","description":"Best"}]}}`)
			l.AddRow(table, "Theirs", `"Tier":{"select":{"name":"Tin","color":"gray"}}`)
		},
		Config: first, PlanOnly: true,
	}, resource.TestStep{
		Config: l.databaseConfig(`allow_data_loss = true
			columns = { Tier = { type = "select", options = [{ name = "gold" }, { name = "Silver", color = "blue" }] } }`),
		ConfigPlanChecks: beforeApply(meanwhile(func() { l.AddRow(table, "Late", `"Tier":{"select":{"name":"Lead","color":"brown"}}`) })),
		Check:            l.hasColumns(&table, cells{"Notes": "rich_text", "Tier": "select Gold/yellow/Best Tin/gray Lead/brown Silver/blue # Ask first"}),
	})
}

func TestAccDatabase_driftIsPutRight(t *testing.T) {
	l := newLab(t)
	var table notiontest.Table
	var cost string
	config := l.databaseConfig(`title = "Services"
		title_column = "Service"
		columns = {
			Cost   = { type = "number", format = "euro" }
			Site   = { type = "url" }
			Tier   = { type = "select", options = [{ name = "Gold", color = "yellow" }] }
			Yearly = { type = "formula", expression = "1+prop( \"Cost\" )*12" }
		}`)
	l.run(resource.TestStep{Config: config, Check: keepTable(theDatabase, &table)}, resource.TestStep{
		PreConfig: func() {
			cost = l.ColumnID(table, "Cost")
			l.ChangeColumns(table, `"Site":null, "Tier":{"select":{"options":[]}}, "Yearly":{"formula":{"expression":"(1 + prop(\"Cost\")) * 12"}}`)
			l.ChangeColumns(table, `"Service":{"name":"Thing"}, "Cost":{"name":"Price","number":{"format":"dollar"}}`)
			l.patchDatabase(table, `{"title":`+notiontest.Text("Old stuff")+`}`)
		},
		Config: config, ConfigPlanChecks: beforeApply(updates(theDatabase), l.warned(`Column "Price" gets its name "Cost" back`)),
		Check: all(l.hasSettings(&table, cells{"title": "Services"}),
			l.hasColumns(&table, cells{
				"Service": "title", "Cost": "number euro", "Price": "", "Site": "url", "Tier": "select Gold/yellow", "Yearly": `formula 1 + (prop("Cost") * 12)`,
			}),
			check(func() error { return expect("the ID of Cost", l.ColumnID(table, "Cost"), cost) })),
	})
}

func TestAccDatabase_changesAColumnAndItsRowsInOneApply(t *testing.T) {
	l := newLab(t)
	var table notiontest.Table
	var cost string
	const teams = `resource "notion_database" "teams" { parent = local.page }`
	known := func(path tfjsonpath.Path) plancheck.PlanCheck {
		return plancheck.ExpectKnownValue(theDatabase, path, knownvalue.NotNull())
	}
	l.run(resource.TestStep{
		Config: l.databaseConfig(`columns = {
			Cost = { type = "number" }, Seats = { type = "rich_text" }, Site = { type = "url" }
			Stage = { type = "status", options = [{ name = "Idea" }] }
		}`, teams, rowInDatabase("number = { Cost = 5 }\nrich_text = { Seats = \"many\" }")),
		Check: all(keepTable(theDatabase, &table), check(func() error { cost = l.ColumnID(table, "Cost"); return nil })),
	}, resource.TestStep{
		Config:      l.databaseConfig(`columns = { Cost = { type = "number" }, Seats = { type = "rich_text" }, Site = { type = "url" }, Stage = { type = "status", options = [{ name = "Idea" }] }, Pager = { type = "email" } }`, teams, rowInDatabase(`url = { Pager = "https://example.com" }`)),
		ExpectError: says(`"Pager" is a column of type email`),
	}, resource.TestStep{
		Config: l.databaseConfig(`allow_data_loss = true
		columns = {
			Price = { type = "number", renamed_from = "Cost" }, Cost = { type = "checkbox" }, Seats = { type = "number" }, Site = { type = "url" }
			Stage = { type = "status", options = [{ name = "Idea" }, { name = "Live" }] }
			Team  = { type = "relation", data_source_id = notion_database.teams.id, synced_name = "Services" }
		}`, teams, rowInDatabase("number = { Price = 5, Seats = 3 }\ncheckbox = { Cost = true }\nstatus = { Stage = \"Live\" }"), `
		resource "notion_page" "team" {
			parent = notion_database.teams.data_source_id
			properties { relation = { Services = [notion_page.row.id] } }
		}`),
		ConfigPlanChecks: beforeApply(l.warned(`Column "Seats" would change from rich_text to number`),
			known(tfjsonpath.New("id")), known(tfjsonpath.New("data_source_id")),
			known(tfjsonpath.New("column_ids").AtMapKey("Site")), known(tfjsonpath.New("column_ids").AtMapKey("Price")),
			plancheck.ExpectUnknownValue(theDatabase, tfjsonpath.New("column_ids").AtMapKey("Cost"))),
		Check: all(l.holds(theRow, cells{"Price": "5", "Seats": "3", "Cost": "true", "Stage": "Live"}),
			resource.TestCheckResourceAttrWith("notion_page.team", "id", func(id string) error { return l.Find(table, "Row").Differs(cells{"Team": id}) }),
			check(func() error { return expect("the ID of Price", l.ColumnID(table, "Price"), cost) })),
	})
}

func TestAccDatabase_dataLossNeedsLeave(t *testing.T) {
	l := newLab(t)
	var table notiontest.Table
	const (
		both = `Tier = { type = "select", options = [{ name = "Gold", color = "yellow" }, { name = "Tin", color = "gray" }, { name = "Lead", color = "brown" }] }`
		less = `Tier = { type = "select", options = [{ name = "Gold" }, { name = "Tin" }] }`
	)
	refused := func(columns, words string) resource.TestStep {
		return resource.TestStep{Config: l.databaseConfig("columns = {" + columns + "}"), PlanOnly: true, ExpectError: says(words)}
	}
	l.run(resource.TestStep{
		Config: l.databaseConfig(`columns = { Cost = { type = "number" }, Site = { type = "url" }, ` + both + ` }`), Check: keepTable(theDatabase, &table),
	},
		refused(`Cost = { type = "number" }, `+both, `Column "Site" would be deleted … allow_data_loss = true … on_remove = "keep" … renamed_from = "Site"`),
		refused(`Cost = { type = "url" }, Site = { type = "url" }, `+less,
			`Column "Cost" would change from number to url … allow_data_loss = true … Column "Tier" would lose the options "Lead"`),
		refused(`Cost = { type = "number" }, Site = { type = "url" }, Tier = { type = "select", options = [{ name = "Gold", color = "red" }] }`,
			`"Gold" is yellow, and the API cannot change an option's colour`),
		resource.TestStep{
			Config: l.databaseConfig("on_remove = \"keep\"\ncolumns = { Cost = { type = \"number\" }, " + less + " }"),
			Check:  all(l.sent(notiontest.Writes, 0), l.hasColumns(&table, cells{"Site": "url", "Tier": "select Gold/yellow Tin/gray Lead/brown"})),
		},
		resource.TestStep{
			Config:           l.databaseConfig("allow_data_loss = true\n" + `columns = { Tier = { type = "select", options = [{ name = "Gold" }] } }`),
			ConfigPlanChecks: beforeApply(l.warned(`Column "Cost" would be deleted`), l.warned(`would lose the options "Tin"`)),
			Check:            l.hasColumns(&table, cells{"Cost": "", "Site": "url", "Tier": "select Gold/yellow Lead/brown"}),
		})
}

func TestAccDatabase_unknownValues(t *testing.T) {
	l := newLab(t)
	var table notiontest.Table
	config := func(round, arguments string) string {
		return l.config(`resource "terraform_data" "late" {
			input = { page = local.page, word = %q, type = "number", on = true, option = "Gold" }
		}
		locals { late = terraform_data.late.output }
		resource "notion_database" "db" {
			parent = local.late.page
			%s
		}`, round, arguments)
	}
	const parts = `title = local.late.word
		icon = { name = local.late.on ? "rocket" : "star" }
		inline = local.late.on
		title_column = "Title ${local.late.word}"
		columns = {
			Cost = { type = local.late.type, description = local.late.word }
			Tier = { type = "select", options = [{ name = local.late.option, color = "red" }] }
			Next = { type = "relation", self = local.late.on }
			Sum  = { type = "rollup", relation = "Next", property = local.late.on ? "Cost" : "", function = "sum" }
			Word = { type = "formula", expression = jsonencode(local.late.word) }
			Site = jsondecode(local.late.on ? "{\"type\":\"url\"}" : "{}")
		}`
	holds := func(word string) resource.TestCheckFunc {
		return l.hasColumns(&table, cells{
			"Title " + word: "title", "Cost": "number number # " + word, "Tier": "select Gold/red", "Sum": "rollup sum Next Cost", "Word": `formula "` + word + `"`, "Site": "url",
		})
	}
	l.run(
		resource.TestStep{Config: config("one", parts), Check: all(keepTable(theDatabase, &table), holds("one"))},
		resource.TestStep{Config: config("two", parts), Check: all(holds("two"), l.hasSettings(&table, cells{"title": "two", "icon": "icon", "inline": "true"}))},
		resource.TestStep{
			Config: config("three", "on_remove = local.late.on ? \"keep\" : \"delete\"\ncolumns = { (local.late.word) = { type = \"date\" } }"),
			Check:  all(holds("two"), l.hasColumns(&table, cells{"three": "date"})),
		})
}

func TestAccDatabase_aRowUsesColumnsThatAreUnknownAtPlan(t *testing.T) {
	l := newLab(t)
	var table notiontest.Table
	config := func(word, columns, properties string) string {
		return l.databaseConfig("columns = "+columns, rowInDatabase(properties),
			fmt.Sprintf("resource \"terraform_data\" \"late\" { input = %q }\nlocals { late = terraform_data.late.output }", word))
	}
	const (
		stage = `Stage = { type = "status", options = [{ name = "Idea" }, { name = %s }] }, Cost = { type = %s }`
		both  = "status = { Stage = \"Live\" }\nnumber = { Cost = 5 }\n"
	)
	l.run(resource.TestStep{
		Config: config("", `{ Stage = { type = "status", options = [{ name = "Idea" }] } }`, ""), Check: keepTable(theDatabase, &table),
	}, resource.TestStep{
		Config: config("Live", "{"+fmt.Sprintf(stage, "local.late", `local.late == "" ? "url" : "number"`)+"}", both),
		Check:  l.holds(theRow, cells{"Stage": "Live", "Cost": "5"}),
	}, resource.TestStep{
		Config:           config("Site", "{"+fmt.Sprintf(stage, `"Live"`, `"number"`)+`, (local.late) = { type = "url" } }`, both+`url = { Site = "https://example.com" }`),
		ConfigPlanChecks: beforeApply(l.warned(`cannot tell what becomes of "Cost", "Stage"`)),
		Check:            all(l.hasColumns(&table, cells{"Site": "url"}), l.holds(theRow, cells{"Site": "https://example.com"})),
	})
}

func TestAccDatabase_validation(t *testing.T) {
	l := newLab(t)
	l.run(resource.TestStep{
		Config: l.databaseConfig(`columns = {
			A = { typ = "number" }
			B = { type = "formula", expresion = "1" }
			C = { type = "url", format = "euro" }
			D = null
		}`),
		PlanOnly: true,
		ExpectError: says(`Invalid columns["A"] … needs a type … Invalid columns["B"] … needs expression … ` +
			`Invalid columns["C"] … has no setting format … Invalid columns["D"] … needs a type`),
	})
}

func TestAccDatabase_aNamePassesToAnotherColumn(t *testing.T) {
	l := newLab(t)
	const plain, renamed = ` = { type = "rich_text" },`, ` = { type = "rich_text", renamed_from = "Text" }`
	config := func(columns, value string) string {
		return l.databaseConfig("columns = {"+columns+"}", rowInDatabase(fmt.Sprintf("rich_text = { Text = %q }", value)))
	}
	l.run(resource.TestStep{
		Config: config("Text"+plain, "first"),
	}, resource.TestStep{
		Config: config("Text"+plain+"Old"+renamed, "second"), Check: l.holds(theRow, cells{"Old": "first", "Text": "second"}),
	}, resource.TestStep{ // with no change to the row
		Config: config("Text"+plain+"Old"+plain+"Older"+renamed, "second"),
		Check:  l.holds(theRow, cells{"Old": "first", "Older": "second", "Text": "second"}),
	})
}

func TestAccDatabase_warnsOfDeletingAnOptionThatARowUses(t *testing.T) {
	l := newLab(t)
	config := func(options, value string) string {
		return l.databaseConfig("allow_data_loss = true\ncolumns = { Tier = { type = \"select\", options = ["+options+"] } }",
			rowInDatabase(fmt.Sprintf("select = { Tier = %q }", value)))
	}
	const gold, warning = `{ name = "Gold" }`, `loses the option "Tin", which a row still uses`
	l.run(resource.TestStep{
		Config: config(gold+`, { name = "Tin" }`, "Tin"),
	}, resource.TestStep{
		Config: config(gold, "Tin"), PlanOnly: true, ExpectNonEmptyPlan: true,
		ConfigPlanChecks: resource.ConfigPlanChecks{PostApplyPostRefresh: beforeApply(l.warned(warning)).PreApply},
	}, resource.TestStep{
		Config: config(gold, "Gold"), Check: l.holds(theRow, cells{"Tier": "Gold"}),
	})
}
