package provider_test

import (
	"net/http"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

func TestAccDatabase_aSettingThatComesUnderManagementIsShownOrLeft(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.settle(s.databaseConfig(`columns = { Cost = { type = "number" } }`))
	s.followOwnTable()
	s.patchDatabase(s.table, `{"icon":{"emoji":"🛒"},"title":`+notiontest.Text("Same")+`}`)
	s.ChangeColumns(s.table, formulaOf("Sum", "1 + 41")+`, "ID":{"unique_id":{"prefix":"OPS"}}, "Cost":{"number":{},"description":"Per month"}`)
	config := s.databaseConfig(`
		title       = "Same"
		description = "Ours"
		icon        = { emoji = "🧾" }
		columns = {
		  Cost = { type = "number", format = "euro", description = "Per year" }
		  Sum  = { type = "formula", expression = "2" }
		  ID   = { type = "unique_id", prefix = "SVC" }
		  Late = { type = "formula", expression = "3" }
		}`)
	s.plan(config, "-out=saved").has(`its icon, "🛒"`, `the description of the column "Cost", "Per month"`,
		`the expression of the column "Sum", "1 + 41"`, `the prefix of the column "ID", "OPS"`).lacks("its title", "the format of")

	s.patchDatabase(s.table, `{"description":`+notiontest.Text("Theirs")+`}`)
	s.ChangeColumns(s.table, formulaOf("Late", "7"))
	s.Forget()
	s.failing(config, "apply", "saved").has(`has changed in Notion … its description, "Theirs" … the expression of the column "Late", "7"`)
	s.writes(0)

	s.settle(config).has(`loses settings … its description, "Theirs"`)
	if err := s.hasSettings(&s.table, cells{"description": "Ours", "icon": "emoji🧾"})(nil); err != nil {
		t.Error(err)
	}
}

func TestAccDatabase_aRowThatComesWhileTheDestroyWaitsStopsIt(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	config := s.databaseConfig("")
	s.settle(config)
	s.followOwnTable()
	s.failOnce("^PATCH /v1/databases", throttled, func() { s.AddRow(s.table, "Theirs", "") })
	s.failing(config, "destroy", "-auto-approve").has("Rows that this run does not destroy")
	s.mustHave(1)
	s.terraform.planIsEmpty()
}

var throttled = notionmock.Fault{Status: http.StatusTooManyRequests, RetryAfter: 30}

func TestAccDatabase_theAdviceForReplacingOneWithRowsWorks(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	row := plainRow("row", "notion_database.db.data_source_id", "Row", "")
	s.settle(s.databaseConfig("", row))
	s.followOwnTable()
	id := s.id("Row")
	s.failing(s.databaseConfig("", row), "apply", "-auto-approve", "-replace=notion_database.db").has("set create_before_destroy = true")
	s.settle(s.databaseConfig("lifecycle { create_before_destroy = true }", row), "-replace=notion_database.db")
	s.followOwnTable()
	if s.id("Row") != id {
		t.Error("the row was not moved to the new table")
	}
}
