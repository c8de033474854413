package notionmock_test

import (
	"fmt"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

func TestFiltersAndSorts(t *testing.T) {
	c := start(t, notionmock.Options{})
	source := c.table(`"N":{"number":{}},"S":{"status":{}},"T":{"multi_select":{}},"P":{"people":{}},"F":{"formula":{"expression":"prop(\"N\") * 2"}}`)
	c.row(source, "Ant", `"N":{"number":2},"T":{"multi_select":[{"name":"x"}]},"P":{"people":`+references(c.Bot().ID)+`}`)
	c.row(source, "Bee", `"N":{"number":1},"S":{"status":{"name":"Done"}}`)
	c.row(source, "Cat", "")
	for filter, want := range map[string]string{
		`{"property":"title","rich_text":{"starts_with":"a"}}`:                                                  "Ant",
		`{"property":"N","number":{"does_not_equal":2}}`:                                                        "Cat Bee",
		`{"property":"S","status":{"equals":"Complete"}}`:                                                       "Bee",
		`{"property":"T","multi_select":{"contains":["X"]}}`:                                                    "Ant",
		`{"property":"P","people":{"contains":"me"}}`:                                                           "Ant",
		`{"property":"F","formula":{"number":{"less_than":3}}}`:                                                 "Cat Bee",
		`{"timestamp":"created_time","created_time":{"before":"today"}}`:                                        "",
		`{"or":[{"property":"N","number":{"is_empty":true}},{"and":[{"property":"N","number":{"equals":1}}]}]}`: "Cat Bee",
	} {
		c.query(source, `{"filter":`+filter+`}`).lists(want)
	}
	c.query(source, `{"sorts":[{"property":"N","direction":"ascending"}]}`).lists("Bee Ant Cat")
	c.query(source, `{"sorts":[{"property":"N","direction":"descending"}]}`).lists("Ant Bee Cat")
	for body, reason := range map[string]string{
		`{"filter":{"property":"N","rich_text":{"equals":"1"}}}`:      "does not match",
		`{"filter":{"property":"T","multi_select":{"contains":"y"}}}`: "not found",
		`{"filter":{"and":[{"or":[{"and":[]}]}]}}`:                    "two levels",
		`{"in_trash":true}`: "not present", `{"page_size":101}`: "page_size", `{"start_cursor":"x"}`: "start_cursor",
	} {
		c.query(source, body).refused(400, reason)
	}
}

func TestRelativeDateFiltersIncludeBothEnds(t *testing.T) {
	c := start(t, notionmock.Options{})
	source := c.table(`"D":{"date":{}}`)
	for _, days := range []int{-365, -31, -7, 0, 7, 30, 365} {
		c.row(source, fmt.Sprint(days), `"D":{"date":{"start":"`+saturday.AddDate(0, 0, days).Format(time.RFC3339)+`"}}`)
	}
	for condition, want := range map[string]string{
		`"this_week":{}`: "0", `"past_week":{}`: "0 -7", `"past_month":{}`: "0 -7 -31", `"past_year":{}`: "0 -7 -31 -365",
		`"next_week":{}`: "7 0", `"next_month":{}`: "30 7 0", `"next_year":{}`: "365 30 7 0",
		`"equals":"2026-06-27T18:01:15.377+01:00"`: "0", `"after":"2026-07-04"`: "365 30",
	} {
		c.query(source, `{"filter":{"property":"D","date":{`+condition+`}}}`).lists(want)
	}
}

func TestCursorsSurviveEdits(t *testing.T) {
	c := start(t, notionmock.Options{})
	source := c.table("")
	a, b := c.row(source, "a", ""), c.row(source, "b", "")
	c.row(source, "c", "")
	const sorted = `{"sorts":[{"property":"Name","direction":"ascending"}],`
	next := c.query(source, sorted+`"page_size":1}`).lists("a").text("next_cursor")
	c.write(a, `"Name":`+words("z")).ok()
	c.do("PATCH", "/v1/pages/"+b, `{"in_trash":true}`)
	c.query(source, sorted+`"start_cursor":"`+next+`"}`).lists("c")
}

func TestArchivedRowsAndTheCap(t *testing.T) {
	c := start(t, notionmock.Options{QueryCap: 2})
	source := c.table("")
	c.do("PATCH", "/v1/pages/"+c.row(source, "a", ""), `{"is_archived":true}`)
	c.row(source, "b", "")
	c.row(source, "c", "")
	c.query(source, "").lists("c b").says("request_status", "absent")
	c.query(source, `{"archive_status":"archived"}`).lists("a")
	c.query(source, `{"archive_status":"all"}`).lists("c b").has("has_more", "false").says("request_status.type", "incomplete")
}

func TestQueriesLagAndReadsDoNot(t *testing.T) {
	c := start(t, notionmock.Options{})
	source := c.table("")
	edited, trashed := c.row(source, "old", ""), c.row(source, "trashed", "")
	c.Advance(time.Minute)
	c.write(edited, `"Name":`+words("edited")).ok()
	c.do("PATCH", "/v1/pages/"+trashed, `{"in_trash":true}`)
	c.row(source, "new", "")
	c.SetQueryLag(10 * time.Second)
	c.query(source, "").lists("trashed old").has("results.0.in_trash", "false").says("results.1.last_edited_time", "2026-06-27T17:01:00.000Z")
	c.page(edited).says("properties.Name.title.0.plain_text", "edited")
	c.asColleague("POST", "/v1/data_sources/"+source+"/query", "").lists("new edited")
	c.Advance(10 * time.Second)
	c.query(source, "").lists("new edited")
}

func TestSearchMatchesTitles(t *testing.T) {
	c := start(t, notionmock.Options{})
	source := c.table("")
	row := c.row(source, "Vegetables", "")
	c.do("POST", "/v1/search", `{"query":"table"}`).says("results.*.id", "["+row+" "+source+"]")
	c.do("POST", "/v1/search", `{"query":"table","filter":{"property":"object","value":"data_source"}}`).says("results.*.id", "["+source+"]")
}

func BenchmarkTenThousandRows(b *testing.B) {
	c := start(b, notionmock.Options{NoRequestLog: true})
	teams := c.table("")
	source := c.table(`"N":{"number":{}},"Team":{"relation":{"data_source_id":"` + teams + `","dual_property":{}}}`)
	cells := `"N":{"number":1},"Team":{"relation":` + references(c.row(teams, "team", "")) + `}`
	for n := range 10_000 {
		c.row(source, fmt.Sprint(n), cells)
	}
	const sorted = `{"sorts":[{"property":"Name","direction":"ascending"}]`
	measure := func(name, path, body string) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				w := httptest.NewRecorder()
				if c.ServeHTTP(w, newRequest("POST", path, body)); w.Code != 200 {
					b.Fatal(w.Body)
				}
			}
		})
	}
	query := "/v1/data_sources/" + source + "/query"
	measure("later page", query, sorted+`,"start_cursor":"`+c.query(source, sorted+"}").text("next_cursor")+`"}`)
	measure("first page", query, "")
	measure("first sorted page", query, sorted+"}")
	measure("create", "/v1/pages", `{"parent":{"data_source_id":"`+source+`"},"properties":{`+cells+`}}`)
}
