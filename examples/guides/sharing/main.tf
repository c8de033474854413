resource "notion_page" "checkout" {
  parent = notion_database.services.data_source_id
  title  = "Checkout"

  properties {
    multi_select = { Languages = ["Go"], Labels = ["managed"] }
    status       = { Stage = "In progress" }
    files        = { Runbook = { items = [{ name = "Wiki", url = "https://example.com/wiki" }] } }
  }

  # People's labels stay. Terraform adds and removes only its own.
  additive = ["Labels"]

  # Terraform sets the first stage, and then people own it.
  lifecycle {
    ignore_changes = [properties.status["Stage"]]
  }
}
