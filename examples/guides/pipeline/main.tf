terraform {
  required_providers {
    notion = { source = "notion-rows/notion" }
  }
}

variable "page" {
  description = "The ID or link of a page that is shared with the connection."
  type        = string
}

resource "notion_database" "services" {
  parent  = var.page
  title   = "Services"
  columns = { Tier = { type = "select" }, Notes = { type = "rich_text" } }
}

resource "notion_page" "checkout" {
  parent   = notion_database.services.data_source_id
  title    = "Checkout"
  adopt_by = ["title"]

  properties {
    select = { Tier = "Gold" }
  }
}
