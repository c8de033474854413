package row

import (
	"context"
	"slices"
	"sync"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// fillings is the pages that this run has made from templates.
type fillings struct {
	pages sync.Map // page ID to *filling
	pace  pace
}

// filling is a new page that its template may not have reached yet.
type filling struct {
	from *template
	// first is the page as the create left it, and blank holds the columns that the create gave no value.
	first *workspace.Page
	blank []notion.Column

	once sync.Once
	// brought holds the template's own values in each cell that it fills.
	brought  map[notion.ColumnID]property.Value
	problems problem.List
}

func (m *Manager) beginFilling(e *edit, from *template, page *workspace.Page) *filling {
	f := &filling{from: from, first: page}
	icon, _ := e.schema.ByID(property.IconID)
	cover, _ := e.schema.ByID(property.CoverID)
	for _, column := range append([]notion.Column{icon, cover}, e.schema.Columns...) {
		if !e.touches(func(c *change) bool { return c.Column.ID == column.ID && len(c.Want) > 0 }) {
			f.blank = append(f.blank, column)
		}
	}
	m.fillings.pages.Store(page.ID, f)
	return f
}

// awaitTemplates holds an edit back while a template may still overwrite what it writes: a cell of its own page, or the far side of a two-way relation.
func (m *Manager) awaitTemplates(ctx context.Context, e *edit) problem.List {
	problems := m.awaitFilling(ctx, e.want.ID, func(id notion.ColumnID) bool {
		return e.touches(func(c *change) bool { return c.Column.ID == id })
	})
	for _, c := range e.changes {
		if !c.isTwoWay() {
			continue
		}
		isFarSide := func(id notion.ColumnID) bool { return id.Decoded() == c.Column.Relation.Dual.ID.Decoded() }
		for _, far := range c.Want {
			problems = append(problems, m.awaitFilling(ctx, notion.ID(far.Key()), isFarSide)...)
		}
	}
	return problems
}

// awaitFilling is await for any page. Most were not made from a template in this run.
func (m *Manager) awaitFilling(ctx context.Context, page notion.ID, matters func(notion.ColumnID) bool) (problems problem.List) {
	if f, ok := m.fillings.pages.Load(page); ok {
		_, problems = m.await(ctx, f.(*filling), matters)
	}
	return problems
}

// await waits for the template if it fills a column that matters, and then returns what it brought. A page is waited for once.
func (m *Manager) await(ctx context.Context, f *filling, matters func(notion.ColumnID) bool) (map[notion.ColumnID]property.Value, problem.List) {
	atRisk, err := m.fills(ctx, f.from, slices.DeleteFunc(slices.Clone(f.blank), func(column notion.Column) bool { return !matters(column.ID) }))
	if err != nil {
		return nil, m.warnOfTemplate(f, err)
	}
	if len(atRisk) == 0 {
		return nil, nil
	}
	f.once.Do(func() {
		page, fills, err := m.pollUntilFilled(ctx, f)
		if err != nil {
			f.problems = m.warnOfTemplate(f, err)
		}
		f.brought = map[notion.ColumnID]property.Value{}
		for _, given := range fills {
			value := given.value // it may come at any moment
			if err == nil {
				value = m.broughtTo(ctx, f, page, given)
			}
			// What the template brings is this run's own doing, so no receipt has to name it.
			m.claims.Writes.Note(f.first.ID, given.column, nil, value)
			f.brought[given.column.ID] = value
		}
	})
	return f.brought, slices.Clone(f.problems)
}

// broughtTo tells the template's values in a cell from a colleague's. One that varies is known only by nobody else having edited the page.
func (m *Manager) broughtTo(ctx context.Context, f *filling, page *workspace.Page, given fill) property.Value {
	have, _ := m.workspace.ReadColumn(ctx, page, given.column) // what cannot be read is not overwritten
	found := given.within(have)
	if len(found) < len(given.value) && given.varies() && page.LastEditedBy.ID == f.first.CreatedBy.ID {
		return have
	}
	return found
}

func (m *Manager) warnOfTemplate(f *filling, cause error) (problems problem.List) {
	problems.Warn(atRow, m.name(Row{ID: f.first.ID})+" may yet be changed by its template",
		"Notion applies a template after it has made the row, and the provider could not wait for that: "+cause.Error()+
			"\n\nIf the template overwrites a configured value, the next plan shows it and the next apply puts it right.")
	problems[0].Group = "More rows may yet be changed by their template"
	return problems
}
