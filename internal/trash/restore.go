package trash

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/creation"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// trashLock keeps one move from putting a page back in the Trash under another.
const trashLock notion.ID = "trash"

// WhileRestored takes what this run has trashed at and above the parent out of the Trash, for as long as a move takes.
// Terraform destroys an old parent first, and nothing can be moved out of the Trash.
func (b *Bin) WhileRestored(ctx context.Context, parent notion.Parent, move func() error) (err error) {
	if !b.HoldsFromRun(parent) {
		return move()
	}
	defer b.workspace.LockPage(trashLock)()
	// The page above may be going to the Trash at this very moment.
	for range 2 {
		var above []notion.Parent
		if above, err = b.trashedAbove(ctx, parent); err == nil {
			err = b.restoreAround(ctx, above, move)
		}
		if !notion.IsInvalid(err) {
			break
		}
	}
	return err
}

func (b *Bin) HoldsFromRun(parent notion.Parent) bool {
	return b.claims.Pages.Tenure(cmp.Or(parent.PageID, parent.DatabaseID)) == claims.Trashed
}

// trashedAbove lists the pages and databases outermost first, which is the order in which Notion restores them.
func (b *Bin) trashedAbove(ctx context.Context, parent notion.Parent) (above []notion.Parent, _ error) {
	for b.HoldsFromRun(parent) {
		above = slices.Insert(above, 0, parent)
		if parent.PageID != "" {
			page, err := b.workspace.Client.PageColumns(ctx, parent.PageID, []notion.ColumnID{notion.TitleID})
			if err != nil {
				return nil, err
			}
			parent = page.Parent
			continue
		}
		database, err := b.workspace.Client.Database(ctx, parent.DatabaseID)
		if err != nil {
			return nil, err
		}
		parent = database.Parent
	}
	return above, nil
}

func (b *Bin) restoreAround(ctx context.Context, above []notion.Parent, move func() error) error {
	if len(above) == 0 {
		return move()
	}
	link := cmp.Or(above[0].PageID, above[0].DatabaseID).URL()
	if err := b.setInTrash(ctx, above[0], false); err != nil {
		return fmt.Errorf("it went to the Trash with %s. Restore that in Notion, apply again, and then delete it.\n\n%w", link, err)
	}
	err := b.restoreAround(ctx, above[1:], move)
	lastCtx, cancel := context.WithTimeout(context.WithoutCancel(ctx), creation.LastLookTime)
	defer cancel()
	// Notion refuses with a 400 what is in the Trash already.
	if again := b.setInTrash(lastCtx, above[0], true); again != nil && !notion.IsInvalid(again) {
		err = errors.Join(err, fmt.Errorf("%s was restored for the move, and could not be put back in the Trash. Delete it in Notion.\n\n%w", link, again))
	}
	return err
}

func (b *Bin) setInTrash(ctx context.Context, parent notion.Parent, inTrash bool) (err error) {
	if parent.PageID != "" {
		_, err = b.workspace.Client.SetPageInTrash(ctx, parent.PageID, inTrash)
	} else {
		_, err = b.workspace.Client.UpdateDatabase(ctx, parent.DatabaseID, notion.DatabaseWrite{InTrash: &inTrash})
	}
	return err
}
