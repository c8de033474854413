import {
  to       = notion_rows.services
  identity = { id = "1f3c5b7a-9d2e-4f60-8a1b-2c3d4e5f6a7b" }
}
