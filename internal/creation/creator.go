// Package creation makes a page or a database exactly once, though Notion has no idempotency key.
package creation

import (
	"sync"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Creator sends the creates of a run, and is safe for concurrent use.
type Creator struct {
	workspace *workspace.Workspace
	claims    *claims.Pages
	journal   journal
	began     time.Time

	earlier  workspace.Once[notion.ID, map[string]entry]
	existing workspace.Once[notion.ID, map[notion.ID]bool]
	twins    sync.Map // title to *twins
}

// New returns the Creator for one run. It keeps its journal in journalDir, unless that is empty.
func New(w *workspace.Workspace, held *claims.Pages, journalDir string) *Creator {
	creator := &Creator{workspace: w, claims: held}
	if !w.Offline() {
		creator.journal, creator.began = journal{journalDir, w.Client.Clock()}, w.Client.Clock().Now()
	}
	return creator
}
