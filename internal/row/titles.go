package row

import (
	"context"
	"maps"
	"sync"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// plannedTitles is what the resources planned so far call the rows of one table.
type plannedTitles struct {
	mu   sync.Mutex
	byID map[notion.ID]string
	// coming counts the rows of each title that are to be made.
	coming map[string]int
}

func (m *Manager) plannedTitles(table notion.ID) *plannedTitles {
	planned, ok := m.titles.Load(table)
	if !ok {
		planned, _ = m.titles.LoadOrStore(table, &plannedTitles{byID: map[notion.ID]string{}, coming: map[string]int{}})
	}
	return planned.(*plannedTitles)
}

func (m *Manager) noteTitle(e *edit) {
	for _, b := range e.bound {
		if b.column.ID != notion.TitleID || len(b.Value) == 0 || e.want.Unknown.Parent {
			continue
		}
		planned := m.plannedTitles(e.schema.DataSourceID)
		planned.mu.Lock()
		if title := b.Value[0].String(); e.want.ID == "" {
			planned.coming[title]++
		} else {
			planned.byID[e.want.ID] = title
		}
		planned.mu.Unlock()
	}
}

// Titles lists a table's rows as they are once the resources planned so far are applied. A row that is yet to be made has no ID.
// That is the same in a plan and in its apply, however far the apply has come and however a query lags.
func (m *Manager) Titles(ctx context.Context, table notion.ID) ([]property.Entry, error) {
	live, err := m.workspace.Titles(ctx, table)
	if err != nil {
		return nil, err
	}
	titles := make(map[notion.ID]string, len(live))
	for _, page := range live {
		if !page.InTrash {
			titles[page.ID] = page.Title()
		}
	}
	planned := m.plannedTitles(table)
	planned.mu.Lock()
	coming := maps.Clone(planned.coming)
	for _, made := range m.made.Range {
		if page := made.(*workspace.Page); page.Parent.DataSourceID == table {
			titles[page.ID] = page.Title()
			coming[page.Title()]--
		}
	}
	maps.Copy(titles, planned.byID)
	planned.mu.Unlock()

	entries := make([]property.Entry, 0, len(titles)+len(coming))
	for id, title := range titles {
		if !m.claims.Pages.Goes(id) {
			entries = append(entries, property.Entry{ID: id, Name: title})
		}
	}
	for title, count := range coming {
		for range count {
			entries = append(entries, property.Entry{Name: title})
		}
	}
	return entries, nil
}
