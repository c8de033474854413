package workspace

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/columnspec"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// Schema is a table's columns, in order of name.
type Schema struct {
	// DataSourceID is empty for a page that is in no table.
	DataSourceID notion.ID
	DatabaseID   notion.ID
	Name         string
	InTrash      bool
	Columns      []notion.Column
	// Open marks a planned schema of which part is unknown until apply, so that rows cannot be faulted by it.
	Open bool
	// ours marks a schema that this run plans or has written.
	ours bool
	// Remade holds the columns that this run makes, retypes or points elsewhere. The table's own plan shows what they lose.
	Remade map[notion.ColumnID]bool
	// original is the table before this run changed it.
	original *Schema
	// LostOptions holds those that this run plans to delete.
	LostOptions map[notion.ColumnID][]notion.Option
}

// PageColumns let the parts that every page has follow the rules of cells.
var PageColumns = []notion.Column{
	{ID: notion.TitleID, Name: "title", Type: "title"},
	{ID: property.IconID, Name: "icon", Type: property.IconID},
	{ID: property.CoverID, Name: "cover", Type: property.CoverID},
	{ID: property.LockID, Name: "locked", Type: property.LockID},
}

var plainPageSchema = &Schema{Columns: PageColumns[:1]}

func SchemaOfDataSource(source *notion.DataSource) *Schema {
	schema := &Schema{DataSourceID: source.ID, DatabaseID: source.Parent.DatabaseID, Name: source.Name(), InTrash: source.InTrash}
	for _, name := range slices.Sorted(maps.Keys(source.Columns)) {
		column := source.Columns[name]
		column.Name = name
		schema.Columns = append(schema.Columns, column)
	}
	return schema
}

// SchemaOfPage has the columns' names and types, but not their settings.
func SchemaOfPage(page *notion.Page) *Schema {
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

func (s *Schema) ByID(id notion.ColumnID) (notion.Column, bool) {
	for _, columns := range [][]notion.Column{s.Columns, PageColumns} {
		for _, column := range columns {
			if column.ID == id {
				return column, true
			}
		}
	}
	return notion.Column{}, false
}

func (s *Schema) ColumnOf(cell Cell) (notion.Column, bool) {
	if cell.Kind.Fixed != "" {
		return s.ByID(cell.Kind.Fixed)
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

// WriteKey is the ID, which survives a rename, unless another column has it as a name.
func (s *Schema) WriteKey(column notion.Column) string {
	if other, ok := s.Find(string(column.ID)); ok && other.ID != column.ID {
		return column.Name
	}
	return string(column.ID)
}

// LiveSchema reads a table's columns once a run.
func (w *Workspace) LiveSchema(ctx context.Context, id notion.ID) (*Schema, error) {
	return w.schemas.Get(id, func() (*Schema, error) { return w.CurrentSchema(ctx, id) })
}

// CurrentSchema reads a table's columns anew.
func (w *Workspace) CurrentSchema(ctx context.Context, id notion.ID) (*Schema, error) {
	source, err := w.Client.DataSource(ctx, id)
	if err != nil {
		return nil, err
	}
	return SchemaOfDataSource(source), nil
}

// SchemaUnder returns the live columns of a page under the parent. A page can
// be shared without its table, and then tells of its own columns.
func (w *Workspace) SchemaUnder(ctx context.Context, parent notion.Parent, page notion.ID) (*Schema, error) {
	if parent.DataSourceID == "" {
		return plainPageSchema, nil
	}
	schema, err := w.LiveSchema(ctx, parent.DataSourceID)
	if page == "" || (!notion.IsNotFound(err) && !notion.HasStatus(err, http.StatusForbidden)) {
		return schema, err
	}
	copied, err := w.ReadBatched(ctx, page, notion.Parent{})
	if err != nil {
		return nil, err
	}
	return SchemaOfPage(copied.Page), nil
}

// Named looks a column up by name alone: in a table's definition, a key is never an ID.
func (s *Schema) Named(name string) (notion.Column, bool) {
	column, ok := s.Find(name)
	if !ok || !property.SameName(column.Name, name) {
		return notion.Column{}, false
	}
	return column, true
}

func (s *Schema) Table() columnspec.Table {
	return columnspec.Table{ID: s.DataSourceID, Columns: s.Columns}
}

// ExplainMissing says why a key finds no column, and what to do.
func (s *Schema) ExplainMissing(key string) string {
	if s.DataSourceID == "" {
		return "the parent is a page, and a page under a page has a title but no columns. Remove the column, or set parent to a database. " +
			"A database's link with p= in it stands for the row that was open: remove that part."
	}
	if title, _ := s.ByID(notion.TitleID); strings.EqualFold(key, string(notion.TitleID)) {
		return fmt.Sprintf(`the table's title column is called %q. Use that name, or its ID "title".`, title.Name)
	}
	return fmt.Sprintf("the table has no column with the name or ID %q.%s Its columns are %s. Use one of them, or add the column first.",
		key, property.Suggest(key, s.Names()), property.QuoteAll(s.Names()))
}

// ForgetSchema has the table's columns read again.
func (w *Workspace) ForgetSchema(source notion.ID) { w.schemas.Forget(source) }

// NameColumns puts columns' names in place of their IDs in a message from Notion.
func (s *Schema) NameColumns(message string) string {
	for _, column := range s.Columns {
		for _, id := range []string{string(column.ID), column.ID.Decoded()} {
			if column.ID != notion.TitleID && strings.Contains(message, id) {
				standingAlone := regexp.MustCompile(`(^|[\s.\["'` + "`" + `])` + regexp.QuoteMeta(id) + `($|[\s.,:\]"'` + "`" + `])`)
				message = standingAlone.ReplaceAllString(message, "${1}"+strings.ReplaceAll(strconv.Quote(column.Name), "$", "$$")+"${2}")
			}
		}
	}
	return message
}
