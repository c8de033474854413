package row

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row/decide"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// DefaultTemplate stands for whichever template the table has as its default.
const DefaultTemplate = "default"

const cannotUseTemplate = "Cannot use the template"

// templates is what a run has read of templates.
type templates struct {
	listed workspace.Once[notion.ID, []notion.Template]
	pages  workspace.Once[notion.ID, *workspace.Page]
}

// template is the page that new rows under a parent are filled from.
type template struct {
	id     notion.ID
	choice notion.TemplateChoice
	parent notion.Parent
}

// findTemplate gives nil for "".
func (m *Manager) findTemplate(ctx context.Context, parent notion.Parent, text string) (_ *template, problems problem.List) {
	if text == "" {
		return nil, nil
	}
	id, err := notion.ParseID(text)
	if err == nil {
		// A page that is itself being filled does not show yet what it will give.
		problems = m.awaitFilling(ctx, id, func(notion.ColumnID) bool { return true })
		_, err = m.templatePage(ctx, id)
	} else {
		id, err = m.findListedTemplate(ctx, parent.DataSourceID, text)
	}
	if problems.FailOn(err, atTemplate, cannotUseTemplate) {
		return nil, problems
	}
	found := &template{id: id, parent: parent}
	if text != DefaultTemplate {
		found.choice.ID = id
	}
	return found, problems
}

// templatePage reads a template once a run, and gives a later copy if the run has come by one.
func (m *Manager) templatePage(ctx context.Context, id notion.ID) (*workspace.Page, error) {
	page, err := m.templates.pages.Get(id, func() (*workspace.Page, error) {
		page, err := m.workspace.ReadDirect(ctx, id)
		return page, workspace.ExplainMissingPage(err)
	})
	if latest := m.workspace.Cached(id); err == nil && latest != nil && latest.ReadAt.After(page.ReadAt) {
		return latest, nil
	}
	return page, err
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

// fill is a value that a template gives to a cell.
type fill struct {
	column notion.Column
	kind   *property.Kind
	value  property.Value
}

// fills lists what the template gives to those of the columns that a create leaves empty. Only a page of the same table gives cells.
func (m *Manager) fills(ctx context.Context, from *template, columns []notion.Column) (fills []fill, _ error) {
	if len(columns) == 0 {
		return nil, nil
	}
	model, err := m.templatePage(ctx, from.id)
	if err != nil {
		return nil, err
	}
	for _, column := range columns {
		kind, isPicture := property.ForColumn(column.Type), column.ID == property.IconID || column.ID == property.CoverID
		if kind == nil || kind == property.LockKind || (!isPicture && model.Parent.ID() != from.parent.ID()) {
			continue
		}
		value, err := m.workspace.ReadColumn(ctx, model, column)
		if err != nil {
			return nil, err
		}
		if given := (fill{column, kind, value}); !given.isBlank(value) {
			fills = append(fills, given)
		}
	}
	return fills, nil
}

func (f fill) isBlank(have property.Value) bool {
	return decide.Memory{}.IsEmpty(f.kind, f.column, have)
}

// within returns the elements of a cell that are the template's.
func (f fill) within(have property.Value) (found property.Value) {
	for _, h := range f.kind.Pair(f.value, have) {
		if h != property.Unpaired {
			found = append(found, have[h])
		}
	}
	return found
}

// varies reports a value that may not be copied as it reads: "today", "me", a mention of either, or a file that Notion hosts.
func (f fill) varies() bool {
	return f.kind == property.DateKind || f.kind == property.PeopleKind || property.HasFormatting(f.value) || slices.ContainsFunc(f.value, isHosted)
}
