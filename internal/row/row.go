package row

import (
	"cmp"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Row is what a resource says of a page, in its configuration or in state.
type Row struct {
	ID notion.ID
	// CellsOnly marks a resource that owns cells of a page, but not the page.
	CellsOnly bool
	// Listed marks one of a resource's many rows. It has no facts, and its plan holds what would be its warnings.
	Listed bool
	Parent string
	// Cells holds the title, icon, cover and lock too.
	Cells    []workspace.Cell
	Markdown *string
	// Template is DefaultTemplate, a name, or a page's ID or link. It counts only when the row is made.
	Template string
	Additive []string
	AdoptBy  []string
	// Initial names the columns that are written only where they are empty.
	Initial []string
	// KeepRemoved leaves a cell as it is when its key is dropped.
	KeepRemoved bool
	// Reclaimed marks a row to take over that this connection made.
	Reclaimed bool
	InTrash   bool
	Unknown   Unknowns
	// Overwrites is the receipt of the plan that is being applied.
	Overwrites Receipt
}

// Unknowns marks what is not known until apply.
type Unknowns struct {
	Parent, Markdown, Additive, AdoptBy bool
	// Kinds lists the maps whose keys are unknown.
	Kinds []*property.Kind
}

// mayName reports a column that an unknown map may turn out to name.
func (u Unknowns) mayName(column notion.Column) bool {
	return slices.ContainsFunc(u.Kinds, func(kind *property.Kind) bool { return kind.Fixed == "" && kind.Fits(column) })
}

func (r Row) title() string {
	for _, cell := range r.Cells {
		if cell.Kind == property.TitleKind && len(cell.Value) > 0 {
			return cell.Value[0].String()
		}
	}
	return ""
}

// name heads a message about the row: its title in Notion, or else as configured, or else its ID.
func (m *Manager) name(r Row) string {
	title := r.title()
	if page := m.workspace.Cached(r.ID); page != nil {
		title = cmp.Or(page.Title(), title)
	}
	return problem.Heading("Row", title, string(r.ID))
}

var (
	atRow      = problem.Location{}
	atPageID   = problem.Location{Attribute: "page_id"}
	atMarkdown = problem.Location{Attribute: "markdown"}
	atTemplate = problem.Location{Attribute: "template"}
	atAdditive = problem.Location{Attribute: "additive"}
	atAdoptBy  = problem.Location{Attribute: "adopt_by"}
)
