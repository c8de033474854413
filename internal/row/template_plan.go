package row

import (
	"context"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
)

// planTemplate checks the template of a row to make, and reports whether the apply will have to empty cells after it.
func (m *Manager) planTemplate(ctx context.Context, parent notion.Parent, e *edit) (empties bool, problems problem.List) {
	from, problems := m.findTemplate(ctx, parent, e.want.Template)
	if from != nil {
		problems.FailOn(m.checkFindable(ctx, e, from), atTemplate, cannotUseTemplate)
		fills, _ := m.fills(ctx, from, e.emptyColumns()) // the apply warns of a template that it cannot read
		empties = len(fills) > 0
	}
	return empties, m.workspace.Checked(nil, problems.Shared())
}

// CheckTemplateOfNewTable refuses a name or the default where this run makes a table, since the API cannot give that one templates.
func (m *Manager) CheckTemplateOfNewTable(text string) (problems problem.List) {
	if _, err := notion.ParseID(text); err != nil && text != "" && len(m.workspace.NewTables()) > 0 {
		problems.Fail(atTemplate, cannotUseTemplate,
			"A table that this run makes has no templates yet. Give the ID or link of a page to copy, or make the table first and add the template in Notion.")
	}
	return m.workspace.Checked(nil, problems)
}

// checkFindable fails for a new row whose template fills a cell that identifies it. An apply
// that stopped before emptying the cell would leave a row that the next one makes again.
func (m *Manager) checkFindable(ctx context.Context, e *edit, from *template) error {
	if from == nil {
		return nil
	}
	who, _ := m.identity(ctx, e) // the plan reports a fault in it
	fills, err := m.fills(ctx, from, slices.DeleteFunc(e.emptyColumns(), func(column notion.Column) bool {
		return !slices.ContainsFunc(who, func(b binding) bool { return b.column.ID == column.ID })
	}))
	if len(fills) == 0 {
		return err
	}
	argument := "adopt_by"
	if e.want.Listed {
		argument = "key"
	}
	return fmt.Errorf("the column %q is part of %s and is empty in this row, but the template fills it. After a stopped apply the row could not be found, "+
		"and would be made twice. Give the cell a value, take the column out of %[2]s, or empty it in the template", fills[0].column.Name, argument)
}
