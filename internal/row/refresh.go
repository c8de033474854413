package row

import (
	"context"
	"errors"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row/decide"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Snapshot is a row as Notion holds it, in the user's spelling where that still means the same.
type Snapshot struct {
	Row    Row
	Record Record
	// Facts is nil when the page was not read.
	Facts *workspace.Facts
	// Gone reports a page that was deleted for good.
	Gone bool
}

// Refresh reads the managed parts of a page. After an error the snapshot is the state that it was given.
func (m *Manager) Refresh(ctx context.Context, state Row, record Record) (snapshot Snapshot, problems problem.List) {
	unchanged := Snapshot{Row: state, Record: record}
	if m.workspace.Offline() {
		return unchanged, nil
	}
	defer m.claims.Pages.Busy()()
	page, err := m.workspace.ReadBatched(ctx, state.ID, record.Parent)
	if err == nil {
		snapshot, page, err = m.compareLatest(ctx, state, record, page)
	}
	if page == nil && notion.IsNotFound(err) {
		err = m.workspace.ExplainAbsence(ctx, record.Parent, state.Parent, err)
	}
	if errors.Is(err, workspace.ErrGone) {
		problems.Warn(atRow, m.name(state)+" is gone",
			"Its parent can be read and it cannot, so it was deleted for good or moved out of the connection's reach. If it is still configured, it is made again.")
		return Snapshot{Gone: true}, problems
	}
	if err == nil && !state.CellsOnly {
		err = m.claims.Pages.Hold(state.ID)
	}
	if err == nil {
		err = m.refreshBody(ctx, page, &snapshot)
	}
	if problems.FailOn(err, atRow, "Cannot refresh "+lowerFirst(m.name(state))) {
		problems[0].Cause = problem.CauseOf(err.Error())
		return unchanged, problems
	}
	snapshot.Facts, problems = m.facts(ctx, state, page)
	return snapshot, problems
}

// compareLatest confirms a query's answer when it may be older than state. Edit
// times are to the minute, so within one only agreement can be trusted.
func (m *Manager) compareLatest(ctx context.Context, state Row, record Record, page *workspace.Page) (Snapshot, *workspace.Page, error) {
	snapshot, drifted, err := m.compare(ctx, state, record, page)
	older := page.LastEditedTime.Before(record.LastEdited) || (drifted && page.LastEditedTime.Equal(record.LastEdited))
	if page.Direct() || (err == nil && !older) {
		return snapshot, page, err
	}
	if page, err = m.workspace.ReadDirect(ctx, state.ID); err != nil {
		return Snapshot{}, nil, err
	}
	snapshot, _, err = m.compare(ctx, state, record, page)
	return snapshot, page, err
}

func (m *Manager) compare(ctx context.Context, state Row, before Record, page *workspace.Page) (_ Snapshot, drifted bool, _ error) {
	row, record := state, before.clone()
	row.Cells, row.InTrash = nil, page.InTrash
	if !state.CellsOnly && !workspace.IsParent(state.Parent, page.Parent) {
		row.Parent = workspace.SpellParent(page.Parent)
	}
	columns := workspace.SchemaOfPage(page.Page)
	moved := before.Parent != (notion.Parent{}) && before.Parent.DataSourceID != page.Parent.DataSourceID
	if moved {
		record = record.followKeys(columns)
	}
	drifted = moved || row.Parent != state.Parent || row.InTrash != state.InTrash

	for _, cell := range state.Cells {
		column, ok := columns.ColumnOf(cell)
		if !ok { // renamed, perhaps: the plan will say
			column, ok = columns.ByID(record.Columns[cell.Key])
		}
		if !ok || !cell.Kind.Fits(column) {
			if drifted = true; !cell.Kind.FreeText {
				delete(record.Cells, column.ID) // what it holds now is neither Terraform's nor a secret
			}
			continue
		}
		if cell.Kind.Fixed == "" {
			record.Columns[cell.Key] = column.ID
		}
		have, err := m.workspace.ReadWhole(ctx, page, column.ID)
		if err != nil {
			return Snapshot{}, false, err
		}
		// A long list cannot be read in the Trash, so it stays as state has it.
		if memory := record.Cells[column.ID]; !page.IsCut(column.ID) {
			cell = m.follow(ctx, page, cell, column, memory, memory.Recognize(have))
		}
		drifted = drifted || cell.Drifted
		row.Cells = append(row.Cells, cell)
	}
	record.observe(page)
	return Snapshot{Row: row, Record: record}, drifted, nil
}

// follow returns the cell as Notion holds it, keeping the spelling of the elements that are still there.
func (m *Manager) follow(ctx context.Context, page *workspace.Page, cell workspace.Cell, column notion.Column, memory decide.Memory, have property.Value) workspace.Cell {
	holds := func(want property.Value) bool {
		if memory.Additive {
			return !slices.Contains(cell.Kind.Pair(want, have), property.Unpaired)
		}
		return cell.Kind.Satisfies(want, have)
	}
	if holds(cell.Value) {
		return cell
	}
	if len(cell.Value) == 0 && cell.Kind.HasDefault() {
		if schema, err := m.workspace.SchemaUnder(ctx, page.Parent, ""); err == nil {
			column, _ = schema.ByID(column.ID)
		}
	}
	meant := memory.Respell(m.workspace.Identify(ctx, cell.Kind, cell.Value), have)
	if holds(meant) || (len(meant) == 0 && memory.IsEmpty(cell.Kind, column, have)) {
		return cell
	}
	spelt := cell.Value
	if cell.Value, cell.Drifted = slices.Clone(have), true; !cell.Kind.IsList() {
		return cell
	}
	var listed property.Value
	for i, paired := range cell.Kind.Pair(meant, have) {
		if paired != property.Unpaired {
			cell.Value[paired] = spelt[i]
			listed = append(listed, spelt[i])
		}
	}
	if memory.Additive {
		cell.Value = listed
	}
	return cell
}
