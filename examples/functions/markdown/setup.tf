variable "page" {
  description = "The ID or link of a page that is shared with the connection."
  type        = string
}
