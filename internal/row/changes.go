package row

import (
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/row/decide"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// edit is the difference between two versions of a row, cell by cell. Plan and apply each make one in the same way.
type edit struct {
	want    Row
	schema  *workspace.Schema
	record  Record
	bound   []binding
	changes []*change
	// newOptions holds those that a listed row would create.
	newOptions []NewOption
}

// change is one cell that the plan touches.
type change struct {
	decide.Change
	// cell is as configured. A key that has left has no value.
	cell workspace.Cell
}

func (c *change) isTwoWay() bool { return c.Column.Relation != nil && c.Column.Relation.Dual != nil }

// newEdit finds the cells that change, and the case of each.
func (m *Manager) newEdit(prior, want Row, schema *workspace.Schema, record Record) (*edit, problem.List) {
	e := &edit{want: want, schema: schema, record: record.clone()}
	var problems problem.List
	e.bound, problems = bind(want, schema, record)
	managed := bindState(prior, schema, record)

	for _, b := range e.bound {
		e.addConfigured(b, managed[b.column.ID])
	}
	for _, column := range schema.Columns {
		before, wasManaged := managed[column.ID]
		gone := binding{Cell: workspace.Cell{Kind: before.Kind, Key: before.Key}, column: column}
		switch {
		case !wasManaged || before.Kind.Fixed != "" || e.binds(column.ID):
		case want.Unknown.mayName(column):
			// A map that is unknown as a whole may still name it.
			e.addConfigured(binding{workspace.Cell{Kind: before.Kind, Key: before.Key, Unknown: true}, column, before.additive}, before)
		case want.KeepRemoved || m.isOnlyHidden(want, before, schema):
			e.add(decide.Released, gone, before)
		default:
			e.add(decide.Dropped, gone, before)
		}
	}
	return e, problems
}

// addConfigured leaves out a cell that does not change. before is zero if it was not managed.
func (e *edit) addConfigured(b, before binding) {
	switch {
	case before.Kind != b.Kind:
		e.add(decide.Started, b, binding{})
	case before.additive && !b.additive:
		e.add(decide.Started, b, before)
	case e.moves():
		e.add(decide.Moved, b, before)
	case b.Unknown || b.Kind.Key(before.Value) != b.Kind.Key(b.Value):
		e.add(decide.Edited, b, before)
	}
}

func (e *edit) add(how decide.Case, b, before binding) {
	c := &change{cell: b.Cell, Change: decide.Change{
		Case: how, Kind: b.Kind, Column: b.column, Want: b.Value, Prior: before.Value, Additive: b.additive, Memory: e.record.Cells[b.column.ID],
	}}
	c.Initial, c.Reclaimed = slices.Contains(e.want.Initial, b.Key), e.want.Reclaimed && how == decide.Started
	if b.Unknown && !b.Kind.IsList() {
		c.Want = decide.Unknown
	}
	c.Memory.Partial = c.Memory.Partial || e.schema.Remade[b.column.ID]
	e.changes = append(e.changes, c)
}

// moves reports a row whose record is still that of another table than the edit's.
func (e *edit) moves() bool {
	return e.record.Parent != notion.Parent{} && e.record.Parent.DataSourceID != e.schema.DataSourceID
}

// isOnlyHidden reports a key whose absence is no order to delete. Terraform hides a new key that is in
// ignore_changes, so a column that has been renamed, or is now spelt another way, may still be configured.
func (m *Manager) isOnlyHidden(want Row, before binding, schema *workspace.Schema) bool {
	if column, _ := schema.Find(before.Key); column.ID != before.column.ID {
		return true
	}
	return !want.Listed && slices.ContainsFunc(m.claims.Keys.Of(want.nickname()), func(at problem.Location) bool {
		column, _ := schema.Find(at.Key)
		return column.ID == before.column.ID && at != before.Location()
	})
}

// NoteConfigured takes a configuration as it is before Terraform applies ignore_changes, which only validation sees.
func (m *Manager) NoteConfigured(config Row) {
	var keys []problem.Location
	for _, cell := range config.Cells {
		if cell.Kind.Fixed == "" {
			keys = append(keys, cell.Location())
		}
	}
	m.claims.Keys.Note(config.nickname(), keys)
}

// nickname stands for a resource's address, which Terraform does not tell.
func (r Row) nickname() string {
	if r.CellsOnly {
		return string(r.ID)
	}
	return "titled " + r.title()
}

func (e *edit) binds(id notion.ColumnID) bool {
	return slices.ContainsFunc(e.bound, func(b binding) bool { return b.column.ID == id })
}

func (e *edit) touches(matches func(*change) bool) bool {
	return slices.ContainsFunc(e.changes, matches)
}

// rebinds reports a key that has come to stand for another column, which must be written although no diff shows it.
func (e *edit) rebinds() bool {
	return slices.ContainsFunc(e.bound, func(b binding) bool {
		before := e.record.Columns[b.Key]
		return b.Kind.Fixed == "" && before != "" && before != b.column.ID
	})
}

// learnt returns the record with what the edit's writes have shown.
func (e *edit) learnt() Record {
	record := e.record.clone()
	for _, c := range e.changes {
		record.Cells[c.Column.ID] = c.Memory
	}
	return record
}

// finished returns the record with the edit's keys and modes too.
func (e *edit) finished() Record {
	record := e.learnt()
	clear(record.Columns)
	for id, memory := range record.Cells {
		memory.Additive = false
		record.Cells[id] = memory
	}
	for _, b := range e.bound {
		if b.Kind.Fixed == "" {
			record.Columns[b.Key] = b.column.ID
		}
		memory := record.Cells[b.column.ID]
		memory.Additive = b.additive
		record.Cells[b.column.ID] = memory
	}
	return record
}
