output "database_id" {
  # "1f3c5b7a-9d2e-4f60-8a1b-2c3d4e5f6a7b"
  value = provider::notion::id("https://app.notion.com/p/Services-1f3c5b7a9d2e4f608a1b2c3d4e5f6a7b?v=0123456789ab4def8123456789abcdef")
}
