package notion

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"net"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/hashicorp/terraform-plugin-log/tflogtest"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

const rigToken = "ntn_token-that-must-never-be-shown"

// rig is a client and a mock joined by pipes, under synctest's clock. So waits
// and stalls take no real time, and come out exact on any machine.
type rig struct {
	*testing.T
	*Client
	mock *notionmock.Server
	page ID
	// ctx logs to log.
	ctx context.Context
	log lockedBuffer
	// handler answers in place of the mock, if set.
	handler http.HandlerFunc
	down    atomic.Bool
	dials   atomic.Int64

	began    time.Time
	mu       sync.Mutex
	arrivals []time.Duration
}

func withRig(t *testing.T, config Config, test func(*rig)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		r := &rig{T: t, mock: notionmock.New(notionmock.Options{Token: rigToken}), began: time.Now()}
		r.ctx = tflogtest.RootLogger(t.Context(), &r.log)
		if config.Token == "" {
			config.Token = rigToken
		}
		config.BaseURL = "http://127.0.0.1:1"
		var err error
		if r.Client, err = New(config); err != nil {
			t.Fatal(err)
		}
		pipes := &pipeListener{connections: make(chan net.Conn), closed: make(chan struct{})}
		server := &http.Server{Handler: r}
		go func() { _ = server.Serve(pipes) }()
		defer server.Close()
		transport := r.http.Transport.(*http.Transport)
		// On a reused connection, net/http repeats a GET by itself.
		transport.DisableKeepAlives = true
		transport.DialContext = func(context.Context, string, string) (net.Conn, error) {
			if r.dials.Add(1); r.down.Load() {
				return nil, &net.OpError{Op: "dial", Err: errors.New("connection refused")}
			}
			near, far := net.Pipe()
			pipes.connections <- far
			return near, nil
		}
		var page Page
		reply, err := r.mock.Colleague(http.MethodPost, "/v1/pages", `{"parent":{"workspace":true},"properties":{}}`)
		if err := errors.Join(err, json.Unmarshal(reply, &page)); err != nil {
			t.Fatal(err)
		}
		r.page = page.ID
		test(r)
	})
}

func (r *rig) ServeHTTP(w http.ResponseWriter, request *http.Request) {
	r.mu.Lock()
	r.arrivals = append(r.arrivals, r.elapsed())
	r.mu.Unlock()
	if r.handler != nil {
		r.handler(w, request)
		return
	}
	r.mock.ServeHTTP(w, request)
}

func (r *rig) elapsed() time.Duration { return time.Since(r.began) }

// sent returns when each request arrived.
func (r *rig) sent() []time.Duration {
	r.mu.Lock()
	defer r.mu.Unlock()
	return append([]time.Duration(nil), r.arrivals...)
}

func (r *rig) wantSent(count int) {
	r.Helper()
	if got := r.sent(); len(got) != count {
		r.Fatalf("requests arrived at %v, want %d of them", got, count)
	}
}

func (r *rig) failNext(count int, fault notionmock.Fault) {
	r.mock.SetFaults(func(notionmock.Request) *notionmock.Fault {
		if count--; count < 0 {
			return nil
		}
		return &fault
	})
}

// answer gives each body in turn, and the last one for ever.
func (r *rig) answer(status int, bodies ...string) {
	r.handler = func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(status)
		_, _ = w.Write([]byte(bodies[min(len(r.sent()), len(bodies))-1]))
	}
}

func (r *rig) read(ctx context.Context) error {
	_, err := r.Page(ctx, r.page)
	return err
}

func (r *rig) create(ctx context.Context) error {
	_, err := r.CreatePage(ctx, Parent{PageID: r.page}, PageWrite{})
	return err
}

var lockWrite = PageWrite{IsLocked: json.RawMessage("true")}

func (r *rig) update(ctx context.Context) error {
	_, err := r.UpdatePage(ctx, r.page, func(context.Context, bool) (PageWrite, error) { return lockWrite, nil })
	return err
}

func (r *rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

// interruptAfter returns a context that ends as on Ctrl-C.
func (r *rig) interruptAfter(d time.Duration) context.Context {
	ctx, cancel := context.WithCancel(r.ctx)
	time.AfterFunc(d, cancel)
	return ctx
}

func (r *rig) wantError(err error, parts ...string) {
	r.Helper()
	if err == nil {
		r.Fatalf("got no error, want one with %q", parts)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			r.Errorf("the error lacks %q: %v", part, err)
		}
	}
}

type pipeListener struct {
	connections chan net.Conn
	closed      chan struct{}
}

func (l *pipeListener) Accept() (net.Conn, error) {
	select {
	case connection := <-l.connections:
		return connection, nil
	case <-l.closed:
		return nil, net.ErrClosed
	}
}

func (l *pipeListener) Close() error   { close(l.closed); return nil }
func (l *pipeListener) Addr() net.Addr { return &net.TCPAddr{} }

type lockedBuffer struct {
	mu     sync.Mutex
	buffer bytes.Buffer
}

func (b *lockedBuffer) Write(data []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buffer.Write(data)
}

func (b *lockedBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buffer.String()
}
