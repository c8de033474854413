package notion

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/url"
	"time"

	"github.com/hashicorp/terraform-plugin-log/tflog"
)

// A service that has never answered is more likely misconfigured than down.
const triesBeforeFirstAnswer = 3

// ErrNothingToSend is returned by a request's builder to call the request off.
var ErrNothingToSend = errors.New("nothing to send")

type request struct {
	method string
	path   string // below /v1, already escaped
	query  url.Values
	body   any
	// build replaces body. It runs right before each attempt, after any wait,
	// and is told whether an earlier attempt may have been saved.
	build func(ctx context.Context, maybeSaved bool) (any, error)
	// lighten returns a body that asks for less, after an attempt has timed out.
	lighten func() any
	// form replaces body, and is opened anew for each attempt.
	form func() (body io.Reader, contentType string, length int64)
	// creates marks a request that is harmful to repeat.
	creates bool
	// isQuery marks a request that counts against the query endpoint's limit.
	isQuery bool
}

// Guard runs right before each attempt at a write, after any wait. An error calls the write off.
type Guard func(context.Context) error

func (g Guard) before(body any) func(context.Context, bool) (any, error) {
	return func(ctx context.Context, _ bool) (any, error) { return body, g(ctx) }
}

// do sends the request until it succeeds, fails for good or runs out of time.
func (c *Client) do(ctx context.Context, r request, reply any) error {
	deadline := c.config.Clock.Now().Add(c.config.RetryTimeout)
	var last error
	maybeSaved := false
	for failures := 0; ; {
		admitted, err := c.awaitTurn(ctx, r, deadline, last)
		if err != nil {
			return err
		}
		if r.build != nil {
			body, err := r.build(ctx, maybeSaved)
			if err != nil {
				return err
			}
			now := c.config.Clock.Now()
			if ctx.Err() != nil || c.pacer.paused(now) {
				continue
			}
			// The builder's own reads may have waited into the next window.
			c.pacer.postpone(admitted, now)
			r.body = body
		}
		if last = c.exchange(ctx, r, reply); last == nil {
			c.pacer.served(c.config.Clock.Now())
			return nil
		}
		failures++
		maybeSaved = maybeSaved || OutcomeUnknown(last) || IsConflict(last)
		if r.lighten != nil && timedOut(last) {
			r.body = r.lighten()
		}

		var answer *Error
		switch {
		case errors.As(last, &answer) && answer.throttled():
			c.throttle(r, answer)
		case ctx.Err() != nil && answer == nil:
			return fmt.Errorf("interrupted (%w): %w", ctx.Err(), last)
		case ctx.Err() == nil && c.mayRepeat(r, last, failures):
			wait := Backoff(failures)
			if answer != nil {
				wait = max(wait, answer.retryAfter)
			}
			if err := c.wait(ctx, r, wait, deadline, last); err != nil {
				return err
			}
		default:
			return last
		}
	}
}

func (c *Client) throttle(r request, answer *Error) {
	now, wait := c.config.Clock.Now(), answer.retryAfter
	if wait == 0 {
		wait = c.pacer.backOff(now)
	}
	c.pacer.pause(now.Add(wait))
	if r.isQuery && wait <= time.Second {
		c.pacer.slowQueries()
	}
}

func (c *Client) mayRepeat(r request, err error, failures int) bool {
	var failure *transportError
	if errors.As(err, &failure) {
		if failure.permanent {
			return false
		}
		if failure.unsent {
			return c.answered.Load() || failures < triesBeforeFirstAnswer
		}
	}
	return !r.creates && (OutcomeUnknown(err) || IsConflict(err))
}

func (c *Client) awaitTurn(ctx context.Context, r request, deadline time.Time, cause error) (admitted time.Time, err error) {
	for {
		if err := ctx.Err(); err != nil {
			return admitted, fmt.Errorf("interrupted: %w", err)
		}
		now := c.config.Clock.Now()
		wait := c.pacer.admit(now, r.isQuery)
		if wait == 0 {
			return now, nil
		}
		if cause == nil {
			cause = errors.New("the rate limit is used up")
		}
		if err := c.wait(ctx, r, wait, deadline, cause); err != nil {
			return admitted, err
		}
	}
}

func (c *Client) wait(ctx context.Context, r request, d time.Duration, deadline time.Time, cause error) error {
	if c.config.Clock.Now().Add(d).After(deadline) {
		return fmt.Errorf("waiting another %s would pass retry_timeout (%s). Try again later, or raise retry_timeout in the provider block. The last failure: %w",
			d.Round(time.Second), c.config.RetryTimeout, cause)
	}
	tflog.Info(ctx, "Waiting before the next request to Notion", map[string]any{
		"method": r.method, "path": r.path, "wait": d.String(), "cause": cause.Error(),
	})
	if err := c.config.Clock.Sleep(ctx, d); err != nil {
		return fmt.Errorf("interrupted while waiting for Notion: %w", err)
	}
	return nil
}

// Backoff returns the wait after so many failures: doubling up to 16 s, with jitter.
func Backoff(failures int) time.Duration { return doublingWait(failures, 16*time.Second) }

func doublingWait(failures int, most time.Duration) time.Duration {
	ceiling := min(500*time.Millisecond<<min(max(failures-1, 0), 16), most)
	return ceiling/2 + rand.N(ceiling/2)
}
