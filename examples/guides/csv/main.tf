resource "notion_rows" "services" {
  parent = notion_database.services.data_source_id # or the table's link
  source = "${path.module}/services.csv"
}
