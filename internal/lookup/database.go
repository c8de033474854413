package lookup

import (
	"context"
	"errors"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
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

// EachDatabase passes on each database that has a data source with the words in its title,
// up to the limit or until yield says to stop. A limit of 0 is none.
func (f *Finder) EachDatabase(ctx context.Context, words string, limit int, yield func(id notion.ID, title string) bool) (problems problem.List) {
	const summary = "Cannot list the databases"
	if f.workspace.Offline() {
		problems.FailOn(workspace.ErrOffline, problem.Location{}, summary)
		return problems
	}
	seen, count := map[notion.ID]bool{}, 0
	// The search gives data sources, trashed ones too, so the limit may take more results than its number.
	for asked := max(limit, largestPage); ; asked *= 2 {
		sources, err := f.workspace.Client.SearchDataSources(ctx, words, asked)
		if problems.FailOn(err, problem.Location{}, summary) {
			return problems
		}
		for _, source := range sources {
			id := source.Parent.DatabaseID
			if id == "" || source.InTrash || seen[id] {
				continue
			}
			seen[id] = true
			title, live, err := f.databaseTitle(ctx, id)
			if problems.FailOn(err, problem.Location{}, summary) {
				return problems
			}
			if !live {
				continue
			}
			if count++; !yield(id, title) || count == limit {
				return nil
			}
		}
		if len(sources) < asked {
			return nil
		}
	}
}

// databaseTitle reads the database itself, since a search lags and a data source has a title of its own.
func (f *Finder) databaseTitle(ctx context.Context, id notion.ID) (title string, live bool, _ error) {
	database, err := f.workspace.Client.Database(ctx, id)
	if notion.IsNotFound(err) {
		return "", false, nil
	} else if err != nil {
		return "", false, err
	}
	words, err := property.TitleKind.Decode(database.Title)
	if len(words) > 0 {
		title = words[0].String()
	}
	return title, !database.InTrash, err
}
