package provider_test

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/terraform"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

// lookedUp checks a data source's attributes.
func lookedUp(address string, want map[string]string) resource.TestCheckFunc {
	var checks []resource.TestCheckFunc
	for name, value := range want {
		checks = append(checks, resource.TestCheckResourceAttr("data."+address, name, value))
	}
	return all(checks...)
}

// copyOfPage passes on every map of data.notion_page.found.
func copyOfPage() string {
	var lines strings.Builder
	for name := range strings.FieldsSeq("rich_text number checkbox select status multi_select url email phone_number people relation date place verification files formatted_text") {
		fmt.Fprintf(&lines, "%[1]s = data.notion_page.found.properties.%[1]s\n", name)
	}
	return `
resource "notion_page" "copy" {
  parent = data.notion_page.found.parent
  title  = data.notion_page.found.title
  icon   = data.notion_page.found.icon
  cover  = data.notion_page.found.cover
  locked = data.notion_page.found.locked
  properties {
` + lines.String() + "}\n}\n"
}

func TestAccDataPage_everyMapCanBePassedOn(t *testing.T) {
	l := newLab(t)
	l.everyType()
	const found = `
data "notion_page" "found" { id = notion_page.row.url }
`
	full, blank := l.firstCells(), maps.Clone(emptyCells)
	full["@icon"], blank["Name"] = "🛒", "Row"
	l.run(
		resource.TestStep{
			Config: l.row("icon = { emoji = \"🛒\" }\n%s", firstValues) + found + copyOfPage(),
			Check: all(
				l.holds("notion_page.copy", full),
				resource.TestCheckResourceAttrPair("data.notion_page.found", "page_id", theRow, "id"),
				resource.TestCheckNoResourceAttr("data.notion_page.found", "markdown"),
				lookedUp("notion_page.found", map[string]string{
					"plain_text.Notes": "Read this", "plain_text.Text": "Takes payments", "properties.rich_text.%": "1", "properties.verification.%": "0",
				}),
			),
		},
		resource.TestStep{
			Config: l.row("") + found + copyOfPage(),
			Check:  all(l.holds("notion_page.copy", blank), lookedUp("notion_page.found", map[string]string{"plain_text.Notes": "", "properties.rich_text.%": "2"})),
		},
	)
}

func TestAccDataPage_givesWholeValuesAndNoSignedLink(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	teams := l.table("teams", "")
	table := l.table("table", `"Files":{"files":{}}, "Serial":{"unique_id":{"prefix":"SVC"}},`+relationTo("Teams", teams))
	var related []string
	for range 30 {
		related = append(related, fmt.Sprintf(`{"id":%q}`, l.AddRow(teams, "Team", "")))
	}
	row := l.AddRow(table, "", fmt.Sprintf(`"Teams":{"relation":[%s]}, "Files":{"files":[%s]}`, strings.Join(related, ","), l.Upload("scan.pdf", "scan")))
	l.Edit(row, `"Name":{"title":[{"text":{"content":"Bold"},"annotations":{"bold":true}}]}`)
	l.Patch(row, fmt.Sprintf(`{"icon":{"type":"file_upload","file_upload":{"id":%q}}}`, l.Mock.ColleagueUpload("logo.png", []byte("logo"))))
	var page struct {
		Icon struct{ File struct{ URL string } }
	}
	l.Do("GET", "/v1/pages/"+row, "", &page)
	l.SetBody(row, "Intro\n\n![]("+page.Icon.File.URL+")")
	unsigned, signature, _ := strings.Cut(page.Icon.File.URL, "?")
	parameter, _, _ := strings.Cut(signature, "=")

	link := notion.ID(row).URL()
	l.run(resource.TestStep{
		Config: l.config("data \"notion_page\" \"found\" {\n id = %q\n include_markdown = true\n}", link),
		Check: all(
			lookedUp("notion_page.found", map[string]string{
				"id": link, "page_id": row, "parent": table.ID, "title": "Bold", "formatted_title.spans.0.bold": "true", "properties.formatted_text.%": "0",
				"properties.relation.Teams.#": "30", "properties.files.Files.items.0.name": "scan.pdf", "unique_id.Serial.text": "SVC-1",
				"markdown_truncated": "false",
			}),
			resource.TestMatchResourceAttr("data.notion_page.found", "markdown", says("Intro … "+unsigned+")")),
			func(state *terraform.State) error {
				return expect("whether state holds a signature", strings.Contains(state.String(), parameter), false)
			},
			l.sent(notiontest.Writes, 0),
		),
	})
}

func TestAccDataPages_selectsSortsAndLimits(t *testing.T) {
	l := newLab(t)
	table := l.table("table", `"Tier":{"select":{}}, "Cost":{"number":{}}, "Live":{"checkbox":{}}, "Text":{"rich_text":{}}`)
	var ids []string
	for i, tier := range []string{"Gold", "Gold", "Silver", "Gold"} {
		ids = append(ids, l.AddRow(table, fmt.Sprint("Row ", i), fmt.Sprintf(`"Tier":{"select":{"name":%q}}, "Cost":{"number":%d.1}, "Live":{"checkbox":true}`, tier, i)))
	}
	l.SetBody(ids[2], "Notes")
	l.run(
		resource.TestStep{
			Config: l.config(`
data "notion_pages" "json" {
  parent = local.table
  filter = "Tier = Gold"
  sorts  = jsonencode({ property = "Cost" })
}`),
			ExpectError: says("Invalid filter … JSON object … Invalid sorts … JSON list"),
		},
		resource.TestStep{
			Config:      l.config("data \"notion_pages\" \"slip\" {\n parent = local.table\n where = { Tier = \"Golt\" }\n}"),
			ExpectError: says(`Invalid where["Tier"] … Did you mean "Gold"?`),
		},
		resource.TestStep{
			Config: l.config(`
data "notion_pages" "typed" {
  parent           = %q
  where            = { Name = "row 2", Cost = 2.1, Live = true, Text = null }
  include_markdown = true
}
data "notion_pages" "dearest" {
  parent = local.table
  where  = { Tier = "gold" }
  filter = jsonencode({ or = [{ property = "Cost", number = { less_than = 1 } }, { property = "Cost", number = { less_than = 3 } }] })
  sorts  = jsonencode([{ property = "Cost", direction = "descending" }])
  limit  = 1
}
data "notion_pages" "none" {
  parent = local.table
  where  = { Live = false }
}`, notion.ID(table.DatabaseID).URL()),
			Check: all(
				lookedUp("notion_pages.typed", map[string]string{
					"data_source_id": table.ID, "has_more": "false", "pages.#": "1", "pages.0.id": ids[2], "pages.0.title": "Row 2",
					"pages.0.properties.select.Tier": "Silver", "pages.0.properties.number.Cost": "2.1", "pages.0.markdown": "Notes",
				}),
				lookedUp("notion_pages.dearest", map[string]string{"has_more": "true", "pages.#": "1", "pages.0.id": ids[1]}),
				lookedUp("notion_pages.none", map[string]string{"pages.#": "0"}),
			),
		},
	)
}
