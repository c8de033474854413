package database

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/columnspec"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Snapshot is a database as Notion holds it, in the user's spelling where that still means the same.
type Snapshot struct {
	Database Database
	Record   Record
}

// Refresh reads the managed parts of a database. It returns ErrGone for one that was deleted for good.
func (m *Manager) Refresh(ctx context.Context, state Database, record Record) (Snapshot, error) {
	out := Snapshot{state, record.clone()}
	if m.workspace.Offline() {
		return out, nil
	}
	live, err := m.workspace.Client.Database(ctx, state.ID)
	if notion.IsNotFound(err) {
		err = m.workspace.ExplainAbsence(ctx, record.Parent, state.Parent, err)
	}
	if err == nil {
		err = m.claims.Hold(state.ID)
	}
	if err == nil {
		out.Database, err = followSettings(state, record, live)
	}
	if err != nil {
		return out, err
	}
	out.Record.Parent = live.Parent
	if out.Database.DataSourceID, err = managedSource(state, live); err != nil {
		return out, err
	}
	schema, err := m.workspace.LiveSchema(ctx, out.Database.DataSourceID)
	switch {
	case notion.IsNotFound(err) && live.InTrash:
		return out, nil
	case notion.IsNotFound(err):
		return out, fmt.Errorf("its data source %s cannot be read, so it was deleted for good or moved out of the connection's reach. "+
			"To manage another, forget the database with terraform state rm ADDRESS, and import it again.\n\n%w", out.Database.DataSourceID, err)
	case err != nil:
		return out, err
	}
	out.Database.InTrash = live.InTrash || schema.InTrash
	m.workspace.NoteDatabase(live, out.Database.DataSourceID, out.Database.InTrash)
	out.followColumns(schema)
	out.Record.observeSettings(live, schema)
	return out, nil
}

// followColumns tracks each column by its ID, so one that was renamed in Notion shows under its new name.
func (s *Snapshot) followColumns(schema *workspace.Schema) {
	state := s.Database
	columns, ids := map[string]columnspec.Column{}, map[string]notion.ColumnID{}
	follow := func(key string, column notion.Column, found bool) {
		if !found || column.ID == notion.TitleID || slices.Contains(slices.Collect(maps.Values(ids)), column.ID) {
			return
		}
		name := key
		if !property.SameName(key, column.Name) {
			name = column.Name
			if memory := s.Record.Columns[column.ID]; !memory.wasNamed(key) {
				memory.Former = append(slices.Clip(memory.Former), property.DigestOf(key))
				s.Record.Columns[column.ID] = memory
			}
		}
		columns[name], ids[name] = state.Columns[key].Follow(column, schema.Table(), s.Record.Columns[column.ID].Formula), column.ID
	}
	var lost []string
	for _, key := range state.columnKeys() {
		column, found := schema.ByID(state.ColumnIDs[key])
		if follow(key, column, found); !found {
			lost = append(lost, key)
		}
	}
	for _, key := range lost {
		column, found := schema.Named(key)
		follow(key, column, found)
	}
	if state.Columns != nil {
		s.Database.Columns = columns
	}
	if title, _ := schema.ByID(notion.TitleID); state.TitleColumn != nil && !property.SameName(*state.TitleColumn, title.Name) {
		s.Database.TitleColumn = &title.Name
	}
	s.Database.setColumnIDs(ids)
	s.Record.observe(schema)
	maps.DeleteFunc(s.Record.Columns, func(id notion.ColumnID, _ ColumnMemory) bool { return s.Record.Seen[id] == "" })
}

func (d *Database) setColumnIDs(ids map[string]notion.ColumnID) {
	if d.ColumnIDs = ids; d.TitleColumn != nil {
		ids[*d.TitleColumn] = notion.TitleID
	}
}

// Import describes a database as configuration would. The ID may be that of one of its data sources.
func (m *Manager) Import(ctx context.Context, id notion.ID) (out Snapshot, problems problem.List) {
	const summary = "Cannot import the database"
	live, schema, err := m.workspace.ReadByEitherID(ctx, id, m.workspace.LiveSchema)
	if problems.FailOn(err, problem.Location{}, summary) {
		return out, problems
	}
	// Following a configuration that manages everything and holds nothing gives every value.
	everything := Database{Title: new(""), Description: new(""), Pictures: []workspace.Cell{{Kind: property.IconKind}, {Kind: property.CoverKind}}}
	d, err := followSettings(everything, out.Record, live)
	if problems.FailOn(err, problem.Location{}, summary) {
		return out, problems
	}
	for _, words := range []**string{&d.Title, &d.Description} {
		if **words == "" {
			*words = nil
		}
	}
	if live.IsInline {
		d.Inline = new(true)
	}
	if live.IsLocked {
		d.Locked = new(true)
	}
	d.Pictures = slices.DeleteFunc(d.Pictures, func(cell workspace.Cell) bool { return !cell.Drifted || cell.Kind.Check(cell.Value) != nil })
	d.DataSourceID, d.InTrash = schema.DataSourceID, live.InTrash || schema.InTrash
	d.Columns = map[string]columnspec.Column{}
	ids := map[string]notion.ColumnID{}
	for _, column := range schema.Columns {
		switch spec, err := columnspec.Describe(column, schema.Table()); {
		case column.ID == notion.TitleID:
			d.TitleColumn = &column.Name
		case err != nil:
			problems.Warn(problem.Location{}, fmt.Sprintf("%s: column %q is not imported", d.Name(), column.Name),
				fmt.Sprintf("The API could not make this %s column as it stands, so it stays as it is, unmanaged", column.Type))
		default:
			d.Columns[column.Name], ids[column.Name] = spec, column.ID
		}
	}
	if len(d.Columns) == 0 {
		d.Columns = nil
	}
	d.setColumnIDs(ids)
	out.Database, out.Record.Parent = d, live.Parent
	out.Record.observe(schema)
	return out, problems
}

func managedSource(state Database, live *notion.Database) (notion.ID, error) {
	if state.DataSourceID != "" {
		return state.DataSourceID, nil
	}
	return workspace.FirstSource(live)
}
