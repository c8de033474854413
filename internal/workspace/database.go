package workspace

import (
	"context"
	"fmt"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// ReadByEitherID reads a database and its first data source, or a data source and its database.
func (w *Workspace) ReadByEitherID(ctx context.Context, id notion.ID, readSchema func(context.Context, notion.ID) (*Schema, error)) (*notion.Database, *Schema, error) {
	if w.Offline() {
		return nil, nil, ErrOffline
	}
	// Notion answers 400 or 404 for an ID of another sort.
	isOtherSort := func(err error) bool { return notion.IsNotFound(err) || notion.IsInvalid(err) }
	database, err := w.Client.Database(ctx, id)
	if err == nil {
		if id, err = FirstSource(database); err != nil {
			return nil, nil, err
		}
		schema, err := readSchema(ctx, id)
		return database, schema, err
	}
	if isLinkedView(err) {
		return nil, nil, errLinkedView
	}
	if !isOtherSort(err) {
		return nil, nil, err
	}
	schema, err := readSchema(ctx, id)
	if isOtherSort(err) {
		err = fmt.Errorf("no database or data source with this ID is shared with the connection. "+
			"Check that it is not the ID of a row, or of the page that the database is on. %s\n\n%w", SharingHelp, err)
	}
	if err != nil {
		return nil, nil, err
	}
	database, err = w.Client.Database(ctx, schema.DatabaseID)
	return database, schema, err
}

// FirstSource returns the ID of the database's first data source.
func FirstSource(database *notion.Database) (notion.ID, error) {
	if len(database.DataSources) == 0 {
		return "", errNoDataSource
	}
	return database.DataSources[0].ID, nil
}

// NoteDatabase spares rows the look-up of their parent.
func (w *Workspace) NoteDatabase(live *notion.Database, source notion.ID, trashed bool) {
	table := Place{notion.Parent{DataSourceID: source, DatabaseID: live.ID}, trashed}
	w.parents.Set(source, table)
	if len(live.DataSources) == 1 && live.DataSources[0].ID == source {
		w.parents.Set(live.ID, table)
	} else {
		w.parents.Forget(live.ID)
	}
}

// awaitsRestore reports a table that this run is to take out of the Trash. It cannot be queried until then,
// so the plan finds no row in it, and the apply's own plan looks again.
func (w *Workspace) awaitsRestore(source notion.ID) bool {
	table, _ := w.parents.Loaded(source)
	return table.InTrash && w.Planned(source)
}
