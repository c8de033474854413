package notion

import (
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

func TestHeaders(t *testing.T) {
	withRig(t, Config{UserAgent: "provider/1", Token: rigToken + "\r\n"}, func(r *rig) {
		r.must(r.update(r.ctx))
		for name, want := range map[string]string{
			"Authorization": "Bearer " + rigToken, "Notion-Version": "2026-03-11", "User-Agent": "provider/1", "Content-Type": "application/json",
		} {
			if got := r.mock.Requests()[0].Header.Get(name); got != want {
				r.Errorf("%s is %q, want %q", name, got, want)
			}
		}
	})
}

func TestTokenThatCannotBeSentFailsAtOnce(t *testing.T) {
	withRig(t, Config{Token: "ntn_first\nsecond"}, func(r *rig) {
		err := r.read(r.ctx)
		r.wantError(err, "line break", TokenHelp)
		if r.elapsed() != 0 || OutcomeUnknown(err) || strings.Contains(err.Error(), "ntn_first") {
			r.Errorf("after %s: %v", r.elapsed(), err)
		}
	})
}

func TestRedirectsAreNotFollowed(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		r.failNext(2, notionmock.Fault{Transport: notionmock.Redirect})
		r.wantError(r.read(r.ctx), "follows no redirects", "base_url")
		r.wantError(r.create(r.ctx), "follows no redirects")
		r.wantSent(2)
	})
}

func TestURLsInRepliesAreNotFollowed(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		var targets []string
		r.handler = func(w http.ResponseWriter, request *http.Request) {
			_, _ = io.Copy(io.Discard, request.Body)
			targets = append(targets, request.Host+request.RequestURI)
			_, _ = io.WriteString(w, []string{
				`{"object":"list","has_more":true,"next_cursor":"a&b=c d","property_item":{"next_url":"http://127.0.0.1:2/next"}}`,
				`{"object":"list"}`,
				`{"object":"file_upload","id":"../x?y","upload_url":"http://127.0.0.1:2/send"}`,
				`{"object":"file_upload"}`,
			}[len(targets)-1])
		}
		_, _, err := r.WholeProperty(r.ctx, "p", "c")
		r.must(err)
		_, err = r.Upload(r.ctx, "a.txt", strings.NewReader("a"), 1)
		r.must(err)
		if !slices.Equal(targets, []string{
			"127.0.0.1:1/v1/pages/p/properties/c?page_size=100",
			"127.0.0.1:1/v1/pages/p/properties/c?page_size=100&start_cursor=a%26b%3Dc+d",
			"127.0.0.1:1/v1/file_uploads",
			"127.0.0.1:1/v1/file_uploads/..%2Fx%3Fy/send",
		}) {
			r.Errorf("requests went to %q", targets)
		}
	})
}

func TestIDsAreEscapedOnce(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		const id, escaped = "a/b?c#d", "a%2Fb%3Fc%23d"
		// The mock refuses each of these. Only the paths matter.
		_, _ = r.Page(r.ctx, id)
		_, _ = r.User(r.ctx, id)
		_, _ = r.Body(r.ctx, id)
		_, _ = r.Children(r.ctx, id)
		_, _ = r.Database(r.ctx, id)
		_, _ = r.DataSource(r.ctx, id)
		_, _ = r.MovePage(r.ctx, id, Parent{}, unguarded)
		_, _ = r.SetPageInTrash(r.ctx, id, true)
		_, _ = r.Scan(id, Query{}).Next(r.ctx)
		_, _, _ = r.WholeProperty(r.ctx, id, "title")
		r.wantSent(10)
		for _, request := range r.mock.Requests() {
			if !slices.Contains(strings.Split(request.Path, "/"), escaped) {
				r.Errorf("the path is %s", request.Path)
			}
		}
		for column, want := range map[ColumnID]string{
			"%3AJ%7B%3A": "%3AJ%7B%3A", ":J{:": "%3AJ%7B%3A", "o_y~": "o_y~", "%2541a": "%2541a", "a/?%": "a%2F%3F%25", "a+ b": "a%2B%20b",
		} {
			r.mock.ResetRequests()
			_, _, _ = r.WholeProperty(r.ctx, "p", column)
			if got := r.mock.Requests()[0].Path; got != "/v1/pages/p/properties/"+want {
				r.Errorf("%s: the path is %s", column, got)
			}
		}
	})
}

func TestEndlessReplyIsGivenUp(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		r.handler = func(w http.ResponseWriter, _ *http.Request) {
			chunk := make([]byte, 1<<20)
			for err := error(nil); err == nil; {
				_, err = w.Write(chunk)
			}
		}
		r.wantError(r.read(r.ctx), "over 64 MiB")
		r.wantSent(1)
	})
}

func TestUntrustedServerGetsNoRequest(t *testing.T) {
	mock := notionmock.New(notionmock.Options{})
	server := httptest.NewUnstartedServer(mock)
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.StartTLS()
	defer server.Close()
	client, err := New(Config{Token: rigToken, BaseURL: server.URL, Clock: mock})
	if err != nil {
		t.Fatal(err)
	}
	_, err = client.CreatePage(t.Context(), Parent{Workspace: true}, PageWrite{})
	if err == nil || !strings.Contains(err.Error(), "certificate") || OutcomeUnknown(err) || mock.RequestCount() != 0 {
		t.Errorf("after %d requests: %v", mock.RequestCount(), err)
	}
}
