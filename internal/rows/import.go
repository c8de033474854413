package rows

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Import describes a table as the rows attribute would, keyed by title. Empty cells are left unmanaged, and so are values that
// Notion would not take back. Rows that this connection did not make count as adopted, so that destroying the resource leaves them.
func (m *Manager) Import(ctx context.Context, id notion.ID) (state State, problems problem.List) {
	const summary = "Cannot import the table"
	if m.workspace.Offline() {
		problems.FailOn(workspace.ErrOffline, atResource, summary)
		return state, problems
	}
	place, err := m.findTable(ctx, string(id))
	if problems.FailOn(err, atResource, summary) {
		return state, problems
	}
	schema, err := m.workspace.LiveSchema(ctx, place.DataSourceID)
	if problems.FailOn(err, atResource, summary) {
		return state, problems
	}
	pages, err := m.workspace.AllRows(ctx, place.DataSourceID)
	if problems.FailOn(err, atResource, summary) {
		return state, problems
	}
	state = State{Config: Config{Parent: string(place.DataSourceID)}, Record: Record{Table: place.Parent, Key: []notion.ColumnID{notion.TitleID}, Headers: map[string]columnRecord{}}}.emptied()
	names, byKey := &directories{Manager: m}, map[string][]*workspace.Page{}
	for _, page := range pages {
		if title, _ := page.Value(notion.TitleID); !page.InTrash {
			key := property.TitleKind.Text(title)
			byKey[key] = append(byKey[key], page)
		}
	}
	var unkeyed []string
	for key, same := range byKey {
		if len(same) > 1 || strings.TrimSpace(key) == "" {
			for _, page := range same {
				unkeyed = append(unkeyed, fmt.Sprintf("%s  %s", problem.Heading("", key, "Untitled"), page.ID.URL()))
			}
		} else if problems.FailOn(m.importRow(ctx, state, schema, names, key, same[0]), atResource, summary) {
			return state, problems
		}
	}
	if slices.Sort(unkeyed); unkeyed != nil {
		problems.Warn(atResource, fmt.Sprintf("%s: %s not imported", state.subject(schema), count(len(unkeyed), "row")),
			"Their titles are empty or shared, so they stay as they are:\n"+bullets(unkeyed)+"\nTo manage them, set key to columns that tell them apart and add them to the data. They are then adopted.")
	}
	problems.FailOn(names.failure, atResource, summary)
	return state, problems
}

func (m *Manager) importRow(ctx context.Context, state State, schema *workspace.Schema, names *directories, key string, page *workspace.Page) error {
	own, err := m.row.MadeHere(ctx, page.ID)
	if err != nil {
		return err
	}
	cells, record := Cells{}, rowRecord{Adopted: !own}
	for _, column := range schema.Columns {
		kind := property.ForColumn(column.Type)
		if kind == nil {
			continue
		}
		value, err := m.workspace.ReadColumn(ctx, page, column)
		if err != nil {
			return err
		}
		if len(value) == 0 || (kind != property.TitleKind && kind.Check(value) != nil) {
			continue
		}
		if property.HasReferences(value) {
			value = kind.WithNames(value, names.of(ctx, column))
		}
		input := table.Text(kind.Text(value))
		if _, readable := recall(kind, input, nil, false); !readable && kind != property.TitleKind {
			continue
		}
		if kind == property.TitleKind {
			record.Implied = asStored(column.Name)
		} else {
			cells[asStored(column.Name)] = input
		}
		// Text is managed as plain words, which any formatting of them satisfies.
		if !kind.FreeText {
			record.remember(table.Column{Column: column, Kind: kind}, input, value)
		}
		state.Record.Headers[asStored(column.Name)] = columnRecord{ID: column.ID, Name: column.Name, Type: column.Type}
	}
	state.put(key, page.ID, cells, record)
	return nil
}
