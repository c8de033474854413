variable "page" {
  description = "The ID or link of a page that is shared with the connection."
  type        = string
}

resource "notion_database" "services" {
  parent       = var.page
  title        = "Services"
  title_column = "Name"

  columns = {
    Tier    = { type = "select", options = [{ name = "Gold" }, { name = "Silver" }] }
    Cost    = { type = "number", format = "euro" }
    Summary = { type = "rich_text" }
  }
}

resource "notion_page" "checkout" {
  parent   = notion_database.services.data_source_id
  title    = "Checkout"
  markdown = "Page the on-call engineer if payments fail."

  properties {
    select    = { Tier = "Gold" }
    number    = { Cost = 420.5 }
    rich_text = { Summary = "Takes card payments" }
  }
}

locals {
  # Through the row, so that it is made before the table is read.
  services_link = notion_page.checkout.data_source_id
}
