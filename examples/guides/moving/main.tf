removed {
  from = notion_page.service

  lifecycle {
    destroy = false
  }
}

resource "notion_rows" "services" {
  parent = notion_database.services.data_source_id
  source = "${path.module}/services.csv"
}
