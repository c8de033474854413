package workspace

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// Facts is what Notion works out about a page. The maps are by column name.
type Facts struct {
	*notion.Page
	VerifiedBy notion.ID
	Formulas   map[string]property.Formula
	Rollups    map[string]property.Rollup
	UniqueIDs  map[string]property.UniqueID
}

// Facts always returns a result. What cannot be read whole is "incomplete", with a warning: Terraform does not manage it, so it stops nothing.
func (w *Workspace) Facts(ctx context.Context, page *Page) (_ *Facts, problems problem.List) {
	facts := &Facts{
		Page:     page.Page,
		Formulas: map[string]property.Formula{}, Rollups: map[string]property.Rollup{}, UniqueIDs: map[string]property.UniqueID{},
	}
	partial := w.workedFromPart(ctx, page)
	for name, cell := range page.Properties {
		var items []notion.Property
		if partial[cell.ID] {
			whole, wholeItems, err := w.Client.WholeProperty(ctx, page.ID, cell.ID)
			if err != nil {
				whole.Payload = []byte(`{"type":"incomplete"}`)
			}
			if err != nil && !page.InTrash {
				problems.Warn(problem.Location{}, fmt.Sprintf("The %s %q cannot be read whole in some rows", cell.Type, name),
					`There its type is "incomplete" and its value is null. `+err.Error())
				problems[len(problems)-1].Cause = string(page.Parent.DataSourceID) + name
			}
			cell.Payload, items = whole.Payload, wholeItems
		}
		switch cell.Type {
		case property.FormulaType:
			facts.Formulas[name] = property.DecodeFormula(cell.Payload)
		case property.RollupType:
			facts.Rollups[name] = property.DecodeRollup(cell.Payload, items)
		case property.UniqueIDType:
			facts.UniqueIDs[name] = property.DecodeUniqueID(cell.Payload)
		}
		if verifier := property.VerifiedBy(cell); verifier != "" {
			facts.VerifiedBy = verifier
		}
	}
	return facts, problems
}

// workedFromPart finds the rollups and formulas that Notion may have worked out from a cut-off list.
func (w *Workspace) workedFromPart(ctx context.Context, page *Page) map[notion.ColumnID]bool {
	partial := map[notion.ColumnID]bool{}
	var cut []notion.Column
	for name, cell := range page.Properties {
		partial[cell.ID] = cell.Type == property.RollupType && property.DecodeRollup(cell.Payload, nil).MayBeCut
		if partial[cell.ID] || page.cutInReply(cell.ID) {
			cut = append(cut, notion.Column{ID: cell.ID, Name: name})
		}
	}
	if len(cut) == 0 {
		return partial
	}
	schema, err := w.SchemaUnder(ctx, page.Parent, "")
	if err != nil {
		schema = SchemaOfPage(page.Page)
	}
	for i := 0; i < len(cut); i++ {
		for _, column := range schema.Columns {
			if !partial[column.ID] && dependsOn(column, cut[i]) {
				partial[column.ID] = true
				cut = append(cut, column)
			}
		}
	}
	return partial
}

// dependsOn errs towards yes when the column's settings are not known.
func dependsOn(column, input notion.Column) bool {
	switch column.Type {
	case property.RollupType:
		return column.Rollup == nil || input.ID.Is(column.Rollup.RelationID)
	case property.FormulaType:
		references := []string{strconv.Quote(input.Name), ":" + string(input.ID) + ":", ":" + input.ID.Decoded() + ":"}
		return column.Formula == nil || slices.ContainsFunc(references, func(r string) bool { return strings.Contains(column.Formula.Expression, r) })
	}
	return false
}
