// Package notiontest gives a test a page to work under, on a mock of its own or
// in a live workspace, and tells it what Notion holds. Like the mock it shares
// no code with the provider, so a mistake cannot hide on both sides.
package notiontest

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/openapicheck"
)

// MockToken is the only token that a site's mock accepts.
const MockToken = "ntn_token-that-must-never-be-shown"

// Site is one test's part of a workspace.
type Site struct {
	t testing.TB
	// Mock is nil in a live workspace.
	Mock       *notionmock.Server
	URL, Token string
	// Page is the ID of an empty page of the test's own.
	Page string
}

// IsLive reports whether tests are to run in the workspace that the environment names.
func IsLive() bool { return os.Getenv("NOTION_TEST_LIVE") != "" }

// NewMock starts a mock. When NOTION_OPENAPI is set, each request that it gets is checked against that document.
func NewMock(t testing.TB, options notionmock.Options) *Site {
	t.Helper()
	options.Token = MockToken
	s := &Site{t: t, Mock: notionmock.New(options), Token: MockToken}
	server := httptest.NewServer(s.Mock)
	t.Cleanup(func() {
		server.CloseClientConnections()
		server.Close()
		s.Forget()
	})
	s.URL = server.URL
	s.Page = s.addPage(`{"workspace":true}`, "Tests")
	return s
}

// NewLive makes a page under NOTION_TEST_PAGE, and trashes it when the test ends.
func NewLive(t testing.TB) *Site {
	t.Helper()
	s := &Site{t: t, URL: os.Getenv("NOTION_BASE_URL"), Token: os.Getenv("NOTION_TOKEN")}
	if s.URL == "" {
		s.URL = "https://api.notion.com"
	}
	link, _, _ := strings.Cut(os.Getenv("NOTION_TEST_PAGE"), "?")
	parent := regexp.MustCompile(`[0-9a-fA-F]{32}$`).FindString(strings.ReplaceAll(link, "-", ""))
	if parent == "" {
		t.Fatal("NOTION_TEST_PAGE is not a page's ID or link")
	}
	s.Page = s.addPage(fmt.Sprintf(`{"page_id":%q}`, parent), t.Name())
	t.Cleanup(func() { s.Patch(s.Page, `{"in_trash":true}`) })
	return s
}

// Do sends a request as a colleague, and decodes the answer into reply unless that is nil.
func (s *Site) Do(method, path, body string, reply any) {
	s.t.Helper()
	send := s.sendLive
	if s.Mock != nil {
		send = s.Mock.Colleague
	}
	answer, err := send(method, path, body)
	if err == nil && reply != nil {
		err = json.Unmarshal(answer, reply)
	}
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *Site) sendLive(method, path, body string) ([]byte, error) {
	status, answer, err := s.Exchange(method, path, "application/json", body)
	if err == nil && status >= http.StatusMultipleChoices {
		return nil, fmt.Errorf("%s %s: %s", method, path, answer)
	}
	return answer, err
}

// Exchange sends a request over HTTP with the token, on the mock too, and returns any answer but a 429.
func (s *Site) Exchange(method, path, contentType, body string) (status int, answer []byte, err error) {
	for {
		request, err := http.NewRequest(method, s.URL+path, strings.NewReader(body))
		if err != nil {
			return 0, nil, err
		}
		request.Header.Set("Authorization", "Bearer "+s.Token)
		request.Header.Set("Notion-Version", notionmock.APIVersion)
		request.Header.Set("Content-Type", contentType)
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			return 0, nil, err
		}
		answer, err := io.ReadAll(response.Body)
		_ = response.Body.Close()
		if response.StatusCode != http.StatusTooManyRequests {
			return response.StatusCode, answer, err
		}
		seconds, _ := strconv.Atoi(response.Header.Get("Retry-After"))
		s.Wait(time.Duration(max(seconds, 1)) * time.Second)
	}
}

// Wait lets time pass: on the mock's clock, or really in a live workspace.
func (s *Site) Wait(d time.Duration) {
	if s.Mock != nil {
		s.Mock.Advance(d)
		return
	}
	time.Sleep(d)
}

var checker = sync.OnceValues(func() (*openapicheck.Checker, error) { return openapicheck.Load(os.Getenv("NOTION_OPENAPI")) })

// Forget empties the mock's request log, having checked it against the OpenAPI document.
func (s *Site) Forget() {
	s.t.Helper()
	requests := s.Mock.Requests()
	s.Mock.ResetRequests()
	if os.Getenv("NOTION_OPENAPI") == "" {
		return
	}
	document, err := checker()
	if err != nil {
		s.t.Fatal(err)
	}
	for _, request := range requests {
		if err := document.Check(request); err != nil {
			s.t.Errorf("a request does not fit Notion's OpenAPI document: %v", err)
			return
		}
	}
}

// Sent returns the logged requests whose "METHOD /path" matches the pattern.
func (s *Site) Sent(pattern string) (found []notionmock.Request) {
	matcher := regexp.MustCompile(pattern)
	for _, request := range s.Mock.Requests() {
		if matcher.MatchString(request.Method + " " + request.Path) {
			found = append(found, request)
		}
	}
	return found
}

// Writes matches, for Sent, each request that changes something.
const Writes = `^PATCH |^POST /v1/(pages|databases|data_sources$|file_uploads)`
