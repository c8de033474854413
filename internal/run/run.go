// Package run puts together the parts that serve one plan or one apply.
package run

import (
	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/creation"
	"github.com/notion-rows/terraform-provider-notion/internal/database"
	"github.com/notion-rows/terraform-provider-notion/internal/lookup"
	"github.com/notion-rows/terraform-provider-notion/internal/notes"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/trash"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Run holds what the resources and data sources of one provider configuration share.
type Run struct {
	Workspace *workspace.Workspace
	Bin       *trash.Bin
	Rows      *row.Manager
	Databases *database.Manager
	Finder    *lookup.Finder
}

// New begins a run. With a nil client, as when the token is not known until apply, it plans what it can without Notion.
func New(client *notion.Client, options workspace.Options, notesDir string) *Run {
	w, n := workspace.New(client, options), &notes.Notes{Dir: notesDir}
	held := claims.New(n)
	creator, bin := creation.New(w, held), trash.New(w, held)
	return &Run{Workspace: w, Bin: bin, Rows: row.New(w, held, creator, bin, n), Databases: database.New(w, held, creator, bin), Finder: lookup.New(w)}
}
