resource "notion_page" "service" {
  for_each = toset(["Checkout", "Ledger"])

  parent = notion_database.services.data_source_id
  title  = each.key
}

# Inside notion_page.service, a reference to another service would be a cycle.
resource "notion_page_properties" "checkout" {
  page_id = notion_page.service["Checkout"].id

  properties {
    relation = { "Depends on" = [notion_page.service["Ledger"].id] }
  }

  additive = ["Depends on"] # people may add more
}
