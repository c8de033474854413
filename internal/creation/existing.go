package creation

import (
	"context"
	"errors"

	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// Notion's rate limit keeps a minute's new rows within this many query pages.
const existingPages = 3

// AccountedFor reports an object that was there before this run, or that a resource holds.
func (cr *Creator) AccountedFor(parent notion.Parent, id notion.ID) bool {
	existing, _ := cr.existing.Get(parent.ID(), func() (map[notion.ID]bool, error) { return nil, nil })
	return existing[id] || cr.inJournal(parent.ID(), id) || cr.claims.Holds(id)
}

// existingUnder notes, before the run's first create there, what was made in
// the same minute. Creation times are too coarse to tell those apart later.
func (cr *Creator) existingUnder(ctx context.Context, parent notion.Parent) (map[notion.ID]bool, error) {
	return cr.existing.Get(parent.ID(), func() (map[notion.ID]bool, error) {
		existing := map[notion.ID]bool{}
		cr.earlierRuns(parent.ID()) // before this run adds to the journal
		switch {
		case parent.DataSourceID != "":
			scan := cr.workspace.Client.Scan(parent.DataSourceID, notion.Query{
				Filter:  notion.CreatedSince(cr.workspace.Client.ServerTime().Add(-ClockSlack)),
				Columns: []notion.ColumnID{notion.TitleID},
				Sorts:   []byte(`[{"timestamp":"created_time","direction":"descending"}]`),
			})
			for i := 0; i < existingPages && !scan.Done(); i++ {
				rows, err := scan.Next(ctx)
				if err != nil && !errors.Is(err, notion.ErrResultCap) {
					return nil, err
				}
				for _, row := range rows {
					existing[row.ID] = true
				}
			}
		case parent.PageID != "" && cr.claims.Tenure(parent.PageID) != claims.Made:
			blocks, err := cr.workspace.Client.Children(ctx, parent.PageID)
			if err != nil {
				return nil, err
			}
			for _, block := range blocks {
				existing[block.ID] = true
			}
		}
		return existing, nil
	})
}

// NoteEmpty notes a new table, which has no rows that a create could be confused with.
func (cr *Creator) NoteEmpty(source notion.ID) { cr.existing.Set(source, nil) }
