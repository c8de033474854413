package openapicheck_test

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/openapicheck"
)

var loadOnce = sync.OnceValues(func() (*openapicheck.Checker, error) { return openapicheck.Load(os.Getenv("NOTION_OPENAPI")) })

func load(t testing.TB) *openapicheck.Checker {
	t.Helper()
	if os.Getenv("NOTION_OPENAPI") == "" {
		t.Skip("NOTION_OPENAPI does not name Notion's OpenAPI document")
	}
	checker, err := loadOnce()
	if err != nil {
		t.Fatal(err)
	}
	return checker
}

func request(line, body string) notionmock.Request {
	method, target, _ := strings.Cut(line, " ")
	path, query, _ := strings.Cut(target, "?")
	header := http.Header{"Notion-Version": {notionmock.APIVersion}}
	return notionmock.Request{Method: method, Path: path, Query: query, Header: header, Body: []byte(body)}
}

const row = `{"parent":{"data_source_id":"x"},"markdown":"Hi","markdown_version":"v2","icon":{"emoji":"🛒"},"properties":{
	"Name":{"title":[{"text":{"content":"a","link":{"url":"https://example.com"}},"annotations":{"bold":true}},{"mention":{"user":{"id":"x"}}}]},
	"Cost":{"number":1.5},"Tier":{"select":{"name":"Gold"}},"Tags":{"multi_select":[{"name":"a"},{"name":"b"}]},"Live":{"checkbox":true},
	"Due":{"date":{"start":"2031-03-04T09:30:00","time_zone":"Europe/Lisbon"}},"Site":{"url":null},"Office":{"place":null},
	"Owners":{"people":[{"id":"x"},{"object":"group","id":"x"}]},"Team":{"relation":[{"id":"x"}]},"Files":{"files":[{"file_upload":{"id":"x"}}]}}}`

func TestAcceptsValidRequests(t *testing.T) {
	checker := load(t)
	for _, r := range []notionmock.Request{
		request("POST /v1/pages?filter_properties=title", row),
		request("GET /v1/users/me", ""),
		request("GET /v1/pages/x/properties/a%3Ab?page_size=100", ""),
		request("GET /v1/pages/x/markdown?markdown_version=v2", ""),
		request("PATCH /v1/pages/x/markdown", `{"type":"replace_content","replace_content":{"new_str":""},"markdown_version":"v2"}`),
		request("POST /v1/data_sources/x/query", `{"archive_status":"all","start_cursor":"s:a:b","filter":{"and":[{"property":"a","title":{"equals":"b"}}]}}`),
		request("PATCH /v1/data_sources/x", `{"properties":{"a":null,"b":{"name":"c"},
			"d":{"name":"e","description":"f","status":{"options":[{"id":"x","name":"g","group":"Complete"}]}}}}`),
		request("POST /v1/databases", `{"parent":{"type":"page_id","page_id":"x"},
			"initial_data_source":{"properties":{"a":{"status":{"options":[{"name":"g","group":"To-do"}]}}}}}`),
		request("POST /v1/file_uploads/x/complete", ""),
	} {
		if err := checker.Check(r); err != nil {
			t.Error(err)
		}
	}
}

func TestRefusesWrongRequests(t *testing.T) {
	checker := load(t)
	for _, c := range []struct{ line, body, want string }{
		{"GET /v1/rows", "", "no such operation"},
		{"DELETE /v1/pages/x", "", "no such operation"},
		{"GET /v1/pages/x?fields=a", "", `query key "fields"`},
		{"GET /v1/pages/x", `{"a":1}`, "no JSON body"},
		{"POST /v1/file_uploads/x/send", "", "multipart"},
		{"PATCH /v1/pages/x", `{`, "not JSON"},
		{"PATCH /v1/pages/x", `{"archived":true}`, "'archived'"},
		{"PATCH /v1/pages/x", `{"properties":{"a":{"number":"1"}}}`, "/properties/a/number"},
		{"PATCH /v1/pages/x", `{"properties":{"a":{"url":""}}}`, "/properties/a/url"},
		{"PATCH /v1/pages/x", `{"properties":{"a":{"title":[{"text":{"content":"b"},"annotations":{"blod":true}}]}}}`, "/blod': unknown key"},
		{"PATCH /v1/pages/x", `{"properties":{"a":{"place":{"lat":1,"lon":2,"city":"b"}}}}`, "/city': unknown key"},
		{"PATCH /v1/data_sources/x", `{"properties":{"a":{"name":"b","select":{"options":[{"name":"c","group":"To-do"}]}}}}`, "/group': unknown key"},
		{"PATCH /v1/databases/x", `{"properties":{}}`, "/properties': unknown key"},
		{"POST /v1/databases", "", "'parent'"},
		{"POST /v1/data_sources/x/query", `{"archive_status":"trashed"}`, "/archive_status"},
	} {
		err := checker.Check(request(c.line, c.body))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %s: got %v, want an error with %q", c.line, c.body, err, c.want)
		}
	}
	if err := checker.Check(notionmock.Request{Method: "GET", Path: "/v1/users"}); err == nil {
		t.Error("a request with no version passed")
	}
}

func TestLoadRefusesAnotherDocument(t *testing.T) {
	path := filepath.Join(t.TempDir(), "openapi.json")
	if err := os.WriteFile(path, []byte(`{"paths":{}}`), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := openapicheck.Load(path); err == nil {
		t.Error("a document without Notion's operations loaded")
	}
}

func BenchmarkCheckRow(b *testing.B) {
	checker, r := load(b), request("POST /v1/pages", row)
	for b.Loop() {
		if err := checker.Check(r); err != nil {
			b.Fatal(err)
		}
	}
}
