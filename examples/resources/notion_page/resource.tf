resource "notion_page" "checkout" {
  parent = notion_database.services.data_source_id # or a link copied from Notion
  title  = "Checkout"
  icon   = { emoji = "🛒" }

  properties {
    rich_text    = { Summary = "Takes card payments" }
    number       = { "Monthly cost" = 420.5, Seats = null } # null: managed, and empty
    checkbox     = { "In production" = true }
    select       = { Tier = "Gold" }
    status       = { Stage = "In progress" }
    multi_select = { Languages = ["Go", "Rust"] }
    url          = { Repository = "https://example.com/checkout" }
    email        = { Pager = "oncall@example.com" }
    phone_number = { Hotline = "+1 555 0100" }
    people       = { Owners = ["person1@example.com"] }
    relation     = { "Depends on" = [notion_page.ledger.id] }
    date         = { Launch = { start = "2026-03-01T09:00:00", time_zone = "Europe/Berlin" } }
    place        = { Office = { lat = 52.52, lon = 13.4, name = "Berlin" } }

    files = {
      Runbook = { items = [
        { name = "Wiki", url = "https://example.com/wiki" }, # a link
        { source = "${path.module}/runbook.txt" },           # uploaded from disk
        { name = "hosts.txt", content = "10.0.0.1\n" },      # uploaded from a value
      ] }
    }

    formatted_text = {
      Notes = provider::notion::markdown("Read the [runbook](https://example.com) **first**")
    }
  }

  additive = ["Languages"] # other people's tags stay
  markdown = "# On call\n\nPage the owner if payments fail."
}

output "ticket" {
  value = notion_page.checkout.unique_id["ID"].text # such as "SVC-2"
}
