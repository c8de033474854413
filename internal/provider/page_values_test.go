package provider_test

import (
	"fmt"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"github.com/notion-rows/terraform-provider-notion/internal/notiontest"
)

const (
	theRow = "notion_page.row"

	everyColumn = `"Text":{"rich_text":{}}, "Notes":{"rich_text":{}}, "Cost":{"number":{}}, "Live":{"checkbox":{}}, "Stage":{"status":{}},
		"Tier":{"select":{"options":[{"name":"Gold"},{"name":"Silver"}]}}, "Tags":{"multi_select":{"options":[{"name":"Go"},{"name":"Rust"}]}},
		"Site":{"url":{}}, "Mail":{"email":{}}, "Phone":{"phone_number":{}}, "Owners":{"people":{}}, "When":{"date":{}},
		"Where":{"place":{}}, "Files":{"files":{}}`
)

func relationTo(name string, table notiontest.Table) string {
	return fmt.Sprintf(`%q:{"relation":{"data_source_id":%q,"single_property":{}}}`, name, table.ID)
}

func updates(address string) plancheck.PlanCheck {
	return plancheck.ExpectResourceAction(address, plancheck.ResourceActionUpdate)
}

// everyType makes local.table with each writable type, two rows to relate to, and a person.
func (l *lab) everyType() notiontest.Table {
	teams := l.table("teams", "")
	l.locals["red"], l.locals["blue"] = l.AddRow(teams, "Red", ""), l.AddRow(teams, "Blue", "")
	var users struct{ Results []struct{ ID, Type string } }
	l.Do("GET", "/v1/users", "", &users)
	for _, user := range users.Results {
		if user.Type == "person" {
			l.locals["person"] = user.ID
		}
	}
	return l.table("table", everyColumn+","+relationTo("Team", teams))
}

const firstValues = `properties {
  rich_text      = { Text = "Takes payments" }
  number         = { Cost = 420.1 }
  checkbox       = { Live = true }
  select         = { Tier = "Gold" }
  status         = { Stage = "Done" }
  multi_select   = { Tags = ["Go", "Rust"] }
  url            = { Site = "https://example.com" }
  email          = { Mail = "oncall@example.com" }
  phone_number   = { Phone = "+1 555 0100" }
  people         = { Owners = [local.person] }
  relation       = { Team = [local.red] }
  date           = { When = { start = "2031-03-04" } }
  place          = { Where = { lat = 52.52, lon = 13.4, name = "Berlin" } }
  files          = { Files = { items = [{ name = "Wiki", url = "https://example.com/wiki" }] } }
  formatted_text = { Notes = { spans = [{ text = "Read " }, { text = "this", bold = true }] } }
}`

func (l *lab) firstCells() cells {
	return cells{
		"Name": "Row", "Text": "Takes payments", "Cost": "420.1", "Live": "true", "Tier": "Gold", "Stage": "Done", "Tags": "Go,Rust",
		"Site": "https://example.com", "Mail": "oncall@example.com", "Phone": "+1 555 0100", "Owners": l.locals["person"], "Team": l.locals["red"],
		"When": "2031-03-04", "Where": "52.52/13.4/Berlin", "Files": "Wiki=https://example.com/wiki", "Notes": "Read <bold|this>",
	}
}

var emptyCells = cells{
	"Text": "", "Cost": "", "Live": "false", "Tier": "", "Stage": "Not started", "Tags": "", "Site": "", "Mail": "", "Phone": "",
	"Owners": "", "Team": "", "When": "", "Where": "", "Files": "", "Notes": "",
}

func TestAccPage_everyTypeIsSetChangedEmptiedAndDropped(t *testing.T) {
	l := newLab(t)
	l.everyType()
	var id string
	l.run(
		resource.TestStep{Config: l.row(firstValues), Check: all(l.holds(theRow, l.firstCells()), keepID(theRow, &id), l.sent(notiontest.Writes, 1))},
		resource.TestStep{ResourceName: theRow, ImportState: true, ImportStateVerify: true},
		resource.TestStep{
			Config: l.row(`properties {
			  rich_text      = { Text = "Line one\nline two" }
			  number         = { Cost = -0.1 }
			  checkbox       = { Live = false }
			  select         = { Tier = "Silver" }
			  status         = { Stage = "In progress" }
			  multi_select   = { Tags = ["Go", "Zig"] }
			  url            = { Site = "example.org/a" }
			  email          = { Mail = "b@example.com" }
			  phone_number   = { Phone = "112" }
			  people         = { Owners = [] }
			  relation       = { Team = [local.blue, local.red] }
			  date           = { When = { start = "2031-07-01T09:30:00", end = "2031-12-01T10:00:00", time_zone = "Europe/Lisbon" } }
			  place          = { Where = { lat = 0, lon = -1, address = "At sea" } }
			  files          = { Files = { items = [{ url = "https://example.com/a.pdf" }, { name = "Wiki", url = "https://example.com/wiki" }] } }
			  formatted_text = { Notes = { spans = [{ equation = "e=mc^2" }] } }
			}`),
			Check: l.holds(theRow, cells{
				"Text": "Line one\nline two", "Cost": "-0.1", "Live": "false", "Tier": "Silver", "Stage": "In progress", "Tags": "Go,Zig",
				"Site": "example.org/a", "Mail": "b@example.com", "Phone": "112", "Owners": "", "Team": notiontest.Set(l.locals["red"], l.locals["blue"]),
				"When": "2031-07-01T09:30:00.000+01:00/2031-12-01T10:00:00.000+00:00", "Where": "0/-1/At sea",
				"Files": "a.pdf=https://example.com/a.pdf,Wiki=https://example.com/wiki", "Notes": "<equation|e=mc^2>",
			}),
		},
		resource.TestStep{Config: l.row(firstValues), Check: l.holds(theRow, l.firstCells())},
		resource.TestStep{
			Config: l.row(`properties {
			  rich_text      = { Text = null }
			  number         = { Cost = null }
			  checkbox       = { Live = null }
			  select         = { Tier = null }
			  status         = { Stage = null }
			  multi_select   = { Tags = null }
			  url            = { Site = null }
			  email          = { Mail = null }
			  phone_number   = { Phone = null }
			  people         = { Owners = null }
			  relation       = { Team = null }
			  date           = { When = null }
			  place          = { Where = null }
			  files          = { Files = null }
			  formatted_text = { Notes = null }
			}`),
			Check: l.holds(theRow, emptyCells),
		},
		resource.TestStep{Config: l.row(firstValues), Check: l.holds(theRow, l.firstCells())},
		resource.TestStep{Config: l.row(""), Check: all(l.holds(theRow, emptyCells), check(l.neverWarned("…")))},
	)
	if err := l.Row(id).Differs(cells{"@in_trash": "true"}); err != nil {
		t.Errorf("after destroy: %v", err)
	}
}
