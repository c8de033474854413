package provider_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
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

func TestAccPage_driftInEveryTypeIsShownAndRepaired(t *testing.T) {
	l := newLab(t)
	l.everyType()
	l.ChangeColumns(notiontest.Table{ID: l.locals["table"]}, `"Theirs":{"rich_text":{}}`)
	var id string
	l.run(
		resource.TestStep{Config: l.row(firstValues), Check: keepID(theRow, &id)},
		resource.TestStep{
			PreConfig: func() {
				l.Edit(id, fmt.Sprintf(`"Name":{"title":[]}, "Text":{"rich_text":%s}, "Cost":{"number":1}, "Live":{"checkbox":false}, "Tier":{"select":null},
					"Stage":{"status":{"name":"In progress"}}, "Tags":{"multi_select":[{"name":"Rust"},{"name":"Perl"}]}, "Site":{"url":null},
					"Mail":{"email":"x@y.z"}, "Phone":{"phone_number":"999"}, "Owners":{"people":[]}, "Team":{"relation":[{"id":%q}]},
					"When":{"date":{"start":"2031-03-04T00:00:00Z"}}, "Where":{"place":{"lat":1,"lon":2}}, "Files":{"files":[]},
					"Notes":{"rich_text":%s}, "Theirs":{"rich_text":%s}`,
					notiontest.Text("Ours now"), l.locals["blue"], notiontest.Text("Read this"), notiontest.Text("Hands off")))
			},
			Config: l.row(firstValues),
			ConfigPlanChecks: beforeApply(updates(theRow),
				overwrites(theRow, nil), l.warned(`Row "Row" loses … "Text" loses an edit`), l.warned(`"Cost" loses 1`), l.warned(`"Tags" loses … "Perl"`), l.warned(`"Team" loses Blue (`+l.locals["blue"]),
				l.neverWarned("Theirs"), l.neverWarned("Read this")),
			Check: all(l.holds(theRow, l.firstCells()), l.holds(theRow, cells{"Theirs": "Hands off"}), l.sent(notiontest.Writes, 1)),
		},
	)
}

func TestAccPage_zeroIsNotEmpty(t *testing.T) {
	l := newLab(t)
	l.table("table", `"Cost":{"number":{}}`)
	config := l.row(`properties { number = { Cost = 0 } }`)
	var id string
	l.run(
		resource.TestStep{Config: config, Check: keepID(theRow, &id)},
		resource.TestStep{
			PreConfig: func() { l.Edit(id, `"Cost":{"number":null}`) },
			Config:    config, ConfigPlanChecks: beforeApply(updates(theRow)), Check: l.holds(theRow, cells{"Cost": "0"}),
		},
	)
}

func TestAccPage_spellingIsNeverDriftNorAWrite(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table := l.everyType()
	person := l.Mock.People()[3]
	l.ChangeColumns(table, "\"Cafe\u0301\":{\"rich_text\":{}}, \"Zoned\":{\"date\":{}}, \"Third\":{\"number\":{}}")
	long := strings.Repeat("a", 1999) + "😀" + strings.Repeat("b", 500)
	var id string
	respelt := l.row(`properties {
	  rich_text    = { Text = %q, Notes = null, "Café" = "née" }
	  number       = { Cost = 0.10, Third = 1 / 3 }
	  select       = { Tier = "GOLD" }
	  status       = { Stage = "not started" }
	  multi_select = { Tags = ["rust", "GO", "go"] }
	  url          = { Site = null }
	  people       = { Owners = [upper(%q)] }
	  relation     = { Team = ["https://www.notion.so/acme/Red-${replace(local.red, "-", "")}?pvs=4"] }
	  date         = { When = { start = "2031-03-04T10:30:00+01:00" }, Zoned = { start = "2031-07-01T08:30:00Z" } }
	  files        = { Files = { items = [] } }
	}`, long, person.ID)
	l.run(
		resource.TestStep{
			Config: l.row(`properties {
			  rich_text    = { Text = %q, Notes = "", "Café" = "née" }
			  number       = { Cost = 0.1, Third = 1 / 3 }
			  select       = { Tier = "gold" }
			  status       = { Stage = null }
			  multi_select = { Tags = ["Go", "Rust"] }
			  url          = { Site = "" }
			  email        = { Mail = "" }
			  people       = { Owners = [upper(%q)] }
			  relation     = { Team = [local.red] }
			  date         = { When = { start = "2031-03-04T09:30:45Z" }, Zoned = { start = "2031-07-01T09:30:00", time_zone = "Europe/Lisbon" } }
			  files        = { Files = null }
			}`, long, person.Email),
			Check: all(keepID(theRow, &id), l.holds(theRow, cells{"Text": long, "Tier": "Gold", "Owners": person.ID, "When": "2031-03-04T09:30:00.000+00:00"})),
		},
		resource.TestStep{
			PreConfig: func() {
				l.Edit(id, "\"Tags\":{\"multi_select\":[{\"name\":\"Rust\"},{\"name\":\"Go\"}]}, "+
					"\"Cafe\u0301\":{\"rich_text\":[{\"text\":{\"content\":\"ne\u0301e\"},\"annotations\":{\"bold\":true}}]}")
			},
			Config: respelt, ConfigPlanChecks: beforeApply(updates(theRow), l.neverWarned("…")),
			Check: all(l.sent(notiontest.Writes, 0), resource.TestCheckResourceAttr(theRow, "properties.select.Tier", "GOLD"),
				l.holds(theRow, cells{"Cafe\u0301": "<bold|ne\u0301e>"})),
		},
	)
}

