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
	if w.Offline() {
		return FoundDatabase{}, ErrOffline
	}
	database, source, err := w.readDatabaseAndSource(ctx, id)
	if err != nil {
		return FoundDatabase{}, err
	}
	found := FoundDatabase{Database: database, Parent: spellParent(database.Parent), Schema: schemaOfDataSource(source)}
	nameFormulaInputs(found.Schema)
	var errs [4]error
	found.Title, errs[0] = property.TitleKind.Decode(database.Title)
	found.Description, errs[1] = property.RichTextKind.Decode(database.Description)
	found.Icon, errs[2] = property.IconKind.Decode(database.Icon)
	found.Cover, errs[3] = property.CoverKind.Decode(database.Cover)
	return found, errors.Join(errs[:]...)
}

// nameFormulaInputs spells each formula with column names, where Notion may give IDs.
func nameFormulaInputs(schema *Schema) {
	table := property.Table{ID: schema.DataSourceID, Columns: schema.Columns}
	for _, column := range schema.Columns {
		// Whether the column could be written back does not matter here.
		if spec, _ := property.DescribeColumn(column, table); spec.Expression != nil {
			column.Formula.Expression = *spec.Expression
		}
	}
}

func (w *Workspace) readDatabaseAndSource(ctx context.Context, id notion.ID) (*notion.Database, *notion.DataSource, error) {
	// Notion answers 400 or 404 for an ID of another sort.
	isOtherSort := func(err error) bool { return notion.IsNotFound(err) || notion.IsInvalid(err) }
	database, err := w.client.Database(ctx, id)
	switch {
	case err == nil && len(database.DataSources) == 0:
		return nil, nil, errors.New("the database has no data source of its own. It may be in the Trash, or a linked view: restore it, or use the original's link")
	case err == nil:
		source, err := w.client.DataSource(ctx, database.DataSources[0].ID)
		return database, source, err
	case !isOtherSort(err):
		return nil, nil, err
	}
	source, err := w.client.DataSource(ctx, id)
	if isOtherSort(err) {
		err = fmt.Errorf("no database or data source with this ID is shared with the connection. "+
			"Check that it is not the ID of a row, or of the page that the database is on. %s\n\n%w", SharingHelp, err)
	}
	if err != nil {
		return nil, nil, err
	}
	database, err = w.client.Database(ctx, source.Parent.DatabaseID)
	return database, source, err
}
