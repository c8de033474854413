variable "page" {
  description = "The ID or link of a page that is shared with the connection."
  type        = string
}

resource "notion_database" "services" {
  parent = var.page
  title  = "Services"

  columns = {
    Tier      = { type = "select" }
    Cost      = { type = "number" }
    Languages = { type = "multi_select" }
    Launch    = { type = "date" }
    Live      = { type = "checkbox" }
  }
}

resource "notion_database" "teams" {
  parent = var.page
  title  = "Teams"

  columns = {
    Budget    = { type = "number" }
    Languages = { type = "multi_select" }
    Founded   = { type = "date" }
    Stage     = { type = "status" }
    Partners  = { type = "relation", self = true }
  }
}
