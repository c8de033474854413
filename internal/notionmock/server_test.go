package notionmock_test

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

func TestRefusesMalformedRequests(t *testing.T) {
	c := start(t, notionmock.Options{Token: "test"})
	withHeader := func(key, value string) answer {
		r := newRequest("PATCH", "/v1/pages/"+c.root, "{}")
		r.Header.Set(key, value)
		return c.serve(r)
	}
	withHeader("Authorization", "Bearer other").refused(401, "unauthorized")
	withHeader("Notion-Version", "").refused(400, "missing_version")
	withHeader("Notion-Version", "2022-06-28").refused(400, "Notion-Version")
	withHeader("Content-Type", "text/plain").refused(400, "Content-Type")
	c.try("GET", "/v1/rows", "").refused(400, "invalid_request_url")
	c.try("GET", "/v1/users?limit=1", "").refused(400, "query.limit")
	c.try("POST", "/v1/pages", "{").refused(400, "invalid_json")
	c.try("POST", "/v1/pages", strings.Repeat(" ", 500_001)).refused(400, "too large")
	c.try("PATCH", "/v1/pages/"+c.root, `{"archived":true}`).refused(400, "body.archived should be not present")
	c.try("GET", "/v1/pages/12345678-1234-1234-1234-123456789abc", "").refused(400, "path.page_id should be a valid uuid")
	missing := c.try("GET", "/v1/pages/12345678-1234-4234-8234-123456789abc", "")
	missing.says("additional_data.integration_id", c.Bot().ID).says("request_id", missing.header.Get("X-Notion-Request-Id"))
	missing.refused(404, "object_not_found")
}

func TestRateLimitsAreFixedWindows(t *testing.T) {
	c := start(t, notionmock.Options{RequestsPerMinute: 4, QueriesPerSecond: 1})
	source := c.table("")
	c.query(source, "").ok()
	c.query(source, "").says("additional_data.rate_limit_reason", "public_api_endpoint_rate_limit")
	c.Advance(20 * time.Second)
	c.query(source, "").ok()
	if limited := c.try("GET", "/v1/users/me", ""); limited.status != 429 || limited.header.Get("Retry-After") != "40" {
		t.Errorf("got %d with Retry-After %q, want 429 and 40", limited.status, limited.header.Get("Retry-After"))
	}
	c.Advance(40 * time.Second)
	c.do("GET", "/v1/users/me", "")
}

func TestRequestLog(t *testing.T) {
	c := start(t, notionmock.Options{})
	c.try("GET", "/v1/pages/"+c.root+"/properties/a%3Ab?page_size=1", "")
	logged := c.Requests()
	if len(logged) != 1 || !strings.HasSuffix(logged[0].Path, "/a%3Ab") || logged[0].Query != "page_size=1" || logged[0].Status != 400 {
		t.Errorf("logged %+v", logged)
	}
	if c.ResetRequests(); c.RequestCount() != 0 || len(c.Requests()) != 0 {
		t.Error("the reset left requests behind")
	}
	quiet := start(t, notionmock.Options{NoRequestLog: true})
	if quiet.page(quiet.root); quiet.RequestCount() != 1 || len(quiet.Requests()) != 0 {
		t.Error("with the log off, a request should be counted and not kept")
	}
}

func TestFaultsSaveOnlyWhenTold(t *testing.T) {
	c := start(t, notionmock.Options{})
	source := c.table("")
	create := func(fault notionmock.Fault) answer {
		c.SetFaults(func(notionmock.Request) *notionmock.Fault { return &fault })
		defer c.SetFaults(nil)
		return c.try("POST", "/v1/pages", `{"parent":{"data_source_id":"`+source+`"}}`)
	}
	create(notionmock.Fault{Status: 409}).refused(409, "conflict_error")
	if got := create(notionmock.Fault{Status: 529, RetryAfter: 90}).header.Get("Retry-After"); got != "90" {
		t.Errorf("Retry-After is %q", got)
	}
	c.query(source, "").has("results", "[]")
	saved := create(notionmock.Fault{Saved: true, Status: 503, NameCommitted: true})
	c.query(source, "").says("results.*.id", "["+saved.text("additional_data.committed_resource_id")+"]")
}

