package provider_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

const (
	teamsDatabase = `resource "notion_database" "teams" {
  parent  = local.page
  title   = "Teams"
  columns = { Size = { type = "number" } }
}`

	everyKindOfColumn = `title = "Services"
description  = "What we run"
icon         = { emoji = "🛒" }
cover        = { url = "https://example.com/cover.png" }
inline       = false
locked       = true
title_column = "Service"
columns = merge({ for type in [%s] : type => { type = type } }, {
  Tier         = { type = "select", description = "Support level", options = [{ name = "Gold", color = "yellow", description = "All hours" }] }
  Tags         = { type = "multi_select", options = [{ name = "Go", color = "blue" }, { name = "Rust", color = "red" }] }
  Stage        = { type = "status", options = [{ name = "Idea", color = "gray" }, { name = "Live", color = "green", group = "Complete" }] }
  Progress     = { type = "status" }
  Cost         = { type = "number", format = "euro" }
  Team         = { type = "relation", data_source_id = notion_database.teams.data_source_id, synced_name = "Services" }
  "Depends on" = { type = "relation", self = true }
  "Team size"  = { type = "rollup", relation = "Team", property = "Size", function = "max" }
  "Total cost" = { type = "rollup", relation = "Depends on", property = "Yearly", function = "sum" }
  Yearly       = { type = "formula", expression = "1+prop(\"Cost\")*12" }
  All          = { type = "formula", expression = "prop(\"Total cost\") + prop(\"Yearly\")" }
  ID           = { type = "unique_id", prefix = "svc" }
})`
)

var plainColumnTypes = []string{
	"rich_text", "checkbox", "date", "people", "files", "url", "email", "phone_number", "place",
	"created_by", "created_time", "last_edited_by", "last_edited_time",
}

func TestAccDatabase_everyColumnTypeAndARow(t *testing.T) {
	l := newLab(t)
	var table, teams notiontest.Table
	columns := cells{
		"Service": "title", "Tier": "select Gold/yellow/All hours # Support level", "Tags": "multi_select Go/blue Rust/red",
		"Stage":    "status Idea/gray/To-do Live/green/Complete",
		"Progress": "status Not started/default/To-do In progress/blue/In progress Done/green/Complete",
		"Cost":     "number euro", "Team": "relation Services", "Depends on": "relation", "ID": "unique_id SVC",
		"Team size": "rollup max Team Size", "Total cost": "rollup sum Depends on Yearly",
		"Yearly": `formula 1 + (prop("Cost") * 12)`, "All": `formula prop("Total cost") + prop("Yearly")`,
	}
	for _, name := range plainColumnTypes {
		columns[name] = name
	}
	arguments := fmt.Sprintf(everyKindOfColumn, `"`+strings.Join(plainColumnTypes, `", "`)+`"`)
	row := `resource "notion_page" "row" {
  parent = notion_database.db.data_source_id
  title  = "Checkout"
  properties {
    number = { Cost = 10 }
    status = { Stage = "Live" }
  }
}`
	changed := strings.NewReplacer(`"What we run"`, `""`, "🛒", "🧾", "= true\n", "= false\n", `"Service"`, `"System"`, `"euro"`, `"dollar"`,
		`"svc"`, `"SYS"`, `"max"`, `"min"`, "*12", "*13", `synced_name = "Services"`, `synced_name = "Systems"`, `"Complete"`, `"In progress"`).Replace(arguments)
	l.run(resource.TestStep{
		Config: l.databaseConfig(arguments, teamsDatabase, row),
		Check: all(keepTable(theDatabase, &table), keepTable("notion_database.teams", &teams),
			l.hasColumns(&table, columns), l.hasColumns(&teams, cells{"Name": "title", "Services": "relation Team"}),
			l.hasSettings(&table, cells{"title": "Services", "description": "What we run", "icon": "emoji🛒", "cover": "external", "inline": "false", "locked": "true"}),
			l.holds(theRow, cells{"Service": "Checkout", "Cost": "10", "Stage": "Live"}),
			resource.TestCheckResourceAttr(theRow, "formula.Yearly.number", "121"),
			resource.TestCheckResourceAttr(theDatabase, "column_ids.Service", "title"),
			resource.TestCheckResourceAttrWith(theDatabase, "column_ids.Cost", func(id string) error { return expect("the ID", id, l.ColumnID(table, "Cost")) }),
			resource.TestCheckResourceAttrSet(theDatabase, "url"),
			l.sent("/query", 0), check(l.neverWarned("…"))),
	}, resource.TestStep{
		Config: l.databaseConfig(changed, teamsDatabase, row),
		Check: all(l.hasSettings(&table, cells{"description": "", "icon": "emoji🧾", "inline": "false", "locked": "false"}),
			l.hasColumns(&table, cells{
				"System": "title", "Cost": "number dollar", "ID": "unique_id SYS", "Team size": "rollup min Team Size",
				"Yearly": `formula 1 + (prop("Cost") * 13)`, "Team": "relation Systems", "Stage": "status Idea/gray/To-do Live/green/In progress",
			}),
			l.hasColumns(&teams, cells{"Services": "", "Systems": "relation Team"}), l.holds(theRow, cells{"Cost": "10", "Stage": "Live"})),
	})
}
