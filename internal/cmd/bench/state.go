package main

import (
	"io"
	"net/http"
	"sync"
)

// stateStore is a remote backend, as teams use. The local one rewrites the whole
// state after each resource, which takes longer than everything else in a large apply.
type stateStore struct {
	mu    sync.Mutex
	state []byte
}

func (s *stateStore) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case r.Method == http.MethodPost:
		state, err := io.ReadAll(r.Body)
		if err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		s.state = state
	case s.state == nil:
		w.WriteHeader(http.StatusNoContent)
	default:
		_, _ = w.Write(s.state) // Terraform reports a reply that is cut off
	}
}
