package workspace

import (
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// Row is what a resource says of a page, in its configuration or in state.
type Row struct {
	ID notion.ID
	// Guest marks a resource that owns cells of a page, but not the page.
	Guest  bool
	Parent string
	// Cells holds the title, icon, cover and lock too.
	Cells    []Cell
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

// Cell is one managed value.
type Cell struct {
	Kind *property.Kind
	// Key is the column's name or ID as the user wrote it. Fixed kinds have none.
	Key   string
	Value property.Value
	// Unknown marks a value not known until apply. A list still holds its known elements.
	Unknown bool
	// Drifted marks a refreshed value that no longer means what state held.
	Drifted bool
}

// Location returns where the cell stands in the configuration.
func (c Cell) Location() Location {
	if c.Kind.Fixed != "" {
		return Location{Attribute: c.Kind.Name}
	}
	return Location{Kind: c.Kind, Key: c.Key}
}

var (
	atParent   = Location{Attribute: "parent"}
	atMarkdown = Location{Attribute: "markdown"}
	atAdditive = Location{Attribute: "additive"}
	atAdoptBy  = Location{Attribute: "adopt_by"}
)
