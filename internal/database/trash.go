package database

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/creation"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/trash"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Name heads a message about the database.
func (d Database) Name() string {
	return problem.Heading("Database", *cmp.Or(d.Title, new("")), string(d.ID))
}

// PlanTrash names what goes to the Trash with a database, or what will hold it up. It returns the record for the apply.
func (m *Manager) PlanTrash(ctx context.Context, prior Database, record Record) (_ Record, problems problem.List) {
	if m.workspace.Offline() {
		return record, nil
	}
	if problems = m.bin.Doom(prior.ID, "database"); problems.Failed() || prior.InTrash {
		return record, problems
	}
	live, err := m.workspace.Client.Database(ctx, prior.ID)
	if err != nil {
		return record, nil // the apply looks again
	}
	contents, others, staying := m.contents(ctx, live)
	record.Shown = new(m.bin.ShownOfTables(ctx, live))
	problems = contents.Goes(prior.Name(), prior.ID)
	switch {
	case others > 0 && !prior.AllowDataLoss:
		problems[0].Summary = prior.Name() + " holds rows that Terraform does not manage"
		problems[0].Detail = "The apply trashes the rows that it manages and then fails, leaving the database. " +
			"To trash it with them, first apply allow_data_loss = true.\n\n" + problems[0].Detail
	case others == 0 && prior.AllowDataLoss:
		problems.Warn(problem.Location{}, prior.Name()+" goes to the Trash with all its rows",
			"allow_data_loss is set, so that includes any that Terraform does not manage. They can be restored from the Trash in Notion.")
	}
	if staying > 0 && !prior.AllowDataLoss {
		problems.Warn(problem.Location{}, prior.Name()+" cannot be destroyed before its rows have moved",
			"Terraform destroys a database first, so the apply will fail. If the resource was only renamed, add a moved block. If it is replaced, set create_before_destroy. Otherwise apply the rows' move first, with -target.")
	}
	return record, problems
}

func (m *Manager) contents(ctx context.Context, live *notion.Database) (all trash.Contents, others, staying int) {
	for _, source := range live.DataSources {
		contents, unheld, kept := m.bin.InTable(ctx, source.ID)
		all, others, staying = append(all, contents...), others+unheld, staying+kept
	}
	return all, others, staying
}

// Trash moves a database to the Trash, unless rows remain and their loss
// is not allowed. One that is there already, or gone, is no error.
func (m *Manager) Trash(ctx context.Context, prior Database, record Record) (problems problem.List) {
	const summary = "Cannot move the database to the Trash"
	live, err := m.workspace.Client.Database(ctx, prior.ID)
	if notion.IsNotFound(err) {
		if err = m.workspace.ExplainAbsence(ctx, record.Parent, prior.Parent, err); errors.Is(err, workspace.ErrGone) {
			return nil
		}
	}
	if problems.FailOn(err, problem.Location{}, summary) || live.InTrash {
		return problems
	}
	var empty []notion.ID
	for _, source := range live.DataSources {
		// Under a trashed page a database reads as live, and only its data source tells.
		if schema, err := m.workspace.CurrentSchema(ctx, source.ID); err == nil && schema.InTrash {
			return nil
		}
		if prior.AllowDataLoss {
			break
		}
		row, err := m.remainingRow(ctx, source.ID)
		if problems.FailOn(err, problem.Location{}, "Cannot tell whether the database still has rows") {
			return problems
		}
		if row != "" {
			problems.Fail(problem.Location{Attribute: "allow_data_loss"}, prior.Name()+" still has rows", errRowsRemain(row).Error()+
				".\n\nTerraform destroys a database before it moves rows out of it. If this plan moves them to a table that stays, apply that first with -target=ROW_ADDRESS. "+
				"If it replaces the database, set create_before_destroy = true in its lifecycle block")
			return problems
		}
		empty = append(empty, source.ID)
	}
	stillEmpty := m.stillEmpty(empty)
	var contents trash.Contents
	if record.Shown == nil {
		contents, _, _ = m.contents(ctx, live)
	} else if prior.AllowDataLoss {
		contents = m.bin.LateInTables(ctx, live, *record.Shown)
	}
	if problems.FailOn(m.claims.Trash(prior.ID, func() error { return m.sendToTrash(ctx, prior.ID, stillEmpty) }), problem.Location{}, summary) {
		return problems
	}
	return contents.Went(prior.Name(), prior.ID)
}

