package creation

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/hashicorp/terraform-plugin-log/tflog"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// untilVisible is how long after a create queries are sure to show its row.
const untilVisible = LongestLag + ClockSlack

func (cr *Creator) earlierRuns(parent notion.ID) map[string]entry {
	entries, _ := cr.earlier.Get(parent, func() (map[string]entry, error) { return cr.journal.read(parent), nil })
	return entries
}

// Recent says what an earlier run has only just created with this key. If that run was killed, the pages are in no
// state. For a create that it never got an answer to, Recent waits until a new query would show it, and reports that.
func (cr *Creator) Recent(ctx context.Context, parent notion.ID, key string) (made []notion.ID, waited bool, _ error) {
	var caughtUp time.Time
	digest := property.DigestOf(key)
	for _, create := range cr.earlierRuns(parent) {
		switch {
		case create.key != digest || create.visibleAt.Before(cr.began):
		case create.id != "":
			made = append(made, create.id)
		case create.visibleAt.After(caughtUp):
			caughtUp = create.visibleAt
		}
	}
	return made, !caughtUp.IsZero(), cr.awaitQueries(ctx, caughtUp)
}

// Stragglers is for a run that takes over these rows of a table. If one was made just before it began, by a run that
// left no journal here, queries may not show the rest of that run's rows yet. It then waits, and returns the newest rows.
func (cr *Creator) Stragglers(ctx context.Context, table notion.ID, taken []*workspace.Page) ([]*workspace.Page, error) {
	client := cr.workspace.Client
	since := client.ServerTime().Add(cr.began.Sub(client.Clock().Now()) - untilVisible).Truncate(time.Minute)
	taken = slices.DeleteFunc(slices.Clone(taken), func(page *workspace.Page) bool { return page.CreatedTime.Before(since) })
	if len(taken) == 0 || slices.ContainsFunc(taken, func(page *workspace.Page) bool { return cr.inJournal(table, page.ID) }) {
		return nil, nil
	}
	me, err := cr.workspace.Me(ctx)
	if err != nil || !slices.ContainsFunc(taken, func(page *workspace.Page) bool { return slices.Contains(me.Authors(), page.CreatedBy.ID) }) {
		return nil, err
	}
	if err := cr.awaitQueries(ctx, cr.began.Add(untilVisible)); err != nil {
		return nil, err
	}
	return cr.workspace.Query(ctx, table, notion.CreatedSince(since))
}

func (cr *Creator) inJournal(parent, id notion.ID) bool {
	for _, create := range cr.earlierRuns(parent) {
		if create.id == id {
			return true
		}
	}
	return false
}

func (cr *Creator) awaitQueries(ctx context.Context, caughtUp time.Time) error {
	clock := cr.workspace.Client.Clock()
	if wait := caughtUp.Sub(clock.Now()); wait > 0 {
		tflog.Info(ctx, "Waiting for queries to show what an unfinished run may have created", map[string]any{"wait": wait.String()})
		if err := clock.Sleep(ctx, wait); err != nil {
			return fmt.Errorf("interrupted while waiting for Notion: %w", err)
		}
	}
	return nil
}
