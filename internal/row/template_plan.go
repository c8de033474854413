package row

import (
	"context"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
)

// planTemplate checks the template of a row to make, and reports whether the apply will have to empty cells after it.
func (m *Manager) planTemplate(ctx context.Context, parent notion.Parent, e *edit) (empties bool, problems problem.List) {
	from, problems := m.findTemplate(ctx, parent, e.want.Template)
	if from != nil {
		fills, _ := m.fills(ctx, from, e.emptyColumns()) // the apply warns of a template that it cannot read
		empties = len(fills) > 0
	}
	return empties, m.workspace.Checked(nil, problems.Shared())
}
