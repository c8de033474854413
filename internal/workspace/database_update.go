package workspace

import (
	"context"
	"errors"
	"fmt"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// UpdateDatabase takes a database from one version of its configuration to the
// next. After a failure the result holds the steps that were made, for state.
func (w *Workspace) UpdateDatabase(ctx context.Context, prior, want Database, record DatabaseRecord) (out DatabaseSnapshot, problems Problems) {
	const summary = "Cannot update the database"
	out = DatabaseSnapshot{prior, record.clone()}
	defer w.planned.Delete(prior.DataSourceID)
	if problems.failOn(w.leaveDestroyedParent(ctx, prior, want, record.Parent), atParent, "Cannot move the database") {
		return out, problems
	}
	live, source, err := w.readRestored(ctx, prior)
	if problems.failOn(err, Location{}, summary) {
		return out, problems
	}
	out.Database.InTrash = false
	w.notePlace(out.Database, live)
	w.rememberSchema(source)

	// All checks come before the first change.
	e, _, found := w.reviewTable(ctx, prior, want, record, schemaOfDataSource(source))
	if found.Failed() {
		return out, found
	}
	write, err := w.composeSettings(ctx, prior, want, record, live)
	if problems.failOn(err, Location{}, summary) {
		return out, problems
	}
	if want.Parent != prior.Parent && !isParent(want.Parent, live.Parent) {
		parent, err := w.findDatabaseParent(ctx, want.Parent)
		if problems.failOn(err, atParent, "Cannot use the parent") {
			return out, problems
		}
		write.Parent = notion.DatabaseParent(parent)
	}
	// A lock goes on after the columns are written, and comes off before.
	var lock notion.DatabaseWrite
	if write.IsLocked != nil && *write.IsLocked {
		lock.IsLocked, write.IsLocked = write.IsLocked, nil
	}
	if !write.Empty() {
		if live, err = w.client.UpdateDatabase(ctx, prior.ID, write); problems.failOn(err, Location{}, summary) {
			return out, problems
		}
	}
	e.record.Parent = live.Parent
	e.record.learnUploads(want, write, live)
	out.Database = want
	out.Database.ID, out.Database.DataSourceID, out.Database.URL = prior.ID, prior.DataSourceID, live.URL

	err = w.writeTable(ctx, e)
	columns, ids := e.settled(err == nil)
	if err != nil {
		problems.fail(Location{Attribute: "columns"}, "Cannot change the columns", "state records the changes that were made. It failed while "+err.Error())
		out.Database.Columns = columns
		if title, _ := e.live.byID(notion.TitleID); want.TitleColumn != nil {
			out.Database.TitleColumn = &title.Name
		}
	} else if !lock.Empty() {
		_, err = w.client.UpdateDatabase(ctx, prior.ID, lock)
		problems.failOn(err, Location{Attribute: "locked"}, "Cannot lock the database")
	}
	if err != nil && !lock.Empty() {
		out.Database.Locked = prior.Locked
	}
	out.Database.setColumnIDs(ids)
	out.Record = e.record
	return out, problems
}

// readRestored reads a database and its table, having taken them out of the Trash if the plan said so.
func (w *Workspace) readRestored(ctx context.Context, prior Database) (*notion.Database, *notion.DataSource, error) {
	trashedSince := errors.New("it was moved to the Trash after the plan. Plan again to have it restored")
	live, err := w.client.Database(ctx, prior.ID)
	if err != nil {
		return nil, nil, err
	}
	if live.InTrash && !prior.InTrash {
		return nil, nil, trashedSince
	}
	if live.InTrash {
		live, err = w.client.UpdateDatabase(ctx, prior.ID, notion.DatabaseWrite{InTrash: new(false)})
		if notion.IsInvalid(err) || (err == nil && live.InTrash) {
			err = errors.Join(errors.New("it cannot be restored. If a page above it is in the Trash too, restore that first"), err)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	source, err := w.client.DataSource(ctx, prior.DataSourceID)
	switch {
	case err != nil || !source.InTrash:
		return live, source, err
	case !prior.InTrash:
		return nil, nil, trashedSince
	}
	if source, err = w.client.RestoreDataSource(ctx, prior.DataSourceID); err != nil {
		return nil, nil, fmt.Errorf("restoring its data source: %w", err)
	}
	return live, source, nil
}

// leaveDestroyedParent moves a database whose page this run has destroyed.
func (w *Workspace) leaveDestroyedParent(ctx context.Context, prior, want Database, from notion.Parent) error {
	if !w.trashedByRun(from) || isParent(want.Parent, from) {
		return nil
	}
	to, err := w.findDatabaseParent(ctx, want.Parent)
	if err != nil {
		return err
	}
	return w.whileRestored(ctx, from, func() error {
		_, err := w.client.UpdateDatabase(ctx, prior.ID, notion.DatabaseWrite{Parent: notion.DatabaseParent(to)})
		return err
	})
}
