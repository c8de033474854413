// Package row is one row's life: refresh, plan, create, update and destroy.
package row

import (
	"sync"

	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/creation"
	"github.com/notion-rows/terraform-provider-notion/internal/notes"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/trash"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Manager serves every row of a run, and is safe for concurrent use.
type Manager struct {
	workspace *workspace.Workspace
	claims    *claims.Pages
	creator   *creation.Creator
	bin       *trash.Bin
	notes     *notes.Notes

	cells         claims.Cells
	bodies        workspace.Once[notion.ID, body]
	indexes       workspace.Once[string, rowIndex]
	journals      workspace.Once[notion.ID, journal]
	warnedOptions sync.Map
	moves         sync.Map
	restored      sync.Map
	links         sync.RWMutex
}

// New returns the Manager for one run.
func New(w *workspace.Workspace, held *claims.Pages, creator *creation.Creator, bin *trash.Bin, n *notes.Notes) *Manager {
	return &Manager{workspace: w, claims: held, creator: creator, bin: bin, notes: n}
}
