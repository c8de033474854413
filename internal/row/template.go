package row

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row/decide"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// DefaultTemplate stands for whichever template the table has as its default.
const DefaultTemplate = "default"

// Notion applies a template after it has answered the create, and gives no sign. So the page is read until it shows.
const (
	firstTemplatePause   = 2 * time.Second
	longestTemplatePause = 15 * time.Second
	longestTemplateWait  = 2 * time.Minute
)

// templates is what a run knows of templates.
type templates struct {
	listed workspace.Once[notion.ID, []notion.Template]
	pages  workspace.Once[notion.ID, *workspace.Page]
	// pending maps the ID of each page that this run made from a template to its *filling.
	pending sync.Map
}

// template is the page that a new row is filled from.
type template struct {
	id     notion.ID
	choice notion.TemplateChoice
}

// filling is a new page that its template may not have reached yet.
type filling struct {
	from   *template
	schema *workspace.Schema
	// first is the page as the create left it, and sent holds the columns that the create gave a value.
	first *workspace.Page
	sent  map[notion.ColumnID]bool

	once     sync.Once
	problems problem.List
}

// CheckTemplate reports a template that a new row under the parent could not be made from. It reads each once a run.
func (m *Manager) CheckTemplate(ctx context.Context, parent notion.Parent, text string) problem.List {
	if !m.workspace.Options.CheckSchema {
		return nil
	}
	_, problems := m.findTemplate(ctx, parent, text)
	return problems.Shared()
}

// findTemplate gives nil for "".
func (m *Manager) findTemplate(ctx context.Context, parent notion.Parent, text string) (found *template, problems problem.List) {
	if text == "" {
		return nil, nil
	}
	id, err := notion.ParseID(text)
	if err == nil {
		_, err = m.templatePage(ctx, id)
	} else {
		id, err = m.findListedTemplate(ctx, parent.DataSourceID, text)
	}
	if problems.FailOn(err, atTemplate, "Cannot use the template") {
		return nil, problems
	}
	if text == DefaultTemplate {
		return &template{id: id}, nil
	}
	return &template{id, notion.TemplateChoice{ID: id}}, nil
}

func (m *Manager) templatePage(ctx context.Context, id notion.ID) (*workspace.Page, error) {
	return m.templates.pages.Get(id, func() (*workspace.Page, error) {
		page, err := m.workspace.ReadDirect(ctx, id)
		return page, workspace.ExplainMissingPage(err)
	})
}

func (m *Manager) findListedTemplate(ctx context.Context, table notion.ID, name string) (notion.ID, error) {
	if table == "" {
		return "", errors.New("the parent is not a database, so it has no templates of its own. Give the ID or link of the page to copy")
	}
	listed, err := m.templates.listed.Get(table, func() ([]notion.Template, error) { return m.workspace.Client.Templates(ctx, table) })
	if err != nil {
		return "", err
	}
	var names, matches []string
	for _, t := range listed {
		if names = append(names, t.Name); (name == DefaultTemplate && t.IsDefault) || (name != DefaultTemplate && property.SameName(t.Name, name)) {
			matches = append(matches, string(t.ID))
		}
	}
	switch {
	case len(matches) == 1:
		return notion.ID(matches[0]), nil
	case len(matches) > 1:
		return "", fmt.Errorf("%d of the table's templates have this name. Use the ID of the one that you mean: %s", len(matches), strings.Join(matches, ", "))
	case len(names) == 0:
		return "", errors.New("the table has no templates. Add one in Notion, or give the ID or link of a page to copy")
	case name == DefaultTemplate:
		return "", fmt.Errorf("the table has no default template. Its templates are %s. Name one of them, or make it the default in Notion", property.QuoteAll(names))
	}
	return "", fmt.Errorf("the table has no template of this name.%s Its templates are %s. Use one of them, or a page's ID or link", property.Suggest(name, names), property.QuoteAll(names))
}

// templateTitle returns the title that a row which is made without one may come to have.
func (m *Manager) templateTitle(ctx context.Context, from *template) (property.Value, error) {
	page, err := m.templatePage(ctx, from.id)
	if err != nil {
		return nil, err
	}
	return page.Value(notion.TitleID)
}

