data "notion_users" "all" {}

output "user_ids_by_email" {
  value = { for user in data.notion_users.all.users : user.email => user.id if user.email != null }
}
