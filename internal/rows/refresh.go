package rows

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// refreshed is one row as Notion holds it.
type refreshed struct {
	cells         Cells
	record        rowRecord
	drifted, gone bool
}

// Refresh reads the rows, and reports whether any cell or row is no longer as state shows it. After an error it returns the state that it was given.
func (m *Manager) Refresh(ctx context.Context, state State) (_ State, drifted bool, problems problem.List) {
	if m.workspace.Offline() {
		return state, false, nil
	}
	defer m.claims.Busy()()
	id := state.Record.Table.DataSourceID
	schema, err := m.workspace.LiveSchema(ctx, id)
	if err != nil {
		problems.FailOn(m.workspace.ExplainAbsence(ctx, state.Record.Table, "", err), problem.AtParent, "Cannot read the table")
		return state, false, problems
	}
	h, names, keys := newHeld(state, schema), &directories{Manager: m, recorded: state.Record.Members}, slices.Sorted(maps.Keys(state.IDs))
	m.workspace.ExpectReads(id, len(keys))
	rows := make([]refreshed, len(keys))
	var found findings
	each(ctx, len(keys), func(i int) {
		var problems problem.List
		if rows[i], problems = m.refreshRow(ctx, h, names, keys[i]); !rows[i].gone {
			found.add(place{key: keys[i]}, problems)
		}
	})
	subject := state.subject(schema)
	problems = found.report(atResource, subject, "cannot be refreshed", "")
	problems.FailOn(cmp.Or(ctx.Err(), names.failure), atResource, "Cannot refresh the rows")

	next := state.emptied()
	var gone []string
	for i, r := range rows {
		if drifted = drifted || r.drifted || r.gone; r.gone {
			gone = append(gone, keys[i])
		} else {
			next.put(keys[i], state.IDs[keys[i]], r.cells, r.record)
		}
	}
	if gone != nil {
		problems.Warn(atResource, fmt.Sprintf("%s: %s gone", subject, count(len(gone), "row")),
			"These were deleted for good, or moved out of the connection's reach: "+some(gone)+". Those that are still in the data are made again.")
	}
	next.Record.Others, next.Record.Surveyed, next.Record.Warned = nil, state.Exclusive, false
	if state.Exclusive && !problems.Failed() {
		next.Record.Others, err = m.survey(ctx, state, id)
		problems.FailOn(err, problem.Location{Attribute: "exclusive"}, "Cannot list the table's other rows")
	}
	if problems.Failed() {
		return state, false, problems
	}
	return next, drifted, problems
}

func (m *Manager) refreshRow(ctx context.Context, h *held, names *directories, key string) (r refreshed, _ problem.List) {
	cells := slices.DeleteFunc(h.cells(key), func(cell heldCell) bool { return cell.initial })
	prior, record := h.row(key, cells)
	snapshot, problems := m.row.Refresh(ctx, prior, record)
	if snapshot.Gone || problems.Failed() {
		return refreshed{gone: snapshot.Gone}, problems
	}
	m.claims.List(prior.ID)
	r = refreshed{cells: h.Rows[key], record: h.Record.Rows[prior.ID]}
	r.record.pack(h.Record.Table, snapshot.Record)
	r.record.InTrash = snapshot.Row.InTrash
	alter := func() {
		if !r.drifted {
			r.cells, r.record.Meant, r.drifted = Cells{}, maps.Clone(r.record.Meant), true
			maps.Copy(r.cells, h.Rows[key])
		}
	}
	if len(h.columns) < len(h.Record.Headers) {
		for header := range h.Rows[key] {
			_, known := h.Record.Headers[header]
			if _, stillThere := h.columns[header]; known && !stillThere {
				alter()
				delete(r.cells, header)
			}
		}
	}
	for i, cell := range cells {
		now, ok := findCell(snapshot.Row, prior.Cells[i])
		switch kind := cell.column.Kind; {
		case !ok: // the column has another type
			alter()
			delete(r.cells, cell.header)
		case now.Drifted || cell.unreadable:
			alter()
			named := now.Value
			if property.HasReferences(named) {
				named = kind.WithNames(named, names.of(ctx, cell.column.Column))
			}
			r.cells[cell.header] = spell(kind, named, cell.input)
			r.record.remember(cell.column, r.cells[cell.header], now.Value)
			// A key that is put right leaves the row as it was configured.
			if cell.header == r.record.Implied && kind.Text(named) == key {
				delete(r.cells, cell.header)
			}
		}
	}
	return r, problems
}

func findCell(in row.Row, like workspace.Cell) (workspace.Cell, bool) {
	for _, cell := range in.Cells {
		if cell.Kind == like.Kind && cell.Key == like.Key {
			return cell, true
		}
	}
	return like, false
}
