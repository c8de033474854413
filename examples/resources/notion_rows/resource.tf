resource "notion_rows" "services" {
  parent = notion_database.services.data_source_id # or a link
  source = "${path.module}/services.csv"
}

resource "notion_rows" "teams" {
  parent = notion_database.teams.data_source_id

  rows = {
    Payments = { Budget = 1200.5, Languages = ["Go", "Rust"], Founded = "2024-03-01", Stage = "In progress" }
    Shop     = { Budget = null, Partners = ["Payments"] } # null: managed, and empty
  }

  additive = ["Languages"] # Other people's languages stay.
  initial  = ["Stage"]     # After its first value, it belongs to people.
}

output "checkout" {
  value = notion_rows.services.ids["Checkout"]
}
