// Package beliefs checks what the provider takes for granted about Notion, through the public API
// alone: on the mock, or in a real workspace when NOTION_TEST_LIVE is set.
//
// A belief is one small test whose name states it. It needs no registering:
//
//	func TestATitleCanBeEmptied(t *testing.T) {
//		w := Assume(t, "An empty title is a diff for ever.")
//		w.Write(w.AddPage(w.Page), `"title":{"title":[]}`).Says("properties.title.title.#", "0")
//	}
package beliefs

import (
	"encoding/json"
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

const (
	// mockLag keeps a belief from counting on fresh queries, which Notion does not promise.
	mockLag = 3 * time.Second
	// mockQueryCap stands in for Notion's 10,000.
	mockQueryCap = 30
)

// Trial is the check of one belief.
type Trial struct {
	// Page is the ID of an empty page. Everything is made under it, and goes to the Trash with it.
	Page string
	// Mock is nil in a real workspace.
	Mock *notionmock.Server

	t    *testing.T
	site *notiontest.Site
	// excuse says why a trial that ended early is no verdict on the belief.
	excuse string
}

// Assume starts a trial. breaks says in one line what goes wrong in the provider if the belief is false.
func Assume(t *testing.T, breaks string) *Trial {
	t.Helper()
	w := &Trial{t: t}
	note(t, finding{excuse: "it could not start, or did not finish"})
	if notiontest.IsLive() {
		w.site = notiontest.NewLive(t)
	} else {
		w.site = notiontest.NewMock(t, notionmock.Options{QueryLag: mockLag, QueryCap: mockQueryCap})
		// Beliefs send wrong requests on purpose, so they are not held to the OpenAPI document.
		t.Cleanup(w.site.Mock.ResetRequests)
	}
	w.Page, w.Mock = w.site.Page, w.site.Mock
	t.Cleanup(func() {
		switch {
		case w.excuse != "":
			note(t, finding{excuse: w.excuse})
		case t.Failed():
			note(t, finding{breaks: breaks})
		case t.Skipped():
			note(t, finding{excuse: "it was skipped"})
		default:
			note(t, finding{})
		}
	})
	return w
}

// AssumeOnMock is Assume for a belief that needs something a token cannot arrange. Live, it is skipped.
func AssumeOnMock(t *testing.T, breaks, needs string) *Trial {
	t.Helper()
	if notiontest.IsLive() {
		note(t, finding{excuse: "it needs " + needs})
		t.Skip("It needs " + needs)
	}
	return Assume(t, breaks)
}

// Skip ends the trial with no verdict.
func (w *Trial) Skip(reason string) {
	w.t.Helper()
	if !w.t.Failed() {
		w.excuse = reason
	}
	w.t.Skip(reason)
}

// Send makes a request with the token. body is JSON, or "".
func (w *Trial) Send(method, path, body string) Answer {
	w.t.Helper()
	return w.exchange(method, path, "application/json", body)
}

// exchange ends the trial with no verdict on an answer that is about the token or the service.
func (w *Trial) exchange(method, path, contentType, body string) Answer {
	w.t.Helper()
	status, reply, err := w.site.Exchange(method, path, contentType, body)
	answer := Answer{t: w.t, Status: status, request: method + " " + path}
	if err == nil {
		err = json.Unmarshal(reply, &answer.body)
	}
	switch {
	case err != nil || status == http.StatusUnauthorized || status >= http.StatusInternalServerError:
		if !w.t.Failed() {
			w.excuse = fmt.Sprintf("it got no usable answer (status %d)", status)
		}
		w.t.Fatalf("%s: %v", answer.describe(), err)
	case status == http.StatusForbidden:
		w.Skip("it was not allowed: " + answer.Text("message"))
	}
	return answer
}

// Wait lets time pass, which on the mock takes none.
func (w *Trial) Wait(d time.Duration) { w.site.Wait(d) }

// longestLag is how long the provider waits for a query to show a write.
const longestLag = 45 * time.Second

// Soon asks until the answer says what is wanted, for as long as the provider would wait.
func (w *Trial) Soon(ask func() Answer, path, want string) Answer {
	w.t.Helper()
	for waited := time.Duration(0); ; waited += mockLag {
		if answer := ask().OK(); answer.Text(path) == want || waited >= longestLag {
			return answer.Says(path, want)
		}
		w.Wait(mockLag)
	}
}
