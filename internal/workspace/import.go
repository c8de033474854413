package workspace

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// ErrOffline is returned for what cannot wait until the provider's settings are known.
var ErrOffline = errors.New("the provider's token or base_url is not known until apply, and this needs Notion now. Apply what they depend on first, with -target")

// Import describes a page as configuration would. Empty cells are left
// unmanaged, and so are values that Notion would not take back.
func (w *Workspace) Import(ctx context.Context, id notion.ID, guest bool) (Snapshot, Problems) {
	var problems Problems
	if w.Offline() {
		problems.failOn(ErrOffline, Location{}, "Cannot import the page")
		return Snapshot{}, problems
	}
	page, err := w.readBatched(ctx, id, "")
	if problems.failOn(explainMissingPage(err), Location{}, "Cannot import the page") {
		return Snapshot{}, problems
	}
	snapshot, err := w.describe(ctx, page)
	if problems.failOn(err, Location{}, "Cannot import the page") {
		return Snapshot{}, problems
	}
	snapshot.Row.Guest = guest
	snapshot.Row.Cells = slices.DeleteFunc(snapshot.Row.Cells, func(cell Cell) bool {
		isTitle := cell.Kind.Fixed != "" || snapshot.Record.Columns[cell.Key] == notion.TitleID
		if (guest && isTitle) || (len(cell.Value) == 0 && cell.Kind != property.CheckboxKind) {
			return true
		}
		err := cell.Kind.Check(cell.Value)
		if err != nil {
			problems.warn(Location{}, fmt.Sprintf("Row %s: %q is not imported", id, cell.Key+string(cell.Kind.Fixed)),
				"It stays as it is, unmanaged, because it could not be written back: "+err.Error())
		}
		return err != nil
	})
	return snapshot, problems
}

func explainMissingPage(err error) error {
	if notion.IsNotFound(err) || notion.IsInvalid(err) {
		return fmt.Errorf("no page with this ID is shared with the connection. Check that it is a row's or page's ID, not a database's. %s\n\n%w", SharingHelp, err)
	}
	return err
}

// describe returns every value that has a kind, whole. Text is plain unless that would lose something.
func (w *Workspace) describe(ctx context.Context, page *view) (Snapshot, error) {
	row := Row{ID: page.ID, Parent: spellParent(page.Parent), InTrash: page.InTrash}
	record := Record{}.clone()
	for _, column := range slices.Concat(schemaOfPage(page.Page).Columns, pageColumns[1:]) {
		cell := Cell{Kind: property.ForColumn(column.Type), Drifted: true}
		if cell.Kind == nil {
			continue
		}
		var err error
		if cell.Value, err = w.readWhole(ctx, page, column.ID); err != nil {
			return Snapshot{}, err
		}
		if property.HasFormatting(cell.Value) {
			cell.Kind = property.FormattedTextKind
		}
		if cell.Kind.Fixed == "" {
			cell.Key, record.Columns[column.Name] = column.Name, column.ID
		}
		row.Cells = append(row.Cells, cell)
	}
	record.observe(page)
	facts, err := w.facts(ctx, page)
	return Snapshot{Row: row, Record: record, Facts: facts}, err
}
