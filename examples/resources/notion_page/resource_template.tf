# Notion fills the page some seconds after it is made. The apply waits for that, up
# to two minutes, only where the template would fill a cell that is configured as
# empty, or one that it is about to write, as through a two-way relation.
resource "notion_page" "refunds" {
  parent   = notion_database.services.data_source_id
  title    = "Refunds"
  template = notion_page.checkout.id # or "default", or a template's name

  properties {
    select = { Tier = "Silver" }       # wins over the template's value
    number = { "Monthly cost" = null } # and so does an empty one
  }
}