func errRowsRemain(row notion.ID) error {
	return fmt.Errorf("rows that this run does not destroy, such as %s, would go to the Trash with it, so it stays. Delete or move them, "+
		`or first apply allow_data_loss = true to trash them too, or on_destroy = "keep" to leave the database in Notion`, row.URL())
}

// stillEmpty looks again at tables that were empty just now, if the write has had to wait.
func (m *Manager) stillEmpty(sources []notion.ID) notion.Guard {
	clock := m.workspace.Client.Clock()
	looked := clock.Now()
	return func(ctx context.Context) error {
		for i := 0; i < len(sources) && clock.Now().Sub(looked) >= time.Second; i++ {
			switch row, _, err := m.lookForRow(ctx, sources[i], func(notion.ID) bool { return false }); {
			case row != "":
				return errRowsRemain(row)
			case err != nil && !notion.IsNotFound(err): // a table in the Trash cannot be queried, so an earlier attempt may have been saved
				return err
			}
		}
		return nil
	}
}

func (m *Manager) sendToTrash(ctx context.Context, id notion.ID, guard notion.Guard) error {
	reply, err := m.workspace.Client.TrashDatabase(ctx, id, guard)
	if notion.IsInvalid(err) {
		// An earlier attempt may have been saved.
		if now, readErr := m.workspace.Client.Database(ctx, id); readErr == nil && now.InTrash {
			return nil
		}
	}
	if err == nil && !reply.InTrash {
		return trash.ErrNotTrashed
	}
	return err
}

// remainingRow returns a row that is still in the table, if there is one. A query
// that lists rows which have left is lagging, and may miss a new one, so it is
// repeated until it has caught up.
func (m *Manager) remainingRow(ctx context.Context, source notion.ID) (notion.ID, error) {
	clock := m.workspace.Client.Clock()
	caughtUp := clock.Now().Add(creation.LongestLag)
	// Terraform destroys a database beside the rows that do not refer to it.
	isAboutToGo := func(row notion.ID) bool {
		return m.claims.Await(ctx, row, func(how claims.Tenure) bool { return how == claims.Trashed })
	}
	for looks := 1; ; looks++ {
		began := clock.Now()
		row, lagging, err := m.lookForRow(ctx, source, isAboutToGo)
		if row != "" || err != nil || !lagging || began.After(caughtUp) {
			return row, err
		}
		if err := clock.Sleep(ctx, notion.Backoff(looks)); err != nil {
			return "", fmt.Errorf("interrupted while waiting for Notion: %w", err)
		}
	}
}

// lookForRow counts only a row that a direct read confirms.
func (m *Manager) lookForRow(ctx context.Context, source notion.ID, isAboutToGo func(notion.ID) bool) (_ notion.ID, lagging bool, _ error) {
	for scan := m.workspace.Client.Scan(source, notion.Query{WithArchived: true, Columns: []notion.ColumnID{notion.TitleID}}); !scan.Done(); {
		rows, err := scan.Next(ctx)
		if err != nil {
			return "", lagging, err
		}
		for _, row := range rows {
			lagging = true
			if m.claims.Tenure(row.ID) == claims.Trashed {
				continue
			}
			switch page, err := m.workspace.Client.PageColumns(ctx, row.ID, []notion.ColumnID{notion.TitleID}); {
			case notion.IsNotFound(err):
			case err != nil:
				return "", lagging, err
			case !page.InTrash && page.Parent.DataSourceID == source && !isAboutToGo(page.ID):
				return page.ID, false, nil
			}
		}
	}
	return "", lagging, nil
}
