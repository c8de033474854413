package row

import (
	"fmt"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// binding is a configured cell and the column that its key stands for.
type binding struct {
	workspace.Cell
	column   notion.Column
	additive bool
}

// bind finds each cell's column. It returns those that fit, and says why others do not.
func bind(want Row, schema *workspace.Schema, record Record) (bound []binding, problems problem.List) {
	additive := map[notion.ColumnID]bool{}
	for _, key := range want.Additive {
		column, ok := schema.Find(key)
		kind := property.ForColumn(column.Type)
		switch {
		case !ok:
			problems.Fail(atAdditive, fmt.Sprintf("No column %q", key), explainMissingColumn(key, schema, record))
		case kind == nil || !kind.IsList():
			problems.Fail(atAdditive, fmt.Sprintf("Column %q cannot be additive", key), fmt.Sprintf(
				"it is a %s column, and only multi-select, people, relation and files columns can hold other people's values beside Terraform's. "+
					"Remove it from additive. To set a first value and then let go, use ignore_changes", column.Type))
		}
		additive[column.ID] = true
	}

	named := make(map[notion.ColumnID]workspace.Cell, len(want.Cells))
	bound = make([]binding, 0, len(want.Cells))
	for _, cell := range want.Cells {
		column, ok := schema.ColumnOf(cell)
		earlier, twice := named[column.ID]
		switch {
		case !ok:
			detail := explainMissingColumn(cell.Key, schema, record)
			if cell.Kind == property.RelationKind {
				detail += "\n\nNotion may hide a relation column until the related database is shared with the connection too."
			}
			problems.Fail(cell.Location(), fmt.Sprintf("No column %q", cell.Key), detail)
		case !cell.Kind.Fits(column):
			problems.Fail(cell.Location(), fmt.Sprintf("Column %q is not of type %s", cell.Key, cell.Kind.Name), explainWrongType(column))
		case twice:
			problems.Fail(cell.Location(), fmt.Sprintf("Column %q is named twice", column.Name),
				fmt.Sprintf("both %s and %s stand for it. Remove one of them", earlier.Location(), cell.Location()))
		default:
			named[column.ID] = cell
			// A list that may turn out to be additive promises to remove nothing that the diff does not show.
			mayBe := want.Unknown.Additive && cell.Kind.IsList()
			bound = append(bound, binding{cell, column, additive[column.ID] || mayBe})
		}
	}
	return bound, problems.Shared()
}

// bindState finds the column of each cell in state by its ID, which survives a rename.
func bindState(prior Row, schema *workspace.Schema, record Record) map[notion.ColumnID]binding {
	managed := make(map[notion.ColumnID]binding, len(prior.Cells))
	for _, cell := range prior.Cells {
		column, ok := schema.ByID(record.Columns[cell.Key])
		if cell.Kind.Fixed != "" || record.Columns[cell.Key] == "" {
			column, ok = schema.ColumnOf(cell)
		}
		if ok && cell.Kind.Fits(column) {
			managed[column.ID] = binding{cell, column, record.Cells[column.ID].Additive}
		}
	}
	return managed
}

func explainWrongType(column notion.Column) string {
	is := fmt.Sprintf("%q is a column of type %s. ", column.Name, column.Type)
	switch kind := property.ForColumn(column.Type); {
	case kind == property.TitleKind:
		return is + "Set it with the title attribute, or in properties.formatted_text."
	case kind != nil:
		return is + "Move its value to properties." + kind.Name + "."
	case column.Type == property.FormulaType || column.Type == property.RollupType || column.Type == property.UniqueIDType:
		return is + fmt.Sprintf("Notion works out its value, so it cannot be set. Remove it here, and read it from the attribute %s[%q].", column.Type, column.Name)
	case strings.HasPrefix(column.Type, "created_") || strings.HasPrefix(column.Type, "last_edited_"):
		return is + "Notion works out its value, so it cannot be set. Remove it here, and read it from the attribute " + column.Type + "."
	}
	return is + "The provider cannot write that type. Remove it here."
}

func explainMissingColumn(key string, schema *workspace.Schema, record Record) string {
	if renamed, ok := schema.ByID(record.Columns[key]); ok {
		return fmt.Sprintf("the column %q has been renamed to %q. Change the key to the new name, or to its ID %q, which survives renames. No value is lost either way.",
			key, renamed.Name, renamed.ID)
	}
	return schema.ExplainMissing(key)
}
