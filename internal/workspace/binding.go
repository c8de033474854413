package workspace

import (
	"fmt"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// binding is a configured cell and the column that its key stands for.
type binding struct {
	Cell
	column   notion.Column
	additive bool
}

// bind finds each cell's column. It returns those that fit, and says why others do not.
func bind(want Row, schema *Schema, record Record) (bound []binding, problems Problems) {
	additive := map[notion.ColumnID]bool{}
	for _, key := range want.Additive {
		column, ok := schema.Find(key)
		kind := property.ForColumn(column.Type)
		switch {
		case !ok:
			problems.fail(atAdditive, fmt.Sprintf("No column %q", key), explainMissingColumn(key, schema, record))
		case kind == nil || !kind.IsList():
			problems.fail(atAdditive, fmt.Sprintf("Column %q cannot be additive", key), fmt.Sprintf(
				"it is a %s column, and only multi-select, people, relation and files columns can hold other people's values beside Terraform's. "+
					"Remove it from additive. To set a first value and then let go, use ignore_changes", column.Type))
		}
		additive[column.ID] = true
	}

	named := map[notion.ColumnID]Cell{}
	for _, cell := range want.Cells {
		column, ok := schema.columnOf(cell)
		earlier, twice := named[column.ID]
		switch {
		case !ok:
			detail := explainMissingColumn(cell.Key, schema, record)
			if cell.Kind == property.RelationKind {
				detail += "\n\nNotion may hide a relation column until the related database is shared with the connection too."
			}
			problems.fail(cell.Location(), fmt.Sprintf("No column %q", cell.Key), detail)
		case !cell.Kind.Fits(column):
			problems.fail(cell.Location(), fmt.Sprintf("Column %q is not of type %s", cell.Key, cell.Kind.Name), explainWrongType(column))
		case twice:
			problems.fail(cell.Location(), fmt.Sprintf("Column %q is named twice", column.Name),
				fmt.Sprintf("both %s and %s stand for it. Remove one of them", earlier.Location(), cell.Location()))
		default:
			named[column.ID] = cell
			bound = append(bound, binding{cell, column, additive[column.ID]})
		}
	}
	return bound, problems
}

func explainMissingColumn(key string, schema *Schema, record Record) string {
	if renamed, ok := schema.byID(record.Columns[key]); ok {
		return fmt.Sprintf("the column %q has been renamed to %q. Change the key to the new name, or to its ID %q, which survives renames. No value is lost either way.",
			key, renamed.Name, renamed.ID)
	}
	if schema.DataSourceID == "" {
		return "the parent is a page, and a page under a page has a title but no columns. Remove the column, or set parent to a database. " +
			"A database's link with p= in it stands for the row that was open: remove that part."
	}
	if title, _ := schema.byID(notion.TitleID); strings.EqualFold(key, string(notion.TitleID)) {
		return fmt.Sprintf(`the table's title column is called %q. Use that name, or its ID "title".`, title.Name)
	}
	return fmt.Sprintf("the table has no column with the name or ID %q.%s Its columns are %s. Use one of them, or add the column first.",
		key, property.Suggest(key, schema.Names()), property.QuoteAll(schema.Names()))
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
