package notionmock

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// TransportFault is a failure that carries no Notion error body.
type TransportFault int

const (
	// NoTransportFault answers with a Notion error.
	NoTransportFault TransportFault = iota
	// DropConnection closes the connection without answering.
	DropConnection
	// Stall holds the request until the client gives up.
	Stall
	// CutOffReply answers 200 and closes the connection halfway through the body.
	CutOffReply
	// HTMLPage answers with a gateway's page, under Fault.Status or 502.
	HTMLPage
	// Redirect answers 307, pointing to the same path under /redirected on this server.
	Redirect
)

// Fault is how one request fails.
type Fault struct {
	// Saved lets the request take effect before the failure.
	Saved bool
	// Status defaults to 500. Code and Message default by Status.
	Status        int
	Code, Message string
	// RetryAfter is in seconds. 0 sends no header.
	RetryAfter     int
	AdditionalData map[string]any
	// NameCommitted, with Saved and 503, adds retry_guidance and, on a create, committed_resource_id.
	NameCommitted bool
	Transport     TransportFault
	// RequestID is sent in a header with HTMLPage, as when the request got past the gateway.
	RequestID string

	// IgnoreCells lists columns, by name or ID, whose values a page write leaves out. IgnoreTrash leaves
	// out "in_trash": true. With either, the rest is saved and answered as usual, and no other field counts.
	IgnoreCells []string
	IgnoreTrash bool
}

// GatewayRay is the cf-ray header of an HTMLPage.
const GatewayRay = "8f2a6c1d9e4b7a03-FRA"

// FailQueriesAbove returns a function for SetFaults that gives the fault to each query for over so many rows.
func FailQueriesAbove(pageSize int, fault Fault) func(Request) *Fault {
	return func(r Request) *Fault {
		if _, size := r.Paging(); strings.HasSuffix(r.Path, "/query") && cmp.Or(size, maxPageSize) > pageSize {
			return &fault
		}
		return nil
	}
}

// RefuseCursors returns a function for SetFaults that answers 400 to the next so many requests with a cursor.
func RefuseCursors(count int) func(Request) *Fault {
	return func(r Request) *Fault {
		cursor, _ := r.Paging()
		if cursor == "" || count == 0 {
			return nil
		}
		count--
		return &Fault{Status: http.StatusBadRequest, Message: invalidCursor + cursor}
	}
}

func (f *Fault) isSilent() bool { return f.IgnoreCells != nil || f.IgnoreTrash }

func (f *Fault) ignores(col *column) bool {
	return f != nil && slices.ContainsFunc(f.IgnoreCells, func(key string) bool { return schema{col}.find(key) != nil })
}

// SetFaults installs a function that is asked about each API request; a nil result is no fault.
// Calls to it are serialised, and it may use any method of the Server but this one.
// SetFaults(nil) removes it.
func (s *Server) SetFaults(choose func(Request) *Fault) {
	s.faults.mu.Lock()
	defer s.faults.mu.Unlock()
	s.faults.choose = choose
}

type faultSource struct {
	mu     sync.Mutex
	choose func(Request) *Fault
}

func (f *faultSource) ask(r Request) *Fault {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.choose == nil {
		return nil
	}
	return f.choose(r)
}

// replace returns the reply to send in place of the true one, which is zero if nothing was saved.
func (f *Fault) replace(truth reply) reply {
	if f.Transport == CutOffReply && truth.status == http.StatusOK {
		return truth
	}
	if f.Transport == CutOffReply {
		return reply{status: http.StatusOK, body: object{{"object", "page"}}}
	}
	err := stockError(cmp.Or(f.Status, http.StatusInternalServerError))
	err.code, err.message = cmp.Or(f.Code, err.code), cmp.Or(f.Message, err.message)
	err.retryAfter = f.RetryAfter
	err.additionalData = map[string]any{}
	if f.RetryAfter > 0 {
		err.additionalData["retry_after"] = strconv.Itoa(f.RetryAfter)
	}
	if f.NameCommitted && err.status == http.StatusServiceUnavailable && truth.status == http.StatusOK {
		err.additionalData["retry_guidance"] = []string{"The change was saved. Read the object back instead of repeating the write."}
		if truth.createdID != "" {
			err.additionalData["committed_resource_id"] = truth.createdID
		}
	}
	maps.Copy(err.additionalData, f.AdditionalData)
	return err.reply()
}

func (f *Fault) wireStatus() int {
	switch f.Transport {
	case CutOffReply:
		return http.StatusOK
	case HTMLPage:
		return cmp.Or(f.Status, http.StatusBadGateway)
	case Redirect:
		return http.StatusTemporaryRedirect
	default:
		return 0
	}
}

// breakTransport ignores write errors: a client that has gone needs no further breaking.
func (f *Fault) breakTransport(w http.ResponseWriter, r *http.Request, answer reply) {
	switch f.Transport {
	case HTMLPage:
		w.Header().Set("Content-Type", "text/html")
		w.Header().Set("Cf-Ray", GatewayRay)
		if f.RequestID != "" {
			w.Header().Set("X-Notion-Request-Id", f.RequestID)
		}
		if f.RetryAfter > 0 {
			w.Header().Set("Retry-After", strconv.Itoa(f.RetryAfter))
		}
		w.WriteHeader(f.wireStatus())
		_, _ = fmt.Fprintf(w, "<html>\n<head><title>%[1]d %[2]s</title></head>\n<body><h1>%[1]d %[2]s</h1></body>\n</html>\n",
			f.wireStatus(), http.StatusText(f.wireStatus()))
		return
	case Redirect:
		w.Header().Set("Location", "/redirected"+r.URL.RequestURI())
		w.WriteHeader(f.wireStatus())
		return
	case CutOffReply:
		body := answer.writeHeader(w)
		_, _ = w.Write(body[:len(body)/2])
		_ = http.NewResponseController(w).Flush()
	case Stall:
		<-r.Context().Done()
	}
	// This is how net/http lets a handler close the connection.
	panic(http.ErrAbortHandler)
}
