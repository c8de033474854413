package provider_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

func TestAccPage_validateNeedsNoToken(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	l.run(
		l.refuses(requiredProvider+`
		resource "notion_page" "row" {
		  parent     = "Services"
		  on_destroy = "delete"
		  on_remove  = "drop"
		  icon       = { emoji = "🛒", url = "https://example.com/a.png" }
		  cover      = { ulr = "https://example.com/a.png" }
		  markdown   = join("", [for i in range(1000) : format("%600s", "x")])
		  properties {
		    rich_text    = { Long = join("", [for i in range(101) : format("%2000s", "x")]), Twice = "a" }
		    number       = { Twice = 1, Huge = 1e400 }
		    select       = { Comma = "Ops, West" }
		    multi_select = { Many = [for i in range(101) : "tag ${i}"] }
		    email        = { Mail = format("%101s", "x") }
		    people       = { Owners = ["Person 1"] }
		    relation     = { Many2 = [for i in range(101) : format("%032d", i)], Named = ["Checkout"] }
		    date = {
		      Bare      = { start = "2031-03-04T09:30:00" }
		      Slashes   = { start = "03/04/2031" }
		      Backwards = { start = "2031-03-04", end = "2031-03-03" }
		      Zoned     = { start = "2031-03-04", time_zone = "Europe/Berlin" }
		      Misspelt  = { strat = "2031-03-04" }
		    }
		    place        = { Nowhere = { name = "Berlin" } }
		    verification = { Expired = { state = "expired" } }
		    files = {
		      NoItems  = { itmes = [] }
		      LongName = { items = [{ name = format("%101s", "x"), url = "https://example.com" }] }
		      Both     = { items = [{ url = "https://example.com", source = "a.txt" }] }
		      Nameless = { items = [{ content = "secret" }] }
		    }
		    formatted_text = {
		      Relative = provider::notion::markdown("[setup](docs/setup.md)")
		      Blank    = { spans = [{ txet = "a" }] }
		    }
		  }
		}`,
			`Invalid parent: … not a Notion ID … Copy link`, `Invalid on_destroy: … "trash" or "keep"`, `Invalid on_remove`,
			`Invalid icon: emoji and url are set together`, `Invalid cover: One of url, source must be set`, `Invalid markdown: … Split it`,
			`rich_text["Long"]: … 101 pieces`, `number["Twice"]: … named twice`, `number["Huge"]: … too large`, `select["Comma"]: … comma`,
			`multi_select["Many"]: … 101 elements`, `email["Mail"]: … 100 at most`, `people["Owners"]: … notion_user`,
			`relation["Many2"]: … from the other side`, `relation["Named"]: … by its ID`,
			`date["Bare"]: … 09:30:00Z … time_zone`, `date["Slashes"]: start is not an ISO 8601 date`, `date["Backwards"]: end is before start`,
			`date["Zoned"]: … plain date`, `date["Misspelt"]: A date needs start`, `place["Nowhere"]: … lat and lon`, `verification["Expired"]: state must be`,
			`files["NoItems"]: items is missing`, `files["LongName"]: … 101 characters`, `files["Both"]: items[0]: url and source are set together`,
			`files["Nameless"]: … a name`, `formatted_text["Relative"]: … not an absolute URL`, `formatted_text["Blank"]: spans[0]: one of text`),
		resource.TestStep{
			Config:      l.config("resource \"notion_page\" \"row\" {\n parent = local.page\n properties { numbr = { Cost = 1 } }\n}"),
			ExpectError: says(`Did you mean "number"?`),
		},
	)
	if sent := l.Mock.Requests(); len(sent) > 0 {
		t.Errorf("validation made %d requests", len(sent))
	}
}

