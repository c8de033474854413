package row

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"sync"

	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// index finds a parent's rows by their values in some columns. It grows as the table's scan advances.
type index struct {
	mu            sync.Mutex
	count         int
	exact, nearly map[string][]*workspace.Page
}

// search returns the rows that have the identity, and those that nearly do. A few searches cost a filtered query each, and many share a scan.
func (m *Manager) search(ctx context.Context, parent notion.Parent, who identity) (matches, near []*workspace.Page, _ error) {
	recent, waited, err := m.creator.Recent(ctx, parent.ID(), who.key())
	if err != nil {
		return nil, nil, err
	}
	shared, complete, err := m.rowsUnder(ctx, parent)
	var own []*workspace.Page
	if err == nil && parent.DataSourceID != "" && (!complete || waited) {
		if filter := m.filterFor(ctx, parent.DataSourceID, who); filter != nil || waited {
			own, err = m.workspace.Query(ctx, parent.DataSourceID, filter)
		} else {
			shared, err = m.workspace.AllRows(ctx, parent.DataSourceID)
		}
	}
	for _, id := range recent {
		page, failure := m.workspace.ReadBatched(ctx, id, parent)
		if failure == nil && page.Parent.ID() == parent.ID() {
			own = append(own, page)
		} else if !notion.IsNotFound(failure) {
			err = cmp.Or(err, failure)
		}
	}
	if err != nil {
		return nil, nil, err
	}
	known, _ := m.indexes.Get(string(parent.ID())+who.columns(), func() (*index, error) { return new(index), nil })
	for i, rows := range [][]*workspace.Page{shared, own} {
		exact, nearly, err := m.lookUp(ctx, []*index{known, {}}[i], rows, who)
		if err != nil {
			return nil, nil, err
		}
		matches, near = append(matches, exact...), append(near, nearly...)
	}
	matches, err = m.stillThere(ctx, parent, distinct(matches))
	return matches, distinct(near), err
}

func distinct(pages []*workspace.Page) []*workspace.Page {
	slices.SortFunc(pages, func(a, b *workspace.Page) int { return cmp.Compare(a.ID, b.ID) })
	return slices.CompactFunc(pages, func(a, b *workspace.Page) bool { return a.ID == b.ID })
}

// lookUp adds the rows that the index has not had yet, and finds the identity in it.
func (m *Manager) lookUp(ctx context.Context, x *index, rows []*workspace.Page, who identity) (exact, near []*workspace.Page, _ error) {
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.exact == nil {
		x.exact, x.nearly = map[string][]*workspace.Page{}, map[string][]*workspace.Page{}
	}
	for held := slices.Clone(who); x.count < len(rows); x.count++ {
		row := rows[x.count]
		for i := range held {
			var err error
			if held[i].Value, err = m.workspace.ReadColumn(ctx, row, held[i].column); err != nil {
				return nil, nil, err
			}
		}
		x.exact[held.gist()], x.nearly[held.near()] = append(x.exact[held.gist()], row), append(x.nearly[held.near()], row)
	}
	exact = x.exact[who.gist()]
	return exact, slices.DeleteFunc(slices.Clone(x.nearly[who.near()]), func(row *workspace.Page) bool { return slices.Contains(exact, row) }), nil
}

// rowsUnder returns the pages under the parent that can be had cheaply, and whether that is all of them.
func (m *Manager) rowsUnder(ctx context.Context, parent notion.Parent) (rows []*workspace.Page, all bool, _ error) {
	if parent.DataSourceID != "" {
		rows, all = m.workspace.RowsSoFar(ctx, parent.DataSourceID)
		return rows, all, nil
	}
	if parent.Workspace {
		return nil, false, errors.New("the API cannot list the top of the workspace. Import the page instead")
	}
	rows, err := m.children.Get(parent.PageID, func() (rows []*workspace.Page, _ error) {
		blocks, err := m.workspace.Client.Children(ctx, parent.PageID)
		for _, block := range blocks {
			if block.ChildPage != nil && err == nil {
				var page *workspace.Page
				page, err = m.workspace.ReadBatched(ctx, block.ID, parent)
				rows = append(rows, page)
			}
		}
		return rows, err
	})
	return rows, true, err
}

// filterFor returns a filter that every row with the identity is sure to pass, or nil if there is none.
func (m *Manager) filterFor(ctx context.Context, table notion.ID, who identity) json.RawMessage {
	live, err := m.workspace.LiveSchema(ctx, table)
	if err != nil {
		return nil
	}
	var filters []json.RawMessage
	for _, b := range who {
		if column, _ := live.ByID(b.column.ID); column.Type == b.column.Type {
			filters = append(filters, property.Candidates(column, b.Value, m.workspace.Resolver(ctx)))
		}
	}
	return notion.AllOf(filters...)
}

// stillThere drops the matches that a lagging query shows but that are trashed.
// It reads duplicates, and like a refresh only the first few others.
func (m *Manager) stillThere(ctx context.Context, parent notion.Parent, matches []*workspace.Page) (live []*workspace.Page, err error) {
	for _, page := range matches {
		if !page.Direct() && (len(matches) > 1 || m.workspace.AmongFirstReads(parent.DataSourceID)) {
			if page, err = m.workspace.ReadDirect(ctx, page.ID); notion.IsNotFound(err) {
				continue
			} else if err != nil {
				return nil, err
			}
		}
		if !page.InTrash && m.claims.Pages.Tenure(page.ID) != claims.Trashed {
			live = append(live, page)
		}
	}
	return live, nil
}
