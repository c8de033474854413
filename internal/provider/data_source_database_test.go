package provider_test

import (
	"fmt"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

func TestAccDataDatabase_givesColumnsWithTheirSettings(t *testing.T) {
	l := newLab(t)
	teams := l.table("teams", `"Size":{"number":{}}`)
	table := l.table("table", fmt.Sprintf(`"Tier":{"select":{"options":[{"name":"Gold","color":"yellow"}]}}, "Stage":{"status":{}},
		"Cost":{"number":{"format":"euro"},"description":"A month"}, "Serial":{"unique_id":{"prefix":"LOOK"}},
		"Team":{"relation":{"data_source_id":%q,"dual_property":{}}}`, teams.ID))
	l.ChangeColumns(table, `"Yearly":{"formula":{"expression":"prop(\"Cost\") * 12"}},
		"People":{"rollup":{"relation_property_name":"Team","rollup_property_name":"Size","function":"sum"}}`)
	want := map[string]string{
		"database_id": table.DatabaseID, "data_source_id": table.ID, "data_sources.#": "1", "data_sources.0.id": table.ID,
		"parent": l.Page, "title": "table", "title_column": "Name", "in_trash": "false", "columns.%": "8",
		"column_ids.Tier": l.ColumnID(table, "Tier"), "columns.Tier.id": l.ColumnID(table, "Tier"), "columns.Tier.type": "select",
		"columns.Tier.options.0.name": "Gold", "columns.Tier.options.0.color": "yellow", "columns.Stage.options.2.group": "Complete",
		"columns.Cost.format": "euro", "columns.Cost.description": "A month", "columns.Serial.prefix": "LOOK",
		"columns.Team.data_source_id": teams.ID, "columns.Yearly.expression": `prop("Cost") * 12`,
		"columns.People.relation": "Team", "columns.People.property": "Size", "columns.People.function": "sum",
	}
	l.run(resource.TestStep{
		Config: l.config(`
data "notion_database" "by_link" { id = "%s?v=0123456789abcdef0123456789abcdef" }
data "notion_database" "by_source" { id = local.table }
data "notion_database" "teams" { id = local.teams }
output "far_side" { value = data.notion_database.teams.columns[data.notion_database.by_link.columns["Team"].synced_name].synced_name }`,
			notion.ID(table.DatabaseID).URL()),
		Check: all(lookedUp("notion_database.by_link", want), lookedUp("notion_database.by_source", want), resource.TestCheckOutput("far_side", "Team")),
	})
}
