variable "page" {
  description = "The ID or link of a page that is shared with the connection."
  type        = string
}

resource "notion_database" "services" {
  parent = var.page
  title  = "Services"

  columns = {
    ID              = { type = "unique_id", prefix = "SVC" }
    Summary         = { type = "rich_text" }
    Notes           = { type = "rich_text" }
    "Monthly cost"  = { type = "number" }
    Seats           = { type = "number" }
    "In production" = { type = "checkbox" }
    Tier            = { type = "select" }
    Stage           = { type = "status" }
    Languages       = { type = "multi_select" }
    Repository      = { type = "url" }
    Pager           = { type = "email" }
    Hotline         = { type = "phone_number" }
    Owners          = { type = "people" }
    "Depends on"    = { type = "relation", self = true }
    Launch          = { type = "date" }
    Office          = { type = "place" }
    Runbook         = { type = "files" }
  }
}

resource "notion_page" "ledger" {
  parent = notion_database.services.data_source_id
  title  = "Ledger"
}
