// Package notionmock is a stateful stand-in for the Notion API, version 2026-03-11.
//
// It follows Notion's documentation and recorded traffic. Where neither settles a
// question it takes the reading that is harder on a client, and a comment says "unconfirmed".
package notionmock

import (
	"cmp"
	"context"
	"net/http"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// APIVersion is the only Notion-Version that the mock answers.
const APIVersion = "2026-03-11"

// Options configure a Server. The zero value has no limits and no delay.
type Options struct {
	// RequestsPerMinute is the budget of a fixed 60-second window. 0 is no limit.
	RequestsPerMinute int
	// QueriesPerSecond limits data source queries. 0 is no limit.
	QueriesPerSecond int
	// Latency delays every API request, in real time.
	Latency time.Duration
	// QueryLag makes queries and searches show each row as it was that long ago.
	QueryLag time.Duration
	// QueryCap is the most results that one query yields. 0 is 10,000.
	QueryCap int
	// MaxUploadBytes is the workspace's limit for one file. 0 is 5 GiB.
	MaxUploadBytes int64
	// BlockLimit is how many blocks of a page its Markdown shows. 0 is 20,000.
	BlockLimit int
	// CutMentions makes page replies fill in only the first 25 mentions of a text,
	// as Notion documents but was not seen to do.
	CutMentions bool
	// NameFarColumns makes synced_property_name name the far column of a new two-way relation.
	// Reports differ, and by default the name is ignored.
	NameFarColumns bool
	// Token, if set, is the only bearer token accepted.
	Token string
	// Now replaces the real clock.
	Now func() time.Time
	// NoRequestLog leaves Requests empty, so that a long run does not grow. RequestCount still works.
	NoRequestLog bool
}

// Server is one Notion workspace. It is an http.Handler, safe for concurrent use.
type Server struct {
	options  Options
	advanced atomic.Int64
	latency  atomic.Int64
	log      requestLog
	faults   faultSource
	limits   rateLimits

	mu sync.Mutex
	workspace
}

// New returns a workspace with a bot, 50 people and no content.
func New(options Options) *Server {
	options.QueryCap = cmp.Or(options.QueryCap, 10_000)
	options.MaxUploadBytes = cmp.Or(options.MaxUploadBytes, 5<<30)
	if options.Now == nil {
		options.Now = time.Now
	}
	s := &Server{options: options, workspace: newWorkspace()}
	s.queryLag = options.QueryLag
	s.SetLatency(options.Latency)
	s.log.disabled = options.NoRequestLog
	s.limits.requests = window{length: time.Minute, budget: options.RequestsPerMinute}
	s.limits.queries = window{length: time.Second, budget: options.QueriesPerSecond}
	return s
}

// Now reads the mock's clock.
func (s *Server) Now() time.Time {
	return s.options.Now().Add(time.Duration(s.advanced.Load())).UTC()
}

// Advance moves the mock's clock on, on top of Options.Now.
func (s *Server) Advance(d time.Duration) { s.advanced.Add(int64(d)) }

// Sleep moves the clock on in place of waiting, so that a client under test can share it.
// Sleeps that overlap in real time overlap on the clock too.
func (s *Server) Sleep(ctx context.Context, d time.Duration) error {
	until := s.advanced.Load() + int64(d)
	runtime.Gosched()
	for ctx.Err() == nil {
		if now := s.advanced.Load(); now >= until || s.advanced.CompareAndSwap(now, until) {
			return nil
		}
	}
	return ctx.Err()
}

// SetLatency replaces Options.Latency.
func (s *Server) SetLatency(latency time.Duration) {
	s.latency.Store(int64(latency))
}

// SetQueryLag replaces Options.QueryLag. A raised lag can look back an hour at most.
func (s *Server) SetQueryLag(lag time.Duration) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.queryLag = lag
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	sent := receive(r)
	defer sent.form.release()
	logged := s.log.add(sent.Request)
	time.Sleep(time.Duration(s.latency.Load()))

	w.Header().Set("Date", s.Now().UTC().Format(http.TimeFormat))
	fault := s.faults.ask(sent.Request)
	if fault != nil && fault.isSilent() {
		sent.fault, fault = fault, nil
	}
	var answer reply
	if fault == nil || fault.Saved {
		answer = s.answer(sent)
	}
	if fault != nil {
		answer = fault.replace(answer)
	}
	if fault != nil && fault.Transport != NoTransportFault {
		s.log.setStatus(logged, fault.wireStatus())
		fault.breakTransport(w, r, answer)
		return
	}
	s.log.setStatus(logged, answer.status)
	answer.write(w)
}

func (s *Server) answer(sent received) reply {
	if err := s.checkHeaders(sent.Header); err != nil {
		return err.reply()
	}
	if err := s.limits.admit(sent.Request, s.Now()); err != nil {
		return err.reply()
	}
	return s.dispatch(sent, false)
}

func (s *Server) checkHeaders(header http.Header) *apiError {
	token, isBearer := strings.CutPrefix(header.Get("Authorization"), "Bearer ")
	if !isBearer || token == "" || (s.options.Token != "" && token != s.options.Token) {
		return &apiError{status: http.StatusUnauthorized, code: "unauthorized", message: "API token is invalid."}
	}
	switch version := header.Get("Notion-Version"); version {
	case APIVersion:
		return nil
	case "":
		return badRequest("missing_version",
			"Notion-Version header failed validation: Notion-Version header should be defined, instead was `undefined`.")
	default:
		return badRequest("validation_error",
			"Notion-Version header failed validation: Notion-Version header should be `\"%s\"`, instead was `%q`.", APIVersion, version)
	}
}
