terraform {
  required_providers {
    notion = { source = "notion-rows/notion" }
  }
}

variable "page" {
  description = "The ID or link of a page that is shared with the connection."
  type        = string
}

resource "notion_database" "teams" {
  parent       = var.page
  title        = "Teams"
  title_column = "Name"
}

resource "notion_database" "services" {
  parent       = var.page
  title        = "Services"
  title_column = "Name"

  columns = {
    ID           = { type = "unique_id", prefix = "SVC" }
    Team         = { type = "relation", data_source_id = notion_database.teams.data_source_id, synced_name = "Services" }
    Tier         = { type = "select", options = [{ name = "Gold", color = "yellow" }, { name = "Silver", color = "gray" }] }
    Languages    = { type = "multi_select" }
    Cost         = { type = "number", format = "euro" }
    Yearly       = { type = "formula", expression = "prop(\"Cost\") * 12" }
    "Depends on" = { type = "relation", self = true }
    "Total cost" = { type = "rollup", relation = "Depends on", property = "Cost", function = "sum" }
    Notes        = { type = "rich_text" } # The file does not name it, so it is left to people.
  }
}

resource "notion_rows" "teams" {
  parent = notion_database.teams.data_source_id
  rows   = { Payments = {}, Platform = {}, Shop = {} }
}

resource "notion_rows" "services" {
  parent = notion_database.services.data_source_id
  source = "${path.module}/services.csv"

  depends_on = [notion_rows.teams] # The file names teams by their titles.
}

output "services_data_source_id" {
  value = notion_database.services.data_source_id
}
