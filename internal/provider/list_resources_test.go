package provider_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/tfcli"
)

// list makes the calls of terraform query, which most CLIs lack. It gives each result's name or error, until it has had enough.
func (l *lab) list(typeName, configJSON string, limit, enough int) (heard []string) {
	d, ctx := l.driver(), l.t.Context()
	server, config := d.start(ctx).(tfprotov6.ListResourceServer), encode(fromJSON(d.schemas.ListResourceSchemas[typeName].ValueType(), configJSON))
	for _, d := range must(server.ValidateListResourceConfig(ctx, &tfprotov6.ValidateListResourceConfigRequest{TypeName: typeName, Config: config})).Diagnostics {
		return []string{d.Summary}
	}
	l.Forget()
	for result := range must(server.ListResource(ctx, &tfprotov6.ListResourceRequest{TypeName: typeName, Config: config, Limit: int64(limit)})).Results {
		for _, d := range result.Diagnostics {
			result.DisplayName += d.Summary
		}
		if heard = append(heard, result.DisplayName); len(heard) == enough {
			break
		}
	}
	return heard
}

func TestListPages_filtersStreamsAndStopsAtTheLimit(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table := l.table("table", everyColumn)
	for i := range 250 {
		l.AddRow(table, fmt.Sprint("Row ", i), fmt.Sprintf(`"Cost":{"number":%d},"Live":{"checkbox":%t}`, i, i%2 == 0))
	}
	l.Patch(l.AddRow(table, "Trashed", `"Cost":{"number":300}`), `{"in_trash":true}`)
	l.AddRow(table, "", `"Cost":{"number":-1}`)
	config := func(others string) string { return fmt.Sprintf(`{"parent":%q%s}`, table.ID, others) }

	for _, c := range []struct{ limit, enough, results, queries int }{{0, 0, 251, 3}, {1000, 0, 251, 3}, {101, 0, 101, 2}, {100, 0, 100, 1}, {1000, 5, 5, 1}} {
		if results, queries := len(l.list("notion_page", config(""), c.limit, c.enough)), len(l.Sent("/query$")); results != c.results || queries != c.queries {
			t.Errorf("%+v: there were %d results and %d queries", c, results, queries)
		}
	}
	for config, want := range map[string]string{
		config(fmt.Sprintf(`,"where":{"Live":"true"},"filter":%q,"sorts":%q`,
			`{"property":"Cost","number":{"greater_than":244}}`, `[{"property":"Cost","direction":"descending"}]`)): "Row 248,Row 246",
		config(`,"where":{"Cost":"-1"}`):     "Untitled",
		config(`,"where":{"Price":"1"}`):     `No column "Price"`,
		config(`,"filter":"[]"`):             "Invalid filter",
		fmt.Sprintf(`{"parent":%q}`, l.Page): "Cannot list the rows",
	} {
		if got := strings.Join(l.list("notion_page", config, 100, 0), ","); got != want {
			t.Errorf("%s gives %q, want %q", config, got, want)
		}
	}
}

func TestListDatabases_givesEachLiveOneOnce(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	l.AddTable("Teams", "")
	services := l.AddTable("Services", "")
	l.Do("POST", "/v1/data_sources", fmt.Sprintf(`{"parent":{"database_id":%q},"title":%s,"properties":{"Name":{"title":{}}}}`,
		services.DatabaseID, notiontest.Text("Retired services")), nil)
	for range 120 {
		l.patchDatabase(l.AddTable("Old services", ""), `{"in_trash":true}`)
	}
	for config, want := range map[string]string{`{}`: "Services,Teams", `{"title":"servi"}`: "Services", `{"title":"None"}`: ""} {
		if got := notiontest.Set(l.list("notion_database", config, 100, 0)...); got != want {
			t.Errorf("%s gives %q, want %q", config, got, want)
		}
	}
	if got := l.list("notion_database", `{}`, 1, 0); len(got) != 1 {
		t.Errorf("a limit of 1 gives %q", got)
	}
}

