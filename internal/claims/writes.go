package claims

import (
	"slices"
	"sync"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// Writes is what this run has done to cells. Terraform plans each resource again during
// the apply, and that plan must find what the first one did, whatever has been applied in between.
type Writes struct {
	mu    sync.Mutex
	cells map[cellAddress]effect
}

type effect struct{ added, removed property.Value }

// Note records that a write takes a cell from one value to another. The far side of a two-way relation changes with it.
func (w *Writes) Note(page notion.ID, column notion.Column, before, after property.Value) {
	added, removed := without(after, before), without(before, after)
	w.mu.Lock()
	defer w.mu.Unlock()
	w.note(cellAddress{page, column.ID.Decoded()}, added, removed)
	if column.Relation == nil || column.Relation.Dual == nil {
		return
	}
	link := property.NewRelation(string(page))
	for _, far := range added {
		w.note(cellAddress{notion.ID(far.Key()), column.Relation.Dual.ID.Decoded()}, link, nil)
	}
	for _, far := range removed {
		w.note(cellAddress{notion.ID(far.Key()), column.Relation.Dual.ID.Decoded()}, nil, link)
	}
}

func (w *Writes) note(cell cellAddress, added, removed property.Value) {
	if w.cells == nil {
		w.cells = map[cellAddress]effect{}
	}
	known := w.cells[cell]
	w.cells[cell] = effect{
		added:   slices.Concat(known.added, without(added, known.removed)),
		removed: slices.Concat(known.removed, without(without(removed, known.added), known.removed)),
	}
}

// Undo returns what a cell that holds have would hold without this run's writes.
func (w *Writes) Undo(page notion.ID, column notion.ColumnID, kind *property.Kind, have property.Value) property.Value {
	w.mu.Lock()
	done := w.cells[cellAddress{page, column.Decoded()}]
	w.mu.Unlock()
	rest := without(have, done.added)
	if !kind.IsList() && len(rest) > 0 {
		return rest // someone else's
	}
	return slices.Concat(rest, without(done.removed, rest))
}

func without(value, others property.Value) property.Value {
	if len(others) == 0 {
		return value
	}
	return slices.DeleteFunc(slices.Clone(value), func(element property.Element) bool {
		key := element.Key()
		return slices.ContainsFunc(others, func(other property.Element) bool { return other.Key() == key })
	})
}

// Touched reports a cell that this run has written to.
func (w *Writes) Touched(page notion.ID, column notion.ColumnID) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	_, touched := w.cells[cellAddress{page, column.Decoded()}]
	return touched
}
