package workspace

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// ExpectSchema has rows planned against the columns that this run will give
// the table. A column that is yet to be made has no ID.
func (w *Workspace) ExpectSchema(schema Schema) {
	schema.Columns, schema.ours = withPlaceholderIDs(schema.Columns), true
	w.markRemade(&schema)
	w.planned.Store(schema.DataSourceID, &schema)
}

// ExpectTable notes the columns of a table that this run will make.
func (w *Workspace) ExpectTable(schema Schema) {
	schema.DataSourceID = "@new"
	schema.Columns = withPlaceholderIDs(schema.Columns)
	w.newTables.Store(&schema, true)
}

// NewTables returns what ExpectTable has noted so far.
func (w *Workspace) NewTables() (tables []*Schema) {
	for table := range w.newTables.Range {
		tables = append(tables, table.(*Schema))
	}
	return tables
}

func withPlaceholderIDs(columns []notion.Column) []notion.Column {
	columns = slices.Clone(columns)
	for i, column := range columns {
		if column.ID == "" {
			columns[i].ID = notion.ColumnID("@new " + column.Name)
		}
	}
	return columns
}

// RememberSchema replaces what is known of a table that this run has changed.
func (w *Workspace) RememberSchema(source *notion.DataSource) {
	schema := SchemaOfDataSource(source)
	schema.ours = true
	w.markRemade(schema)
	w.schemas.Set(source.ID, schema)
	w.planned.Delete(source.ID)
}

func (w *Workspace) markRemade(next *Schema) {
	last, known := w.schemas.Loaded(next.DataSourceID)
	next.Remade = map[notion.ColumnID]bool{}
	if !known {
		return
	}
	next.original = cmp.Or(last.original, last)
	for _, column := range next.Columns {
		before, _ := last.ByID(column.ID)
		retargeted := before.Relation != nil && column.Relation != nil && before.Relation.DataSourceID != column.Relation.DataSourceID
		next.Remade[column.ID] = last.Remade[column.ID] || before.Type != column.Type || retargeted
	}
}

// Planned reports a table that this run has yet to change.
func (w *Workspace) Planned(source notion.ID) bool {
	_, planned := w.planned.Load(source)
	return planned
}

// ForgetPlanned ends what ExpectSchema began.
func (w *Workspace) ForgetPlanned(source notion.ID) { w.planned.Delete(source) }

// PlannedSchemaUnder is SchemaUnder with this run's planned changes.
func (w *Workspace) PlannedSchemaUnder(ctx context.Context, parent notion.Parent, page notion.ID) (*Schema, error) {
	if planned, ok := w.planned.Load(parent.DataSourceID); ok {
		return planned.(*Schema), nil
	}
	return w.SchemaUnder(ctx, parent, page)
}

// KeepsUniqueIDs reports whether this run leaves the unique ID columns as these, given as name and prefix.
// Other people's changes do not count: one made after the plan would make the plan inconsistent.
func (s *Schema) KeepsUniqueIDs(prefixes map[string]string) bool {
	if s.Open || !s.ours {
		return !s.Open
	}
	count := 0
	for _, column := range s.Columns {
		if column.Type != property.UniqueIDType {
			continue
		}
		count++
		prefix, ok := prefixes[column.Name]
		if !ok || (column.UniqueID != nil && !strings.EqualFold(column.UniqueID.Prefix, prefix)) {
			return false
		}
	}
	return count == len(prefixes)
}

// Gains reports whether this run may give the table a column of the type.
func (s *Schema) Gains(columnType string) bool {
	return s.Open || slices.ContainsFunc(s.Columns, func(column notion.Column) bool { return column.Type == columnType && s.Remade[column.ID] })
}

// Original returns a column with the settings that it had before this run.
func (s *Schema) Original(id notion.ColumnID) notion.Column {
	column, _ := cmp.Or(s.original, s).ByID(id)
	return column
}