func TestAccPage_columnsRenamedInTheApp(t *testing.T) {
	l := newLab(t)
	table := l.table("table", `"Cost":{"number":{}}, "Tier":{"select":{}}`)
	costID := l.ColumnID(table, "Cost")
	keyed := func(tier string, cost int) string {
		return l.row("properties {\n number = { %q = %d }\n select = { %s = \"Gold\" }\n}", costID, cost, tier)
	}
	l.run(
		resource.TestStep{Config: keyed("Tier", 1), ConfigPlanChecks: beforeApply(l.warned(`"Tier" gets the new option "Gold"`))},
		after(func() { l.ChangeColumns(table, `"Cost":{"name":"Price"}, "Tier":{"name":"Level"}`) },
			l.refuses(keyed("Tier", 1), `"Tier" has been renamed to "Level"`)),
		l.refuses(l.row(`properties { number = { %q = 1, Price = 2 } }`, costID), `Column "Price" is named twice`),
		resource.TestStep{Config: keyed("Level", 1), ConfigPlanChecks: beforeApply(l.neverWarned("…")), Check: l.sent(notiontest.Writes, 0)},
		resource.TestStep{Config: keyed("Level", 2), Check: all(l.holds(theRow, cells{"Price": "2", "Level": "Gold"}), check(func() error {
			if l.Mock == nil {
				return nil
			}
			return expect("the write", strings.TrimSpace(string(l.Sent(notiontest.Writes)[0].Body)), fmt.Sprintf(`{"properties":{%q:{"number":2}}}`, costID))
		}))},
	)
}

func TestAccPage_verification(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	l.Mock.MakeWiki(l.table("table", "").ID)
	end := l.Mock.Now().UTC().Add(48 * time.Hour).Truncate(time.Hour)
	verified := l.row(`properties { verification = { Verification = { state = "verified", end = %q } } }`, end.Format(time.RFC3339))
	until := "/" + end.Format("2006-01-02T15:04:05.000+00:00")
	var id string
	l.run(
		resource.TestStep{Config: verified, Check: all(keepID(theRow, &id), l.holds(theRow, cells{"Verification": "verified" + until}),
			resource.TestCheckResourceAttr(theRow, "verified_by", l.Mock.Bot().ID))},
		resource.TestStep{
			PreConfig: func() { l.Edit(id, `"Verification":{"verification":{"state":"unverified"}}`) },
			Config:    verified, Check: l.holds(theRow, cells{"Verification": "verified" + until}),
		},
		resource.TestStep{
			PreConfig: func() { l.Mock.Advance(72 * time.Hour) },
			Config:    verified, ConfigPlanChecks: beforeApply(plancheck.ExpectEmptyPlan()), Check: l.holds(theRow, cells{"Verification": "expired" + until}),
		},
		resource.TestStep{Config: l.row(`properties { verification = { Verification = null } }`), Check: l.holds(theRow, cells{"Verification": "unverified"})},
		resource.TestStep{Config: l.row(`properties { verification = { Verification = { state = "verified" } } }`), Check: l.holds(theRow, cells{"Verification": "verified"})},
		resource.TestStep{Config: l.row(""), Check: l.holds(theRow, cells{"Verification": "unverified"})},
	)
}

func TestAccPage_unknownKindsOfDataAreCarried(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table := l.table("table", `"Text":{"rich_text":{}}, "Cost":{"number":{}}`)
	l.Mock.AddForeignColumn(table.ID, "Mood", "hologram")
	id := l.AddRow(table, "Row", `"Text":{"rich_text":`+notiontest.Text("See ")+`}`)
	l.Mock.AppendForeignMention(id, "Text", "dream", "tomorrow")
	l.Mock.SetRawIcon(id, `{"type":"sticker","sticker":{"pack":7}}`)
	l.run(resource.TestStep{
		Config: l.row("properties {\n rich_text = { Text = \"See tomorrow\" }\n number = { Cost = 1 }\n}") + importing(theRow, id),
		Check:  l.holds(theRow, cells{"Text": "See <mention|tomorrow>", "Cost": "1", "@icon": `{"pack":7}`}),
	})
}

func importing(address, id string) string {
	return fmt.Sprintf("\nimport {\n to = %s\n id = %q\n}\n", address, id)
}
