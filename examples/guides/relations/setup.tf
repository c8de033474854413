variable "page" {
  description = "The ID or link of a page that is shared with the connection."
  type        = string
}

resource "notion_database" "teams" {
  parent  = var.page
  title   = "Teams"
  columns = { Budget = { type = "number" } }
}

resource "notion_database" "services" {
  parent = var.page
  title  = "Services"

  columns = {
    Team         = { type = "relation", data_source_id = notion_database.teams.data_source_id }
    "Depends on" = { type = "relation", self = true }
  }
}
