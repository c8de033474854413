package rows

import (
	"context"
	"errors"
	"strconv"
	"sync"
	"time"

	"github.com/hashicorp/terraform-plugin-log/tflog"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
)

const logInterval = 10 * time.Second

var errNoProgress = errors.New("no row could be written for minutes, so the rest were not tried")

// progress logs how far an apply has come, since a provider cannot print through Terraform. It is safe for concurrent use.
type progress struct {
	client *notion.Client
	stop   context.CancelCauseFunc
	total  int

	mu                      sync.Mutex
	done, failed            int
	began, logged, advanced time.Time
}

// newProgress returns a context that also ends when Notion takes nothing any more. Otherwise each of thousands of rows would wait out its own retries.
func newProgress(ctx context.Context, client *notion.Client, total int) (*progress, context.Context) {
	ctx, stop := context.WithCancelCause(ctx)
	now := client.Clock().Now()
	return &progress{client: client, stop: stop, total: total, began: now, logged: now, advanced: now}, ctx
}

func (p *progress) note(ctx context.Context, failed bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := p.client.Clock().Now()
	if failed {
		p.failed++
	} else {
		p.done, p.advanced = p.done+1, now
	}
	// One row may use up its time while others are fine, and so it takes a round of them.
	if p.failed >= workers && now.Sub(p.advanced) >= max(p.client.RetryTimeout()/2, time.Minute) {
		p.stop(errNoProgress)
	}
	if tried := p.done + p.failed; now.Sub(p.logged) >= logInterval || tried == p.total {
		left := now.Sub(p.began) / time.Duration(tried) * time.Duration(p.total-tried)
		tflog.Info(ctx, "Writing rows", map[string]any{"done": p.done, "failed": p.failed, "total": p.total, "time_left": left.Round(time.Second).String()})
		p.logged = now
	}
}

// end returns an error if the work was cut short.
func (p *progress) end(ctx context.Context, subject string) (problems problem.List) {
	cause := context.Cause(ctx)
	p.stop(nil)
	if cause == nil {
		return nil
	}
	if !errors.Is(cause, errNoProgress) {
		cause = errors.New("it was interrupted")
	}
	problems.Fail(atResource, subject+": the apply stopped after "+count(p.done, "row")+" of "+strconv.Itoa(p.total), cause.Error()+". "+applyAgain)
	return problems
}

const applyAgain = "What was written stays. Apply again to go on: rows are found by their keys, and none is made twice."
