package creation

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/hashicorp/terraform-plugin-log/tflog"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

const (
	// LongestLag is the longest that anyone reports a query taking to show a new row.
	LongestLag = 45 * time.Second
	// LastLookTime is how long an interrupted run may spend finding what it made.
	LastLookTime = 3 * time.Second
)

// Request is a create that must happen exactly once. Notion has no idempotency key.
type Request struct {
	Noun   string
	Parent notion.Parent
	Title  string
	// Key is how a later run will look for the page, if it will.
	Key string
	// Detail counts what matches checks. Of two creations that match an object, the more detailed made it.
	Detail int

	Send func(context.Context) (notion.ID, error)
	// Look lists the objects with this title under the parent, made in that minute or later.
	Look    func(ctx context.Context, since time.Time) ([]Candidate, error)
	Matches func(Candidate) Match
}

// Match says whether an object holds what a request sent.
type Match int

// The matches. Loose is in a spelling that Notion may have given it.
const (
	NoMatch Match = iota
	Loose
	Exact
)

// Candidate may be the result of a create whose answer was lost.
type Candidate struct {
	ID, Creator notion.ID
	Page        *workspace.Page
	// Respelt is set, to its own title's gist, for a page whose title only resembles the one that was sent.
	Respelt string
}

// twins are the creations that could be taken for each other. A look waits for
// those in flight, so that it never claims an object whose answer is on its way.
type twins struct {
	inFlight sync.RWMutex

	mu       sync.Mutex
	doubtful []*Request
	// lastDoubt holds for all, since twins claim each other's objects.
	lastDoubt time.Time
}

// Once sends a create again only when sure that no earlier one was saved.
func (cr *Creator) Once(ctx context.Context, c *Request) (notion.ID, error) {
	if _, err := cr.existingUnder(ctx, c.Parent); err != nil {
		return "", err
	}
	found, _ := cr.twins.LoadOrStore([3]string{c.Noun, string(c.Parent.ID()), c.Title}, new(twins))
	group, clock := found.(*twins), cr.workspace.Client.Clock()
	deadline, since := clock.Now().Add(cr.workspace.Client.RetryTimeout()), cr.workspace.Client.ServerTime().Add(-ClockSlack)
	for failures := 1; ; failures++ {
		id, failure := cr.sendOnce(ctx, c, group)
		if id != "" {
			return id, nil
		}
		if !notion.MayBeSaved(failure) {
			return "", failure
		}
		id, err := cr.settle(ctx, c, group, since, deadline, failure, failures)
		if id != "" {
			return id, nil
		}
		if err != nil {
			return "", fmt.Errorf("it is not known whether Notion saved the %s, so it was not sent again: %w.\n\n%s\n\nThe failure: %w", c.Noun, err, c.wayOut(), failure)
		}
	}
}

func (c *Request) wayOut() string {
	if c.Key != "" {
		return fmt.Sprintf("Apply again. If the %s is there, it is found and not made twice.", c.Noun)
	}
	return fmt.Sprintf("Look in %s. If the %s is there, bring it under management with: terraform import ADDRESS LINK\nIf it is not, apply again.", c.where(), c.Noun)
}

func (c *Request) where() string {
	if c.Parent.Workspace {
		return "the workspace"
	}
	if c.Parent.DatabaseID != "" {
		return c.Parent.DatabaseID.URL()
	}
	return c.Parent.ID().URL()
}

func (cr *Creator) sendOnce(ctx context.Context, c *Request, group *twins) (notion.ID, error) {
	group.inFlight.RLock()
	defer group.inFlight.RUnlock()
	answered := cr.journal.begin(c.Parent.ID(), c.Key)
	id, err := c.Send(ctx)
	if err != nil {
		id = notion.CommittedID(err)
	}
	answered(id, err)
	group.mu.Lock()
	defer group.mu.Unlock()
	switch {
	case id != "":
		cr.claims.NoteMade(id)
	case notion.MayBeSaved(err):
		group.doubtful, group.lastDoubt = append(group.doubtful, c), cr.workspace.Client.Clock().Now()
	case err == nil:
		err = errors.New("the reply names no ID. Check base_url")
	}
	return id, err
}

