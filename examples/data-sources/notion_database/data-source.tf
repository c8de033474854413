data "notion_database" "services" {
  id = local.services_link
}

resource "notion_page" "search" {
  parent = data.notion_database.services.data_source_id
  title  = "Search"

  properties {
    # Keyed by the column's ID in place of its name.
    select = { (data.notion_database.services.column_ids["Tier"]) = "Silver" }
  }
}

output "tiers" {
  value = data.notion_database.services.columns["Tier"].options[*].name
}