func TestAccPage_planChecksTheLiveSchema(t *testing.T) {
	l := newMockLab(t, notionmock.Options{MaxUploadBytes: 10})
	secret := l.table("secret", "")
	l.locals["hidden"] = l.AddRow(secret, "Hidden", "")
	table := l.table("table", everyColumn+`, "Owner ":{"people":{}}, "Big":{"files":{}}, `+relationTo("Team", secret)+","+formulaOf("Yearly", "12"))
	l.Mock.Unshare(secret.DatabaseID)
	l.providerArguments = "create_options = false"
	page := func(name, body string) string {
		return fmt.Sprintf("resource \"notion_page\" %q {\n parent = local.table\n%s\n}\n", name, body)
	}
	l.run(l.refuses(l.config("%s",
		page("columns", `
		additive = ["Tgas", "Cost", "Title"]
		title    = "A"
		properties {
		  people         = { Owner = [] }
		  number         = { Text = 1, Yearly = 2 }
		  formatted_text = { Name = null }
		}`)+page("title", `properties { rich_text = { Name = "A" } }`)+page("values", `
		properties {
		  status   = { Stage = "Dnoe" }
		  select   = { Tier = "Glod" }
		  people   = { Owners = ["nobody@example.com"] }
		  relation = { Team = [local.hidden] }
		  files    = { Big = { items = [{ name = "a.txt", content = "eleven long" }] } }
		}`)+page("keep", `properties { files = { Files = { items = [{ name = "scan.pdf" }] } } }`)+
			page("large", `properties { rich_text = { for name in ["Text", "Notes"] : name => join("", [for i in range(1000) : replace(format("%100s", ""), " ", "語")]) } }`)+
			page("source", `properties { files = { Files = { items = [{ source = "absent.pdf" }] } } }`)+`
		resource "notion_page" "plain" {
		  parent = local.page
		  properties { number = { Cost = 1 } }
		}`),
		`No column "Owner": … Did you mean "Owner "?`, `No column "Tgas": … Did you mean "Tags"?`, `"Cost" cannot be additive`, `title column is called "Name"`,
		`"Text" is a column of type rich_text. Move its value to properties.rich_text`, `"Yearly" is a column of type formula. … formula["Yearly"]`,
		`"Name" is named twice: Both title and properties.formatted_text["Name"]`, `"Name" is a column of type title. Set it with the title attribute`,
		`no status "Dnoe" … "Not started", "In progress", "Done"`, `no option "Glod". Did you mean "Gold"? … create_options`,
		`"nobody@example.com" … guest`, `The database behind "Team" is not shared … Connections`, `"a.txt" has 11 bytes … allows 10`,
		`too large for one request`, `none named "scan.pdf"`, `"absent.pdf" does not exist … source_hash`, `a page under a page has a title but no columns … p=`))
	if len(l.Sent(notiontest.Writes))+len(l.Rows(table)) > 0 {
		t.Error("a failed plan wrote to Notion")
	}
}

func TestAccPage_checkSchemaOffLeavesChecksToApply(t *testing.T) {
	l := newLab(t)
	table := l.table("table", "")
	l.providerArguments = "check_schema = false"
	config := l.row(`properties { number = { Cost = 1 } }`)
	l.run(
		resource.TestStep{Config: config, ExpectError: says(`Error running apply … No column "Cost"`)},
		resource.TestStep{
			Config: config, ConfigPlanChecks: beforeApply(meanwhile(func() { l.ChangeColumns(table, `"Cost":{"number":{}}`) })),
			Check: all(l.hasRows(table, 1), l.holds(theRow, cells{"Cost": "1"})),
		},
	)
}

func TestAccProvider_settingsAndErrorsFromNotion(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	l.table("table", "")
	config := l.row("")
	with := func(old, replacement string) string { return strings.Replace(config, old, replacement, 1) }
	l.run(
		resource.TestStep{Config: with(l.Token, ""), ExpectError: says("No Notion token … notion.so/profile/integrations … NOTION_TOKEN")},
		resource.TestStep{Config: with(l.Token, "ntn_wrong"), ExpectError: says("API token is invalid. … request ID … notion.so/profile/integrations")},
		resource.TestStep{Config: with(l.URL, l.URL+"/v1"), ExpectError: says("Invalid base_url … without /v1")},
		resource.TestStep{Config: with("base_url", "retry_timeout = \"soon\"\n base_url"), ExpectError: says(`Invalid retry_timeout … "90s"`)},
		resource.TestStep{
			PreConfig: func() {
				l.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
					if r.Path != "/v1/pages" {
						return nil
					}
					return &notionmock.Fault{Status: http.StatusBadRequest, Message: "Something is off."}
				})
			},
			Config: config, ExpectError: says("400 validation_error: Something is off. (request ID"),
		},
	)
}

func TestAccPage_refusalsAtApplyGiveTheWayOut(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	teams := l.table("teams", "")
	table := l.table("table", `"Files":{"files":{}}, `+relationTo("Team", teams))
	const absent = "1f3c5b7a-9d2e-4f60-8a1b-2c3d4e5f6a7b"
	linkTo := func(id string) resource.TestStep {
		return resource.TestStep{
			Config:      l.row(`properties { relation = { Team = [%q] } }`, id),
			ExpectError: says(`relation "Team" cannot link to ` + id + ` … a row of the related table … request ID`),
		}
	}
	upload := func(name string) string {
		return l.row(`properties { files = { Files = { items = [{ name = %q, content = "x" }] } } }`, name)
	}
	l.run(
		linkTo(absent),
		resource.TestStep{Config: l.row(""), Check: l.hasRows(table, 1)},
		linkTo(absent), linkTo(l.Page),
		resource.TestStep{Config: upload("main.tf"), ExpectError: says(`properties.files["Files"] … a name that ends in .txt`)},
		resource.TestStep{Config: upload("main.tf.txt"), Check: l.holds(theRow, cells{"Files": "main.tf.txt#2d711642", "Team": ""})},
	)
}
