package workspace

import (
	"context"
	"errors"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// ErrGone means that the page was deleted for good.
var ErrGone = errors.New("the page is gone")

// Snapshot is a row as Notion holds it, in the user's spelling where that still means the same.
type Snapshot struct {
	Row    Row
	Record Record
	// Facts is nil when the page was not read.
	Facts *Facts
}

// Refresh reads the managed parts of a page.
func (w *Workspace) Refresh(ctx context.Context, state Row, record Record) (Snapshot, error) {
	if w.Offline() {
		record.Unread = true
		return Snapshot{Row: state, Record: record}, nil
	}
	snapshot, page, err := w.readAgainst(ctx, state, record)
	if notion.IsNotFound(err) {
		return snapshot, w.explainAbsence(ctx, state, record, err)
	}
	if err == nil && !state.Guest {
		err = w.owners.hold(state.ID)
	}
	if err == nil {
		err = w.refreshBody(ctx, page, &snapshot)
	}
	if err == nil {
		snapshot.Facts, err = w.facts(ctx, page)
	}
	return snapshot, err
}

func (w *Workspace) explainAbsence(ctx context.Context, state Row, record Record, notFound error) error {
	parent := record.Parent
	if parent == (notion.Parent{}) {
		parent.PageID, _ = notion.ParseID(state.Parent) // state from another provider; any sort of ID will do
	}
	if err := w.confirmGone(ctx, parent, notFound); err != nil {
		return err
	}
	return ErrGone
}

// readAgainst confirms a query's answer when it may be older than state. Edit
// times are to the minute, so within one only agreement can be trusted.
func (w *Workspace) readAgainst(ctx context.Context, state Row, record Record) (Snapshot, *view, error) {
	page, err := w.readBatched(ctx, state.ID, record.Parent.DataSourceID)
	if err != nil {
		return Snapshot{}, nil, err
	}
	snapshot, drifted, err := w.compare(ctx, state, record, page)
	older := page.LastEditedTime.Before(record.LastEdited) || (drifted && page.LastEditedTime.Equal(record.LastEdited))
	if page.direct() || (err == nil && !older) {
		return snapshot, page, err
	}
	if page, err = w.readDirect(ctx, state.ID); err != nil {
		return Snapshot{}, nil, err
	}
	snapshot, _, err = w.compare(ctx, state, record, page)
	return snapshot, page, err
}

func (w *Workspace) compare(ctx context.Context, state Row, before Record, page *view) (_ Snapshot, drifted bool, _ error) {
	row, record := state, before.clone()
	row.Cells, row.InTrash = nil, page.InTrash
	if !state.Guest && !isParent(state.Parent, page.Parent) {
		row.Parent = spellParent(page.Parent)
	}
	columns := schemaOfPage(page.Page)
	moved := before.Parent != (notion.Parent{}) && before.Parent.DataSourceID != page.Parent.DataSourceID
	if moved {
		record.followKeys(columns)
	}
	drifted = moved || row.Parent != state.Parent || row.InTrash != state.InTrash

	for _, cell := range state.Cells {
		column, ok := columns.columnOf(cell)
		if !ok { // renamed, perhaps: the plan will say
			column, ok = columns.byID(record.Columns[cell.Key])
		}
		if !ok || !cell.Kind.Fits(column) {
			drifted = true
			continue
		}
		if cell.Kind.Fixed == "" {
			record.Columns[cell.Key] = column.ID
		}
		have, err := w.readWhole(ctx, page, column.ID)
		if err != nil {
			return Snapshot{}, false, err
		}
		memory := record.Cells[column.ID]
		if !w.stillHolds(ctx, page, cell, column, memory, memory.recognize(have)) {
			cell = w.follow(ctx, cell, memory, memory.recognize(have))
		}
		drifted = drifted || cell.Drifted
		row.Cells = append(row.Cells, cell)
	}
	record.observe(page)
	return Snapshot{Row: row, Record: record}, drifted, nil
}

func (w *Workspace) stillHolds(ctx context.Context, page *view, cell Cell, column notion.Column, memory Memory, have property.Value) bool {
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
		return holds(w.identify(ctx, cell.Kind, cell.Value))
	}
	if schema, err := w.schemaUnder(ctx, page.Parent, ""); err == nil {
		column, _ = schema.byID(column.ID)
	}
	if fallback := cell.Kind.Effective(nil, column); len(fallback) > 0 {
		return holds(fallback)
	}
	return have.Digests()[0] == memory.Default
}

// follow returns the cell as Notion holds it, keeping the spelling of the elements that are still there.
func (w *Workspace) follow(ctx context.Context, cell Cell, memory Memory, have property.Value) Cell {
	spelt := cell.Value
	cell.Value, cell.Drifted = slices.Clone(have), true
	if !cell.Kind.IsList() {
		return cell
	}
	var own property.Value
	for i, paired := range cell.Kind.Pair(w.identify(ctx, cell.Kind, spelt), have) {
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
