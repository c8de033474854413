package workspace

import (
	"context"
	"errors"
	"fmt"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// FoundDatabase is a database, and the columns of one of its data sources.
type FoundDatabase struct {
	Database                        *notion.Database
	Parent                          string
	Title, Description, Icon, Cover property.Value
	Schema                          *Schema
}

// LookUpDatabase reads a database directly, by its own ID or a data source's. Given its own, the columns are its first data source's.
func (w *Workspace) LookUpDatabase(ctx context.Context, id notion.ID) (FoundDatabase, error) {
	// Not the run's copy of the columns, which lacks the options that rows have made since.
	database, schema, err := w.readByEitherID(ctx, id, w.currentSchema)
	if err != nil {
		return FoundDatabase{}, err
	}
	found := FoundDatabase{Database: database, Parent: spellParent(database.Parent), Schema: schema}
	var errs [4]error
	found.Title, errs[0] = property.TitleKind.Decode(database.Title)
	found.Description, errs[1] = property.RichTextKind.Decode(database.Description)
	found.Icon, errs[2] = property.IconKind.Decode(database.Icon)
	found.Cover, errs[3] = property.CoverKind.Decode(database.Cover)
	return found, errors.Join(errs[:]...)
}

// readByEitherID reads a database and its first data source, or a data source and its database.
func (w *Workspace) readByEitherID(ctx context.Context, id notion.ID, readSchema func(context.Context, notion.ID) (*Schema, error)) (*notion.Database, *Schema, error) {
	if w.Offline() {
		return nil, nil, ErrOffline
	}
	// Notion answers 400 or 404 for an ID of another sort.
	isOtherSort := func(err error) bool { return notion.IsNotFound(err) || notion.IsInvalid(err) }
	database, err := w.client.Database(ctx, id)
	if err == nil {
		if id, err = managedSource(Database{}, database); err != nil {
			return nil, nil, err
		}
		schema, err := readSchema(ctx, id)
		return database, schema, err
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
	database, err = w.client.Database(ctx, schema.DatabaseID)
	return database, schema, err
}
