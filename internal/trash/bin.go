// Package trash knows Notion's Trash: what goes there with a row, a page or a database, and what must be kept out of it.
package trash

import (
	"context"
	"errors"
	"sync"

	"github.com/notion-rows/terraform-provider-notion/internal/body"
	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Bin is the Trash as one run sees it. It is safe for concurrent use.
type Bin struct {
	workspace *workspace.Workspace
	claims    *claims.Claims

	bodies workspace.Once[notion.ID, body.Body]
	tables workspace.Once[struct{}, []notion.DataSource]
	links  workspace.Once[notion.ID, []incoming]

	mu sync.Mutex
	// unnamed holds, for a row that has not been planned, its links to pages that go.
	unnamed map[notion.ID][]Link
}

// New returns the Bin for one run.
func New(w *workspace.Workspace, held *claims.Claims) *Bin {
	return &Bin{workspace: w, claims: held, unnamed: map[notion.ID][]Link{}}
}

// ErrNotTrashed means that Notion took a request to trash something, and did not.
var ErrNotTrashed = errors.New("the request was answered with success, but it is not in the Trash. Apply again, or delete it in Notion")

// TrashPage moves a page to the Trash. It returns the page as it went, or nil if it was there already.
func (b *Bin) TrashPage(ctx context.Context, id notion.ID) (page *workspace.Page, err error) {
	if known := b.workspace.Cached(id); known != nil {
		b.noteFarSides(ctx, known)
		b.noteIncoming(ctx, known)
	}
	err = b.claims.Pages.Trash(id, func() error {
		reply, err := b.workspace.Client.SetPageInTrash(ctx, id, true)
		switch {
		case (notion.IsInvalid(err) || (err == nil && reply.Properties == nil)) && b.Holds(ctx, id):
			return nil
		case err != nil:
			return err
		case !reply.InTrash:
			return ErrNotTrashed
		}
		page = b.workspace.Remember(reply)
		b.noteFarSides(ctx, page)
		return nil
	})
	return page, err
}

// Holds reports whether the page, or what it is under, is in the Trash.
func (b *Bin) Holds(ctx context.Context, id notion.ID) bool {
	page, err := b.workspace.ReadDirect(ctx, id)
	if err != nil || page.InTrash {
		return err == nil
	}
	if source := page.Parent.DataSourceID; source != "" {
		table, err := b.workspace.Client.DataSource(ctx, source)
		return err == nil && table.InTrash
	}
	return page.Parent.PageID != "" && b.Holds(ctx, page.Parent.PageID)
}
