package workspace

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
)

const (
	// longestLag is the longest that anyone reports a query taking to show a new row.
	longestLag = 45 * time.Second
	// lastLookTime is how long an interrupted run may spend finding what it made.
	lastLookTime = 3 * time.Second
	// Notion's rate limit keeps a minute's new rows within this many query pages.
	existingPages = 3
)

// creation is a create that must happen exactly once. Notion has no idempotency key.
type creation struct {
	noun   string
	parent notion.Parent
	title  string
	// detail counts what matches checks. Of two creations that match an object, the more detailed made it.
	detail int

	send func(context.Context) (notion.ID, error)
	// look lists the objects with this title under the parent, made in that minute or later.
	look    func(ctx context.Context, since time.Time) ([]candidate, error)
	matches func(candidate) bool
}

// candidate may be the result of a create whose answer was lost.
type candidate struct {
	id, creator notion.ID
	page        *view
}

// twins are the creations that could be taken for each other. A look waits for
// those in flight, so that it never claims an object whose answer is on its way.
type twins struct {
	inFlight sync.RWMutex

	mu       sync.Mutex
	doubtful []*creation
	// lastDoubt holds for all, since twins claim each other's objects.
	lastDoubt time.Time
}

// createOnce sends a create again only when sure that no earlier one was saved.
func (w *Workspace) createOnce(ctx context.Context, c *creation) (notion.ID, error) {
	if _, err := w.existingUnder(ctx, c.parent); err != nil {
		return "", err
	}
	found, _ := w.twins.LoadOrStore([3]string{c.noun, string(c.parent.ID()), c.title}, new(twins))
	group, clock := found.(*twins), w.client.Clock()
	deadline, since := clock.Now().Add(w.client.RetryTimeout()), w.client.ServerTime().Add(-clockSlack)
	for failures := 1; ; failures++ {
		id, failure := w.sendOnce(ctx, c, group)
		if id != "" {
			return id, nil
		}
		if !notion.OutcomeUnknown(failure) && !notion.IsConflict(failure) {
			return "", failure
		}
		id, err := w.settle(ctx, c, group, since, deadline, failure, failures)
		if id != "" {
			return id, nil
		}
		if err != nil && notion.IsConflict(failure) {
			return "", fmt.Errorf("%w\n\nIt was not sent again: %w", failure, err)
		}
		if err != nil {
			return "", fmt.Errorf("it is not known whether Notion saved the %[1]s, so it was not sent again: %[2]w.\n\n"+
				"Look in %[3]s. If the %[1]s is there, bring it under management with: terraform import ADDRESS LINK\nIf it is not, apply again.\n\nThe failure: %[4]w",
				c.noun, err, c.where(), failure)
		}
	}
}

func (c *creation) where() string {
	if c.parent.Workspace {
		return "the workspace"
	}
	if c.parent.DatabaseID != "" {
		return c.parent.DatabaseID.URL()
	}
	return c.parent.ID().URL()
}

func (w *Workspace) sendOnce(ctx context.Context, c *creation, group *twins) (notion.ID, error) {
	group.inFlight.RLock()
	defer group.inFlight.RUnlock()
	id, err := c.send(ctx)
	if err != nil {
		id = notion.CommittedID(err)
	}
	group.mu.Lock()
	defer group.mu.Unlock()
	switch {
	case id != "":
		w.owners.noteMade(id)
	case notion.OutcomeUnknown(err):
		group.doubtful, group.lastDoubt = append(group.doubtful, c), w.client.Clock().Now()
	case notion.IsConflict(err):
		group.doubtful = append(group.doubtful, c)
	case err == nil:
		err = errors.New("the reply names no ID. Check base_url")
	}
	return id, err
}

