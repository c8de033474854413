package database

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/columnspec"
	"github.com/notion-rows/terraform-provider-notion/internal/creation"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// tableWrite is one request's changes, and how to note them once they are saved.
type tableWrite struct {
	columns notion.ColumnWrites
	lessons []func(answered bool)
}

// learn is told whether Notion answered that the write was saved.
func (t tableWrite) learn(answered bool) {
	for _, lesson := range t.lessons {
		lesson(answered)
	}
}

// writeTable applies an edit in an order that Notion accepts. Deletions come
// last, so that a failure on the way has destroyed nothing.
func (m *Manager) writeTable(ctx context.Context, e *tableEdit) error {
	// A table has room for one unique ID, so an old one must go before a new one comes.
	isUniqueID := func(column notion.Column) bool { return column.Type == property.UniqueIDType }
	if err := m.sendColumns(ctx, e, e.deletions(isUniqueID)); err != nil {
		return fmt.Errorf("deleting a column: %w", err)
	}
	if err := m.sendColumns(ctx, e, e.renames); err != nil {
		return fmt.Errorf("renaming columns: %w", err)
	}
	e.noteNames()
	for _, layer := range e.layers() {
		if err := m.writeLayer(ctx, e, layer); err != nil {
			return err
		}
	}
	if err := m.sendColumns(ctx, e, e.deletions(func(notion.Column) bool { return true })); err != nil {
		return fmt.Errorf("deleting columns: %w", err)
	}
	return nil
}

// layers groups the changed columns so that each reads only from earlier groups.
func (e *tableEdit) layers() (layers [][]*columnEdit) {
	depths, _ := e.want.depths()
	for _, c := range e.columns {
		for len(layers) <= depths[c.key] {
			layers = append(layers, nil)
		}
		if c.touched {
			layers[depths[c.key]] = append(layers[depths[c.key]], c)
		}
	}
	return layers
}

func (m *Manager) writeLayer(ctx context.Context, e *tableEdit, layer []*columnEdit) error {
	var keys []string
	for _, c := range layer {
		if err := m.findTarget(ctx, e, c); err != nil {
			return fmt.Errorf("finding the target of %s: %w", c.at(), err)
		}
		keys = append(keys, c.key)
	}
	if err := m.sendColumns(ctx, e, func() (tableWrite, error) { return e.definitions(layer) }); err != nil {
		return fmt.Errorf("writing the columns %s: %w", property.QuoteAll(keys), err)
	}
	for _, c := range layer {
		c.written = true
	}
	for _, c := range layer {
		if !c.want.IsTwoWay() {
			continue
		}
		if err := m.nameFarSide(ctx, e, c); err != nil {
			return err
		}
	}
	return nil
}

// sendColumns composes each attempt from a new read, so that it holds other
// people's latest options and nothing that an earlier attempt saved.
func (m *Manager) sendColumns(ctx context.Context, e *tableEdit, compose func() (tableWrite, error)) error {
	if write, err := compose(); err != nil || len(write.columns) == 0 {
		return err
	}
	id := e.live.DataSourceID
	defer m.workspace.LockPage(id)()
	var last tableWrite
	reread := func(ctx context.Context, maybeSaved bool) error {
		source, err := m.workspace.Client.DataSource(ctx, id)
		if err != nil {
			return err
		}
		if m.rememberTable(e, source); maybeSaved {
			last.learn(false)
		}
		return nil
	}
	reply, err := m.workspace.Client.UpdateColumns(ctx, id, func(ctx context.Context, maybeSaved bool) (notion.ColumnWrites, error) {
		err := reread(ctx, maybeSaved)
		if err == nil {
			last, err = compose()
		}
		return last.columns, err
	})
	switch {
	case err == nil:
		m.rememberTable(e, reply)
		last.learn(true)
	case errors.Is(err, notion.ErrNothingToSend):
		return nil
	case notion.OutcomeUnknown(err):
		lastCtx, cancel := context.WithTimeout(context.WithoutCancel(ctx), creation.LastLookTime)
		defer cancel()
		if reread(lastCtx, true) != nil {
			m.workspace.ForgetSchema(id)
		}
	}
	return err
}

func (m *Manager) rememberTable(e *tableEdit, source *notion.DataSource) {
	m.workspace.RememberSchema(source)
	e.live = workspace.SchemaOfDataSource(source)
}

func (e *tableEdit) deletions(due func(notion.Column) bool) func() (tableWrite, error) {
	return func() (tableWrite, error) {
		write := tableWrite{columns: notion.ColumnWrites{}}
		for _, planned := range e.deletes {
			column, exists := e.live.ByID(planned.ID)
			if !exists || !due(planned) {
				continue
			}
			if column.Name != planned.Name || shapeOf(column) != shapeOf(planned) {
				return write, fmt.Errorf("%q: %w", planned.Name, errChangedSincePlan)
			}
			write.columns[e.live.WriteKey(column)] = nil
		}
		return write, nil
	}
}

// renames sends names alone, which leaves descriptions as they are.
func (e *tableEdit) renames() (tableWrite, error) {
	write := tableWrite{columns: notion.ColumnWrites{}}
	for _, column := range e.live.Columns {
		name := column.Name
		if c := e.holder(column.ID); c != nil {
			name = c.key
		} else if column.ID == notion.TitleID {
			name = e.titleName()
		}
		if !property.SameName(name, column.Name) {
			write.columns[e.live.WriteKey(column)] = &notion.ColumnWrite{Name: name}
		}
	}
	write.lessons = append(write.lessons, func(bool) { e.noteNames() })
	return write, nil
}