// settle returns what the failed create made, or neither ID nor error if it made nothing.
func (cr *Creator) settle(ctx context.Context, c *Request, group *twins, since, deadline time.Time, failure error, failures int) (notion.ID, error) {
	defer group.release(c)
	clock := cr.workspace.Client.Clock()
	for looks := 0; ; looks++ {
		wait := min(notion.Backoff(failures+looks), max(group.absentAt().Sub(clock.Now()), time.Second))
		if clock.Now().Add(wait).After(deadline) {
			return "", fmt.Errorf("retry_timeout (%s) ran out", cr.workspace.Client.RetryTimeout())
		}
		tflog.Info(ctx, "Waiting to see whether a failed create was saved", map[string]any{"wait": wait.String(), "cause": failure.Error()})
		if clock.Sleep(ctx, wait) != nil {
			lastCtx, cancel := context.WithTimeout(context.WithoutCancel(ctx), LastLookTime)
			id, _ := cr.claimResult(lastCtx, c, group, since)
			cancel()
			return id, errors.New("the run was interrupted")
		}
		began := clock.Now()
		id, err := cr.claimResult(ctx, c, group, since)
		if id != "" || err != nil || !began.Before(group.absentAt()) {
			return id, err
		}
	}
}

func (t *twins) absentAt() time.Time {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.lastDoubt.Add(LongestLag + time.Second)
}

func (t *twins) release(c *Request) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.doubtful = slices.DeleteFunc(t.doubtful, func(other *Request) bool { return other == c })
}

// claimResult takes a new object that nothing else accounts for.
func (cr *Creator) claimResult(ctx context.Context, c *Request, group *twins, since time.Time) (notion.ID, error) {
	me, err := cr.workspace.Me(ctx)
	if err != nil {
		return "", err
	}
	group.inFlight.Lock()
	defer group.inFlight.Unlock()
	found, err := c.Look(ctx, since)
	if err != nil {
		return "", err
	}
	found = slices.DeleteFunc(found, func(f Candidate) bool {
		_, isAnothers := cr.twins.Load([3]string{c.Noun, string(c.Parent.ID()), f.Respelt})
		return (f.Creator != "" && !slices.Contains(me.Authors(), f.Creator)) || cr.AccountedFor(c.Parent, f.ID) ||
			(f.Respelt != "" && (isAnothers || c.Matches(f) == NoMatch))
	})

	group.mu.Lock()
	doubtful := slices.Clone(group.doubtful)
	group.mu.Unlock()
	unexplained := len(found) > len(doubtful)
	for _, f := range found {
		// Among several creates, what looks like one's spelling may be another's very words.
		needed := Exact
		if len(doubtful) == 1 {
			needed = Loose
		}
		makers := slices.DeleteFunc(slices.Clone(doubtful), func(other *Request) bool { return other.Matches(f) < needed })
		unexplained = unexplained || len(makers) == 0 || f.Respelt != ""
		if !unexplained && slices.Contains(makers, c) && !slices.ContainsFunc(makers, func(other *Request) bool { return other.Detail > c.Detail }) {
			cr.claims.NoteMade(f.ID)
			group.release(c)
			return f.ID, nil
		}
	}
	if !unexplained {
		return "", nil
	}
	var links []string
	for _, f := range found {
		links = append(links, f.ID.URL())
	}
	return "", fmt.Errorf("any of these might be it: %s ", strings.Join(links, " "))
}

// ClockSlack allows for Notion's servers disagreeing on the time.
const ClockSlack = 5 * time.Second

// TitleGist is the same for titles that Notion might turn into each other.
func TitleGist(title property.Value) string {
	var words strings.Builder
	for _, element := range title {
		for _, span := range element.(property.Text).Spans {
			words.WriteString(span.Text)
		}
	}
	return property.Letters(words.String())
}
