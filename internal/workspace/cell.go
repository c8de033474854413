package workspace

import (
	"context"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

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
func (c Cell) Location() problem.Location {
	if c.Kind.Fixed != "" {
		return problem.Location{Attribute: c.Kind.Name}
	}
	return problem.Location{Type: c.Kind.Name, Key: c.Key}
}

// Describe returns every value that has a kind, whole. Text is plain unless that would lose something.
func (w *Workspace) Describe(ctx context.Context, page *Page) (cells []Cell, err error) {
	for _, column := range slices.Concat(SchemaOfPage(page.Page).Columns, PageColumns[1:]) {
		cell := Cell{Kind: property.ForColumn(column.Type), Drifted: true}
		if cell.Kind == nil {
			continue
		}
		if cell.Value, err = w.ReadWhole(ctx, page, column.ID); err != nil {
			return nil, err
		}
		if property.HasFormatting(cell.Value) {
			cell.Kind = property.FormattedTextKind
		}
		if cell.Kind.Fixed == "" {
			cell.Key = column.Name
		}
		cells = append(cells, cell)
	}
	return cells, nil
}
