package provider_test

import (
	"fmt"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

func linkTo(column, id string) string { return fmt.Sprintf(`%q:{"relation":[{"id":%q}]}`, column, id) }

func TestAccPage_aMoveNamesTheLinksThatItLoses(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	teams, offices := s.lab.table("teams", ""), s.lab.table("offices", "")
	s.ChangeColumns(s.table, relationTo("Home", teams))
	target := s.lab.table("target", relationTo("Home", offices))
	incidents := s.lab.table("incidents", relationTo("Hit", s.table))
	config := func(parent string) string { return s.config("%s", plainRow("row", parent, "Row", "")) }
	s.settle(config("local.table"))
	id := s.id("Row")
	s.AddRow(incidents, "Outage", linkTo("Hit", id))

	s.plan(config("local.target"), "-out=saved").has(`moving may lose links to it … "Hit" of the table`)
	s.Edit(id, linkTo("Home", s.AddRow(teams, "Pay", "")))
	if out, err := s.applyElsewhere(); err == nil {
		t.Fatalf("the move lost a late link:\n%s", out.text)
	}
	s.mustHave(1)
	s.settle(config("local.target")).has(`"Home (left behind by the move)"`)
	if s.Find(target, "Row").ID != id {
		t.Error("the row was not moved")
	}
}

func TestAccPage_aMoveThatWaitsLooksAgain(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	s.lab.table("target", `"Cost":{"rich_text":{}}`)
	config := func(parent string) string { return s.config("%s", plainRow("row", parent, "Row", "")) }
	s.settle(config("local.table"))
	id := s.id("Row")
	s.failOnce("/move$", throttled, func() { s.Edit(id, `"Cost":{"number":7}`) })
	s.failing(config("local.target"), "apply", "-auto-approve").has("did not show in overwrites")
	s.mustHold(id, cells{"Cost": "7"})
	s.settle(config("local.target")).has(`"Cost (left behind by the move)" = "7"`)
	s.mustHave(0)
}
