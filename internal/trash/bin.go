// Package trash knows Notion's Trash: what goes there with a page or a table, and what is kept out of it.
package trash

import (
	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Bin is the Trash as one run sees it.
type Bin struct {
	workspace *workspace.Workspace
	claims    *claims.Pages
}

// New returns the Bin for one run.
func New(w *workspace.Workspace, held *claims.Pages) *Bin {
	return &Bin{workspace: w, claims: held}
}
