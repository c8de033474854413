terraform {
  required_providers {
    notion = { source = "notion-rows/notion" }
  }
}

provider "notion" {
  batch_reads = local.batch_reads
}

resource "notion_page" "row" {
  for_each = jsondecode(file("rows.json"))

  parent = local.table
  title  = each.key

  properties {
    rich_text    = { Summary = each.value.summary }
    number       = { Cost = each.value.cost }
    checkbox     = { Live = each.value.live }
    select       = { Tier = each.value.tier }
    status       = { Stage = each.value.stage }
    multi_select = { Languages = each.value.languages }
    date         = { Launch = { start = each.value.launch } }
    url          = { Repository = each.value.repository }
    email        = { Pager = each.value.pager }
  }
}
