// Package creation makes a page or a database exactly once, though Notion has no idempotency key.
package creation

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/hashicorp/terraform-plugin-log/tflog"

	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Creator sends the creates of a run, and is safe for concurrent use.
type Creator struct {
	workspace *workspace.Workspace
	claims    *claims.Pages
	journal   journal

	earlier  workspace.Once[notion.ID, map[string]entry]
	existing workspace.Once[notion.ID, map[notion.ID]bool]
	twins    sync.Map // title to *twins
}

// New returns the Creator for one run. It keeps its journal in journalDir, unless that is empty.
func New(w *workspace.Workspace, held *claims.Pages, journalDir string) *Creator {
	creator := &Creator{workspace: w, claims: held}
	if !w.Offline() {
		creator.journal = journal{journalDir, w.Client.Clock()}
	}
	return creator
}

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
		case create.key != digest:
		case create.id != "":
			made = append(made, create.id)
		case create.visibleAt.After(caughtUp):
			caughtUp = create.visibleAt
		}
	}
	clock := cr.workspace.Client.Clock()
	if wait := caughtUp.Sub(clock.Now()); wait > 0 {
		tflog.Info(ctx, "Waiting for queries to show what an unfinished run may have created", map[string]any{"wait": wait.String()})
		if err := clock.Sleep(ctx, wait); err != nil {
			return nil, false, fmt.Errorf("interrupted while waiting for Notion: %w", err)
		}
	}
	return made, !caughtUp.IsZero(), nil
}
