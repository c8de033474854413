# terraform query -generate-config-out=databases.tf
list "notion_database" "services" {
  provider = notion

  config {
    title = "Services"
  }
}
