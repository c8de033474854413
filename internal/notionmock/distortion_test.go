package notionmock_test

import (
	"net/http/httptest"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

func TestRespellingReachesEachKindOfText(t *testing.T) {
	const file, place = `[{"name":"a","external":{"url":"a"}}]`, `{"lat":1,"lon":2,"name":"a","address":"a"}`
	respell := func(kind, text string) string { return text + "~" + kind }
	for _, test := range []struct{ column, sent, path, want string }{
		{"rich_text", `[{"text":{"content":"a"}},{"text":{"content":"b"}}]`, ".0.plain_text", "ab~" + notionmock.SpellText},
		{"rich_text", `[{"text":{"content":"a","link":{"url":"https://a.b"}}}]`, ".0.href", "https://a.b/~" + notionmock.SpellLink},
		{"url", `"a"`, "", "a~" + notionmock.SpellURL},
		{"email", `"a"`, "", "a~" + notionmock.SpellEmail},
		{"phone_number", `"a"`, "", "a~" + notionmock.SpellPhone},
		{"select", `{"name":"a"}`, ".name", "a~" + notionmock.SpellOption},
		{"status", `{"name":"Done"}`, ".name", "Done"},
		{"files", file, ".0.name", "a~" + notionmock.SpellFileName},
		{"files", file, ".0.external.url", "a~" + notionmock.SpellFileURL},
		{"place", place, ".name", "a~" + notionmock.SpellPlaceName},
		{"place", place, ".address", "a~" + notionmock.SpellPlaceAddress},
	} {
		c, row := oneCell(t, test.column)
		c.SetRespelling(respell)
		for range 2 {
			c.write(row, `"C":`+test.sent).says("properties.C."+test.column+test.path, test.want)
		}
		c.page(row).says("properties.C."+test.column+test.path, test.want)
	}
	c := start(t, notionmock.Options{})
	c.SetRespelling(respell)
	const icon = `{"icon":{"icon":{"name":"book"}}}`
	c.do("PATCH", "/v1/pages/"+c.root, icon).says("icon.icon.name", "book~"+notionmock.SpellIcon)
	c.asColleague("PATCH", "/v1/pages/"+c.root, icon).says("icon.icon.name", "book")
}

func TestAFaultCanIgnorePartOfAWrite(t *testing.T) {
	c, row := oneCell(t, "number")
	id := c.page(row).text("properties.C.id")
	c.SetFaults(func(notionmock.Request) *notionmock.Fault {
		return &notionmock.Fault{IgnoreCells: []string{"C"}, IgnoreTrash: true}
	})
	c.write(row, `"`+id+`":1,"Name":`+words("b")).has("properties.C.number", "null")
	c.do("PATCH", "/v1/pages/"+row, `{"in_trash":true}`)
	c.page(row).has("in_trash", "false").says("properties.Name.title.0.plain_text", "b")
}

func TestFaultsOfPaging(t *testing.T) {
	c := start(t, notionmock.Options{})
	source := c.table("")
	c.row(source, "a", "")
	c.row(source, "b", "")
	c.SetFaults(notionmock.FailQueriesAbove(1, notionmock.Fault{Status: 504}))
	c.query(source, "").refused(504, "gateway_timeout")
	next := `{"start_cursor":"` + c.query(source, `{"page_size":1}`).lists("b").text("next_cursor") + `"}`
	c.SetFaults(notionmock.RefuseCursors(1))
	c.query(source, "").lists("b a")
	c.query(source, next).refused(400, "start_cursor provided is invalid")
	c.query(source, next).lists("a")
}

func TestAGatewayPageHasARay(t *testing.T) {
	c, w := start(t, notionmock.Options{}), httptest.NewRecorder()
	c.SetFaults(func(notionmock.Request) *notionmock.Fault { return &notionmock.Fault{Transport: notionmock.HTMLPage} })
	if c.ServeHTTP(w, newRequest("GET", "/v1/users", "")); w.Code != 502 || w.Header().Get("Cf-Ray") != notionmock.GatewayRay {
		t.Errorf("got %d with %v", w.Code, w.Header())
	}
}
