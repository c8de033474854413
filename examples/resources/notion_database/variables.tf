variable "page" {
  type        = string
  description = "The ID or link of a page that is shared with the connection."
}
