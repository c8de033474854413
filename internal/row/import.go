package row

import (
	"cmp"
	"context"
	"fmt"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

const cannotImport = "Cannot import the page"

// Import reads a page and describes it.
func (m *Manager) Import(ctx context.Context, id notion.ID, cellsOnly bool) (snapshot Snapshot, problems problem.List) {
	if m.workspace.Offline() {
		problems.FailOn(workspace.ErrOffline, atRow, cannotImport)
		return snapshot, problems
	}
	page, err := m.workspace.ReadBatched(ctx, id, notion.Parent{})
	if problems.FailOn(workspace.ExplainMissingPage(err), atRow, cannotImport) {
		return snapshot, problems
	}
	return m.Describe(ctx, page, cellsOnly)
}

// Describe gives a page as configuration would. Empty cells are left
// unmanaged, and so are values that Notion would not take back.
func (m *Manager) Describe(ctx context.Context, page *workspace.Page, cellsOnly bool) (snapshot Snapshot, problems problem.List) {
	cells, err := m.workspace.Describe(ctx, page)
	if problems.FailOn(err, atRow, cannotImport) {
		return snapshot, problems
	}
	snapshot = Snapshot{Row: Row{ID: page.ID, CellsOnly: cellsOnly, Parent: workspace.SpellParent(page.Parent), InTrash: page.InTrash}, Record: Record{}.clone()}
	snapshot.Record.observe(page)
	snapshot.Facts, problems = m.workspace.Facts(ctx, page)
	for _, cell := range cells {
		column := cmp.Or(cell.Kind.Fixed, page.Properties[cell.Key].ID)
		if (cellsOnly && (cell.Kind.Fixed != "" || column == notion.TitleID)) || (len(cell.Value) == 0 && cell.Kind != property.CheckboxKind) {
			continue
		}
		if err := cell.Kind.Check(cell.Value); err != nil {
			problems.Warn(atRow, fmt.Sprintf("%s: %q is not imported", m.name(snapshot.Row), cmp.Or(cell.Key, cell.Kind.Name)),
				"It stays as it is, unmanaged, because it could not be written back: "+err.Error())
			continue
		}
		if snapshot.Row.Cells = append(snapshot.Row.Cells, cell); cell.Kind.Fixed == "" {
			snapshot.Record.Columns[cell.Key] = column
		}
	}
	return snapshot, problems
}
