terraform {
  required_providers {
    notion = { source = "notion-rows/notion" }
  }
}

provider "notion" {} # reads NOTION_TOKEN
