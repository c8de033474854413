package database

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/columnspec"
	"github.com/notion-rows/terraform-provider-notion/internal/creation"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Create makes a database and its table. Once it exists nothing is an
// error, since Terraform would taint it and then trash it.
func (m *Manager) Create(ctx context.Context, want Database) (out Snapshot, problems problem.List) {
	const summary = "Cannot create the database"
	parent, err := m.findDatabaseParent(ctx, want.Parent)
	if problems.FailOn(err, problem.AtParent, "Cannot use the parent") {
		return out, problems
	}
	e, _, found := m.reviewTable(ctx, Database{}, want, Record{Parent: parent}, newTable)
	if found.Failed() {
		return out, found
	}
	write, err := m.composeSettings(ctx, Database{}, want, e.record, &notion.Database{})
	if problems.FailOn(err, problem.Location{}, summary) {
		return out, problems
	}
	first, err := e.firstColumns()
	if problems.FailOn(err, problem.Location{}, summary) {
		return out, problems
	}
	// Notion takes no lock on create.
	lock := write.IsLocked
	write.Parent, write.IsLocked = notion.DatabaseParent(parent), nil
	live, err := m.createDatabaseOnce(ctx, want, write, first.columns)
	if problems.FailOn(err, problem.Location{}, summary) {
		return out, problems
	}

	e.noteNames()
	out.Database = want
	out.Database.ID, out.Database.URL = live.ID, live.ID.URL()
	if live, err = m.openNewTable(ctx, e, live, &out.Database); err == nil {
		e.record.learnUploads(want, &notion.Database{}, live)
		first.learn(true)
		err = m.writeTable(ctx, e)
	}
	if err == nil && lock != nil {
		live, err = m.workspace.Client.UpdateDatabase(ctx, live.ID, notion.DatabaseWrite{IsLocked: lock})
	}
	if err != nil {
		problems.Warn(problem.Location{}, out.Database.Name()+" was made, but not finished",
			"The next plan shows what is missing, and its apply tries again. It failed while "+err.Error())
	}
	_, ids := e.settled(true)
	out.Database.setColumnIDs(ids)
	out.Record = e.record
	if err == nil {
		problems = append(problems, e.checkAnswer(out.Database, live)...)
	}
	return out, problems
}

// firstColumns returns the columns that can go with the create: those that refer to no other.
func (e *tableEdit) firstColumns() (tableWrite, error) {
	plain := slices.DeleteFunc(slices.Clone(e.columns), func(c *columnEdit) bool {
		return slices.Contains([]string{columnspec.RelationType, property.RollupType, property.FormulaType}, c.want.Type)
	})
	title := notion.Column{ID: notion.TitleID, Name: e.titleName(), Type: "title"}
	e.live = &workspace.Schema{Columns: []notion.Column{title}}
	write, err := e.definitions(plain)
	write.columns[title.Name] = &notion.ColumnWrite{Definition: &title}
	return write, err
}

// openNewTable reads what the reply to a create leaves out.
func (m *Manager) openNewTable(ctx context.Context, e *tableEdit, live *notion.Database, made *Database) (_ *notion.Database, err error) {
	if len(live.DataSources) == 0 {
		if live, err = m.workspace.Client.Database(ctx, live.ID); err != nil {
			return nil, fmt.Errorf("reading it back: %w", err)
		}
	}
	made.URL = live.URL
	if made.DataSourceID, err = managedSource(Database{}, live); err != nil {
		return nil, fmt.Errorf("reading it back: %w", err)
	}
	m.workspace.NoteDatabase(live, made.DataSourceID, made.InTrash)
	m.creator.NoteEmpty(made.DataSourceID)
	source, err := m.workspace.Client.DataSource(ctx, made.DataSourceID)
	if err != nil {
		return nil, fmt.Errorf("reading its columns: %w", err)
	}
	m.rememberTable(e, source)
	return live, nil
}

// createDatabaseOnce makes exactly one database. If the reply was lost, the result has its ID alone.
func (m *Manager) createDatabaseOnce(ctx context.Context, want Database, write notion.DatabaseWrite, columns notion.ColumnWrites) (*notion.Database, error) {
	parent, title := notion.Parent(write.Parent), ""
	if want.Title != nil {
		title = databaseGist(*want.Title)
	}
	var reply *notion.Database
	id, err := m.creator.Once(ctx, &creation.Request{
		Noun: "database", Parent: parent, Title: title, Detail: len(columns),
		Send: func(ctx context.Context) (id notion.ID, err error) {
			if reply, err = m.workspace.Client.CreateDatabase(ctx, write, columns); err == nil {
				id = reply.ID
			}
			return id, err
		},
		Look: func(ctx context.Context, since time.Time) ([]creation.Candidate, error) {
			return m.recentDatabases(ctx, parent, title, since)
		},
		Matches: func(found creation.Candidate) creation.Match {
			for name, column := range columns {
				if found.Page.Properties[name].Type != column.Definition.Type {
					return creation.NoMatch
				}
			}
			return creation.Exact
		},
	})
	if err == nil && reply == nil {
		reply = &notion.Database{ID: id}
	}
	return reply, err
}

// databaseGist is TitleGist, and empty for the titles that Notion gives a database that has none.
func databaseGist(title string) string {
	if title == "New database" || title == "Untitled" {
		return ""
	}
	return creation.TitleGist(property.NewPlainText(title))
}

// recentDatabases lists those with this title that were made under the page in
// that minute or later. Each candidate's page holds the names and types of its columns.
func (m *Manager) recentDatabases(ctx context.Context, parent notion.Parent, gist string, since time.Time) (found []creation.Candidate, _ error) {
	if parent.Workspace {
		return nil, errors.New("the API cannot list the top of the workspace")
	}
	blocks, err := m.workspace.Client.Children(ctx, parent.PageID)
	if err != nil {
		return nil, err
	}
	for _, block := range blocks {
		if block.ChildDatabase == nil || databaseGist(block.ChildDatabase.Title) != gist ||
			block.CreatedTime.Before(since.Truncate(time.Minute)) || m.creator.AccountedFor(parent, block.ID) {
			continue
		}
		live, err := m.workspace.Client.Database(ctx, block.ID)
		if err != nil {
			return nil, err
		}
		if len(live.DataSources) == 0 {
			continue // a linked view
		}
		source, err := m.workspace.Client.DataSource(ctx, live.DataSources[0].ID)
		if err != nil {
			return nil, err
		}
		outline := &notion.Page{Properties: map[string]notion.Property{}}
		for name, column := range source.Columns {
			outline.Properties[name] = notion.Property{ID: column.ID, Type: column.Type}
		}
		found = append(found, creation.Candidate{ID: block.ID, Creator: block.CreatedBy.ID, Page: workspace.NewPage(outline, time.Time{})})
	}
	return found, nil
}
