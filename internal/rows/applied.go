package rows

import (
	"cmp"
	"context"
	"maps"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
)

// state records each row as far as it has come.
func (a *applying) state(ctx context.Context, going []goner, trashed []bool) State {
	next := State{Config: a.config, Uploads: a.uploadHashes()}.emptied()
	next.Record = Record{Table: a.parent, Rows: next.Record.Rows, Key: a.keyIDs(), Headers: map[string]columnRecord{}, Surveyed: a.config.Exclusive}
	next.Record.Members = a.namedMembers(ctx)
	keep := func(key, was string) rowRecord {
		cells, record := Cells{}, a.held.Record.Rows[a.held.IDs[was]]
		for _, cell := range a.held.cells(was) {
			if _, taken := next.Record.Headers[cell.header]; !taken {
				next.Record.Headers[cell.header] = a.held.Record.Headers[cell.header]
			}
			if _, explicit := a.held.Rows[was][cell.header]; explicit || key != was {
				cells[cell.header] = cell.input
			}
		}
		next.put(key, a.held.IDs[was], cells, record)
		return record
	}
	for i, done := range a.outcomes {
		key, was := a.data.Rows[i].Key, a.pairs[i].was
		switch {
		case done.written:
			cells, record := a.recordWritten(i, next.Record.Headers)
			next.put(key, done.id, cells, record)
		case was != "":
			if record := keep(key, was); done.tried {
				record.Cells, record.Edited, record.Away = done.record.Cells, done.record.Edited, done.record.Away
				record.InTrash = record.InTrash && !done.restored
				next.Record.Rows[done.id] = record
			}
		}
	}
	for i, g := range going {
		switch _, reused := next.IDs[g.key]; {
		case trashed[i]:
		case g.key != "" && !reused:
			keep(g.key, g.key)
		default:
			next.Record.Others = append(next.Record.Others, g.id)
		}
	}
	return next
}

// recordWritten also adds the row's headers.
func (a *applying) recordWritten(i int, headers map[string]columnRecord) (cells Cells, record rowRecord) {
	done, cells := a.outcomes[i], a.shown(i)
	record = done.record
	partial := cmp.Or(done.partial, &row.Row{})
	for at, cell := range a.data.Rows[i].Cells {
		if !cell.Managed {
			continue
		}
		column, header := a.data.Columns[at], a.header(i, at)
		headers[header] = columnRecord{ID: column.ID, Name: column.Name, Type: column.Type, Initial: a.initial[at]}
		input, explicit := cells[header]
		if !explicit {
			record.Implied, input = header, table.Text(a.data.Rows[i].Key)
		}
		value := cell.Value
		for _, sent := range partial.Cells {
			// State shows the links that were written, so that the next plan adds the rest.
			if sent.Kind == property.RelationKind && sent.Key == column.Name && len(sent.Value) != len(value) {
				value, cells = sent.Value, maps.Clone(cells)
				input = spell(column.Kind, value, input)
				cells[header] = input
			}
		}
		if !a.initial[at] {
			record.remember(column, input, value)
		}
	}
	return cells, record
}
