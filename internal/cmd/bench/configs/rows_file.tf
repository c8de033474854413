terraform {
  required_providers {
    notion = { source = "notion-rows/notion" }
  }
}

resource "notion_rows" "services" {
  parent = local.table
  source = "rows.csv"
}