// finishTemplate empties the cells of a new row that are configured as empty and that its template fills.
// Without such cells it does not wait. It returns the latest copy of the page.
func (m *Manager) finishTemplate(ctx context.Context, e *edit, from *template, page *workspace.Page) (_ *workspace.Page, problems problem.List) {
	f := &filling{from: from, schema: e.schema, first: page, sent: map[notion.ColumnID]bool{}}
	emptying := *e
	emptying.want.ID, emptying.changes = page.ID, nil
	var columns []notion.ColumnID
	for _, c := range e.changes {
		if f.sent[c.Column.ID] = len(c.Want) > 0; len(c.Want) == 0 && !c.Additive && c.Kind != property.LockKind {
			emptying.changes, columns = append(emptying.changes, c), append(columns, c.Column.ID)
		}
	}
	m.templates.pending.Store(page.ID, f)
	waited, problems := m.awaitColumns(ctx, f, columns)
	if !waited {
		return page, problems
	}
	for _, c := range emptying.changes {
		c.Memory.Partial = true // it holds more than the create saw
	}
	_, found := m.writeCells(ctx, &emptying)
	for i := range found {
		found[i].Warning = true // the row exists
	}
	if latest := m.workspace.Cached(page.ID); latest != nil {
		page = latest
	}
	return page, append(problems, found...)
}

// awaitTemplate holds a notion_page_properties back while a template may still overwrite one of its cells.
func (m *Manager) awaitTemplate(ctx context.Context, want Row) problem.List {
	pending, ok := m.templates.pending.Load(want.ID)
	if !ok {
		return nil
	}
	f := pending.(*filling)
	var columns []notion.ColumnID
	for _, cell := range want.Cells {
		if column, ok := f.schema.ColumnOf(cell); ok && !f.sent[column.ID] {
			columns = append(columns, column.ID)
		}
	}
	_, problems := m.awaitColumns(ctx, f, columns)
	return problems
}

// awaitColumns waits for the template if it fills any of the columns. A page is waited for once.
func (m *Manager) awaitColumns(ctx context.Context, f *filling, columns []notion.ColumnID) (waited bool, problems problem.List) {
	if len(columns) == 0 {
		return false, nil
	}
	model, err := m.templatePage(ctx, f.from.id)
	if err != nil {
		return false, m.warnOfTemplate(f, err)
	}
	filled := f.filledFrom(model)
	if !slices.ContainsFunc(filled, func(column notion.Column) bool { return slices.Contains(columns, column.ID) }) {
		return false, nil
	}
	f.once.Do(func() {
		page, err := m.pollUntilFilled(ctx, f, model, filled)
		if err != nil {
			page, f.problems = model, m.warnOfTemplate(f, err)
		}
		// What the template brings is this run's own doing, so no receipt has to name it.
		for _, column := range filled {
			value, _ := m.workspace.ReadColumn(ctx, page, column) // what cannot be read is not overwritten
			m.claims.Writes.Note(f.first.ID, column, nil, value)
		}
	})
	return true, slices.Clone(f.problems)
}

// filledFrom lists the columns that the template changes. Only a page of the same table gives cells.
func (f *filling) filledFrom(model *workspace.Page) (filled []notion.Column) {
	columns := []notion.ColumnID{property.IconID, property.CoverID}
	if model.Parent.ID() == f.first.Parent.ID() {
		for _, column := range f.schema.Columns {
			columns = append(columns, column.ID)
		}
	}
	for _, id := range columns {
		column, _ := f.schema.ByID(id)
		value, _ := model.Value(id)
		if kind := property.ForColumn(column.Type); kind != nil && !f.sent[id] && !(decide.Memory{}).IsEmpty(kind, column, value) {
			filled = append(filled, column)
		}
	}
	return filled
}

var errTemplateLate = fmt.Errorf("it had not come after %.0f minutes", longestTemplateWait.Minutes())

func (m *Manager) pollUntilFilled(ctx context.Context, f *filling, model *workspace.Page, filled []notion.Column) (page *workspace.Page, err error) {
	// A template's "today" or "me" is not copied as it stands, so any change counts.
	shows := func(column notion.Column) bool {
		key := func(of *workspace.Page) string {
			value, _ := of.Value(column.ID)
			return property.ForColumn(column.Type).Key(value)
		}
		return key(page) != key(f.first) || key(page) == key(model)
	}
	clock := m.workspace.Client.Clock()
	page = f.first
	for pause := firstTemplatePause; !slices.ContainsFunc(filled, shows); pause = min(2*pause, longestTemplatePause) {
		if page.ReadAt.Sub(f.first.ReadAt) >= longestTemplateWait {
			return nil, errTemplateLate
		}
		if err = clock.Sleep(ctx, page.ReadAt.Add(pause).Sub(clock.Now())); err != nil {
			return nil, err
		}
		if page, err = m.workspace.ReadDirect(ctx, page.ID); err != nil {
			return nil, err
		}
	}
	return page, nil
}

func (m *Manager) warnOfTemplate(f *filling, cause error) (problems problem.List) {
	problems.Warn(atRow, m.name(Row{ID: f.first.ID})+" may yet be changed by its template",
		"Notion applies a template after it has made the row, and the provider could not wait for that: "+cause.Error()+
			"\n\nIf the template overwrites a configured value, the next plan shows it and the next apply puts it right.")
	problems[0].Group = "More rows may yet be changed by their template"
	return problems
}
