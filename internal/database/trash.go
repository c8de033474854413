package database

import (
	"context"
	"errors"
	"fmt"

	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/creation"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// PlanTrash says when a destroy will take other people's rows with it.
func (m *Manager) PlanTrash(prior Database) (problems problem.List) {
	if prior.AllowDataLoss && !prior.InTrash {
		problems.Warn(problem.Location{}, fmt.Sprintf("Database %s goes to the Trash with all its rows", prior.ID),
			"allow_data_loss is set, so that includes any that Terraform does not manage. They can be restored from the Trash in Notion.")
	}
	return problems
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
	for _, source := range live.DataSources {
		if prior.AllowDataLoss {
			break
		}
		row, err := m.remainingRow(ctx, source.ID)
		if problems.FailOn(err, problem.Location{}, "Cannot tell whether the database still has rows") {
			return problems
		}
		if row != "" {
			problems.Fail(problem.Location{Attribute: "allow_data_loss"}, fmt.Sprintf("Database %s still has rows", prior.ID), fmt.Sprintf(
				"Rows that this run does not destroy, such as %s, would go to the Trash with it, so it stays. Delete or move them, "+
					`or first apply allow_data_loss = true to trash them too, or on_destroy = "keep" to leave the database in Notion.`+
					"\n\nTerraform destroys a database before it moves rows out of it. If this plan moves them, apply that first with -target=ROW_ADDRESS", row.URL()))
			return problems
		}
	}
	_, err = m.workspace.Client.UpdateDatabase(ctx, prior.ID, notion.DatabaseWrite{InTrash: new(true)})
	if notion.IsInvalid(err) {
		// An earlier attempt may have been saved.
		if now, readErr := m.workspace.Client.Database(ctx, prior.ID); readErr == nil && now.InTrash {
			err = nil
		}
	}
	if !problems.FailOn(err, problem.Location{}, summary) {
		m.claims.NoteTrashed(prior.ID)
	}
	return problems
}

// remainingRow returns a row that is still in the table, if there is one. A query
// that lists rows which have left is lagging, and may miss a new one, so it is
// repeated until it has caught up.
func (m *Manager) remainingRow(ctx context.Context, source notion.ID) (notion.ID, error) {
	clock := m.workspace.Client.Clock()
	caughtUp := clock.Now().Add(creation.LongestLag)
	for looks := 1; ; looks++ {
		began := clock.Now()
		row, lagging, err := m.lookForRow(ctx, source)
		if row != "" || err != nil || !lagging || began.After(caughtUp) {
			return row, err
		}
		if err := clock.Sleep(ctx, notion.Backoff(looks)); err != nil {
			return "", fmt.Errorf("interrupted while waiting for Notion: %w", err)
		}
	}
}

// lookForRow counts only a row that a direct read confirms.
func (m *Manager) lookForRow(ctx context.Context, source notion.ID) (_ notion.ID, lagging bool, _ error) {
	for scan := m.workspace.Client.Scan(source, notion.Query{WithArchived: true}); !scan.Done(); {
		rows, err := scan.Next(ctx)
		if err != nil {
			return "", lagging, err
		}
		for _, row := range rows {
			lagging = true
			if m.claims.Tenure(row.ID) == claims.Trashed {
				continue
			}
			switch page, err := m.workspace.Client.Page(ctx, row.ID); {
			case notion.IsNotFound(err):
			case err != nil:
				return "", lagging, err
			case !page.InTrash && page.Parent.DataSourceID == source:
				return page.ID, false, nil
			}
		}
	}
	return "", lagging, nil
}
