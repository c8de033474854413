// Package run puts together the parts that serve one plan or one apply.
package run

import (
	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/creation"
	"github.com/notion-rows/terraform-provider-notion/internal/database"
	"github.com/notion-rows/terraform-provider-notion/internal/lookup"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/rows"
	"github.com/notion-rows/terraform-provider-notion/internal/trash"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Run holds what the resources and data sources of one provider configuration share.
type Run struct {
	Workspace *workspace.Workspace
	Bin       *trash.Bin
	Rows      *row.Manager
	Tables    *rows.Manager
	Databases *database.Manager
	Finder    *lookup.Finder
	// Problems keeps one cause from being reported for every row.
	Problems problem.Filter
}

// New begins a run. With a nil client, as when the token is not known until apply, it plans what it can without Notion.
func New(client *notion.Client, options workspace.Options, journalDir string) *Run {
	w, held := workspace.New(client, options), new(claims.Claims)
	creator, bin := creation.New(w, &held.Pages, journalDir), trash.New(w, held)
	each := row.New(w, held, creator, bin)
	return &Run{
		Workspace: w, Bin: bin, Rows: each, Tables: rows.New(w, &held.Pages, each, bin),
		Databases: database.New(w, &held.Pages, creator, bin), Finder: lookup.New(w),
	}
}
