package workspace

import (
	"context"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// Schema is a table's columns, in order of name.
type Schema struct {
	// DataSourceID is empty for a page that is in no table.
	DataSourceID notion.ID
	DatabaseID   notion.ID
	InTrash      bool
	Columns      []notion.Column
	// open marks a planned schema of which part is unknown until apply, so that rows cannot be faulted by it.
	open bool
	// ours marks a schema that this run plans or has written.
	ours bool
	// lostOptions holds those that this run plans to delete.
	lostOptions map[notion.ColumnID][]notion.Option
}

// pageColumns let the parts that every page has follow the rules of cells.
var pageColumns = []notion.Column{
	{ID: notion.TitleID, Name: "title", Type: "title"},
	{ID: property.IconID, Name: "icon", Type: property.IconID},
	{ID: property.CoverID, Name: "cover", Type: property.CoverID},
	{ID: property.LockID, Name: "locked", Type: property.LockID},
}

var plainPageSchema = &Schema{Columns: pageColumns[:1]}

func schemaOfDataSource(source *notion.DataSource) *Schema {
	schema := &Schema{DataSourceID: source.ID, DatabaseID: source.Parent.DatabaseID, InTrash: source.InTrash}
	for _, name := range slices.Sorted(maps.Keys(source.Columns)) {
		column := source.Columns[name]
		column.Name = name
		schema.Columns = append(schema.Columns, column)
	}
	return schema
}

// schemaOfPage has the columns' names and types, but not their settings.
func schemaOfPage(page *notion.Page) *Schema {
	schema := &Schema{DataSourceID: page.Parent.DataSourceID, DatabaseID: page.Parent.DatabaseID}
	for _, name := range slices.Sorted(maps.Keys(page.Properties)) {
		value := page.Properties[name]
		schema.Columns = append(schema.Columns, notion.Column{ID: value.ID, Name: name, Type: value.Type})
	}
	return schema
}

// Find looks a column up by name, and then by ID.
func (s *Schema) Find(key string) (notion.Column, bool) {
	for _, matches := range []func(notion.Column) bool{
		func(c notion.Column) bool { return c.Name == key },
		func(c notion.Column) bool { return property.SameName(c.Name, key) },
		func(c notion.Column) bool { return c.ID.Is(key) },
	} {
		if i := slices.IndexFunc(s.Columns, matches); i >= 0 {
			return s.Columns[i], true
		}
	}
	return notion.Column{}, false
}

func (s *Schema) byID(id notion.ColumnID) (notion.Column, bool) {
	for _, columns := range [][]notion.Column{s.Columns, pageColumns} {
		for _, column := range columns {
			if column.ID == id {
				return column, true
			}
		}
	}
	return notion.Column{}, false
}

func (s *Schema) columnOf(cell Cell) (notion.Column, bool) {
	if cell.Kind.Fixed != "" {
		return s.byID(cell.Kind.Fixed)
	}
	return s.Find(cell.Key)
}

// Names lists the columns' names.
func (s *Schema) Names() []string {
	names := make([]string, len(s.Columns))
	for i, column := range s.Columns {
		names[i] = column.Name
	}
	return names
}

// writeKey is the ID, which survives a rename, unless another column has it as a name.
func (s *Schema) writeKey(column notion.Column) string {
	if other, ok := s.Find(string(column.ID)); ok && other.ID != column.ID {
		return column.Name
	}
	return string(column.ID)
}

// KeepsUniqueIDs reports whether this run leaves the unique ID columns as these, given as name and prefix.
// Other people's changes do not count: one made after the plan would make the plan inconsistent.
func (s *Schema) KeepsUniqueIDs(prefixes map[string]string) bool {
	if s.open || !s.ours {
		return !s.open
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

// liveSchema reads a table's columns once a run.
func (w *Workspace) liveSchema(ctx context.Context, id notion.ID) (*Schema, error) {
	return w.schemas.get(id, func() (*Schema, error) { return w.currentSchema(ctx, id) })
}

// currentSchema reads a table's columns anew.
func (w *Workspace) currentSchema(ctx context.Context, id notion.ID) (*Schema, error) {
	source, err := w.client.DataSource(ctx, id)
	if err != nil {
		return nil, err
	}
	return schemaOfDataSource(source), nil
}

// expectSchema has rows planned against the columns that this run will give
// the table. A column that is yet to be made has no ID.
func (w *Workspace) expectSchema(schema Schema) {
	schema.Columns, schema.ours = slices.Clone(schema.Columns), true
	for i, column := range schema.Columns {
		if column.ID == "" {
			schema.Columns[i].ID = notion.ColumnID("@new " + column.Name)
		}
	}
	w.planned.Store(schema.DataSourceID, &schema)
}

// rememberSchema replaces what is known of a table that this run has changed.
func (w *Workspace) rememberSchema(source *notion.DataSource) {
	schema := schemaOfDataSource(source)
	schema.ours = true
	w.schemas.set(source.ID, schema)
	w.planned.Delete(source.ID)
}

// schemaUnder returns the live columns of a page under the parent. A page can
// be shared without its table, and then tells of its own columns.
func (w *Workspace) schemaUnder(ctx context.Context, parent notion.Parent, page notion.ID) (*Schema, error) {
	if parent.DataSourceID == "" {
		return plainPageSchema, nil
	}
	schema, err := w.liveSchema(ctx, parent.DataSourceID)
	if page == "" || (!notion.IsNotFound(err) && !notion.HasStatus(err, http.StatusForbidden)) {
		return schema, err
	}
	copied, err := w.readBatched(ctx, page, "")
	if err != nil {
		return nil, err
	}
	return schemaOfPage(copied.Page), nil
}

// plannedSchemaUnder is schemaUnder with this run's planned changes.
func (w *Workspace) plannedSchemaUnder(ctx context.Context, parent notion.Parent, page notion.ID) (*Schema, error) {
	if planned, ok := w.planned.Load(parent.DataSourceID); ok {
		return planned.(*Schema), nil
	}
	return w.schemaUnder(ctx, parent, page)
}
