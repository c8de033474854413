data "notion_pages" "gold" {
  parent = local.services_link
  where  = { Tier = "Gold" }
}

output "gold_costs" {
  value = { for page in data.notion_pages.gold.pages : page.title => page.properties.number["Cost"] }
}

# For any other condition, use Notion's own JSON.
data "notion_pages" "dearest" {
  parent = local.services_link
  filter = jsonencode({ property = "Cost", number = { greater_than = 100 } })
  sorts  = jsonencode([{ property = "Cost", direction = "descending" }])
  limit  = 3
}

output "dearest" {
  value = data.notion_pages.dearest.pages[*].title
}
