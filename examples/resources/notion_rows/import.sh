# The table's link, or the ID of its database or data source.
terraform import notion_rows.services https://www.notion.so/Services-1f3c5b7a9d2e4f608a1b2c3d4e5f6a7b
