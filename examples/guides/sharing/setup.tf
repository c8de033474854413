variable "page" {
  description = "The ID or link of a page that is shared with the connection."
  type        = string
}

resource "notion_database" "services" {
  parent = var.page
  title  = "Services"

  columns = {
    Languages = { type = "multi_select" }
    Labels    = { type = "multi_select" }
    Stage     = { type = "status" }
    Runbook   = { type = "files" }
  }
}
