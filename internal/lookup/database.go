package lookup

import (
	"context"
	"errors"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Database is a database, and the columns of one of its data sources.
type Database struct {
	Database                        *notion.Database
	Parent                          string
	Title, Description, Icon, Cover property.Value
	Schema                          *workspace.Schema
	Templates                       []notion.Template
}

// Database reads a database directly, by its own ID or a data source's. Given its own, the columns are its first data source's.
func (f *Finder) Database(ctx context.Context, id notion.ID) (Database, error) {
	// Not the run's copy of the columns, which lacks the options that rows have made since.
	database, schema, err := f.workspace.ReadByEitherID(ctx, id, f.workspace.CurrentSchema)
	if err != nil {
		return Database{}, err
	}
	found := Database{Database: database, Parent: workspace.SpellParent(database.Parent), Schema: schema}
	var errs [5]error
	found.Title, errs[0] = property.TitleKind.Decode(database.Title)
	found.Description, errs[1] = property.RichTextKind.Decode(database.Description)
	found.Icon, errs[2] = property.IconKind.Decode(database.Icon)
	found.Cover, errs[3] = property.CoverKind.Decode(database.Cover)
	if !database.InTrash && !schema.InTrash {
		found.Templates, errs[4] = f.workspace.Client.Templates(ctx, schema.DataSourceID)
	}
	return found, errors.Join(errs[:]...)
}
