package notion

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-log/tflogtest"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

var passingFaults = map[string]notionmock.Fault{
	"409":     {Status: 409},
	"500":     {Status: 500},
	"502":     {Status: 502},
	"503":     {Status: 503},
	"504":     {Status: 504},
	"dropped": {Transport: notionmock.DropConnection},
	"stalled": {Transport: notionmock.Stall},
	"cut off": {Transport: notionmock.CutOffReply},
	"gateway": {Transport: notionmock.HTMLPage},
}

func TestHarmlessRequestsAreRepeated(t *testing.T) {
	for name, fault := range passingFaults {
		t.Run(name, func(t *testing.T) {
			withRig(t, Config{}, func(r *rig) {
				move := func(ctx context.Context) error {
					child, err := r.mock.Colleague(http.MethodPost, "/v1/pages", `{"parent":{"workspace":true},"properties":{}}`)
					var page Page
					r.must(errors.Join(err, json.Unmarshal(child, &page)))
					_, err = r.MovePage(ctx, page.ID, Parent{PageID: r.page}, unguarded)
					return err
				}
				replaceBody := func(ctx context.Context) error {
					_, err := r.ReplaceBody(ctx, r.page, func(context.Context) (string, error) { return "Words", nil })
					return err
				}
				restore := func(ctx context.Context) error {
					_, err := r.mock.Colleague(http.MethodPatch, "/v1/pages/"+string(r.page), `{"in_trash":true}`)
					r.must(err)
					_, err = r.SetPageInTrash(ctx, r.page, false)
					return err
				}
				fault.Saved = true
				for i, operation := range []func(context.Context) error{r.read, r.update, replaceBody, move, restore} {
					r.failNext(2, fault)
					r.must(operation(r.ctx))
					r.wantSent(3 * (i + 1))
				}
			})
		})
	}
}

func TestCreateIsNeverRepeatedInDoubt(t *testing.T) {
	for name, fault := range passingFaults {
		t.Run(name, func(t *testing.T) {
			withRig(t, Config{}, func(r *rig) {
				fault.Saved = true
				r.failNext(1, fault)
				err := r.create(r.ctx)
				r.wantSent(1)
				if conflict := name == "409"; IsConflict(err) != conflict || OutcomeUnknown(err) == conflict || CommittedID(err) != "" {
					r.Errorf("conflict %t, unknown %t, committed %q: %v", IsConflict(err), OutcomeUnknown(err), CommittedID(err), err)
				}
			})
		})
	}
}

func TestFailedCreateNamesWhatItMade(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		r.failNext(1, notionmock.Fault{Status: 503, Saved: true, NameCommitted: true})
		made := CommittedID(r.create(r.ctx))
		children, err := r.Children(r.ctx, r.page)
		r.must(err)
		if len(children) != 1 || children[0].ID != made {
			r.Errorf("the error names %q, and the page holds %+v", made, children)
		}
	})
}

func TestCreateIsRepeatedWhenItWasTurnedAwayUnread(t *testing.T) {
	for _, fault := range []notionmock.Fault{{Status: 429}, {Status: 529}, {Status: 429, Transport: notionmock.HTMLPage, RetryAfter: 5}} {
		withRig(t, Config{}, func(r *rig) {
			r.failNext(1, fault)
			r.must(r.create(r.ctx))
			r.wantSent(2)
			if wait := r.sent()[1]; wait == 0 || wait < time.Duration(fault.RetryAfter)*time.Second {
				r.Errorf("%+v: waited %s", fault, wait)
			}
		})
	}
}

func TestWaitsGrowWithJitter(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		r.failNext(12, notionmock.Fault{Status: 500})
		r.must(r.read(r.ctx))
		sent, longest := r.sent(), map[time.Duration]bool{}
		for i, ceiling := 1, 500*time.Millisecond; i < len(sent); i, ceiling = i+1, min(2*ceiling, 16*time.Second) {
			wait := sent[i] - sent[i-1]
			if wait < ceiling/2 || wait > ceiling {
				r.Errorf("wait %d is %s, want %s to %s", i, wait, ceiling/2, ceiling)
			}
			if ceiling == 16*time.Second {
				longest[wait] = true
			}
		}
		if len(longest) < 2 {
			r.Errorf("the longest waits have no jitter: %v", longest)
		}
	})
}

