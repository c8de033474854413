// Package database is a table's life: its columns, its settings, and what a change loses.
package database

import (
	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/creation"
	"github.com/notion-rows/terraform-provider-notion/internal/trash"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Manager serves every database of a run, and is safe for concurrent use.
type Manager struct {
	workspace *workspace.Workspace
	claims    *claims.Pages
	creator   *creation.Creator
	bin       *trash.Bin
}

// New returns the Manager for one run.
func New(w *workspace.Workspace, held *claims.Pages, creator *creation.Creator, bin *trash.Bin) *Manager {
	return &Manager{workspace: w, claims: held, creator: creator, bin: bin}
}
