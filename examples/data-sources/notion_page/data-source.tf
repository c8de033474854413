data "notion_page" "checkout" {
  id               = local.checkout_link
  include_markdown = true
}

output "summary" {
  value = data.notion_page.checkout.plain_text["Summary"]
}

# Each type's map can be passed straight on. A text column is in rich_text or,
# if it has formatting, in formatted_text, so pass on both.
resource "notion_page" "staging" {
  parent   = data.notion_page.checkout.parent
  title    = "${data.notion_page.checkout.title} (staging)"
  markdown = data.notion_page.checkout.markdown

  properties {
    rich_text      = data.notion_page.checkout.properties.rich_text
    formatted_text = data.notion_page.checkout.properties.formatted_text
    number         = data.notion_page.checkout.properties.number
    select         = merge(data.notion_page.checkout.properties.select, { Tier = "Silver" })
  }
}