func TestRetryAfterIsObeyedInEveryForm(t *testing.T) {
	for name, c := range map[string]struct {
		status       int
		header, body string
	}{
		"seconds":      {429, "90", ""},
		"date":         {429, "Sat, 01 Jan 2000 00:01:30 GMT", ""},
		"body":         {529, "", `{"object":"error","code":"service_overload","additional_data":{"retry_after":"90"}}`},
		"beside a 503": {503, "90", ""},
	} {
		t.Run(name, func(t *testing.T) {
			withRig(t, Config{}, func(r *rig) {
				r.handler = func(w http.ResponseWriter, request *http.Request) {
					if len(r.sent()) > 1 {
						r.mock.ServeHTTP(w, request)
						return
					}
					w.Header().Set("Retry-After", c.header)
					w.WriteHeader(c.status)
					_, _ = w.Write([]byte(c.body))
				}
				r.must(r.read(r.ctx))
				if got := r.sent(); !slices.Equal(got, []time.Duration{0, 90 * time.Second}) {
					r.Errorf("requests arrived at %v", got)
				}
			})
		})
	}
}

func TestWaitsAreLogged(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		r.failNext(1, notionmock.Fault{Status: 429, RetryAfter: 90})
		r.must(r.read(r.ctx))
		entries, err := tflogtest.MultilineJSONDecode(strings.NewReader(r.log.String()))
		r.must(err)
		if !slices.ContainsFunc(entries, func(entry map[string]any) bool {
			cause, _ := entry["cause"].(string)
			return entry["@level"] == "info" && entry["wait"] == "1m30s" && strings.Contains(cause, "rate_limited")
		}) {
			r.Errorf("the wait is not in the log: %v", entries)
		}
	})
}

func TestRetryTimeoutEndsWithAClearError(t *testing.T) {
	for cause, fault := range map[string]notionmock.Fault{"503 service_unavailable": {Status: 503}, "429 rate_limited": {Status: 429, RetryAfter: 50}} {
		withRig(t, Config{RetryTimeout: 2 * time.Minute}, func(r *rig) {
			r.failNext(1000, fault)
			r.wantError(r.read(r.ctx), "retry_timeout (2m0s)", "raise retry_timeout", cause, "request ID")
			if r.elapsed() > 2*time.Minute || r.elapsed() < 100*time.Second {
				r.Errorf("%s: gave up after %s", cause, r.elapsed())
			}
		})
	}
}

func TestInterruptStopsWaitsAndReadsAtOnce(t *testing.T) {
	const after = 100 * time.Millisecond
	for name, fault := range map[string]notionmock.Fault{
		"pause": {Status: 429, RetryAfter: 90}, "backoff": {Status: 500}, "read in flight": {Transport: notionmock.Stall},
	} {
		t.Run(name, func(t *testing.T) {
			withRig(t, Config{}, func(r *rig) {
				r.failNext(1, fault)
				if err := r.read(r.interruptAfter(after)); !errors.Is(err, context.Canceled) || r.elapsed() != after {
					r.Errorf("after %s: %v", r.elapsed(), err)
				}
				r.wantSent(1)
			})
		})
	}
}

func TestInterruptLetsAWriteInFlightFinish(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		r.handler = func(w http.ResponseWriter, request *http.Request) {
			time.Sleep(5 * time.Second)
			r.mock.ServeHTTP(w, request)
		}
		r.must(r.create(r.interruptAfter(time.Second)))
		r.must(r.update(r.interruptAfter(time.Second)))
	})
}

