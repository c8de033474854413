data "notion_user" "lead" {
  email = "person1@example.com"
}

data "notion_user" "deputy" {
  name = "Person 2"
}

# With no argument, it is the token's own user.
data "notion_user" "me" {}

output "owners" {
  value = [data.notion_user.lead.id, data.notion_user.deputy.id]
}

output "connection" {
  value = data.notion_user.me.name
}
