package notionmock

import (
	"encoding/json"
	"io"
	"mime"
	"net/http"
	"net/url"
	"strconv"
	"sync"
)

const maxBodyBytes = 500_000

// Request is an API request as it arrived.
type Request struct {
	Method string
	// Path and Query are as sent, still escaped.
	Path, Query string
	Header      http.Header
	// Body is nil for a multipart request.
	Body []byte
	// Status is 0 while the request is in progress, and if it got no answer.
	Status int
}

// Paging returns the cursor and the page size that the request asks for, in its query or its body.
// The size is 0 if none is given.
func (r Request) Paging() (cursor string, size int) {
	// What cannot be read asks for neither.
	query, _ := url.ParseQuery(r.Query)
	wanted := struct {
		Cursor string `json:"start_cursor"`
		Size   int    `json:"page_size"`
	}{Cursor: query.Get("start_cursor")}
	wanted.Size, _ = strconv.Atoi(query.Get("page_size"))
	_ = json.Unmarshal(r.Body, &wanted)
	return wanted.Cursor, wanted.Size
}

// received is a request whose body has been read, so that no lock is held while a client sends.
type received struct {
	Request
	mediaType string
	form      *uploadForm
	err       *apiError
	fault     *Fault
}

func receive(r *http.Request) received {
	sent := received{Request: Request{
		Method: r.Method, Path: r.URL.EscapedPath(), Query: r.URL.RawQuery, Header: r.Header.Clone(),
	}}
	// An unreadable Content-Type is refused later, like a wrong one.
	sent.mediaType, _, _ = mime.ParseMediaType(r.Header.Get("Content-Type"))
	var err error
	if sent.mediaType == "multipart/form-data" {
		sent.form, err = readUploadForm(r)
	} else {
		sent.Body, err = io.ReadAll(io.LimitReader(r.Body, maxBodyBytes+1))
	}
	if err == nil {
		// The server notices a client hanging up only once the body is drained.
		_, err = io.Copy(io.Discard, r.Body)
	}
	switch {
	case err != nil:
		sent.err = badRequest("invalid_request", "The request body could not be read: %v.", err)
	case len(sent.Body) > maxBodyBytes:
		sent.err = badRequest("validation_error", "Request body too large: the limit is 500 KB.")
	}
	return sent
}

type requestLog struct {
	mu       sync.Mutex
	disabled bool
	count    int
	entries  []*Request
}

func (l *requestLog) add(r Request) *Request {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.count++
	if !l.disabled {
		l.entries = append(l.entries, &r)
	}
	return &r
}

func (l *requestLog) setStatus(r *Request, status int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	r.Status = status
}

// Requests returns the API requests since the last reset, in order of arrival.
func (s *Server) Requests() []Request {
	s.log.mu.Lock()
	defer s.log.mu.Unlock()
	requests := make([]Request, len(s.log.entries))
	for i, r := range s.log.entries {
		requests[i] = *r
	}
	return requests
}

// RequestCount returns the number of API requests since the last reset.
func (s *Server) RequestCount() int {
	s.log.mu.Lock()
	defer s.log.mu.Unlock()
	return s.log.count
}

// ResetRequests empties the log and zeroes the count.
func (s *Server) ResetRequests() {
	s.log.mu.Lock()
	defer s.log.mu.Unlock()
	s.log.entries, s.log.count = nil, 0
}
