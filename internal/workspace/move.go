package workspace

import (
	"context"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// counterparts pairs a page's columns with those of the same name and type in another table.
func counterparts(page *view, target *Schema) map[notion.ColumnID]notion.ColumnID {
	pairs := map[notion.ColumnID]notion.ColumnID{notion.TitleID: notion.TitleID}
	for name, cell := range page.Properties {
		if column, ok := target.Find(name); ok && column.Type == cell.Type {
			pairs[cell.ID] = column.ID
		}
	}
	return pairs
}

// planMove returns the page as the target table will hold it, and warns of the values
// that Terraform could not put back. Notion does not say which survive a move.
func (w *Workspace) planMove(ctx context.Context, want Row, target *Schema, record *Record, problems *Problems) (*view, error) {
	id := want.ID
	bound, _ := bind(want, target, *record)
	page, err := w.readBatched(ctx, id, record.Parent.DataSourceID)
	if err != nil {
		return nil, err
	}
	newIDs := counterparts(page, target)
	bare := *page.Page
	bare.Properties = nil
	moved := newView(&bare, w.client.Clock().Now())
	var stranded []string
	for _, column := range schemaOfPage(page.Page).Columns {
		value, err := w.readWhole(ctx, page, column.ID)
		if err != nil {
			return nil, err
		}
		to, ok := newIDs[column.ID]
		if ok {
			moved.cells[to] = notion.Property{ID: to, Type: column.Type}
			moved.setWhole(to, value)
		}
		rewritten := to == notion.TitleID || slices.ContainsFunc(bound, func(b binding) bool {
			keepsOthers := (b.additive || b.Kind == property.FilesKind) && record.Cells[column.ID].holdsForeign()
			return b.column.ID == to && !keepsOthers
		})
		if len(value) > 0 && !rewritten {
			stranded = append(stranded, column.Name)
		}
	}
	if len(stranded) > 0 {
		problems.warn(atParent, fmt.Sprintf("Row %s: moving may lose %s", id, property.QuoteAll(stranded)),
			"These columns hold values that the configuration does not supply. Notion may drop them when the page leaves its table, "+
				"and a file uploaded to Notion cannot be restored. To be sure of keeping them, copy them into the configuration.")
	}
	*record = record.clone()
	record.renumber(newIDs)
	return moved, nil
}

// move puts the page under its new parent, and has the record follow its columns.
func (w *Workspace) move(ctx context.Context, id notion.ID, parent notion.Parent, target *Schema, record *Record) error {
	before, err := w.readBatched(ctx, id, record.Parent.DataSourceID)
	if err != nil {
		return err
	}
	var after *notion.Page
	err = w.whileRestored(ctx, record.Parent, func() (err error) {
		after, err = w.client.MovePage(ctx, id, parent)
		return err
	})
	if notion.IsInvalid(err) {
		// An earlier attempt may have been saved.
		if now, readErr := w.client.Page(ctx, id); readErr == nil && now.Parent.ID() == parent.ID() {
			after, err = now, nil
		}
	}
	if err != nil {
		return w.explainRefusal(ctx, id, err)
	}
	w.pages.views.Delete(id)
	if after.Properties != nil {
		w.remember(after)
	}
	*record = record.clone()
	record.renumber(counterparts(before, target))
	record.Parent = parent
	return nil
}