// noteNames remembers each column that has its configured name by now.
func (e *tableEdit) noteNames() {
	e.record.Renames = slices.DeleteFunc(e.record.Renames, func(done property.Digest) bool {
		return !slices.ContainsFunc(e.columns, func(c *columnEdit) bool {
			return c.want.RenamedFrom != nil && renameDigest(*c.want.RenamedFrom, c.key) == done
		})
	})
	for _, c := range e.columns {
		column, exists := e.live.ByID(c.id)
		if exists && !property.SameName(column.Name, c.key) {
			continue
		}
		if from := c.want.RenamedFrom; from != nil && !e.renameDone(c) {
			e.record.Renames = append(e.record.Renames, renameDigest(*from, c.key))
		}
		if exists {
			memory := e.record.Columns[c.id]
			memory.Name = property.DigestOf(c.key)
			e.record.Columns[c.id] = memory
		}
	}
}

func (e *tableEdit) definitions(layer []*columnEdit) (tableWrite, error) {
	write := tableWrite{columns: notion.ColumnWrites{}}
	for _, c := range layer {
		if arrived, ok := e.live.Named(c.key); ok && c.id == "" {
			c.id = arrived.ID // somebody else's, so it is never deleted
		}
		column, exists := e.live.ByID(c.id)
		if c.id != "" && !exists {
			return write, fmt.Errorf("%s: %w", c.at(), errChangedSincePlan)
		}
		_, definition, err := e.merge(c, e.live)
		if err != nil {
			return write, fmt.Errorf("%s: %w", c.at(), err)
		}
		if definition == nil {
			continue
		}
		key := c.key
		if exists {
			key = e.live.WriteKey(column)
		} else if _, isID := e.live.Find(key); isID && e.live.DataSourceID != "" {
			// As a key, this name would stand for the column that has it as an ID.
			key, definition.Name = key+" (new)", key
		}
		write.columns[key] = definition
		write.lessons = append(write.lessons, func(answered bool) { e.learnColumn(c, column, *definition.Definition, answered) })
	}
	return write, nil
}

// learnColumn notes what a write made, as far as the table shows that it was saved.
func (e *tableEdit) learnColumn(c *columnEdit, before, sent notion.Column, answered bool) {
	after, exists := e.live.ByID(c.id)
	if c.id == "" {
		after, exists = e.live.Named(c.key)
	}
	if !exists || shapeOf(after) != shapeOf(sent) {
		return
	}
	c.id = after.ID
	memory := e.record.Columns[c.id]
	memory.Name, memory.Shape, memory.Made = property.DigestOf(c.key), shapeOf(after), memory.Made || before.ID == ""
	earlier := property.OptionsOf(before)
	for _, option := range property.OptionsOf(after) {
		i := property.OptionNamed(earlier, option.Name)
		// A change of type may give an option another ID.
		made := i < 0 || slices.Contains(memory.MadeOptions, earlier[i].ID)
		if made && c.want.HasOption(option.Name) && !slices.Contains(memory.MadeOptions, option.ID) {
			memory.MadeOptions = append(slices.Clip(memory.MadeOptions), option.ID)
		}
	}
	if after.Formula != nil && (answered || before.Formula == nil || *before.Formula != *after.Formula) {
		table := e.live.Table()
		memory.Formula = columnspec.Rewrite{Sent: table.FormulaKey(*c.want.Expression), Stored: table.FormulaKey(after.Formula.Expression)}
	}
	e.record.Columns[c.id] = memory
}

// settled returns the columns as the apply has left them, with the record to match.
// After a failure, those that it did not reach are as state had them.
func (e *tableEdit) settled(finished bool) (map[string]columnspec.Column, map[string]notion.ColumnID) {
	columns, ids := map[string]columnspec.Column{}, map[string]notion.ColumnID{}
	for key, spec := range e.prior.Columns {
		id := e.prior.ColumnIDs[key]
		if column, exists := e.live.ByID(id); exists && !finished {
			columns[column.Name], ids[column.Name] = spec, id
		}
	}
	for _, c := range e.columns {
		_, managed := columns[c.key]
		if !finished && !c.written && (managed || !e.record.Columns[c.id].Made) {
			continue
		}
		columns[c.key], ids[c.key] = c.want, c.id
		have, memory := e.have(c), e.record.Columns[c.id]
		options := property.OptionsOf(have)
		memory.MadeOptions = slices.DeleteFunc(slices.Clone(memory.MadeOptions), func(id string) bool {
			return !slices.ContainsFunc(options, func(o notion.Option) bool { return o.ID == id && c.want.HasOption(o.Name) })
		})
		memory.Name, memory.Former = property.DigestOf(c.key), nil
		if c.touched {
			memory.Shape = shapeOf(have)
		}
		e.record.Columns[c.id] = memory
	}
	managed := slices.Collect(maps.Values(ids))
	maps.DeleteFunc(e.record.Columns, func(id notion.ColumnID, _ ColumnMemory) bool { return id == "" || !slices.Contains(managed, id) })
	e.record.observe(e.live)
	return columns, ids
}
