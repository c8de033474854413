package claims

import (
	"slices"
	"sync"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

type cellAddress struct {
	page   notion.ID
	column string // the ID, decoded
}

// Cells is what each resource planned so far wants of each cell. Two that
// disagree would undo each other on every apply.
type Cells struct {
	mu    sync.Mutex
	cells map[cellAddress][]Claim
	// linked lists, for the far side of a two-way relation, the pages that want to be in it.
	linked  map[cellAddress][]notion.ID
	removed map[cellAddress]property.Value
}

// Claim is what one resource wants of a cell.
type Claim struct {
	Kind     *property.Kind
	Value    property.Value
	Additive bool
	// Settled marks a resource that does not change the cell, and so has no part in the apply.
	Settled bool
}

func (c Claim) lists(page notion.ID) bool {
	return slices.ContainsFunc(c.Value, func(e property.Element) bool { return e.Key() == string(page) })
}

// Add returns the earlier claims to the cell, and a page whose side of a two-way relation contradicts it.
func (c *Cells) Add(page notion.ID, column notion.Column, mine Claim) (rivals []Claim, far notion.ID) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.cells == nil {
		c.cells, c.linked = map[cellAddress][]Claim{}, map[cellAddress][]notion.ID{}
	}
	here := cellAddress{page, column.ID.Decoded()}
	if page != "" {
		rivals = c.cells[here]
		c.cells[here] = append(slices.Clip(rivals), mine)
	}
	if column.Relation == nil || column.Relation.Dual == nil {
		return rivals, ""
	}
	for _, element := range mine.Value {
		there := cellAddress{notion.ID(element.Key()), column.Relation.Dual.ID.Decoded()}
		if slices.ContainsFunc(c.cells[there], func(other Claim) bool { return !other.Additive && !other.lists(page) }) {
			far = there.page
		}
		if page != "" {
			c.linked[there] = append(c.linked[there], page)
		}
	}
	for _, other := range c.linked[here] {
		if !mine.Additive && !mine.lists(other) {
			far = other
		}
	}
	return rivals, far
}

// Wanted returns all that the resources planned so far want in the cell.
func (c *Cells) Wanted(page notion.ID, column notion.Column) (value property.Value) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, claimed := range c.cells[cellAddress{page, column.ID.Decoded()}] {
		value = append(value, claimed.Value...)
	}
	return value
}

// NoteRemoved adds to what the resources planned so far take out of the cell.
func (c *Cells) NoteRemoved(page notion.ID, column notion.Column, value property.Value) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.removed == nil {
		c.removed = map[cellAddress]property.Value{}
	}
	if here := (cellAddress{page, column.ID.Decoded()}); len(value) > 0 {
		c.removed[here] = slices.Concat(c.removed[here], value)
	}
}

// Removed returns what is taken out of the cell and, if anything is, the claims to it.
func (c *Cells) Removed(page notion.ID, column notion.Column) (property.Value, []Claim) {
	c.mu.Lock()
	defer c.mu.Unlock()
	here := cellAddress{page, column.ID.Decoded()}
	if len(c.removed[here]) == 0 {
		return nil, nil
	}
	return c.removed[here], c.cells[here]
}

// ManagesLink reports a relation that a resource manages whole, or in which it lists the target.
func (c *Cells) ManagesLink(page notion.ID, column notion.ColumnID, target notion.ID) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.ContainsFunc(c.cells[cellAddress{page, column.Decoded()}], func(claim Claim) bool { return !claim.Additive || claim.lists(target) })
}
