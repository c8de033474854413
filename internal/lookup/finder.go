// Package lookup reads what the data sources and list resources give.
package lookup

import (
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Finder looks things up, and writes nothing.
type Finder struct {
	workspace *workspace.Workspace
}

// New returns the Finder for one run.
func New(w *workspace.Workspace) *Finder {
	return &Finder{workspace: w}
}
