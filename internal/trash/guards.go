package trash

import (
	"cmp"
	"context"
	"errors"

	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Keeps reports a parent that is in the Trash, and that this run does not restore.
func (b *Bin) Keeps(parent workspace.Place) bool {
	return parent.InTrash && !b.workspace.Planned(parent.DataSourceID) && !b.claims.Pages.Holds(parent.ID()) && !b.claims.Pages.Holds(parent.DatabaseID)
}

// SchemaToJoin returns the planned columns of a parent that something is to be put under.
func (b *Bin) SchemaToJoin(ctx context.Context, parent workspace.Place) (*workspace.Schema, error) {
	if b.Keeps(parent) {
		return nil, errors.New("the parent is in the Trash. Restore it in Notion, or name another")
	}
	return b.workspace.PlannedSchemaUnder(ctx, parent.Parent, "")
}

const keptButTrashed = "Something to keep would go to the Trash"

// PlanKeep checks that a row, page or database can stay in Notion, under the parent that it has.
func (b *Bin) PlanKeep(id notion.ID, parent notion.Parent) (problems problem.List) {
	problems.FailOn(b.claims.Pages.Spare(id, cmp.Or(parent.PageID, parent.DatabaseID)), problem.Location{}, keptButTrashed)
	return problems
}

// Doom notes that this run trashes the row or database, and fails if another resource wants it or anything under it to stay.
func (b *Bin) Doom(id notion.ID, noun string) (problems problem.List) {
	problems.FailOn(b.claims.Pages.Decide(id, claims.Doomed), problem.Location{}, "Two resources want one "+noun)
	problems.FailOn(b.claims.Pages.CheckSpared(id), problem.Location{}, keptButTrashed)
	return problems
}
