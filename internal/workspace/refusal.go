package workspace

import (
	"context"
	"fmt"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

func (w *Workspace) explainRefusal(ctx context.Context, id notion.ID, err error) error {
	if notion.IsInvalid(err) {
		if page, readErr := w.readDirect(ctx, id); readErr == nil && page.InTrash {
			return fmt.Errorf("the row is in the Trash, or under something that is. Restore that in Notion or, for a notion_page, plan again to have it restored.\n\n%w", err)
		}
	}
	return err
}

// blame finds the relation behind a refusal that names one of its new pages. Checking each at plan would cost a read.
func (a *attempt) blame(err error) (Location, error) {
	if a == nil || (!notion.IsNotFound(err) && !notion.IsInvalid(err)) {
		return Location{}, err
	}
	for c, m := range a.results {
		for _, i := range m.added {
			if id := m.next[i].Key(); c.Kind == property.RelationKind && strings.Contains(err.Error(), id) {
				return c.Location(), fmt.Errorf("the relation %q cannot link to %s. Check that this is a row of the related table, and shared with the connection.\n\n%w", c.column.Name, id, err)
			}
		}
	}
	return Location{}, err
}

// advise puts the likely way out before Notion's refusal, if that mentions the word.
func advise(err error, word, advice string) error {
	if notion.IsInvalid(err) && strings.Contains(strings.ToLower(err.Error()), word) {
		return fmt.Errorf("%s.\n\n%w", advice, err)
	}
	return err
}
