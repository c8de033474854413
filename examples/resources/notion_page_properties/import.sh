# The page's link, or its ID in any spelling.
terraform import notion_page_properties.checkout 1f3c5b7a9d2e4f608a1b2c3d4e5f6a7b
