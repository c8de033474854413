package workspace

import (
	"context"
	"encoding/json"
	"strconv"
	"sync"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// view is one copy of a page, with its cells by column ID.
type view struct {
	*notion.Page
	cells map[notion.ColumnID]notion.Property
	// readAt is when a read was sent, or a write answered. It is zero for a copy from a query, which may lag.
	readAt time.Time

	mu sync.Mutex
	// whole holds the values that the page cut off, once they have been read in full.
	whole map[notion.ColumnID]property.Value
}

func newView(page *notion.Page, readAt time.Time) *view {
	cells := make(map[notion.ColumnID]notion.Property, len(page.Properties)+len(pageColumns))
	for _, cell := range page.Properties {
		cells[cell.ID] = cell
	}
	for id, payload := range map[notion.ColumnID]json.RawMessage{
		property.IconID: page.Icon, property.CoverID: page.Cover, property.LockID: json.RawMessage(strconv.FormatBool(page.IsLocked)),
	} {
		cells[id] = notion.Property{ID: id, Type: string(id), Payload: payload}
	}
	return &view{Page: page, cells: cells, readAt: readAt}
}

func (v *view) direct() bool { return !v.readAt.IsZero() }

func (v *view) wholeValue(id notion.ColumnID) (property.Value, bool) {
	v.mu.Lock()
	defer v.mu.Unlock()
	value, ok := v.whole[id]
	return value, ok
}

func (v *view) setWhole(id notion.ColumnID, value property.Value) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.whole == nil {
		v.whole = map[notion.ColumnID]property.Value{}
	}
	v.whole[id] = value
}

// value returns as much of a cell as has been read. A missing column is empty.
func (v *view) value(id notion.ColumnID) (property.Value, error) {
	if value, ok := v.wholeValue(id); ok {
		return value, nil
	}
	kind := property.ForColumn(v.cells[id].Type)
	if kind == nil {
		return nil, nil
	}
	return kind.Decode(v.cells[id].Payload)
}

// cutInReply reports whether Notion may have left part of the cell out of the page.
func (v *view) cutInReply(id notion.ColumnID) bool {
	// No cut-off value is this short, so most cells need no decoding.
	const shortestCut = 500
	cell := v.cells[id]
	kind := property.ForColumn(cell.Type)
	if cell.HasMore || kind == nil || len(cell.Payload) < shortestCut {
		return cell.HasMore
	}
	value, _ := kind.Decode(cell.Payload)
	return kind.MayBeCut(value)
}

func (v *view) isCut(id notion.ColumnID) bool {
	_, whole := v.wholeValue(id)
	return !whole && v.cutInReply(id)
}

// readColumn is readWhole for a column that this run may have given another type.
func (w *Workspace) readColumn(ctx context.Context, page *view, column notion.Column) (property.Value, error) {
	if page.cells[column.ID].Type != column.Type {
		return nil, nil
	}
	return w.readWhole(ctx, page, column.ID)
}

// readWhole returns a cell in full, asking the property endpoint only if it may be cut off.
func (w *Workspace) readWhole(ctx context.Context, page *view, id notion.ColumnID) (property.Value, error) {
	kind := property.ForColumn(page.cells[id].Type)
	if kind == nil || !page.isCut(id) {
		return page.value(id)
	}
	_, items, err := w.client.WholeProperty(ctx, page.ID, id)
	if err != nil {
		return nil, err
	}
	value, err := kind.DecodeItems(items)
	if err == nil {
		page.setWhole(id, value)
	}
	return value, err
}
