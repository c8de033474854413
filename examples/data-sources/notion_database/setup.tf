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

locals {
  services_link = notion_database.services.url
}
