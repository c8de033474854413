locals {
  # Spreadsheets add a byte-order mark, other line ends, padding and empty rows.
  file = trimprefix(file("${path.module}/services.csv"), "\uFEFF")
  text = trimspace(replace(replace(local.file, "/\\r\\n?/", "\n"), "/(?m)^[ \\t]+$/", ""))
  rows = [for row in csvdecode(local.text) : { for column, cell in row : lower(trimspace(column)) => trimspace(cell) }]

  services = { for row in local.rows : row["name"] => row if join("", values(row)) != "" }
}

resource "notion_page" "service" {
  for_each = local.services

  parent = notion_database.services.data_source_id
  title  = each.key

  # An empty string empties the cell, whatever its type. Only a number needs null.
  properties {
    select       = { Tier = each.value["tier"] }
    number       = { Cost = each.value["cost"] == "" ? null : each.value["cost"] }
    multi_select = { Languages = split(",", each.value["languages"]) }
    date         = { Launch = { start = each.value["launch"] } }
  }

  lifecycle {
    precondition {
      condition     = each.key != ""
      error_message = "A row of services.csv has values but no name. Name it, or delete it."
    }
  }
}
