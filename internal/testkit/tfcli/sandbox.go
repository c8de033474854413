package tfcli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"sync/atomic"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

// A Sandbox is a Runner in a temporary folder, with a mock of its own on loopback.
type Sandbox struct {
	*Runner
	Mock *notionmock.Server
	// Page is the ID of an empty page. Terraform gets it as var.page.
	Page string

	server    *httptest.Server
	throttled atomic.Int64
}

// NewSandbox starts the mock. The caller writes a configuration, runs "init", and calls Close last.
func NewSandbox(ctx context.Context, provider string, options notionmock.Options) (*Sandbox, error) {
	options.NoRequestLog = true
	s := &Sandbox{Mock: notionmock.New(options)}
	var page struct{ ID string }
	const home = `{"parent":{"workspace":true},"properties":{"title":[{"text":{"content":"Home"}}]}}`
	if err := s.Colleague(http.MethodPost, "/v1/pages", home, &page); err != nil {
		return nil, err
	}
	s.Page = page.ID

	dir, err := os.MkdirTemp("", "notion-sandbox-")
	if err != nil {
		return nil, err
	}
	s.server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.Mock.ServeHTTP(throttleCounter{w, &s.throttled}, r)
	}))
	s.Runner, err = New(ctx, Options{Dir: dir, Provider: provider, BaseURL: s.server.URL, Env: []string{"TF_VAR_page=" + s.Page}})
	if err != nil {
		s.server.Close()
		return nil, errors.Join(err, os.RemoveAll(dir))
	}
	return s, nil
}

// Close stops the mock and removes every file.
func (s *Sandbox) Close() error {
	s.server.CloseClientConnections()
	s.server.Close()
	return errors.Join(s.Runner.Close(), os.RemoveAll(s.dir))
}

// Path returns where a file of the configuration belongs.
func (s *Sandbox) Path(name string) string { return filepath.Join(s.dir, name) }

// Throttled returns how many requests the mock has turned away for its rate limits.
func (s *Sandbox) Throttled() int { return int(s.throttled.Load()) }

// Colleague acts in the workspace as a person would, and decodes the answer into reply unless that is nil.
func (s *Sandbox) Colleague(method, path, body string, reply any) error {
	answer, err := s.Mock.Colleague(method, path, body)
	if err != nil || reply == nil {
		return err
	}
	return json.Unmarshal(answer, reply)
}

// Rows decodes each row that the mock holds in a data source.
func Rows[Row any](s *Sandbox, dataSource string) (rows []Row, err error) {
	for body := "{}"; ; {
		var list struct {
			Results []Row
			Next    string `json:"next_cursor"`
		}
		if err := s.Colleague(http.MethodPost, "/v1/data_sources/"+dataSource+"/query", body, &list); err != nil {
			return nil, err
		}
		if rows = append(rows, list.Results...); list.Next == "" {
			return rows, nil
		}
		body = fmt.Sprintf(`{"start_cursor":%q}`, list.Next)
	}
}

type throttleCounter struct {
	http.ResponseWriter
	count *atomic.Int64
}

func (c throttleCounter) WriteHeader(status int) {
	if status == http.StatusTooManyRequests {
		c.count.Add(1)
	}
	c.ResponseWriter.WriteHeader(status)
}

// Unwrap lets the mock flush a reply that it then cuts off.
func (c throttleCounter) Unwrap() http.ResponseWriter { return c.ResponseWriter }

// BuiltProvider returns where "make build" puts the provider.
func BuiltProvider() (string, error) {
	root, err := CheckoutRoot()
	return filepath.Join(root, "bin", providerFile()), err
}
