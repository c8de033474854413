package row

import (
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Row is what a resource says of a page, in its configuration or in state.
type Row struct {
	ID notion.ID
	// Guest marks a resource that owns cells of a page, but not the page.
	Guest  bool
	Parent string
	// Cells holds the title, icon, cover and lock too.
	Cells    []workspace.Cell
	Markdown *string
	Additive []string
	AdoptBy  []string
	// KeepRemoved leaves a cell as it is when its key is dropped.
	KeepRemoved bool
	InTrash     bool
	Unknown     Unknowns
}

// Unknowns marks what is not known until apply.
type Unknowns struct {
	Parent, Markdown, Additive, AdoptBy bool
	// Kinds lists the maps whose keys are unknown.
	Kinds []*property.Kind
}

var (
	atMarkdown = problem.Location{Attribute: "markdown"}
	atAdditive = problem.Location{Attribute: "additive"}
	atAdoptBy  = problem.Location{Attribute: "adopt_by"}
)
