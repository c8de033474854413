resource "notion_page" "service" {
  for_each = { Checkout = "Gold", Ledger = "Silver" }

  parent   = notion_database.services.data_source_id
  title    = each.key
  adopt_by = ["title"] # take over the row with this title, or create it

  properties {
    select = { Tier = each.value }
  }
}
