package notionmock_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

// saturday is the clock's start in every test.
var saturday = time.Date(2026, 6, 27, 17, 1, 15, 0, time.UTC)

type client struct {
	*notionmock.Server
	t    testing.TB
	root string
}

func start(t testing.TB, options notionmock.Options) *client {
	options.Now = func() time.Time { return saturday }
	c := &client{Server: notionmock.New(options), t: t}
	c.root = c.asColleague("POST", "/v1/pages", `{"parent":{"workspace":true}}`).text("id")
	return c
}

func newRequest(method, target, body string) *http.Request {
	r := httptest.NewRequest(method, target, strings.NewReader(body))
	r.RequestURI = ""
	r.Header.Set("Authorization", "Bearer test")
	r.Header.Set("Notion-Version", notionmock.APIVersion)
	r.Header.Set("Content-Type", "application/json")
	return r
}

type answer struct {
	t      testing.TB
	status int
	header http.Header
	body   any
}

func (c *client) decode(status int, header http.Header, body []byte) answer {
	c.t.Helper()
	a := answer{t: c.t, status: status, header: header}
	if err := json.Unmarshal(body, &a.body); err != nil {
		c.t.Fatalf("%v in %s", err, body)
	}
	return a
}

func (c *client) serve(r *http.Request) answer {
	c.t.Helper()
	w := httptest.NewRecorder()
	c.ServeHTTP(w, r)
	return c.decode(w.Code, w.Header(), w.Body.Bytes())
}

func (c *client) try(method, path, body string) answer {
	c.t.Helper()
	return c.serve(newRequest(method, path, body))
}

func (c *client) do(method, path, body string) answer {
	c.t.Helper()
	return c.try(method, path, body).ok()
}

func (c *client) asColleague(method, path, body string) answer {
	c.t.Helper()
	reply, err := c.Colleague(method, path, body)
	if err != nil {
		c.t.Fatal(err)
	}
	return c.decode(http.StatusOK, nil, reply)
}

// table makes a database with a title column "Name" and the given others.
func (c *client) table(columns string) (dataSourceID string) {
	c.t.Helper()
	if columns != "" {
		columns = "," + columns
	}
	return c.do("POST", "/v1/databases", `{"parent":{"type":"page_id","page_id":"`+c.root+`"},"title":`+words("Table")+`,
		"initial_data_source":{"properties":{"Name":{"title":{}}`+columns+`}}}`).text("data_sources.0.id")
}

func (c *client) row(source, name, properties string) (id string) {
	c.t.Helper()
	if properties != "" {
		properties = "," + properties
	}
	return c.do("POST", "/v1/pages", `{"parent":{"data_source_id":"`+source+`"},"properties":{"title":`+words(name)+properties+`}}`).text("id")
}

func (c *client) subPage(parent, name string) (id string) {
	c.t.Helper()
	return c.do("POST", "/v1/pages", `{"parent":{"page_id":"`+parent+`"},"properties":{"title":`+words(name)+`}}`).text("id")
}

func (c *client) page(id string) answer {
	c.t.Helper()
	return c.do("GET", "/v1/pages/"+id, "")
}

func (c *client) write(id, properties string) answer {
	c.t.Helper()
	return c.try("PATCH", "/v1/pages/"+id, `{"properties":{`+properties+`}}`)
}

func (c *client) editSchema(source, properties string) answer {
	c.t.Helper()
	return c.try("PATCH", "/v1/data_sources/"+source, `{"properties":{`+properties+`}}`)
}

func (c *client) query(source, body string) answer {
	c.t.Helper()
	return c.try("POST", "/v1/data_sources/"+source+"/query", body)
}

func words(text string) string { return `[{"text":{"content":` + strconv.Quote(text) + `}}]` }

func references(ids ...string) string {
	items := make([]string, len(ids))
	for i, id := range ids {
		items[i] = `{"id":"` + id + `"}`
	}
	return "[" + strings.Join(items, ",") + "]"
}

func (a answer) ok() answer {
	a.t.Helper()
	if a.status >= http.StatusMultipleChoices {
		a.t.Fatalf("status %d: %v", a.status, a.body)
	}
	return a
}

func (a answer) refused(status int, reason string) {
	a.t.Helper()
	if a.status != status || !strings.Contains(a.text("code")+" "+a.text("message"), reason) {
		a.t.Errorf("got %d %v, want %d with %q", a.status, a.body, status, reason)
	}
}

// pick follows a dotted path, in which "#" is a length and "*" is every element.
func pick(value any, path string) any {
	if path == "" {
		return value
	}
	step, rest, _ := strings.Cut(path, ".")
	list, isList := value.([]any)
	switch index, err := strconv.Atoi(step); {
	case !isList:
		fields, _ := value.(map[string]any)
		if next, ok := fields[step]; ok {
			return pick(next, rest)
		}
	case step == "#":
		return float64(len(list))
	case step == "*":
		picked := []any{}
		for _, item := range list {
			picked = append(picked, pick(item, rest))
		}
		return picked
	case err == nil && index < len(list):
		return pick(list[index], rest)
	}
	return "absent"
}

func (a answer) text(path string) string { return fmt.Sprint(pick(a.body, path)) }

func (a answer) has(path, wantJSON string) answer {
	a.t.Helper()
	var want any
	if err := json.Unmarshal([]byte(wantJSON), &want); err != nil {
		a.t.Fatalf("%v in %s", err, wantJSON)
	}
	if diff := cmp.Diff(want, pick(a.ok().body, path)); diff != "" {
		a.t.Errorf("%s (-want +got):\n%s", path, diff)
	}
	return a
}

func (a answer) says(path, want string) answer {
	a.t.Helper()
	if got := a.text(path); got != want {
		a.t.Errorf("%s is %q, want %q", path, got, want)
	}
	return a
}

// lists checks the titles of a query's rows, separated by spaces.
func (a answer) lists(names string) answer {
	a.t.Helper()
	return a.ok().says("results.*.properties.Name.title.0.plain_text", "["+names+"]")
}
