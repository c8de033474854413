terraform {
  required_providers {
    notion = { source = "notion-rows/notion" }
  }
}

provider "notion" {} # reads NOTION_TOKEN

variable "page" {
  description = "The ID or link of a page that is shared with the connection."
  type        = string
}

resource "notion_database" "services" {
  parent       = var.page
  title        = "Services"
  title_column = "Name"

  columns = {
    Tier      = { type = "select", options = [{ name = "Gold" }, { name = "Silver" }] }
    Languages = { type = "multi_select", options = [{ name = "Go" }, { name = "Rust" }] }
  }
}

resource "notion_page" "checkout" {
  parent = notion_database.services.data_source_id
  title  = "Checkout"

  properties {
    select       = { Tier = "Gold" }
    multi_select = { Languages = ["Go", "Rust"] }
  }
}

output "url" {
  value = notion_page.checkout.url
}
