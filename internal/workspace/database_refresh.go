package workspace

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// DatabaseSnapshot is a database as Notion holds it, in the user's spelling where that still means the same.
type DatabaseSnapshot struct {
	Database Database
	Record   DatabaseRecord
}

// RefreshDatabase reads the managed parts of a database. It returns ErrGone for one that was deleted for good.
func (w *Workspace) RefreshDatabase(ctx context.Context, state Database, record DatabaseRecord) (DatabaseSnapshot, error) {
	out := DatabaseSnapshot{state, record.clone()}
	if w.Offline() {
		return out, nil
	}
	live, err := w.client.Database(ctx, state.ID)
	if notion.IsNotFound(err) {
		err = w.explainAbsence(ctx, Row{Parent: state.Parent}, Record{Parent: record.Parent}, err)
	}
	if err == nil {
		err = w.owners.hold(state.ID)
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
	schema, err := w.liveSchema(ctx, out.Database.DataSourceID)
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
	w.notePlace(out.Database, live)
	out.followColumns(schema)
	return out, nil
}

func managedSource(state Database, live *notion.Database) (notion.ID, error) {
	switch {
	case state.DataSourceID != "":
		return state.DataSourceID, nil
	case len(live.DataSources) == 0:
		return "", errNoDataSource
	}
	return live.DataSources[0].ID, nil
}

// notePlace spares rows the look-up of their parent.
func (w *Workspace) notePlace(d Database, live *notion.Database) {
	table := place{notion.Parent{DataSourceID: d.DataSourceID, DatabaseID: d.ID}, d.InTrash}
	w.parents.set(d.DataSourceID, table)
	if len(live.DataSources) == 1 && live.DataSources[0].ID == d.DataSourceID {
		w.parents.set(d.ID, table)
	} else {
		w.parents.forget(d.ID)
	}
}

// followColumns tracks each column by its ID, so one that was renamed in Notion shows under its new name.
func (s *DatabaseSnapshot) followColumns(schema *Schema) {
	state := s.Database
	columns, ids := map[string]property.ColumnSpec{}, map[string]notion.ColumnID{}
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
		columns[name], ids[name] = state.Columns[key].Follow(column, schema.table(), s.Record.Columns[column.ID].Formula), column.ID
	}
	var lost []string
	for _, key := range state.columnKeys() {
		column, found := schema.byID(state.ColumnIDs[key])
		if follow(key, column, found); !found {
			lost = append(lost, key)
		}
	}
	for _, key := range lost {
		column, found := schema.named(key)
		follow(key, column, found)
	}
	if state.Columns != nil {
		s.Database.Columns = columns
	}
	if title, _ := schema.byID(notion.TitleID); state.TitleColumn != nil && !property.SameName(*state.TitleColumn, title.Name) {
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

// ImportDatabase describes a database as configuration would. The ID may be that of one of its data sources.
func (w *Workspace) ImportDatabase(ctx context.Context, id notion.ID) (out DatabaseSnapshot, problems Problems) {
	const summary = "Cannot import the database"
	live, schema, err := w.readByEitherID(ctx, id, w.liveSchema)
	if problems.failOn(err, Location{}, summary) {
		return out, problems
	}
	// Following a configuration that manages everything and holds nothing gives every value.
	everything := Database{Title: new(""), Description: new(""), Pictures: []Cell{{Kind: property.IconKind}, {Kind: property.CoverKind}}}
	d, err := followSettings(everything, out.Record, live)
	if problems.failOn(err, Location{}, summary) {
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
	d.Pictures = slices.DeleteFunc(d.Pictures, func(cell Cell) bool { return !cell.Drifted || cell.Kind.Check(cell.Value) != nil })
	d.DataSourceID, d.InTrash = schema.DataSourceID, live.InTrash || schema.InTrash
	d.Columns = map[string]property.ColumnSpec{}
	ids := map[string]notion.ColumnID{}
	for _, column := range schema.Columns {
		switch spec, err := property.DescribeColumn(column, schema.table()); {
		case column.ID == notion.TitleID:
			d.TitleColumn = &column.Name
		case err != nil:
			problems.warn(Location{}, fmt.Sprintf("Database %s: column %q is not imported", live.ID, column.Name),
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