// settle returns what the failed create made, or neither ID nor error if it made nothing.
// A conflict is documented as unsaved, so it gets one look and not the whole wait.
func (w *Workspace) settle(ctx context.Context, c *creation, group *twins, since, deadline time.Time, failure error, failures int) (notion.ID, error) {
	defer group.release(c)
	clock := w.client.Clock()
	for looks := 0; ; looks++ {
		wait := notion.Backoff(failures + looks)
		if !notion.IsConflict(failure) {
			wait = min(wait, max(group.absentAt().Sub(clock.Now()), time.Second))
		}
		if clock.Now().Add(wait).After(deadline) {
			return "", fmt.Errorf("retry_timeout (%s) ran out", w.client.RetryTimeout())
		}
		tflog.Info(ctx, "Waiting to see whether a failed create was saved", map[string]any{"wait": wait.String(), "cause": failure.Error()})
		if clock.Sleep(ctx, wait) != nil {
			lastCtx, cancel := context.WithTimeout(context.WithoutCancel(ctx), lastLookTime)
			id, _ := w.claimResult(lastCtx, c, group, since)
			cancel()
			return id, errors.New("the run was interrupted")
		}
		if notion.IsConflict(failure) && c.parent.Workspace {
			return "", nil
		}
		began := clock.Now()
		id, err := w.claimResult(ctx, c, group, since)
		if id != "" || err != nil || notion.IsConflict(failure) || !began.Before(group.absentAt()) {
			return id, err
		}
	}
}

func (t *twins) absentAt() time.Time {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.lastDoubt.Add(longestLag + time.Second)
}

func (t *twins) release(c *creation) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.doubtful = slices.DeleteFunc(t.doubtful, func(other *creation) bool { return other == c })
}

// claimResult takes a new object that nothing else accounts for.
func (w *Workspace) claimResult(ctx context.Context, c *creation, group *twins, since time.Time) (notion.ID, error) {
	me, err := w.Me(ctx)
	if err != nil {
		return "", err
	}
	group.inFlight.Lock()
	defer group.inFlight.Unlock()
	found, err := c.look(ctx, since)
	if err != nil {
		return "", err
	}
	found = slices.DeleteFunc(found, func(f candidate) bool {
		return (f.creator != "" && f.creator != me.ID) || w.accountedFor(c.parent, f.id)
	})

	group.mu.Lock()
	doubtful := slices.Clone(group.doubtful)
	group.mu.Unlock()
	unexplained := len(found) > len(doubtful)
	for _, f := range found {
		makers := slices.DeleteFunc(slices.Clone(doubtful), func(other *creation) bool { return !other.matches(f) })
		unexplained = unexplained || len(makers) == 0
		if !unexplained && slices.Contains(makers, c) && !slices.ContainsFunc(makers, func(other *creation) bool { return other.detail > c.detail }) {
			w.owners.noteMade(f.id)
			group.release(c)
			return f.id, nil
		}
	}
	if !unexplained {
		return "", nil
	}
	var links []string
	for _, f := range found {
		links = append(links, f.id.URL())
	}
	return "", fmt.Errorf("any of these might be it: %s ", strings.Join(links, " "))
}

// accountedFor reports an object that was there before this run, or that a resource holds.
func (w *Workspace) accountedFor(parent notion.Parent, id notion.ID) bool {
	existing, _ := w.existing.get(parent.ID(), func() (map[notion.ID]bool, error) { return nil, nil })
	return existing[id] || w.owners.holds(id) || w.owners.heldAtPlan(id)
}

// existingUnder notes, before the run's first create there, what was made in
// the same minute. Creation times are too coarse to tell those apart later.
func (w *Workspace) existingUnder(ctx context.Context, parent notion.Parent) (map[notion.ID]bool, error) {
	return w.existing.get(parent.ID(), func() (map[notion.ID]bool, error) {
		existing := map[notion.ID]bool{}
		switch {
		case parent.DataSourceID != "":
			scan := w.client.Scan(parent.DataSourceID, notion.Query{
				Filter: notion.CreatedSince(w.client.ServerTime().Add(-clockSlack)),
				Sorts:  []byte(`[{"timestamp":"created_time","direction":"descending"}]`),
			})
			for i := 0; i < existingPages && !scan.Done(); i++ {
				rows, err := scan.Next(ctx)
				if err != nil && !errors.Is(err, notion.ErrResultCap) {
					return nil, err
				}
				for _, row := range rows {
					existing[row.ID] = true
				}
			}
		case parent.PageID != "" && !w.owners.made(parent.PageID):
			blocks, err := w.client.Children(ctx, parent.PageID)
			if err != nil {
				return nil, err
			}
			for _, block := range blocks {
				existing[block.ID] = true
			}
		}
		return existing, nil
	})
}
