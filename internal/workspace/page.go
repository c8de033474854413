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

// Page is one copy of a page, with its cells by column ID.
type Page struct {
	*notion.Page
	Cells map[notion.ColumnID]notion.Property
	// ReadAt is when a read was sent, or a write answered. It is zero for a copy from a query, which may lag.
	ReadAt time.Time

	mu sync.Mutex
	// whole holds the values that the page cut off, once they have been read in full.
	whole map[notion.ColumnID]property.Value
}

func NewPage(page *notion.Page, readAt time.Time) *Page {
	cells := make(map[notion.ColumnID]notion.Property, len(page.Properties)+len(PageColumns))
	for _, cell := range page.Properties {
		cells[cell.ID] = cell
	}
	for id, payload := range map[notion.ColumnID]json.RawMessage{
		property.IconID: page.Icon, property.CoverID: page.Cover, property.LockID: json.RawMessage(strconv.FormatBool(page.IsLocked)),
	} {
		cells[id] = notion.Property{ID: id, Type: string(id), Payload: payload}
	}
	return &Page{Page: page, Cells: cells, ReadAt: readAt}
}

func (v *Page) Direct() bool { return !v.ReadAt.IsZero() }

func (v *Page) wholeValue(id notion.ColumnID) (property.Value, bool) {
	v.mu.Lock()
	defer v.mu.Unlock()
	value, ok := v.whole[id]
	return value, ok
}

func (v *Page) SetWhole(id notion.ColumnID, value property.Value) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.whole == nil {
		v.whole = map[notion.ColumnID]property.Value{}
	}
	v.whole[id] = value
}

// Value returns as much of a cell as has been read. A missing column is empty.
func (v *Page) Value(id notion.ColumnID) (property.Value, error) {
	if value, ok := v.wholeValue(id); ok {
		return value, nil
	}
	kind := property.ForColumn(v.Cells[id].Type)
	if kind == nil {
		return nil, nil
	}
	return kind.Decode(v.Cells[id].Payload)
}

// cutInReply reports whether Notion may have left part of the cell out of the page.
func (v *Page) cutInReply(id notion.ColumnID) bool {
	// No cut-off value is this short, so most cells need no decoding.
	const shortestCut = 500
	cell := v.Cells[id]
	kind := property.ForColumn(cell.Type)
	if cell.HasMore || kind == nil || len(cell.Payload) < shortestCut {
		return cell.HasMore
	}
	value, _ := kind.Decode(cell.Payload)
	return kind.MayBeCut(value)
}

func (v *Page) IsCut(id notion.ColumnID) bool {
	_, whole := v.wholeValue(id)
	return !whole && v.cutInReply(id)
}

// ReadColumn is ReadWhole for a column that this run may have given another type.
func (w *Workspace) ReadColumn(ctx context.Context, page *Page, column notion.Column) (property.Value, error) {
	if page.Cells[column.ID].Type != column.Type {
		return nil, nil
	}
	return w.ReadWhole(ctx, page, column.ID)
}

// ReadWhole returns a cell in full, asking the property endpoint only if it may be cut off.
// That does not answer for a page in the Trash, whose cell stays cut.
func (w *Workspace) ReadWhole(ctx context.Context, page *Page, id notion.ColumnID) (property.Value, error) {
	kind := property.ForColumn(page.Cells[id].Type)
	if kind == nil || page.InTrash || !page.IsCut(id) {
		return page.Value(id)
	}
	_, items, err := w.Client.WholeProperty(ctx, page.ID, id)
	if err != nil {
		return nil, err
	}
	value, err := kind.DecodeItems(items)
	if err == nil {
		page.SetWhole(id, value)
	}
	return value, err
}

// Title returns the words of the page's title.
func (v *Page) Title() string {
	if title, _ := v.Value(notion.TitleID); len(title) > 0 {
		return title[0].String()
	}
	return ""
}
