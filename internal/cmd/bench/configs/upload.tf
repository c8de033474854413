terraform {
  required_providers {
    notion = { source = "notion-rows/notion" }
  }
}

resource "notion_page" "row" {
  parent = local.table
  title  = "Recording"

  properties {
    files = { Files = { items = [{ source = "recording.mp4" }] } }
  }
}
