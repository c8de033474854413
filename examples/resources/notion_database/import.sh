# The ID or link of a database, or the ID of one of its data sources.
terraform import notion_database.services 1f3c5b7a9d2e4f608a1b2c3d4e5f6a7b