// importsUnchanged applies generated configuration, and returns how many requests its plan took.
func (c *cli) importsUnchanged(count int) (requests int) {
	c.t.Helper()
	c.lab.Forget()
	if out := c.run("plan", "-out=plan"); !says(fmt.Sprintf("Plan: %d to import, 0 to add, 0 to change, 0 to destroy", count)).MatchString(out) {
		c.t.Fatalf("the plan is more than an import:\n%s", out)
	}
	requests = len(c.lab.Sent(""))
	c.run("apply", "plan")
	c.planIsEmpty()
	if writes := c.lab.Sent(notiontest.Writes); len(writes) > 0 {
		c.t.Errorf("the import wrote %s", writes[0].Body)
	}
	return requests
}

const listRows = `
list "notion_page" "rows" {
  provider = notion
  limit    = 1000
  config { parent = %q }
}`

func TestAccQuery_everyTypeGivesConfigurationThatImportsUnchanged(t *testing.T) {
	needs(t, tfcli.Query)
	l := newMockLab(t, notionmock.Options{})
	table := l.everyType()
	l.Mock.MakeWiki(table.ID)
	l.Mock.AddForeignColumn(table.ID, "Deploy", "button")
	l.ChangeColumns(table, formulaOf("Yearly", `prop("Cost") * 12`)+`,"Serial":{"unique_id":{"prefix":"QRY"}},"Made":{"created_time":{}},"Maker":{"created_by":{}},
		"Edited":{"last_edited_time":{}},"Editor":{"last_edited_by":{}},"Teams":{"rollup":{"relation_property_name":"Team","rollup_property_name":"Name","function":"count"}}`)
	full := l.AddRow(table, "Costs ${a} %{b} \"c\"", fmt.Sprintf(`"Text":{"rich_text":%s}, "Cost":{"number":0.1}, "Live":{"checkbox":true},
		"Stage":{"status":{"name":"Done"}}, "Tier":{"select":{"name":"Gold"}}, "Tags":{"multi_select":[{"name":"Rust"},{"name":"Go"}]},
		"Site":{"url":"https://example.com"}, "Mail":{"email":"a@example.com"}, "Phone":{"phone_number":"112"},
		"Notes":{"rich_text":[{"text":{"content":"a","link":{"url":"https://example.com"}},"annotations":{"color":"red"}},{"mention":{"date":{"start":"2031-03-04"}}}]},
		"Owners":{"people":[{"id":%q}]}, "Team":{"relation":[{"id":%q}]}, "When":{"date":{"start":"2031-03-04T09:30:00+01:00"}},
		"Where":{"place":{"lat":52.52,"lon":13.4}}, "Verification":{"verification":{"state":"verified"}},
		"Files":{"files":[%s,{"name":"Wiki","external":{"url":"https://example.com/wiki"}}]}`,
		notiontest.Text("{\"json\": [1,  2]}\n"), l.locals["person"], l.locals["red"], l.Upload("scan.pdf", "scan")))
	l.Patch(full, `{"icon":{"emoji":"🛒"},"cover":{"external":{"url":"https://example.com/c.png"}},"is_locked":true}`)
	l.AddRow(table, "", "")
	l.AddRow(table, "Two\nlines", "")
	before := must(json.Marshal(l.Rows(table)))

	terraform := l.cli()
	terraform.write("main.tf", l.config(""))
	terraform.write("main.tfquery.hcl", fmt.Sprintf(listRows, table.ID)+"\nlist \"notion_database\" \"all\" { provider = notion }")
	if out := terraform.run("query", "-generate-config-out=generated.tf"); !says("id=" + full + " Costs ${a}").MatchString(out) {
		t.Errorf("the query does not name the row:\n%s", out)
	}
	generated := terraform.read("generated.tf")
	for _, key := range strings.Fields("Text Cost Live Stage Tier Tags Site Mail Phone Notes Owners Team When Where Verification Files") {
		if _, rows, _ := strings.Cut(generated, `resource "notion_page"`); !slices.Contains(strings.Fields(rows), key) {
			t.Errorf("the generated configuration lacks %s:\n%s", key, generated)
		}
	}
	terraform.importsUnchanged(5)
	terraform.storesIdentities(5)
	if after := must(json.Marshal(l.Rows(table))); string(after) != string(before) {
		t.Errorf("the table held %s\nand now holds %s", before, after)
	}
}

