locals {
  services = yamldecode(trimprefix(file("${path.module}/services.yaml"), "\uFEFF"))
}

resource "notion_page" "service" {
  for_each = local.services

  parent = notion_database.services.data_source_id
  title  = each.key

  # A missing key empties the cell.
  properties {
    select       = { Tier = try(each.value.tier, null) }
    number       = { Cost = try(each.value.cost, null) }
    multi_select = { Languages = try(each.value.languages, null) }

    # yamldecode turns an unquoted day into midnight in UTC, which Notion would show as a time.
    date = { Launch = { start = try(trimsuffix(each.value.launch, "T00:00:00Z"), "") } }
  }
}
