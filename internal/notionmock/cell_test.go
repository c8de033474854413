package notionmock_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

// oneCell makes a row with a column "C" of one type.
func oneCell(t *testing.T, kind string) (c *client, row string) {
	c = start(t, notionmock.Options{})
	return c, c.row(c.table(`"C":{"`+kind+`":{}}`), "a", "")
}

func TestCellsReadBackAsNotionRewritesThem(t *testing.T) {
	for _, test := range []struct{ kind, sent, path, want string }{
		{"number", `0`, "", `0`},
		{"number", `null`, "", `null`},
		{"date", `{"start":"2031-03-04"}`, "", `{"start":"2031-03-04","end":null,"time_zone":null}`},
		{"date", `{"start":"2031-03-04T09:30:45Z"}`, ".start", `"2031-03-04T09:30:00.000+00:00"`},
		{"date", `{"start":"2031-03-04T09:30"}`, ".start", `"2031-03-04T09:30:00.000+00:00"`},
		{"date", `{"start":"2031-01-01T09:30:00","end":"2031-07-01T09:30:00","time_zone":"Europe/Lisbon"}`, "",
			`{"start":"2031-01-01T09:30:00.000+00:00","end":"2031-07-01T09:30:00.000+01:00","time_zone":null}`},
		{"rich_text", `[{"text":{"content":"a"}},{"text":{"content":"b"}},{"text":{"content":"c"},"annotations":{"bold":true}}]`, ".*.plain_text", `["ab","c"]`},
		{"rich_text", `[{"text":{"content":"a","link":{"url":"https://example.com"}}}]`, ".0.href", `"https://example.com/"`},
		{"rich_text", `[{"mention":{"date":{"start":"2031-03-04"}}},{"equation":{"expression":"x"}}]`, ".*.plain_text", `["2031-03-04","x"]`},
		{"multi_select", `[{"name":"Go"},{"name":"GO"},{"name":"C"}]`, ".*.name", `["Go","C"]`},
		{"status", `null`, ".name", `"Not started"`},
		{"status", `{"name":"done"}`, ".name", `"Done"`},
		{"place", `{"lat":1,"lon":2}`, "", `{"lat":1,"lon":2,"name":null,"address":null,"aws_place_id":null,"google_place_id":null}`},
	} {
		c, row := oneCell(t, test.kind)
		c.write(row, `"C":{"`+test.kind+`":`+test.sent+`}`).has("properties.C."+test.kind+test.path, test.want)
	}
}

func TestCellsThatNotionRefuses(t *testing.T) {
	for _, test := range []struct{ kind, sent, reason string }{
		{"rich_text", words(strings.Repeat("a", 1999) + "😀"), "`2001`"},
		{"rich_text", `[{"text":{"content":"a","link":{"url":"docs/setup.md"}}}]`, "Invalid URL"},
		{"rich_text", `null`, "an array"},
		{"url", `""`, "length"},
		{"date", `{"start":"03/04/2031"}`, "ISO 8601"},
		{"date", `{"start":"2031-03-04","end":"2031-03-03"}`, "before end"},
		{"date", `{"start":"2031-03-04","time_zone":"UTC"}`, "with a time"},
		{"date", `{"start":"2031-03-04T09:30:00+01:00","time_zone":"Europe/Berlin"}`, "without a UTC offset"},
		{"select", `{"name":"Ops, West"}`, "commas"},
		{"multi_select", `[` + strings.Repeat(`{"name":"a"},`, 100) + `{"name":"b"}]`, "`101`"},
		{"status", `{"name":"Paused"}`, "does not exist"},
		{"files", `[{"name":"` + strings.Repeat("a", 101) + `","external":{"url":"https://example.com"}}]`, "`101`"},
	} {
		c, row := oneCell(t, test.kind)
		c.write(row, `"C":{"`+test.kind+`":`+test.sent+`}`).refused(400, test.reason)
	}
}

func TestARefusedWriteChangesNothing(t *testing.T) {
	c, row := oneCell(t, "select")
	c.write(row, `"C":{"select":{"name":"New"}},"Name":{"number":1}`).refused(400, "Name is expected to be title")
	c.write(row, `"C":{"select":{"name":"New"}},"Name ":{"title":[]}`).refused(400, "not a property that exists")
	source := c.page(row).has("properties.C.select", "null").text("parent.data_source_id")
	c.do("GET", "/v1/data_sources/"+source, "").has("properties.C.select.options", "[]")
}

func TestPeopleAreCutWithoutAFlag(t *testing.T) {
	c, row := oneCell(t, "people")
	var ids []string
	for _, person := range c.People()[:30] {
		ids = append(ids, person.ID)
	}
	column := c.write(row, `"C":{"people":`+references(ids...)+`}`).has("properties.C.people.#", "25").
		says("properties.C.has_more", "absent").text("properties.C.id")
	c.do("GET", "/v1/pages/"+row+"/properties/"+column+"?page_size=100", "").has("results.#", "30")
	c.asColleague("GET", "/v1/pages/"+row, "").has("properties.C.people.#", "30")
	c.write(row, `"C":{"people":[{"object":"group","id":"`+c.AddGroup("Ops")+`"}]}`).says("properties.C.people.0.name", "Ops")
}

func TestMentionsAreCutOnlyOnRequest(t *testing.T) {
	for cut, last := range map[bool]string{false: "@Person 1", true: "@Anonymous"} {
		c := start(t, notionmock.Options{CutMentions: cut})
		mention := fmt.Sprintf(`{"mention":{"user":{"id":%q}}}`, c.People()[0].ID)
		c.write(c.root, `"title":[`+strings.Repeat(mention+",", 25)+mention+`]`).says("properties.title.title.25.plain_text", last)
		c.do("GET", "/v1/pages/"+c.root+"/properties/title?page_size=100", "").says("results.25.title.plain_text", "@Person 1")
	}
}

func TestVerificationExpires(t *testing.T) {
	c := start(t, notionmock.Options{})
	source := c.table("")
	c.MakeWiki(source)
	row := c.row(source, "a", `"Verification":{"verification":{"state":"verified","date":{"start":"2026-06-27T00:00:00Z","end":"2026-06-28T00:00:00Z"}}}`)
	c.page(row).says("properties.Verification.verification.state", "verified").says("properties.Verification.verification.verified_by.id", c.Bot().ID)
	c.Advance(24 * time.Hour)
	c.query(source, `{"filter":{"property":"Verification","verification":{"status":"expired"}}}`).lists("a")
	c.write(row, `"Verification":{"verification":{"state":"unverified"}}`).
		has("properties.Verification.verification", `{"state":"unverified","date":null,"verified_by":null}`)
}

func TestKindsInventedTomorrow(t *testing.T) {
	c, row := oneCell(t, "rich_text")
	c.AddForeignColumn(c.page(row).text("parent.data_source_id"), "Mood", "mood")
	c.SetRawIcon(row, `{"type":"sticker","sticker":{}}`)
	c.AppendForeignMention(row, "C", "agent", "@Agent")
	c.page(row).has("properties.Mood.mood", "{}").says("icon.type", "sticker").
		says("properties.C.rich_text.0.mention.type", "agent").says("properties.C.rich_text.0.plain_text", "@Agent")
}