func TestAccQuery_250RowsTakeFewRequests(t *testing.T) {
	needs(t, tfcli.Query)
	l := newMockLab(t, notionmock.Options{})
	table := l.everyType()
	for i := range 250 {
		l.AddRow(table, fmt.Sprint("Row ", i), fmt.Sprintf(`"Cost":{"number":%d},"Owners":{"people":[{"id":%q}]},"Team":{"relation":[{"id":%q}]}`, i, l.locals["person"], l.locals["red"]))
	}
	terraform := l.cli()
	terraform.write("main.tf", l.config(""))
	terraform.write("main.tfquery.hcl", fmt.Sprintf(listRows, table.DatabaseID))
	l.Forget()
	terraform.run("query", "-generate-config-out=generated.tf")
	listing := len(l.Sent(""))
	planning := terraform.importsUnchanged(250)
	if t.Logf("listing took %d requests, and the plan %d", listing, planning); listing > 8 || planning > 25 {
		t.Error("want at most 8 and 25")
	}
}

// The next tests follow the advice of the guide to existing rows.

func TestAccQuery_aSecondTimeLeavesEveryRowAsItIs(t *testing.T) {
	needs(t, tfcli.Query)
	s := newStory(t, notionmock.Options{})
	add := func(title string) string {
		s.Wait(time.Minute)
		return s.AddRow(s.table, title, `"Tier":{"select":{"name":"Gold"}}`)
	}
	query := func(name string) {
		s.terraform.write("main.tfquery.hcl", fmt.Sprintf("list \"notion_page\" %q {\n provider = notion\n config {\n parent = %q\n where = { Tier = \"Gold\" }\n}\n}", name, s.table.ID))
		s.terraform.run("query", "-generate-config-out="+name+".tf")
	}
	remove := func(file string) {
		if err := os.Remove(filepath.Join(s.terraform.dir, file)); err != nil {
			t.Fatal(err)
		}
	}
	first, _ := add("a"), add("b")
	s.terraform.write("main.tf", s.config(""))
	query("gold")
	s.terraform.importsUnchanged(2)

	s.Edit(first, `"Tier":{"select":{"name":"Silver"}}`)
	s.terraform.run("state rm", "notion_page.gold_0", "notion_page.gold_1")
	remove("gold.tf")
	query("gold")
	s.terraform.importsUnchanged(1)

	add("c")
	query("more")
	generated := s.terraform.read("more.tf")
	s.terraform.write("more.tf", generated[strings.Index(generated, `resource "notion_page" "more_1"`):])
	s.terraform.importsUnchanged(1)

	query("twice")
	s.terraform.run("apply", "-auto-approve")
	s.terraform.run("state rm", "notion_page.twice_0", "notion_page.twice_1")
	remove("twice.tf")
	s.terraform.planIsEmpty()
	s.mustHave(3)
}

func TestAccQuery_whatTerraformMisspellsImportsUnchangedOnceMended(t *testing.T) {
	needs(t, tfcli.Query)
	l := newMockLab(t, notionmock.Options{})
	const text = `{"b": 1, "a": 2.50}`
	table := l.AddTable("Odd", `"for":{"date":{}}, "Due ${x}":{"date":{}}, "Code":{"rich_text":{}}`)
	l.AddRow(table, "Row", fmt.Sprintf(`"for":{"date":{"start":"2031-03-04"}}, "Due ${x}":{"date":{"start":"2031-03-05"}},
		"Code":{"rich_text":[{"text":{"content":%q},"annotations":{"code":true}}]}`, text))
	terraform := l.cli()
	terraform.write("main.tf", l.config(""))
	terraform.write("main.tfquery.hcl", fmt.Sprintf(listRows, table.ID))
	terraform.run("query", "-generate-config-out=generated.tf")
	generated := terraform.read("generated.tf")
	for wrong, right := range map[string]string{`\bfor +=`: `"for" =`, `Due \$+\{`: "Due $${", `(?s)jsonencode\(.*?\)`: strconv.Quote(text)} {
		generated = regexp.MustCompile(wrong).ReplaceAllLiteralString(generated, right)
	}
	terraform.write("generated.tf", generated)
	terraform.importsUnchanged(1)
}
