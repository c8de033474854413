package row

import (
	"context"
	"fmt"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

func (w *Manager) explainRefusal(ctx context.Context, id notion.ID, err error) error {
	if notion.IsInvalid(err) {
		if page, readErr := w.workspace.ReadDirect(ctx, id); readErr == nil && page.InTrash {
			return fmt.Errorf("the row is in the Trash, or under something that is. Restore that in Notion or, for a notion_page, plan again to have it restored.\n\n%w", err)
		}
	}
	return err
}

// blame finds the relation behind a refusal that names one of its new pages. Checking each at plan would cost a read.
func (a *attempt) blame(err error) (problem.Location, error) {
	if a == nil || (!notion.IsNotFound(err) && !notion.IsInvalid(err)) {
		return problem.Location{}, err
	}
	for c, m := range a.results {
		for _, i := range m.added {
			if id := m.next[i].Key(); c.Kind == property.RelationKind && strings.Contains(err.Error(), id) {
				return c.Location(), fmt.Errorf("the relation %q cannot link to %s. Check that this is a row of the related table, and shared with the connection.\n\n%w", c.column.Name, id, err)
			}
		}
	}
	return problem.Location{}, err
}
