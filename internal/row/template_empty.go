package row

import (
	"context"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/row/decide"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// requestsToEmpty is the read that finds the template applied, and the write after it.
const requestsToEmpty = 2

func (c *change) isEmptied() bool { return len(c.Want) == 0 && !c.Additive && !c.cell.Unknown }

// emptyColumns lists those that are configured as empty.
func (e *edit) emptyColumns() (columns []notion.Column) {
	for _, c := range e.changes {
		if c.isEmptied() {
			columns = append(columns, c.Column)
		}
	}
	return columns
}

// finishTemplate takes the template's values out of the cells of a new row that are configured as empty.
// Without such cells it does not wait. It returns the latest copy of the page.
func (m *Manager) finishTemplate(ctx context.Context, e *edit, from *template, page *workspace.Page) (*workspace.Page, problem.List) {
	f, empty := m.beginFilling(e, from, page), e.emptyColumns()
	brought, problems := m.await(ctx, f, func(id notion.ColumnID) bool {
		return slices.ContainsFunc(empty, func(column notion.Column) bool { return column.ID == id })
	})
	if len(brought) == 0 || ctx.Err() != nil {
		return page, problems
	}
	emptying := *e
	emptying.want.ID, emptying.changes = page.ID, nil
	for _, c := range e.changes {
		if value, ok := brought[c.Column.ID]; ok && c.isEmptied() {
			// As when a key is dropped, only this run's own values go.
			dropped := *c
			dropped.Case, dropped.Prior = decide.Dropped, value
			dropped.Memory.Seen, dropped.Memory.Wrote = value.Digests(), value.Digests()
			emptying.changes = append(emptying.changes, &dropped)
		}
	}
	_, found := m.writeNow(ctx, &emptying)
	for i := range found {
		found[i].Warning = true // the row exists
	}
	if latest := m.workspace.Cached(page.ID); latest != nil {
		page = latest
	}
	for _, c := range emptying.changes {
		if have, _ := page.Value(c.Column.ID); !c.Memory.IsEmpty(c.Kind, c.Column, have) {
			found = append(found, c.warnOfSurprises(m.name(emptying.want), decide.Decision{Late: c.Memory.Foreign(have)})...)
		}
	}
	return page, append(problems, found...)
}
