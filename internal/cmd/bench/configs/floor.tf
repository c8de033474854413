resource "terraform_data" "row" {
  for_each = jsondecode(file("rows.json"))

  input = {
    Name       = each.key
    Summary    = each.value.summary
    Cost       = each.value.cost
    Live       = each.value.live
    Tier       = each.value.tier
    Stage      = each.value.stage
    Languages  = each.value.languages
    Launch     = each.value.launch
    Repository = each.value.repository
    Pager      = each.value.pager
  }
}
