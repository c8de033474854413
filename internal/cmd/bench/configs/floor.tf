locals {
  rows = jsondecode(file("rows.json"))
}

resource "terraform_data" "row" {
  count = length(local.rows)

  input = {
    Name       = local.rows[count.index].name
    Summary    = local.rows[count.index].summary
    Cost       = local.rows[count.index].cost
    Live       = local.rows[count.index].live
    Tier       = local.rows[count.index].tier
    Stage      = local.rows[count.index].stage
    Languages  = local.rows[count.index].languages
    Launch     = local.rows[count.index].launch
    Repository = local.rows[count.index].repository
    Pager      = local.rows[count.index].pager
  }
}
