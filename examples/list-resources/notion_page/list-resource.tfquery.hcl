# terraform query -generate-config-out=rows.tf
list "notion_page" "gold" {
  provider = notion
  limit    = 1000 # Terraform's default is 100

  config {
    parent = "https://www.notion.so/1f3c5b7a9d2e4f608a1b2c3d4e5f6a7b"
    where  = { Tier = "Gold" }
  }
}
