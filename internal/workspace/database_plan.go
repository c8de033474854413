package workspace

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// DatabasePlan is what the provider needs to know of a database's change before it is applied.
type DatabasePlan struct {
	// Stays reports that the parent means what it did, however it is spelt.
	Stays bool
	// ColumnIDs holds those that the apply will leave as they are.
	ColumnIDs map[string]notion.ColumnID
}

// newTable is what Notion gives a database that names no columns.
var newTable = &Schema{Columns: []notion.Column{{ID: notion.TitleID, Name: "Name", Type: "title"}}}

// PlanDatabaseCreate checks a new database against the tables that it refers to.
func (w *Workspace) PlanDatabaseCreate(ctx context.Context, want Database) (problems Problems) {
	w.owners.startNoting()
	if w.Offline() {
		return nil
	}
	if !want.awaits("parent") && w.options.CheckSchema {
		_, err := w.findDatabaseParent(ctx, want.Parent)
		problems.failOn(err, atParent, "Cannot use the parent")
	}
	problems = append(problems, w.checkPictures(ctx, Database{}, want)...)
	e, _, found := w.reviewTable(ctx, Database{}, want, DatabaseRecord{}, newTable)
	if !found.Failed() {
		w.expectFarSides(ctx, e)
	}
	return append(problems, found...)
}

func (w *Workspace) findDatabaseParent(ctx context.Context, text string) (notion.Parent, error) {
	found, err := w.findParent(ctx, text)
	if err == nil && found.DataSourceID != "" {
		err = errors.New("it is a database or data source, and a database must be under a page. Use the ID or link of a page")
	}
	if err == nil {
		_, err = w.schemaToJoin(ctx, found)
	}
	return found.Parent, err
}

// PlanDatabaseUpdate checks an existing database, changed or not, and has its rows planned against the columns to come.
func (w *Workspace) PlanDatabaseUpdate(ctx context.Context, prior, want Database, record DatabaseRecord) (plan DatabasePlan, problems Problems) {
	plan.Stays = !want.awaits("parent") && (want.Parent == prior.Parent || isParent(want.Parent, record.Parent))
	plan.ColumnIDs = map[string]notion.ColumnID{}
	if w.Offline() {
		for key, spec := range want.Columns {
			if before := prior.Columns[key]; spec.Type == before.Type && spec.RenamedFrom == nil {
				plan.ColumnIDs[key] = prior.ColumnIDs[key]
			}
		}
		return plan, nil
	}
	problems.failOn(w.owners.hold(prior.ID), Location{}, "Two resources want one database")
	if prior.InTrash {
		problems.warn(Location{}, fmt.Sprintf("Database %s is in the Trash, and will be restored", prior.ID),
			"Applying restores it in place, with its ID and its rows. To leave it there, remove the resource.")
	}
	if !plan.Stays && !want.awaits("parent") && w.options.CheckSchema {
		_, err := w.findDatabaseParent(ctx, want.Parent)
		problems.failOn(err, atParent, "Cannot use the parent")
	}
	problems = append(problems, w.checkPictures(ctx, prior, want)...)

	live, err := w.liveSchema(ctx, prior.DataSourceID)
	if (prior.InTrash && notion.IsNotFound(err)) || problems.failOn(err, Location{}, "Cannot read the table's columns") {
		return plan, problems
	}
	e, planned, found := w.reviewTable(ctx, prior, want, record, live)
	if problems = append(problems, found...); problems.Failed() {
		return plan, problems
	}
	planned.open = want.awaits("columns", "title_column", "on_remove") ||
		slices.ContainsFunc(want.columnKeys(), func(key string) bool {
			return slices.ContainsFunc([]string{"type", "options", "renamed_from", "prefix"}, want.Columns[key].Awaits)
		})
	unlock := w.lockPage(planned.DataSourceID)
	w.expectSchema(*planned)
	unlock()
	w.expectFarSides(ctx, e)
	for _, c := range e.columns {
		if c.prior.Type != "" && c.prior.Type == c.want.Type && !c.want.Awaits("renamed_from") {
			plan.ColumnIDs[c.key] = c.id
		}
	}
	return plan, problems
}
