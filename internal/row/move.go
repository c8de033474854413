package row

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// counterparts pairs a page's columns with those of the same name and type in another table.
func counterparts(page *workspace.Page, target *workspace.Schema) map[notion.ColumnID]notion.ColumnID {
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
func (w *Manager) planMove(ctx context.Context, want Row, target *workspace.Schema, record *Record, problems *problem.List) (*workspace.Page, error) {
	id := want.ID
	bound, _ := bind(want, target, *record)
	page, err := w.workspace.ReadBatched(ctx, id, record.Parent.DataSourceID)
	if err != nil {
		return nil, err
	}
	newIDs := counterparts(page, target)
	bare := *page.Page
	bare.Properties = nil
	moved := workspace.NewPage(&bare, w.workspace.Client.Clock().Now())
	var stranded []string
	for _, column := range workspace.SchemaOfPage(page.Page).Columns {
		value, err := w.workspace.ReadWhole(ctx, page, column.ID)
		if err != nil {
			return nil, err
		}
		to, ok := newIDs[column.ID]
		if ok {
			moved.Cells[to] = notion.Property{ID: to, Type: column.Type}
			moved.SetWhole(to, value)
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
		problems.Warn(problem.AtParent, fmt.Sprintf("Row %s: moving may lose %s", id, property.QuoteAll(stranded)),
			"These columns hold values that the configuration does not supply. Notion may drop them when the page leaves its table, "+
				"and a file uploaded to Notion cannot be restored. To be sure of keeping them, copy them into the configuration.")
	}
	*record = record.clone()
	record.renumber(newIDs)
	return moved, nil
}

// move puts the page under its new parent, and has the record follow its columns.
func (w *Manager) move(ctx context.Context, id notion.ID, parent notion.Parent, target *workspace.Schema, record *Record) error {
	before, err := w.workspace.ReadBatched(ctx, id, record.Parent.DataSourceID)
	if err != nil {
		return err
	}
	var after *notion.Page
	err = w.bin.WhileRestored(ctx, record.Parent, func() (err error) {
		after, err = w.workspace.Client.MovePage(ctx, id, parent)
		return err
	})
	if notion.IsInvalid(err) {
		// An earlier attempt may have been saved.
		if now, readErr := w.workspace.Client.Page(ctx, id); readErr == nil && now.Parent.ID() == parent.ID() {
			after, err = now, nil
		}
	}
	if err != nil {
		return w.explainRefusal(ctx, id, err)
	}
	w.workspace.Forget(id)
	if after.Properties != nil {
		w.workspace.Remember(after)
	}
	*record = record.clone()
	record.renumber(counterparts(before, target))
	record.Parent = parent
	return nil
}

// destination returns where the row belongs, and whether that means moving it.
func (w *Manager) destination(ctx context.Context, want Row, current notion.Parent) (_ workspace.Place, moves bool, _ error) {
	if to, moving := w.moves.Load(want.ID); want.Guest && moving {
		return workspace.Place{Parent: to.(notion.Parent)}, true, nil
	}
	if want.Guest || workspace.IsParent(want.Parent, current) {
		return workspace.Place{Parent: current}, false, nil
	}
	found, err := w.workspace.FindParent(ctx, want.Parent)
	if err == nil && found.Workspace {
		err = errors.New("the API cannot move a page to the top of the workspace. Move it in Notion, or name another parent")
	}
	if moves = err == nil && found.ID() != current.ID(); moves {
		w.moves.Store(want.ID, found.Parent)
	}
	return found, moves, err
}
