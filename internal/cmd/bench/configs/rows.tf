terraform {
  required_providers {
    notion = { source = "notion-rows/notion" }
  }
}

provider "notion" {
  batch_reads = local.batch_reads
}

locals {
  rows = jsondecode(file("rows.json"))
}

# With for_each, Terraform's own time grows with the square of the rows, and would hide the provider's.
resource "notion_page" "row" {
  count = length(local.rows)

  parent = local.table
  title  = local.rows[count.index].name

  properties {
    rich_text    = { Summary = local.rows[count.index].summary }
    number       = { Cost = local.rows[count.index].cost }
    checkbox     = { Live = local.rows[count.index].live }
    select       = { Tier = local.rows[count.index].tier }
    status       = { Stage = local.rows[count.index].stage }
    multi_select = { Languages = local.rows[count.index].languages }
    date         = { Launch = { start = local.rows[count.index].launch } }
    url          = { Repository = local.rows[count.index].repository }
    email        = { Pager = local.rows[count.index].pager }
  }
}
