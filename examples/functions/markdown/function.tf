resource "notion_page" "notice" {
  parent = var.page

  properties {
    formatted_text = {
      title = provider::notion::markdown("Read the [runbook](https://example.com/runbook) **first**")
    }
  }
}
