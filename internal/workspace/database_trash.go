package workspace

import (
	"context"
	"errors"
	"fmt"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// PlanDatabaseTrash says when a destroy will take other people's rows with it.
func (w *Workspace) PlanDatabaseTrash(prior Database) (problems Problems) {
	if prior.AllowDataLoss && !prior.InTrash {
		problems.warn(Location{}, fmt.Sprintf("Database %s goes to the Trash with all its rows", prior.ID),
			"allow_data_loss is set, so that includes any that Terraform does not manage. They can be restored from the Trash in Notion.")
	}
	return problems
}

// TrashDatabase moves a database to the Trash, unless rows remain and their loss
// is not allowed. One that is there already, or gone, is no error.
func (w *Workspace) TrashDatabase(ctx context.Context, prior Database, record DatabaseRecord) (problems Problems) {
	const summary = "Cannot move the database to the Trash"
	live, err := w.client.Database(ctx, prior.ID)
	if notion.IsNotFound(err) {
		if err = w.explainAbsence(ctx, Row{Parent: prior.Parent}, Record{Parent: record.Parent}, err); errors.Is(err, ErrGone) {
			return nil
		}
	}
	if problems.failOn(err, Location{}, summary) || live.InTrash {
		return problems
	}
	for _, source := range live.DataSources {
		if prior.AllowDataLoss {
			break
		}
		row, err := w.remainingRow(ctx, source.ID)
		if problems.failOn(err, Location{}, "Cannot tell whether the database still has rows") {
			return problems
		}
		if row != "" {
			problems.fail(Location{Attribute: "allow_data_loss"}, fmt.Sprintf("Database %s still has rows", prior.ID), fmt.Sprintf(
				"Rows that this run does not destroy, such as %s, would go to the Trash with it, so it stays. Delete or move them, "+
					`or first apply allow_data_loss = true to trash them too, or on_destroy = "keep" to leave the database in Notion.`+
					"\n\nTerraform destroys a database before it moves rows out of it. If this plan moves them, apply that first with -target=ROW_ADDRESS", row.URL()))
			return problems
		}
	}
	_, err = w.client.UpdateDatabase(ctx, prior.ID, notion.DatabaseWrite{InTrash: new(true)})
	if notion.IsInvalid(err) {
		// An earlier attempt may have been saved.
		if now, readErr := w.client.Database(ctx, prior.ID); readErr == nil && now.InTrash {
			err = nil
		}
	}
	if !problems.failOn(err, Location{}, summary) {
		w.owners.noteTrashed(prior.ID)
	}
	return problems
}

// remainingRow returns a row that is still in the table, if there is one. A query
// that lists rows which have left is lagging, and may miss a new one, so it is
// repeated until it has caught up.
func (w *Workspace) remainingRow(ctx context.Context, source notion.ID) (notion.ID, error) {
	clock := w.client.Clock()
	caughtUp := clock.Now().Add(longestLag)
	for looks := 1; ; looks++ {
		began := clock.Now()
		row, lagging, err := w.lookForRow(ctx, source)
		if row != "" || err != nil || !lagging || began.After(caughtUp) {
			return row, err
		}
		if err := clock.Sleep(ctx, notion.Backoff(looks)); err != nil {
			return "", fmt.Errorf("interrupted while waiting for Notion: %w", err)
		}
	}
}

// lookForRow counts only a row that a direct read confirms.
func (w *Workspace) lookForRow(ctx context.Context, source notion.ID) (_ notion.ID, lagging bool, _ error) {
	for scan := w.client.Scan(source, notion.Query{WithArchived: true}); !scan.Done(); {
		rows, err := scan.Next(ctx)
		if err != nil {
			return "", lagging, err
		}
		for _, row := range rows {
			lagging = true
			if w.owners.tenure(row.ID) == trashed {
				continue
			}
			switch page, err := w.client.Page(ctx, row.ID); {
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
