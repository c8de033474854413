package notionmock

import (
	"math"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"time"
)

// window is a budget that can be spent in one burst. It opens with its first request.
type window struct {
	length time.Duration
	budget int
	closes time.Time
	spent  int
}

// spend returns how long to wait if the budget is used up, else 0.
func (w *window) spend(now time.Time) time.Duration {
	if w.budget == 0 {
		return 0
	}
	if !now.Before(w.closes) {
		w.closes, w.spent = now.Add(w.length), 0
	}
	if w.spent == w.budget {
		return w.closes.Sub(now)
	}
	w.spent++
	return 0
}

type rateLimits struct {
	mu                sync.Mutex
	requests, queries window
}

func (l *rateLimits) admit(r Request, now time.Time) *apiError {
	l.mu.Lock()
	defer l.mu.Unlock()
	if wait := l.requests.spend(now); wait > 0 {
		return rateLimited(wait, "public_api_request_rate_limit")
	}
	if strings.HasSuffix(r.Path, "/query") {
		if wait := l.queries.spend(now); wait > 0 {
			return rateLimited(wait, "public_api_endpoint_rate_limit")
		}
	}
	return nil
}

func rateLimited(wait time.Duration, reason string) *apiError {
	seconds := int(math.Ceil(wait.Seconds()))
	err := stockError(http.StatusTooManyRequests)
	err.retryAfter = seconds
	err.additionalData = map[string]any{"rate_limit_reason": reason, "retry_after": strconv.Itoa(seconds)}
	return err
}