func TestTransportFaults(t *testing.T) {
	for fault, want := range map[notionmock.TransportFault]string{
		notionmock.DropConnection: "no answer",
		notionmock.Stall:          "no answer",
		notionmock.CutOffReply:    "half an answer",
		notionmock.HTMLPage:       "502 Bad Gateway",
		notionmock.Redirect:       "307 Temporary Redirect",
	} {
		c := start(t, notionmock.Options{})
		ctx, giveUp := context.WithCancel(t.Context())
		c.SetFaults(func(notionmock.Request) *notionmock.Fault {
			if fault == notionmock.Stall {
				giveUp()
			}
			return &notionmock.Fault{Saved: true, Transport: fault}
		})
		server := httptest.NewServer(c)
		got := "no answer"
		r := newRequest("PATCH", server.URL+"/v1/pages/"+c.root, `{"is_locked":true}`).WithContext(ctx)
		if response, err := server.Client().Transport.RoundTrip(r); err == nil {
			got = response.Status
			if _, err := io.ReadAll(response.Body); err != nil {
				got = "half an answer"
			}
			_ = response.Body.Close()
		}
		server.Close()
		giveUp()
		if got != want {
			t.Errorf("fault %d: got %s, want %s", fault, got, want)
		}
		c.asColleague("GET", "/v1/pages/"+c.root, "").has("is_locked", "true")
	}
}

func TestConcurrentCreatesAllLand(t *testing.T) {
	c := start(t, notionmock.Options{})
	source := c.table(`"ID":{"unique_id":{}}`)
	var creates sync.WaitGroup
	for range 20 {
		creates.Go(func() {
			c.ServeHTTP(httptest.NewRecorder(), newRequest(http.MethodPost, "/v1/pages", `{"parent":{"data_source_id":"`+source+`"}}`))
		})
	}
	creates.Wait()
	c.query(source, "").has("results.#", "20").has("results.0.properties.ID.unique_id.number", "20")
}

func TestUsers(t *testing.T) {
	c := start(t, notionmock.Options{MaxUploadBytes: 7})
	person, guest := c.People()[0], c.AddGuest("Guest", "guest@example.com")
	c.do("GET", "/v1/users", "").has("results.#", "51").says("results.0.person.email", "person1@example.com")
	c.do("GET", "/v1/users?start_cursor="+c.do("GET", "/v1/users?page_size=2", "").text("next_cursor"), "").says("results.0.name", "Person 3")
	c.do("GET", "/v1/users/"+guest.ID, "").says("name", "Guest")
	c.do("GET", "/v1/users/me", "").has("bot.workspace_limits.max_file_upload_size_in_bytes", "7")
	c.SetUserAccess(notionmock.UsersWithoutEmail)
	c.do("GET", "/v1/users/"+person.ID, "").has("person", "{}")
	c.SetUserAccess(notionmock.UsersForbidden)
	c.try("GET", "/v1/users/"+person.ID, "").refused(403, "restricted_resource")
	c.SetUserAccess(notionmock.PersonalAccessToken)
	c.try("GET", "/v1/users", "").refused(403, "Personal access")
}

// FuzzBodies checks that no body, however wrong, gets anything but an answer.
func FuzzBodies(f *testing.F) {
	for _, seed := range []string{
		`null`, `[]`, `{"parent":{}}`, `{"parent":{"page_id":"SOURCE"}}`, `{"parent":{"database_id":"ROW"},"properties":{}}`,
		`{"parent":{"data_source_id":"SOURCE"},"properties":{"Name":[{"mention":{"page":{"id":"ROW"}}}]},"markdown":"# a\n**b**"}`,
		`{"properties":{"Link":{"relation":[{"id":"ROW"},{"id":"x"}]},"Tag":{"select":{"id":1}}},"icon":{"file_upload":{}}}`,
		`{"properties":{"Link":{"number":{}},"a":{"rollup":{"function":"sum","relation_property_name":"Link"}},"b":{"formula":{"expression":"1 +"}}}}`,
		`{"filter":{"or":[{"property":"Tag","select":{"equals":[1]}},{"timestamp":"x"}]},"sorts":[{"property":"x"}]}`,
		`{"type":"insert_content","insert_content":{"content":"a","after":"..."}}`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, body string) {
		c := start(t, notionmock.Options{})
		source := c.table(`"Tag":{"select":{}}`)
		c.editSchema(source, `"Link":{"relation":{"data_source_id":"`+source+`","single_property":{}}}`).ok()
		ids := strings.NewReplacer("SOURCE", source, "ROW", c.row(source, "a", ""))
		for _, line := range []string{
			"POST /v1/pages", "PATCH /v1/pages/ROW", "POST /v1/pages/ROW/move", "PATCH /v1/pages/ROW/markdown", "POST /v1/databases",
			"POST /v1/data_sources", "PATCH /v1/data_sources/SOURCE", "POST /v1/data_sources/SOURCE/query", "POST /v1/search",
			"POST /v1/file_uploads", "GET /v1/pages/ROW",
		} {
			method, path, _ := strings.Cut(ids.Replace(line), " ")
			if got := c.try(method, path, ids.Replace(body)); got.status >= 500 {
				t.Errorf("%s: %v", line, got.body)
			}
		}
	})
}
