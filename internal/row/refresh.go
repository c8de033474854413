package row

import (
	"context"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Snapshot is a row as Notion holds it, in the user's spelling where that still means the same.
type Snapshot struct {
	Row    Row
	Record Record
	// Facts is nil when the page was not read.
	Facts *workspace.Facts
}

// Refresh reads the managed parts of a page.
func (w *Manager) Refresh(ctx context.Context, state Row, record Record) (Snapshot, error) {
	if w.workspace.Offline() {
		record.Unread = true
		return Snapshot{Row: state, Record: record}, nil
	}
	snapshot, page, err := w.readAgainst(ctx, state, record)
	if notion.IsNotFound(err) {
		return snapshot, w.workspace.ExplainAbsence(ctx, record.Parent, state.Parent, err)
	}
	if err == nil && !state.Guest {
		err = w.claims.Hold(state.ID)
	}
	if err == nil {
		err = w.refreshBody(ctx, page, &snapshot)
	}
	if err == nil {
		snapshot.Facts, err = w.workspace.Facts(ctx, page)
	}
	return snapshot, err
}

// readAgainst confirms a query's answer when it may be older than state. Edit
// times are to the minute, so within one only agreement can be trusted.
func (w *Manager) readAgainst(ctx context.Context, state Row, record Record) (Snapshot, *workspace.Page, error) {
	page, err := w.workspace.ReadBatched(ctx, state.ID, record.Parent.DataSourceID)
	if err != nil {
		return Snapshot{}, nil, err
	}
	snapshot, drifted, err := w.compare(ctx, state, record, page)
	older := page.LastEditedTime.Before(record.LastEdited) || (drifted && page.LastEditedTime.Equal(record.LastEdited))
	if page.Direct() || (err == nil && !older) {
		return snapshot, page, err
	}
	if page, err = w.workspace.ReadDirect(ctx, state.ID); err != nil {
		return Snapshot{}, nil, err
	}
	snapshot, _, err = w.compare(ctx, state, record, page)
	return snapshot, page, err
}

func (w *Manager) compare(ctx context.Context, state Row, before Record, page *workspace.Page) (_ Snapshot, drifted bool, _ error) {
	row, record := state, before.clone()
	row.Cells, row.InTrash = nil, page.InTrash
	if !state.Guest && !workspace.IsParent(state.Parent, page.Parent) {
		row.Parent = workspace.SpellParent(page.Parent)
	}
	columns := workspace.SchemaOfPage(page.Page)
	moved := before.Parent != (notion.Parent{}) && before.Parent.DataSourceID != page.Parent.DataSourceID
	if moved {
		record.followKeys(columns)
	}
	drifted = moved || row.Parent != state.Parent || row.InTrash != state.InTrash

	for _, cell := range state.Cells {
		column, ok := columns.ColumnOf(cell)
		if !ok { // renamed, perhaps: the plan will say
			column, ok = columns.ByID(record.Columns[cell.Key])
		}
		if !ok || !cell.Kind.Fits(column) {
			drifted = true
			continue
		}
		if cell.Kind.Fixed == "" {
			record.Columns[cell.Key] = column.ID
		}
		have, err := w.workspace.ReadWhole(ctx, page, column.ID)
		if err != nil {
			return Snapshot{}, false, err
		}
		memory := record.Cells[column.ID]
		if !w.stillHolds(ctx, page, cell, column, memory, memory.Recognize(have)) {
			cell = w.follow(ctx, cell, memory, memory.Recognize(have))
		}
		drifted = drifted || cell.Drifted
		row.Cells = append(row.Cells, cell)
	}
	record.observe(page)
	return Snapshot{Row: row, Record: record}, drifted, nil
}

func (w *Manager) stillHolds(ctx context.Context, page *workspace.Page, cell workspace.Cell, column notion.Column, memory Memory, have property.Value) bool {
	holds := func(want property.Value) bool {
		if memory.Additive {
			return !slices.Contains(cell.Kind.Pair(want, have), property.Unpaired)
		}
		return cell.Kind.Satisfies(want, have)
	}
	if holds(cell.Value) {
		return true
	}
	if len(cell.Value) > 0 || !cell.Kind.HasDefault() {
		return holds(w.workspace.Identify(ctx, cell.Kind, cell.Value))
	}
	if schema, err := w.workspace.SchemaUnder(ctx, page.Parent, ""); err == nil {
		column, _ = schema.ByID(column.ID)
	}
	if fallback := cell.Kind.Effective(nil, column); len(fallback) > 0 {
		return holds(fallback)
	}
	return have.Digests()[0] == memory.Default
}

// follow returns the cell as Notion holds it, keeping the spelling of the elements that are still there.
func (w *Manager) follow(ctx context.Context, cell workspace.Cell, memory Memory, have property.Value) workspace.Cell {
	spelt := cell.Value
	cell.Value, cell.Drifted = slices.Clone(have), true
	if !cell.Kind.IsList() {
		return cell
	}
	var own property.Value
	for i, paired := range cell.Kind.Pair(w.workspace.Identify(ctx, cell.Kind, spelt), have) {
		if paired != property.Unpaired {
			cell.Value[paired] = spelt[i]
			own = append(own, spelt[i])
		}
	}
	if memory.Additive {
		cell.Value = own
	}
	return cell
}
