resource "notion_rows" "tasks" {
  parent = notion_database.tasks.data_source_id
  source = "${path.module}/Tasks_all.csv"

  key     = ["Name", "Due"]  # Titles repeat.
  columns = { Notes = null } # Leave this column to people.

  format {
    time_zone = "Europe/Berlin" # The zone of whoever exported it.
  }
}
