variable "page" {
  description = "The ID or link of a page that is shared with the connection."
  type        = string
}

resource "notion_database" "tasks" {
  parent = var.page
  title  = "Tasks"

  columns = {
    Due     = { type = "date" }
    Budget  = { type = "number", format = "dollar" }
    Done    = { type = "checkbox" }
    Created = { type = "created_time" }
    Notes   = { type = "rich_text" }
  }
}
