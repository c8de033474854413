package provider_test

import (
	"strconv"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

func TestAccDataUser_isFoundInEachWay(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	people, guest := l.Mock.People(), l.Mock.AddGuest("Guest", "guest@example.com")
	l.run(
		resource.TestStep{
			Config:      l.config("data \"notion_user\" \"both\" {\n email = \"\"\n name = \"Person 1\"\n}"),
			ExpectError: says("Invalid email … It is empty … Invalid name … together with email"),
		},
		resource.TestStep{
			Config: l.config(`
data "notion_user" "me" {}
data "notion_user" "guest" { id = %q }
data "notion_user" "by_email" { email = "PERSON3@example.com" }
data "notion_user" "by_name" { name = "Person 4" }
data "notion_users" "all" {}`, guest.ID),
			Check: all(
				lookedUp("notion_user.me", map[string]string{"id": l.Mock.Bot().ID, "type": "bot"}),
				lookedUp("notion_user.guest", map[string]string{"name": guest.Name, "email": guest.Email, "type": "person"}),
				lookedUp("notion_user.by_email", map[string]string{"id": people[2].ID, "name": people[2].Name}),
				lookedUp("notion_user.by_name", map[string]string{"id": people[3].ID, "email": people[3].Email}),
				lookedUp("notion_users.all", map[string]string{
					"users.#": strconv.Itoa(len(people) + 1), "users.0.id": l.Mock.Bot().ID, "users.1.email": people[0].Email,
				}),
				l.sent("^GET /v1/users$", 1),
			),
		},
	)
}
