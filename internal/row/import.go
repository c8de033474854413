package row

import (
	"context"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Import describes a page as configuration would. Empty cells are left
// unmanaged, and so are values that Notion would not take back.
func (w *Manager) Import(ctx context.Context, id notion.ID, guest bool) (Snapshot, problem.List) {
	var problems problem.List
	if w.workspace.Offline() {
		problems.FailOn(workspace.ErrOffline, problem.Location{}, "Cannot import the page")
		return Snapshot{}, problems
	}
	page, err := w.workspace.ReadBatched(ctx, id, "")
	if problems.FailOn(workspace.ExplainMissingPage(err), problem.Location{}, "Cannot import the page") {
		return Snapshot{}, problems
	}
	snapshot, err := w.describe(ctx, page)
	if problems.FailOn(err, problem.Location{}, "Cannot import the page") {
		return Snapshot{}, problems
	}
	snapshot.Row.Guest = guest
	snapshot.Row.Cells = slices.DeleteFunc(snapshot.Row.Cells, func(cell workspace.Cell) bool {
		isTitle := cell.Kind.Fixed != "" || snapshot.Record.Columns[cell.Key] == notion.TitleID
		if (guest && isTitle) || (len(cell.Value) == 0 && cell.Kind != property.CheckboxKind) {
			return true
		}
		err := cell.Kind.Check(cell.Value)
		if err != nil {
			problems.Warn(problem.Location{}, fmt.Sprintf("Row %s: %q is not imported", id, cell.Key+string(cell.Kind.Fixed)),
				"It stays as it is, unmanaged, because it could not be written back: "+err.Error())
		}
		return err != nil
	})
	return snapshot, problems
}

func (w *Manager) describe(ctx context.Context, page *workspace.Page) (Snapshot, error) {
	cells, err := w.workspace.Describe(ctx, page)
	if err != nil {
		return Snapshot{}, err
	}
	record := Record{}.clone()
	for _, cell := range cells {
		if cell.Kind.Fixed == "" {
			record.Columns[cell.Key] = page.Properties[cell.Key].ID
		}
	}
	record.observe(page)
	facts, err := w.workspace.Facts(ctx, page)
	return Snapshot{Row: Row{ID: page.ID, Parent: workspace.SpellParent(page.Parent), InTrash: page.InTrash, Cells: cells}, Record: record, Facts: facts}, err
}