func TestInterruptedWriteThatStallsHasAnUnknownOutcome(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		r.failNext(1, notionmock.Fault{Transport: notionmock.Stall})
		if err := r.create(r.interruptAfter(time.Second)); !OutcomeUnknown(err) || r.elapsed() != time.Second+interruptGrace {
			r.Errorf("after %s: %v", r.elapsed(), err)
		}
	})
}

func TestNoWriteStartsAfterAnInterrupt(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		ctx, cancel := context.WithCancel(r.ctx)
		defer cancel()
		_, updateErr := r.UpdatePage(ctx, r.page, func(context.Context, bool) (PageWrite, error) {
			cancel()
			return lockWrite, nil
		})
		for _, err := range []error{updateErr, r.create(ctx)} {
			if !errors.Is(err, context.Canceled) || OutcomeUnknown(err) {
				r.Errorf("got %v", err)
			}
		}
		r.wantSent(0)
	})
}

func TestUnreachableService(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		r.down.Store(true)
		err := r.create(r.ctx)
		r.wantError(err, "could not connect to http://127.0.0.1:1", "base_url")
		if OutcomeUnknown(err) || r.dials.Load() != triesBeforeFirstAnswer {
			r.Errorf("after %d tries: %v", r.dials.Load(), err)
		}

		// Once it has answered, it is worth waiting for, even with a create.
		r.down.Store(false)
		r.must(r.read(r.ctx))
		r.down.Store(true)
		time.AfterFunc(5*time.Minute, func() { r.down.Store(false) })
		r.must(r.create(r.ctx))
		r.wantSent(2)
	})
}

func TestUpdateIsBuiltAgainAfterEachWait(t *testing.T) {
	for name, c := range map[string]struct {
		fault      notionmock.Fault
		maybeSaved bool
	}{
		"429":     {notionmock.Fault{Status: 429, RetryAfter: 90}, false},
		"409":     {notionmock.Fault{Status: 409}, true},
		"dropped": {notionmock.Fault{Transport: notionmock.DropConnection}, true},
	} {
		t.Run(name, func(t *testing.T) {
			withRig(t, Config{}, func(r *rig) {
				r.failNext(1, c.fault)
				var built []time.Duration
				var doubts []bool
				page, err := r.UpdatePage(r.ctx, r.page, func(_ context.Context, maybeSaved bool) (PageWrite, error) {
					if built, doubts = append(built, r.elapsed()), append(doubts, maybeSaved); len(built) == 1 {
						return PageWrite{IsLocked: []byte("false")}, nil
					}
					return lockWrite, nil
				})
				r.must(err)
				if !page.IsLocked || !slices.Equal(built, r.sent()) || !slices.Equal(doubts, []bool{false, c.maybeSaved}) {
					r.Errorf("locked %t; built at %v with doubts %v; sent at %v", page.IsLocked, built, doubts, r.sent())
				}
			})
		})
	}
}

func TestUpdateBuiltAsAPauseBeginsIsBuiltAgain(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		var built []time.Duration
		_, err := r.UpdatePage(r.ctx, r.page, func(context.Context, bool) (PageWrite, error) {
			if built = append(built, r.elapsed()); len(built) == 1 {
				r.pacer.pause(time.Now().Add(time.Minute))
			}
			return lockWrite, nil
		})
		r.must(err)
		if !slices.Equal(built, []time.Duration{0, time.Minute}) || !slices.Equal(r.sent(), built[1:]) {
			r.Errorf("built at %v, sent at %v", built, r.sent())
		}
	})
}

func TestBuilderCanCallAWriteOff(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		if _, err := r.UpdatePage(r.ctx, r.page, func(context.Context, bool) (PageWrite, error) { return PageWrite{}, nil }); !errors.Is(err, ErrNothingToSend) {
			r.Errorf("an empty write: %v", err)
		}
		edited := errors.New("edited since the plan")
		if _, err := r.ReplaceBody(r.ctx, r.page, func(context.Context) (string, error) { return "Words", edited }); !errors.Is(err, edited) {
			r.Errorf("a failed check: %v", err)
		}
		r.wantSent(0)
	})
}

func unguarded(context.Context) error { return nil }
