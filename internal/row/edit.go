package row

import (
	"context"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// edit is the difference between two versions of a row, cell by cell. Plan and
// apply both work from one, which is what keeps them in agreement.
type edit struct {
	want    Row
	schema  *workspace.Schema
	record  Record
	bound   []binding
	changes []*change
}

// change is one cell that the plan touches.
type change struct {
	binding
	// prior is the cell in state, if the column was managed.
	prior *workspace.Cell
	// dropped marks a key that has left the configuration.
	dropped bool
	memory  Memory
	// shown lists the elements that the plan could name.
	shown []property.Digest
	// diffOnly limits removals to what state held, because the plan named nothing else.
	diffOnly bool
	// keepElements and keepValue spare what a list or a single cell already holds.
	keepElements, keepValue bool
	// spared holds what another resource wants in a cell that this one drops.
	spared property.Value
	// recheck marks a cell that may have changed since state was written, as in a move.
	recheck bool
}

func newEdit(prior, want Row, schema *workspace.Schema, record Record, recheck bool) (*edit, problem.List) {
	e := &edit{want: want, schema: schema, record: record.clone()}
	var problems problem.List
	e.bound, problems = bind(want, schema, record)

	managed, retyped := map[notion.ColumnID]binding{}, map[notion.ColumnID]bool{}
	for _, cell := range prior.Cells {
		column, ok := schema.ByID(record.Columns[cell.Key])
		if cell.Kind.Fixed != "" || record.Columns[cell.Key] == "" {
			column, ok = schema.ColumnOf(cell)
		}
		if retyped[column.ID] = !cell.Kind.Fits(column); ok && cell.Kind.Fits(column) {
			managed[column.ID] = binding{cell, column, record.Cells[column.ID].Additive}
		}
	}
	add := func(b binding) *change {
		c := &change{binding: b, memory: record.Cells[b.column.ID], diffOnly: record.Unread, recheck: recheck || retyped[b.column.ID]}
		c.shown = c.memory.Seen
		if before, ok := managed[b.column.ID]; ok {
			c.prior = &before.Cell
		}
		e.changes = append(e.changes, c)
		return c
	}

	for _, b := range e.bound {
		before, ok := managed[b.column.ID]
		if !ok || recheck || b.Unknown || before.Kind != b.Kind || b.Kind.Key(before.Value) != b.Kind.Key(b.Value) ||
			(before.additive && !b.additive) {
			add(b)
		}
	}
	for _, column := range schema.Columns {
		if slices.ContainsFunc(e.bound, func(b binding) bool { return b.column.ID == column.ID }) {
			continue
		}
		// A map that is unknown as a whole may turn out to name any column of its type.
		if i := slices.IndexFunc(want.Unknown.Kinds, func(k *property.Kind) bool { return k.Fixed == "" && k.Fits(column) }); i >= 0 {
			additive := slices.ContainsFunc(want.Additive, func(key string) bool { c, _ := schema.Find(key); return c.ID == column.ID })
			add(binding{workspace.Cell{Kind: want.Unknown.Kinds[i], Key: column.Name, Unknown: true}, column, additive})
		} else if before, ok := managed[column.ID]; ok && before.Kind.Fixed == "" {
			c := add(binding{Cell: workspace.Cell{Kind: before.Kind, Key: before.Key}, column: column})
			// A key that now stands for another column was not dropped: its column was renamed, values and all.
			keep := want.KeepRemoved || slices.ContainsFunc(e.bound, func(b binding) bool { return b.Key == before.Key })
			c.dropped, c.keepElements, c.keepValue = true, keep, keep
		}
	}
	return e, problems
}

// rebinds reports a key that has come to stand for another column, which must be written although no diff shows it.
func (e *edit) rebinds() bool {
	return slices.ContainsFunc(e.bound, func(b binding) bool {
		before := e.record.Columns[b.Key]
		return b.Kind.Fixed == "" && before != "" && before != b.column.ID
	})
}

// vet finds what Notion would refuse in the changed cells, and identifies their people.
func (w *Manager) vet(ctx context.Context, e *edit) (problems problem.List) {
	for _, c := range e.changes {
		summary := fmt.Sprintf("Invalid value for %q", c.column.Name)
		checker := w.workspace.Resolver(ctx)
		checker.OnNewOption = w.vetOption(c.Location(), &problems)
		checker.OnAttach = func(file property.File) (property.File, error) {
			if c.hasUploaded(file) {
				return file, nil
			}
			return file, w.workspace.CheckUploadSize(ctx, file)
		}
		for i, element := range c.Value {
			// What state already holds is not this change's business.
			if c.prior == nil || c.recheck || c.Kind.Pair(c.Value[i:i+1], c.prior.Value)[0] == property.Unpaired {
				_, err := property.Resolve(element, c.column, checker)
				problems.FailOn(err, c.Location(), summary)
			}
		}
		c.Value = w.workspace.Identify(ctx, c.Kind, c.Value)
		if c.prior != nil {
			c.prior.Value = w.workspace.Identify(ctx, c.Kind, c.prior.Value)
		}
		if len(c.Value) > 0 {
			problems.FailOn(w.checkRelated(ctx, c.column), c.Location(), fmt.Sprintf("The database behind %q is not shared", c.column.Name))
		}
	}
	return problems
}

// checkRelated catches a relation that would read as empty whatever is written to it.
func (w *Manager) checkRelated(ctx context.Context, column notion.Column) error {
	if column.Relation == nil || column.Relation.DataSourceID == "" || !w.workspace.Options.CheckSchema {
		return nil
	}
	_, err := w.workspace.LiveSchema(ctx, column.Relation.DataSourceID)
	if notion.IsNotFound(err) {
		return fmt.Errorf("the column relates to data source %s, which the connection cannot read, so Notion shows the relation as empty. %s",
			column.Relation.DataSourceID, workspace.SharingHelp)
	}
	return err
}

// checkSize adds up the text, since no other value can come near the limit.
func (e *edit) checkSize() error {
	size := 0
	for _, c := range e.changes {
		if c.Kind.FreeText && len(c.Value) > 0 {
			payload, _ := c.Kind.Encode(c.Value) // a fault shows when it is sent
			size += len(payload)
		}
	}
	if size > notion.MaxRequestBytes {
		return fmt.Errorf("its changed text takes %d bytes, and Notion accepts %d in a request. Shorten it, or put some in markdown", size, notion.MaxRequestBytes)
	}
	return nil
}

func (c *change) hasUploaded(file property.File) bool {
	for _, fingerprint := range c.memory.Uploads {
		if file.Fingerprint.Matches(fingerprint) {
			return true
		}
	}
	return false
}

// remembered returns the record with the edit's keys, modes and ownership.
func (e *edit) remembered() Record {
	record := e.record.clone()
	for _, c := range e.changes {
		record.Cells[c.column.ID] = c.memory
	}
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

func (e *edit) touches(matches func(*change) bool) bool {
	return slices.ContainsFunc(e.changes, matches)
}
