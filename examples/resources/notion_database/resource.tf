resource "notion_database" "teams" {
  parent = var.page
  title  = "Teams"
}

resource "notion_database" "services" {
  parent       = var.page
  title        = "Services"
  icon         = { emoji = "🧭" }
  title_column = "Service"

  columns = {
    Tier         = { type = "select", options = [{ name = "Gold", color = "yellow" }, { name = "Silver", color = "gray" }] }
    Stage        = { type = "status", options = [{ name = "Planned" }, { name = "Live", group = "Complete" }] }
    Cost         = { type = "number", format = "euro", description = "Per month" }
    Team         = { type = "relation", data_source_id = notion_database.teams.data_source_id, synced_name = "Services" }
    "Depends on" = { type = "relation", self = true }
    "Total cost" = { type = "rollup", relation = "Depends on", property = "Cost", function = "sum" }
    Yearly       = { type = "formula", expression = "prop(\"Cost\") * 12" }
    ID           = { type = "unique_id", prefix = "SVC" }

    # Renames an existing "Repo" column in place, with its values.
    Repository = { type = "url", renamed_from = "Repo" }
  }
}

# A row that refers to the database is checked against its planned columns,
# so a new column and its first values can go in one apply.
resource "notion_page" "checkout" {
  parent = notion_database.services.data_source_id
  title  = "Checkout"

  properties {
    select = { Tier = "Gold" }
    status = { Stage = "Live" }
    number = { Cost = 420.5 }
  }
}
