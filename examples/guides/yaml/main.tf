resource "notion_rows" "services" {
  parent = notion_database.services.data_source_id

  # Some editors start a file with a byte-order mark.
  rows = yamldecode(trimprefix(file("${path.module}/services.yaml"), "\uFEFF"))
}
