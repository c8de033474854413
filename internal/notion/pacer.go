package notion

import (
	"slices"
	"sync"
	"time"
)

const (
	queriesPerSecond = 3
	// longestPause is the length of Notion's window.
	longestPause = time.Minute
)

// pacer says when the next request may go. Notion's budget is per window and
// may be spent at once, so nothing is slowed until Notion or the user asks.
type pacer struct {
	mu          sync.Mutex
	pausedUntil time.Time
	// refusals counts the pauses in a row for which Notion named no length.
	refusals int
	all      window
	queries  window
}

func newPacer(requestsPerMinute int) *pacer {
	return &pacer{all: window{limit: requestsPerMinute, span: time.Minute}}
}

// admit counts a request and returns zero, or says how long to wait before asking again.
func (p *pacer) admit(now time.Time, query bool) time.Duration {
	p.mu.Lock()
	defer p.mu.Unlock()
	wait := max(p.pausedUntil.Sub(now), p.all.wait(now), 0)
	if query {
		wait = max(wait, p.queries.wait(now))
	}
	if wait == 0 {
		p.all.count(now)
		if query {
			p.queries.count(now)
		}
	}
	return wait
}

// postpone counts an admitted request from now, since that is when it leaves.
func (p *pacer) postpone(admitted, now time.Time) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if i := slices.IndexFunc(p.all.recent, admitted.Equal); i >= 0 {
		p.all.recent = slices.Delete(p.all.recent, i, i+1)
	}
	p.all.count(now)
}

// pause holds back every worker.
func (p *pacer) pause(until time.Time) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if until.After(p.pausedUntil) {
		p.pausedUntil = until
	}
}

// backOff holds back every worker for longer each time, whichever request was turned away,
// and returns the wait. Refusals of requests that were in flight together count once.
func (p *pacer) backOff(now time.Time) time.Duration {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.pausedUntil.After(now) {
		p.refusals++
		p.pausedUntil = now.Add(doublingWait(p.refusals, longestPause))
	}
	return p.pausedUntil.Sub(now)
}

// served starts the pauses from the shortest again, unless the request was sent before the present one.
func (p *pacer) served(now time.Time) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.pausedUntil.After(now) {
		p.refusals = 0
	}
}

func (p *pacer) paused(now time.Time) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.pausedUntil.After(now)
}

// slowQueries keeps to the query endpoint's own limit from now on.
func (p *pacer) slowQueries() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.queries.limit, p.queries.span = queriesPerSecond, time.Second+20*time.Millisecond
}

// window allows limit requests in any span. A token bucket would either crawl
// or let twice the limit through. A zero limit allows everything.
type window struct {
	limit  int
	span   time.Duration
	recent []time.Time
}

func (w *window) wait(now time.Time) time.Duration {
	if w.limit == 0 || len(w.recent) < w.limit {
		return 0
	}
	return w.recent[0].Add(w.span).Sub(now)
}

func (w *window) count(now time.Time) {
	if w.limit == 0 {
		return
	}
	w.recent = append(w.recent, now)
	w.recent = w.recent[max(0, len(w.recent)-w.limit):]
}
