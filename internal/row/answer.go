package row

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/creation"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row/decide"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// lesson compares what the attempt sent to a cell with what the page holds afterwards.
func (m *Manager) lesson(ctx context.Context, a *attempt, c *change, page *workspace.Page) decide.Lesson {
	answer := decide.Answer{Before: c.Memory.Seen, Creator: page.CreatedBy.ID}
	if a.page != nil {
		before, _ := a.page.Value(c.Column.ID) // compose has read it
		answer.Before = before.Digests()
	}
	answer.After, _ = m.workspace.ReadColumn(ctx, page, c.Column) // what cannot be read was not seen to be taken
	return c.Learn(a.decisions[c], answer)
}

// learn makes what Notion took Terraform's own, and names what it did not take.
// The page is nil if it can be had neither from the reply nor by reading it.
func (m *Manager) learn(ctx context.Context, e *edit, a *attempt, reply *notion.Page) (page *workspace.Page, problems problem.List) {
	if reply.Properties != nil {
		page = m.workspace.Remember(reply)
	} else if page, _ = m.workspace.ReadDirect(ctx, reply.ID); page == nil {
		return nil, nil
	}
	for _, c := range e.changes {
		d := a.decisions[c]
		if !d.Write {
			continue
		}
		// Reading a long list back would cost more requests than writing it.
		if page.IsCut(c.Column.ID) {
			page.SetWhole(c.Column.ID, d.Next)
		}
		lesson := m.lesson(ctx, a, c, page)
		if a.page == nil || a.page.ID != "" || c.isTwoWay() { // a new page is noted whole, but not its links' far sides
			m.claims.Writes.Note(page.ID, c.Column, nil, lesson.Added)
		}
		c.Memory = lesson.Memory
		problems = append(problems, c.warnOfAnswer(m.name(Row{ID: page.ID}), lesson)...)
	}
	return page, problems
}

// settleDoubt learns from an attempt whose answer was lost, so that the next neither repeats an upload nor takes
// it for someone else's. It counts as saved only if this connection edited the page last, and every cell is as sent.
func (m *Manager) settleDoubt(ctx context.Context, a *attempt, page *workspace.Page) {
	if me, err := m.workspace.Me(ctx); a == nil || err != nil || !slices.Contains(me.Authors(), page.LastEditedBy.ID) {
		return
	}
	lessons := map[*change]decide.Lesson{}
	for c, d := range a.decisions {
		if !d.Write {
			continue
		}
		if lessons[c] = m.lesson(ctx, a, c, page); !lessons[c].Taken() {
			return
		}
	}
	for c, lesson := range lessons {
		c.Memory = lesson.Memory
	}
}

// explainRefusal takes a last look at a page whose write has failed.
func (m *Manager) explainRefusal(ctx context.Context, id notion.ID, a *attempt, err error) error {
	if !notion.IsInvalid(err) && !notion.MayBeSaved(err) {
		return err
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), creation.LastLookTime)
	defer cancel()
	switch page, readErr := m.workspace.ReadDirect(ctx, id); {
	case readErr != nil:
	case page.InTrash:
		return fmt.Errorf("the row is in the Trash, or under something that is. Restore that in Notion or, for a notion_page or notion_rows, plan again to have it restored.\n\n%w", err)
	case notion.MayBeSaved(err):
		m.settleDoubt(ctx, a, page)
	}
	return err
}

// blame finds the cell behind a refusal that names a related page or a person. Checking each at plan would cost a read.
func (a *attempt) blame(err error) (problem.Location, error) {
	if a == nil || (!notion.IsNotFound(err) && !notion.IsInvalid(err)) {
		return atRow, err
	}
	for c, d := range a.decisions {
		for _, element := range d.Next {
			switch id := element.Key(); {
			case !strings.Contains(err.Error(), id):
			case c.Kind == property.RelationKind:
				return c.cell.Location(), fmt.Errorf("the relation %q cannot link to %s. Check that this is a row of the related table, and shared with the connection.\n\n%w", c.Column.Name, id, err)
			case c.Kind == property.PeopleKind:
				return c.cell.Location(), fmt.Errorf("the workspace has no person %s for %q, and a write must send the whole list. "+
					"If they have left, take them out of the configuration, or out of the cell in Notion.\n\n%w", id, c.Column.Name, err)
			}
		}
	}
	return atRow, err
}
