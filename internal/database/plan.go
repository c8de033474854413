package database

import (
	"context"
	"errors"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Plan is what the provider needs to know of a database's change before it is applied.
type Plan struct {
	// Stays reports that the parent means what it did, however it is spelt.
	Stays bool
	// ColumnIDs holds those that the apply will leave as they are.
	ColumnIDs map[string]notion.ColumnID
}

// newTable is what Notion gives a database that names no columns.
var newTable = &workspace.Schema{Columns: []notion.Column{{ID: notion.TitleID, Name: "Name", Type: "title"}}}

// PlanCreate checks a new database against the tables that it refers to.
func (m *Manager) PlanCreate(ctx context.Context, want Database) (problems problem.List) {
	if m.workspace.Offline() {
		return nil
	}
	if !want.awaits("parent") && m.workspace.Options.CheckSchema {
		_, err := m.findDatabaseParent(ctx, want.Parent)
		problems.FailOn(err, problem.AtParent, "Cannot use the parent")
	}
	problems = append(problems, m.checkPictures(ctx, Database{}, want)...)
	e, planned, found := m.reviewTable(ctx, Database{}, want, Record{}, newTable)
	if !found.Failed() {
		planned.Open = want.hasOpenColumns()
		m.workspace.ExpectTable(*planned)
		m.expectFarSides(ctx, e)
	}
	return append(problems, found...)
}

func (m *Manager) findDatabaseParent(ctx context.Context, text string) (notion.Parent, error) {
	found, err := m.workspace.FindParent(ctx, text)
	if err == nil && found.DataSourceID != "" {
		err = errors.New("it is a database or data source, and a database must be under a page. Use the ID or link of a page")
	}
	if err == nil {
		_, err = m.bin.SchemaToJoin(ctx, found)
	}
	return found.Parent, err
}

// PlanUpdate checks an existing database, changed or not, and has its rows planned against the columns to come.
func (m *Manager) PlanUpdate(ctx context.Context, prior, want Database, record Record) (plan Plan, problems problem.List) {
	plan.Stays = !want.awaits("parent") && (want.Parent == prior.Parent || workspace.IsParent(want.Parent, record.Parent))
	plan.ColumnIDs = map[string]notion.ColumnID{}
	if m.workspace.Offline() {
		for key, spec := range want.Columns {
			if before := prior.Columns[key]; spec.Type == before.Type && spec.RenamedFrom == nil {
				plan.ColumnIDs[key] = prior.ColumnIDs[key]
			}
		}
		return plan, nil
	}
	if err := m.claims.Decide(prior.ID, claims.Kept); !errors.Is(err, claims.ErrKeptTwice) {
		problems.FailOn(err, problem.Location{}, "Two resources want one database")
	}
	if prior.InTrash {
		problems.Warn(problem.Location{}, prior.Name()+" is in the Trash, and will be restored",
			"Applying restores it in place, with its ID and its rows. To leave it there, remove the resource.\n\n"+
				"Until then its rows cannot be searched. If a new key turns out to have a row with something to overwrite, the apply stops, and the next plan shows it.")
	}
	if plan.Stays && !prior.InTrash {
		problems = append(problems, m.bin.PlanKeep(prior.ID, record.Parent)...)
	}
	if !plan.Stays && !want.awaits("parent") && m.workspace.Options.CheckSchema {
		_, err := m.findDatabaseParent(ctx, want.Parent)
		problems.FailOn(err, problem.AtParent, "Cannot use the parent")
	}
	problems = append(problems, m.checkPictures(ctx, prior, want)...)

	live, err := m.workspace.LiveSchema(ctx, prior.DataSourceID)
	if (prior.InTrash && notion.IsNotFound(err)) || problems.FailOn(err, problem.Location{}, "Cannot read the table's columns") {
		return plan, problems
	}
	e, planned, found := m.reviewTable(ctx, prior, want, record, live)
	if problems = append(problems, found...); problems.Failed() {
		return plan, problems
	}
	problems = append(problems, m.warnOfOverwrites(ctx, e)...)
	planned.Open = want.hasOpenColumns()
	unlock := m.workspace.LockPage(planned.DataSourceID)
	m.workspace.ExpectSchema(*planned)
	unlock()
	m.expectFarSides(ctx, e)
	for _, c := range e.columns {
		if c.prior.Type != "" && c.prior.Type == c.want.Type && !c.want.Awaits("renamed_from") {
			plan.ColumnIDs[c.key] = c.id
		}
	}
	return plan, problems
}

// hasOpenColumns reports that too much is unknown to fault a row.
func (d Database) hasOpenColumns() bool {
	return d.awaits("columns", "title_column", "on_remove") || slices.ContainsFunc(d.columnKeys(), func(key string) bool {
		return slices.ContainsFunc([]string{"type", "options", "renamed_from", "prefix"}, d.Columns[key].Awaits)
	})
}
