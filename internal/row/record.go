package row

import (
	"context"
	"maps"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row/decide"
	"github.com/notion-rows/terraform-provider-notion/internal/trash"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Record is a resource's private data: who wrote what, and what the last refresh saw.
// Its JSON is part of the state format.
type Record struct {
	Parent     notion.Parent `json:"parent"`
	LastEdited time.Time     `json:"last_edited,omitzero"`
	Adopted    bool          `json:"adopted,omitempty"`
	// Columns remembers which column each key meant, to tell a rename from a removal.
	Columns map[string]notion.ColumnID        `json:"columns,omitempty"`
	Cells   map[notion.ColumnID]decide.Memory `json:"cells,omitempty"`
	Body    decide.BodyMemory                 `json:"body,omitzero"`
	// Warned passes from a plan to destroy, which has named what goes to the Trash, to its apply.
	Warned bool `json:"warned,omitempty"`
	// Shown is set beside Warned if that plan read the body.
	Shown *trash.Shown `json:"shown,omitempty"`
}

func (r Record) clone() Record {
	columns, cells := make(map[string]notion.ColumnID, len(r.Columns)), make(map[notion.ColumnID]decide.Memory, len(r.Cells))
	maps.Copy(columns, r.Columns)
	maps.Copy(cells, r.Cells)
	r.Columns, r.Cells = columns, cells
	return r
}

// observe notes what every cell holds, since any may come under management in the next plan.
func (r *Record) observe(page *workspace.Page) {
	r.Parent, r.LastEdited, r.Warned, r.Shown = page.Parent, page.LastEditedTime, false, nil
	cells := make(map[notion.ColumnID]decide.Memory, len(page.Properties))
	for id, cell := range page.Cells {
		kind := property.ForColumn(cell.Type)
		if kind == nil {
			continue
		}
		// A value that cannot be read is an error only where it is managed.
		value, _ := page.Value(id)
		if memory := r.Cells[id].Observed(kind, value, page.IsCut(id)); !memory.IsZero() {
			cells[id] = memory
		}
	}
	r.Cells = cells
}

// firstRecord is for a page that a new resource takes over. Terraform gives a create no
// private data, so nothing says what the plan saw, and the receipt alone says what may go.
func firstRecord(page *workspace.Page, want Row) Record {
	record := Record{Parent: page.Parent, Adopted: !want.CellsOnly}.clone()
	for id := range page.Cells {
		record.Cells[id] = decide.Memory{Partial: true}
	}
	return record
}

// completeRecord makes up for state that this provider has never refreshed.
func (m *Manager) completeRecord(ctx context.Context, id notion.ID, record Record) (Record, error) {
	if record.Parent != (notion.Parent{}) {
		return record, nil
	}
	page, err := m.workspace.ReadBatched(ctx, id, notion.Parent{})
	if err == nil {
		record.observe(page)
	}
	return record, err
}

// followKeys renumbers for a table where the keys' columns are all that is known to correspond.
func (r Record) followKeys(table *workspace.Schema) Record {
	newIDs := map[notion.ColumnID]notion.ColumnID{}
	for key, id := range r.Columns {
		if column, ok := table.Find(key); ok {
			newIDs[id] = column.ID
		}
	}
	return r.renumber(newIDs)
}

// followOwner is for cells whose row another resource moves. What was seen of
// the unmanaged ones cannot follow, so the receipt alone says what may go from them.
func (r Record) followOwner(table *workspace.Schema) Record {
	next := r.followKeys(table)
	for _, column := range table.Columns {
		if _, followed := next.Cells[column.ID]; !followed {
			next.Cells[column.ID] = decide.Memory{Partial: true}
		}
	}
	return next
}

// renumber follows a page into another table, where its columns have other IDs.
func (r Record) renumber(newIDs map[notion.ColumnID]notion.ColumnID) Record {
	next := r.clone()
	clear(next.Cells)
	for _, column := range workspace.PageColumns {
		newIDs[column.ID] = column.ID
	}
	for from, to := range newIDs {
		next.Cells[to] = r.Cells[from]
	}
	for key, id := range r.Columns {
		if next.Columns[key] = newIDs[id]; newIDs[id] == "" {
			delete(next.Columns, key)
		}
	}
	return next
}
