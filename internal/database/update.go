package database

import (
	"context"
	"errors"
	"fmt"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Update takes a database from one version of its configuration to the
// next. After a failure the result holds the steps that were made, for state.
func (m *Manager) Update(ctx context.Context, prior, want Database, record Record) (out Snapshot, problems problem.List) {
	const summary = "Cannot update the database"
	out = Snapshot{prior, record.clone()}
	defer m.workspace.ForgetPlanned(prior.DataSourceID)
	if problems.FailOn(m.leaveDestroyedParent(ctx, prior, want, record.Parent), problem.AtParent, "Cannot move the database") {
		return out, problems
	}
	live, source, err := m.readRestored(ctx, prior)
	if problems.FailOn(err, problem.Location{}, summary) {
		return out, problems
	}
	out.Database.InTrash = false
	m.workspace.NoteDatabase(live, out.Database.DataSourceID, out.Database.InTrash)
	m.workspace.RememberSchema(source)

	// All checks come before the first change.
	e, _, found := m.reviewTable(ctx, prior, want, record, workspace.SchemaOfDataSource(source))
	if !found.Failed() {
		found = e.refuseLateOverwrites(live)
	}
	if found.Failed() {
		return out, found
	}
	write, err := m.composeSettings(ctx, prior, want, record, live)
	if problems.FailOn(err, problem.Location{}, summary) {
		return out, problems
	}
	if want.Parent != prior.Parent && !workspace.IsParent(want.Parent, live.Parent) {
		parent, err := m.findDatabaseParent(ctx, want.Parent)
		if problems.FailOn(err, problem.AtParent, "Cannot use the parent") {
			return out, problems
		}
		write.Parent = notion.DatabaseParent(parent)
	}
	// A lock goes on after the columns are written, and comes off before.
	var lock notion.DatabaseWrite
	if write.IsLocked != nil && *write.IsLocked {
		lock.IsLocked, write.IsLocked = write.IsLocked, nil
	}
	before := live
	if !write.Empty() {
		if live, err = m.workspace.Client.UpdateDatabase(ctx, prior.ID, write); problems.FailOn(err, problem.Location{}, summary) {
			return out, problems
		}
	}
	e.record.Parent = live.Parent
	e.record.learnUploads(want, before, live)
	out.Database = want
	out.Database.ID, out.Database.DataSourceID, out.Database.URL = prior.ID, prior.DataSourceID, live.URL

	err = m.writeTable(ctx, e)
	columns, ids := e.settled(err == nil)
	if err != nil {
		problems.Fail(problem.Location{Attribute: "columns"}, "Cannot change the columns", "state records the changes that were made. It failed while "+err.Error())
		out.Database.Columns = columns
		if title, _ := e.live.ByID(notion.TitleID); want.TitleColumn != nil {
			out.Database.TitleColumn = &title.Name
		}
	} else if !lock.Empty() {
		live, err = m.workspace.Client.UpdateDatabase(ctx, prior.ID, lock)
		problems.FailOn(err, problem.Location{Attribute: "locked"}, "Cannot lock the database")
	}
	if err != nil && !lock.Empty() {
		out.Database.Locked = prior.Locked
	}
	out.Database.setColumnIDs(ids)
	out.Record = e.record
	if err == nil {
		problems = append(problems, e.checkAnswer(out.Database, live)...)
	}
	return out, problems
}

// readRestored reads a database and its table, having taken them out of the Trash if the plan said so.
func (m *Manager) readRestored(ctx context.Context, prior Database) (*notion.Database, *notion.DataSource, error) {
	trashedSince := errors.New("it was moved to the Trash after the plan. Plan again to have it restored")
	live, err := m.workspace.Client.Database(ctx, prior.ID)
	if err != nil {
		return nil, nil, err
	}
	if live.InTrash && !prior.InTrash {
		return nil, nil, trashedSince
	}
	if live.InTrash {
		live, err = m.workspace.Client.UpdateDatabase(ctx, prior.ID, notion.DatabaseWrite{InTrash: new(false)})
		if notion.IsInvalid(err) || (err == nil && live.InTrash) {
			err = errors.Join(errors.New("it cannot be restored. If a page above it is in the Trash too, restore that first"), err)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	source, err := m.workspace.Client.DataSource(ctx, prior.DataSourceID)
	switch {
	case err != nil || !source.InTrash:
		return live, source, err
	case !prior.InTrash:
		return nil, nil, trashedSince
	}
	if source, err = m.workspace.Client.RestoreDataSource(ctx, prior.DataSourceID); err != nil {
		return nil, nil, fmt.Errorf("restoring its data source: %w", err)
	}
	return live, source, nil
}

// leaveDestroyedParent moves a database whose page this run has destroyed.
func (m *Manager) leaveDestroyedParent(ctx context.Context, prior, want Database, from notion.Parent) error {
	if !m.bin.HoldsFromRun(from) || workspace.IsParent(want.Parent, from) {
		return nil
	}
	to, err := m.findDatabaseParent(ctx, want.Parent)
	if err != nil {
		return err
	}
	return m.bin.WhileRestored(ctx, from, func() error {
		_, err := m.workspace.Client.UpdateDatabase(ctx, prior.ID, notion.DatabaseWrite{Parent: notion.DatabaseParent(to)})
		return err
	})
}
