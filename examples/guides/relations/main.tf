resource "notion_rows" "teams" {
  parent = notion_database.teams.data_source_id
  source = "${path.module}/teams.csv"
}

resource "notion_rows" "services" {
  parent = notion_database.services.data_source_id
  source = "${path.module}/services.csv"

  depends_on = [notion_rows.teams]
}
