package rows

import (
	"fmt"
	"maps"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// held reads a resource's state by the columns that its table has now.
type held struct {
	State
	schema *workspace.Schema
	// columns holds the column of each header, under its present name and with the type that state knew. One that is gone is left out.
	columns map[string]table.Column
	headers []string
	byName  map[string]notion.ColumnID
	// renamed holds the headers whose columns have had another name since the last apply.
	renamed []string
}

func newHeld(state State, schema *workspace.Schema) *held {
	h := &held{State: state, schema: schema, columns: map[string]table.Column{}, byName: map[string]notion.ColumnID{}}
	for header, known := range state.Record.Headers {
		if column, ok := schema.ByID(known.ID); ok && property.ForColumn(known.Type) != nil {
			h.columns[header] = table.Column{Column: column, Kind: property.ForColumn(known.Type)}
			h.byName[column.Name] = column.ID
		}
	}
	h.headers = slices.Sorted(maps.Keys(h.columns))
	for _, header := range h.headers {
		if column := h.columns[header]; column.Kind.Fixed == "" && column.Name != state.Record.Headers[header].Name {
			h.renamed = append(h.renamed, header)
		}
	}
	return h
}

func (h *held) keys() []string { return slices.Sorted(maps.Keys(h.IDs)) }

// heldCell is a cell in state.
type heldCell struct {
	header string
	column table.Column
	input  table.Input
	value  property.Value
	// unreadable marks someone else's value that could not be written. Nothing is known of it but its text.
	unreadable bool
	initial    bool
}

func (h *held) cells(key string) []heldCell {
	cells, record := make([]heldCell, 0, len(h.headers)), h.Record.Rows[h.IDs[key]]
	for _, header := range h.headers {
		input, ok := h.Rows[key][header]
		if !ok && record.Implied == header {
			input, ok = table.Text(key), true
		}
		if !ok {
			continue
		}
		cell := heldCell{header: header, column: h.columns[header], input: input, initial: h.Record.Headers[header].Initial}
		meant, recorded := record.Meant[cell.column.ID]
		cell.value, ok = recall(cell.column.Kind, input, meant, recorded)
		cell.unreadable = !ok
		cells = append(cells, cell)
	}
	return cells
}

// row returns a row with these cells of its own, and its record.
func (h *held) row(key string, cells []heldCell) (row.Row, row.Record) {
	id := h.IDs[key]
	known := h.Record.Rows[id]
	record := known.unpack(h.Record.Table, h.byName)
	r := row.Row{ID: id, Listed: true, Parent: workspace.SpellParent(record.Parent), InTrash: known.InTrash, Cells: make([]workspace.Cell, len(cells))}
	for i, cell := range cells {
		r.Cells[i] = newCell(cell.column, cell.value)
	}
	return r, record
}

// Displaced says where each row is that someone has trashed or moved.
func (s State) Displaced() map[string]string {
	places := map[string]string{}
	for key, id := range s.IDs {
		switch record := s.Record.Rows[id]; {
		case record.InTrash:
			places[key] = "in the Trash"
		case record.Away != nil:
			places[key] = "moved to " + workspace.SpellParent(record.Away.Parent)
		}
	}
	return places
}

// emptied returns the state with no rows, for another to be built in.
func (s State) emptied() State {
	s.Rows, s.IDs, s.Record.Rows = make(Grid, len(s.IDs)), make(map[string]notion.ID, len(s.IDs)), make(map[notion.ID]rowRecord, len(s.IDs))
	return s
}

func (s State) put(key string, id notion.ID, cells Cells, record rowRecord) {
	s.Rows[key], s.IDs[key], s.Record.Rows[id] = cells, id, record
}

// explainRenames has a paragraph for each column that an error names as it was called at the last apply.
func (h *held) explainRenames(errs []table.Problem) (text string) {
	for _, header := range h.renamed {
		old, name := h.Record.Headers[header].Name, h.columns[header].Name
		_, taken := h.schema.Find(old)
		if at := slices.IndexFunc(errs, func(found table.Problem) bool { return property.NearKey(found.Column) == property.NearKey(old) }); at >= 0 && !taken {
			text += fmt.Sprintf("\n\nThe column %q has been renamed to %q. Change the header, or set columns = { %q = %q }. No value is lost either way.", old, name, errs[at].Column, name)
		}
	}
	return text
}
