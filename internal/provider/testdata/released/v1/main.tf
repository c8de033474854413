resource "notion_database" "teams" {
  parent = local.page
  title  = "Teams"
}

resource "notion_database" "services" {
  parent       = local.page
  title        = "Services"
  description  = "What we run"
  title_column = "Name"
  icon         = { source = "testdata/released/logo.png" }

  columns = {
    ID           = { type = "unique_id", prefix = "SVC" }
    Summary      = { type = "rich_text", description = "One line" }
    Notes        = { type = "rich_text" }
    Cost         = { type = "number", format = "euro" }
    Yearly       = { type = "formula", expression = "prop(\"Cost\")*12+1" }
    Live         = { type = "checkbox" }
    Tier         = { type = "select", options = [{ name = "Gold", color = "yellow" }] }
    Stage        = { type = "status" }
    Languages    = { type = "multi_select" }
    Repository   = { type = "url", renamed_from = "Repo" }
    Pager        = { type = "email" }
    Hotline      = { type = "phone_number" }
    Owners       = { type = "people" }
    Team         = { type = "relation", data_source_id = notion_database.teams.data_source_id, synced_name = "Services" }
    "Depends on" = { type = "relation", self = true }
    "Total cost" = { type = "rollup", relation = "Depends on", property = "Cost", function = "sum" }
    Launch       = { type = "date" }
    Office       = { type = "place" }
    Runbook      = { type = "files" }
  }
}

resource "notion_page" "team" {
  parent = notion_database.teams.id
  title  = "Payments"
}

resource "notion_page" "checkout" {
  parent   = notion_database.services.data_source_id
  title    = "Checkout"
  icon     = { emoji = "🛒" }
  cover    = { source = "testdata/released/logo.png" }
  locked   = true
  markdown = "Some **bold** text\n\nand more"
  additive = ["Languages"]

  properties {
    rich_text      = { Summary = "Takes card payments" }
    number         = { Cost = 420.1 }
    checkbox       = { Live = true }
    select         = { Tier = "gold" }
    status         = { Stage = null }
    multi_select   = { Languages = ["Go", "Rust"] }
    url            = { Repository = "https://example.com/checkout" }
    email          = { Pager = "oncall@example.com" }
    phone_number   = { Hotline = "+1 555 0100" }
    people         = { Owners = ["person1@example.com"] }
    relation       = { Team = [notion_page.team.id] }
    date           = { Launch = { start = "2026-03-01T09:00:00", time_zone = "Europe/Berlin" } }
    place          = { Office = { lat = 52.52, lon = 13.4, name = "Berlin" } }
    files          = { Runbook = { items = [{ name = "Wiki", url = "https://example.com/wiki" }, { name = "hosts.txt", content = "10.0.0.1" }] } }
    formatted_text = { Notes = provider::notion::markdown("Read [this](https://example.com) **first**") }
  }
}

resource "notion_page" "ledger" {
  parent = notion_database.services.data_source_id
  title  = "Ledger"
}

resource "notion_page_properties" "ledger" {
  page_id = notion_page.ledger.id

  properties {
    relation = { "Depends on" = [notion_page.checkout.id] }
  }
}

resource "notion_database" "regions" {
  parent = local.page
  title  = "Regions"

  columns = {
    Budget = { type = "number" }
    Zones  = { type = "multi_select" }
    Lead   = { type = "people" }
    Stage  = { type = "status" }
    Backup = { type = "relation", self = true }
  }
}

resource "notion_rows" "regions" {
  parent   = notion_database.regions.data_source_id
  additive = ["Zones"]
  initial  = ["Stage"]

  rows = {
    North = { Budget = 1200.5, Zones = ["a", "b"], Lead = "person1@example.com", Stage = "In progress" }
    South = { Budget = null, Backup = ["North"] }
  }
}
