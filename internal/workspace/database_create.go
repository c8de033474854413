package workspace

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// CreateDatabase makes a database and its table. Once it exists nothing is an
// error, since Terraform would taint it and then trash it.
func (w *Workspace) CreateDatabase(ctx context.Context, want Database) (out DatabaseSnapshot, problems Problems) {
	const summary = "Cannot create the database"
	parent, err := w.findDatabaseParent(ctx, want.Parent)
	if problems.failOn(err, atParent, "Cannot use the parent") {
		return out, problems
	}
	e, _, found := w.reviewTable(ctx, Database{}, want, DatabaseRecord{Parent: parent}, newTable)
	if found.Failed() {
		return out, found
	}
	write, err := w.composeSettings(ctx, Database{}, want, e.record, &notion.Database{})
	if problems.failOn(err, Location{}, summary) {
		return out, problems
	}
	first, err := e.firstColumns()
	if problems.failOn(err, Location{}, summary) {
		return out, problems
	}
	// Notion takes no lock on create.
	lock := write.IsLocked
	write.Parent, write.IsLocked = notion.DatabaseParent(parent), nil
	live, err := w.createDatabaseOnce(ctx, want, write, first.columns)
	if problems.failOn(err, Location{}, summary) {
		return out, problems
	}

	e.noteNames()
	out.Database = want
	out.Database.ID, out.Database.URL = live.ID, live.ID.URL()
	if live, err = w.openNewTable(ctx, e, live, &out.Database); err == nil {
		e.record.learnUploads(want, write, live)
		first.learn(true)
		err = w.writeTable(ctx, e)
	}
	if err == nil && lock != nil {
		_, err = w.client.UpdateDatabase(ctx, live.ID, notion.DatabaseWrite{IsLocked: lock})
	}
	if err != nil {
		problems.warn(Location{}, fmt.Sprintf("Database %s was made, but not finished", out.Database.ID),
			"The next plan shows what is missing, and its apply tries again. It failed while "+err.Error())
	}
	_, ids := e.settled(true)
	out.Database.setColumnIDs(ids)
	out.Record = e.record
	return out, problems
}

// firstColumns returns the columns that can go with the create: those that refer to no other.
func (e *tableEdit) firstColumns() (tableWrite, error) {
	plain := slices.DeleteFunc(slices.Clone(e.columns), func(c *columnEdit) bool {
		return slices.Contains([]string{property.RelationType, property.RollupType, property.FormulaType}, c.want.Type)
	})
	title := notion.Column{ID: notion.TitleID, Name: e.titleName(), Type: "title"}
	e.live = &Schema{Columns: []notion.Column{title}}
	write, err := e.definitions(plain)
	write.columns[title.Name] = &notion.ColumnWrite{Definition: &title}
	return write, err
}

// openNewTable reads what the reply to a create leaves out.
func (w *Workspace) openNewTable(ctx context.Context, e *tableEdit, live *notion.Database, made *Database) (_ *notion.Database, err error) {
	if len(live.DataSources) == 0 {
		if live, err = w.client.Database(ctx, live.ID); err != nil {
			return nil, fmt.Errorf("reading it back: %w", err)
		}
	}
	made.URL = live.URL
	if made.DataSourceID, err = managedSource(Database{}, live); err != nil {
		return nil, fmt.Errorf("reading it back: %w", err)
	}
	w.notePlace(*made, live)
	w.existing.set(made.DataSourceID, nil) // a new table has no rows that a create could be confused with
	source, err := w.client.DataSource(ctx, made.DataSourceID)
	if err != nil {
		return nil, fmt.Errorf("reading its columns: %w", err)
	}
	w.rememberTable(e, source)
	return live, nil
}

// createDatabaseOnce makes exactly one database. If the reply was lost, the result has its ID alone.
func (w *Workspace) createDatabaseOnce(ctx context.Context, want Database, write notion.DatabaseWrite, columns notion.ColumnWrites) (*notion.Database, error) {
	parent, title := notion.Parent(write.Parent), ""
	if want.Title != nil {
		title = databaseGist(*want.Title)
	}
	var reply *notion.Database
	id, err := w.createOnce(ctx, &creation{
		noun: "database", parent: parent, title: title, detail: len(columns),
		send: func(ctx context.Context) (id notion.ID, err error) {
			if reply, err = w.client.CreateDatabase(ctx, write, columns); err == nil {
				id = reply.ID
			}
			return id, err
		},
		look: func(ctx context.Context, since time.Time) ([]candidate, error) {
			return w.recentDatabases(ctx, parent, title, since)
		},
		matches: func(found candidate) bool {
			for name, column := range columns {
				if found.page.Properties[name].Type != column.Definition.Type {
					return false
				}
			}
			return true
		},
	})
	if err == nil && reply == nil {
		reply = &notion.Database{ID: id}
	}
	return reply, err
}

// databaseGist is titleGist, and empty for the titles that Notion gives a database that has none.
func databaseGist(title string) string {
	if title == "New database" || title == "Untitled" {
		return ""
	}
	return titleGist(property.NewPlainText(title))
}

// recentDatabases lists those with this title that were made under the page in
// that minute or later. Each candidate's page holds the names and types of its columns.
func (w *Workspace) recentDatabases(ctx context.Context, parent notion.Parent, gist string, since time.Time) (found []candidate, _ error) {
	if parent.Workspace {
		return nil, errors.New("the API cannot list the top of the workspace")
	}
	blocks, err := w.client.Children(ctx, parent.PageID)
	if err != nil {
		return nil, err
	}
	for _, block := range blocks {
		if block.ChildDatabase == nil || databaseGist(block.ChildDatabase.Title) != gist ||
			block.CreatedTime.Before(since.Truncate(time.Minute)) || w.accountedFor(parent, block.ID) {
			continue
		}
		live, err := w.client.Database(ctx, block.ID)
		if err != nil {
			return nil, err
		}
		if len(live.DataSources) == 0 {
			continue // a linked view
		}
		source, err := w.client.DataSource(ctx, live.DataSources[0].ID)
		if err != nil {
			return nil, err
		}
		outline := &notion.Page{Properties: map[string]notion.Property{}}
		for name, column := range source.Columns {
			outline.Properties[name] = notion.Property{ID: column.ID, Type: column.Type}
		}
		found = append(found, candidate{id: block.ID, creator: block.CreatedBy.ID, page: newView(outline, time.Time{})})
	}
	return found, nil
}
