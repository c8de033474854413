// Package creation makes a page or a database exactly once, though Notion has no idempotency key.
package creation

import (
	"sync"

	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Creator sends the creates of a run, and is safe for concurrent use.
type Creator struct {
	workspace *workspace.Workspace
	claims    *claims.Pages

	existing workspace.Once[notion.ID, map[notion.ID]bool]
	twins    sync.Map // title to *twins
}

// New returns the Creator for one run.
func New(w *workspace.Workspace, held *claims.Pages) *Creator {
	return &Creator{workspace: w, claims: held}
}
