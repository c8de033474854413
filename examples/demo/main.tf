terraform {
  required_providers {
    notion = { source = "notion-rows/notion" }
  }
}

variable "page" {
  description = "The ID or link of a page that is shared with the connection."
  type        = string
}

locals {
  services  = yamldecode(file("${path.module}/services.yaml"))
  teams     = toset([for service in local.services : service.team])
  languages = toset(flatten([for service in local.services : service.languages]))
}

resource "notion_database" "teams" {
  parent       = var.page
  title        = "Teams"
  title_column = "Name"
}

resource "notion_database" "services" {
  parent       = var.page
  title        = "Services"
  title_column = "Name"

  columns = {
    ID           = { type = "unique_id", prefix = "SVC" }
    Team         = { type = "relation", data_source_id = notion_database.teams.data_source_id, synced_name = "Services" }
    Tier         = { type = "select", options = [{ name = "Gold", color = "yellow" }, { name = "Silver", color = "gray" }] }
    Languages    = { type = "multi_select", options = [for name in local.languages : { name = name }] }
    Cost         = { type = "number", format = "euro" }
    Yearly       = { type = "formula", expression = "prop(\"Cost\") * 12" }
    "Depends on" = { type = "relation", self = true }
    "Total cost" = { type = "rollup", relation = "Depends on", property = "Cost", function = "sum" }
    Notes        = { type = "rich_text" } # No row names it, so it is left to people.
  }
}

resource "notion_page" "team" {
  for_each = local.teams

  parent = notion_database.teams.data_source_id
  title  = each.key
}

resource "notion_page" "service" {
  for_each = local.services

  parent = notion_database.services.data_source_id
  title  = each.key

  properties {
    relation     = { Team = [notion_page.team[each.value.team].id] }
    select       = { Tier = each.value.tier }
    multi_select = { Languages = each.value.languages }
    number       = { Cost = each.value.cost }
  }
}

# Inside notion_page.service, a reference to another service would be a cycle.
resource "notion_page_properties" "dependencies" {
  for_each = { for name, service in local.services : name => service.needs if can(service.needs) }

  page_id = notion_page.service[each.key].id

  properties {
    relation = { "Depends on" = [for name in each.value : notion_page.service[name].id] }
  }
}

output "services_data_source_id" {
  value = notion_database.services.data_source_id
}
