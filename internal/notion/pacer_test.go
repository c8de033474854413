package notion

import (
	"context"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

func (r *rig) start(workers *sync.WaitGroup, count int, operation func(context.Context) error) {
	for range count {
		workers.Go(func() {
			if err := operation(r.ctx); err != nil {
				r.Error(err)
			}
		})
	}
}

func TestThrottlingPausesAllWorkers(t *testing.T) {
	for _, status := range []int{429, 529} {
		withRig(t, Config{}, func(r *rig) {
			r.failNext(1, notionmock.Fault{Status: status, RetryAfter: 90})
			var workers sync.WaitGroup
			r.start(&workers, 1, r.read)
			synctest.Wait()
			for _, operation := range []func(context.Context) error{r.read, r.create, r.update} {
				r.start(&workers, 3, operation)
			}
			workers.Wait()
			if got := r.sent()[1:]; !slices.Equal(got, slices.Repeat([]time.Duration{90 * time.Second}, 10)) {
				r.Errorf("after a %d, requests arrived at %v", status, got)
			}
		})
	}
}

func TestShorterPauseDoesNotEndALongerOne(t *testing.T) {
	p, now := newPacer(0), time.Unix(0, 0)
	p.pause(now.Add(90 * time.Second))
	p.pause(now.Add(time.Second))
	if wait := p.admit(now, false); wait != 90*time.Second {
		t.Errorf("the wait is %s", wait)
	}
}

func TestCeilingMayBeSpentAtOnce(t *testing.T) {
	for ceiling, want := range map[int][]time.Duration{
		0:  make([]time.Duration, 25),
		10: slices.Concat(make([]time.Duration, 10), slices.Repeat([]time.Duration{time.Minute}, 10), slices.Repeat([]time.Duration{2 * time.Minute}, 5)),
	} {
		withRig(t, Config{RequestsPerMinute: ceiling}, func(r *rig) {
			var workers sync.WaitGroup
			r.start(&workers, 25, r.read)
			workers.Wait()
			if got := r.sent(); !slices.Equal(got, want) {
				r.Errorf("with a ceiling of %d, requests arrived at %v", ceiling, got)
			}
		})
	}
}

func TestCeilingHoldsWhenAWriteWaitsForItsRead(t *testing.T) {
	const ceiling = 3
	withRig(t, Config{RequestsPerMinute: ceiling}, func(r *rig) {
		for range 6 {
			_, err := r.UpdatePage(r.ctx, r.page, func(ctx context.Context, _ bool) (PageWrite, error) { return lockWrite, r.read(ctx) })
			r.must(err)
		}
		sent := r.sent()
		for i := ceiling; i < len(sent); i++ {
			if sent[i]-sent[i-ceiling] < time.Minute {
				r.Fatalf("over %d requests in a minute: %v", ceiling, sent)
			}
		}
	})
}

func TestQueriesSlowDownOnceNotionAsks(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		r.failNext(1, notionmock.Fault{Status: 429, RetryAfter: 1})
		for range 4 {
			if _, err := r.Scan(r.page, Query{}).Next(r.ctx); !IsNotFound(err) {
				r.Fatal(err)
			}
		}
		for range 4 {
			r.must(r.read(r.ctx))
		}
		if sent := r.sent()[1:]; sent[2] != sent[0] || sent[3]-sent[0] < time.Second || sent[7] != sent[3] {
			r.Errorf("four queries and four reads arrived at %v", sent)
		}
	})
}

func TestPausesGrowWhenNotionNamesNoWait(t *testing.T) {
	for _, status := range []int{429, 529} {
		withRig(t, Config{}, func(r *rig) {
			r.failNext(11, notionmock.Fault{Status: status})
			r.must(r.create(r.ctx))
			r.failNext(1, notionmock.Fault{Status: status})
			r.must(r.read(r.ctx))
			sent, longest := r.sent(), map[time.Duration]bool{}
			for i, ceiling := 1, 500*time.Millisecond; i <= 11; i, ceiling = i+1, min(2*ceiling, time.Minute) {
				wait := sent[i] - sent[i-1]
				if wait < ceiling/2 || wait > ceiling {
					r.Errorf("wait %d is %s, want %s to %s", i, wait, ceiling/2, ceiling)
				}
				if ceiling == time.Minute {
					longest[wait] = true
				}
			}
			if len(longest) < 2 || sent[13]-sent[12] > 500*time.Millisecond {
				r.Errorf("want jitter, and a short wait after a success: %v", sent)
			}
		})
	}
}

func TestRefusalsInFlightTogetherCountOnce(t *testing.T) {
	p, now := newPacer(0), time.Unix(0, 0)
	first := p.backOff(now)
	p.served(now)
	if again := p.backOff(now); again != first {
		t.Errorf("the pause of %s became %s", first, again)
	}
	if next := p.backOff(now.Add(first)); next < 500*time.Millisecond || next > time.Second {
		t.Errorf("the second pause is %s", next)
	}
}
