package workspace

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

type cellAddress struct {
	page   notion.ID
	column string // the ID, decoded
}

// claims is what each resource planned so far wants of each cell. Two that
// disagree would undo each other on every apply.
type claims struct {
	mu    sync.Mutex
	cells map[cellAddress][]claim
	// linked lists, for the far side of a two-way relation, the pages that want to be in it.
	linked map[cellAddress][]notion.ID
}

type claim struct {
	kind     *property.Kind
	value    property.Value
	additive bool
}

func (c claim) lists(page notion.ID) bool {
	return slices.ContainsFunc(c.value, func(e property.Element) bool { return e.Key() == string(page) })
}

func (w *Workspace) claim(ctx context.Context, e *edit) (problems Problems) {
	page := e.want.ID
	for _, b := range e.bound {
		if b.Unknown || (e.want.Unknown.Additive && b.Kind.IsList()) {
			continue
		}
		mine := claim{b.Kind, b.Kind.Effective(b.Value, b.column), b.additive}
		rivals, far := w.claims.add(page, b.column, mine)
		if slices.ContainsFunc(rivals, func(rival claim) bool { return !w.agree(ctx, mine, rival) }) {
			problems.fail(b.Location(), fmt.Sprintf("Row %s: two resources want different values in %q", page, b.column.Name),
				"Each apply would undo the other. Name the column in one resource only or, for a list, add it to additive in both.")
		}
		if far != "" {
			problems.fail(b.Location(), fmt.Sprintf("The two sides of the relation %q disagree", b.column.Name), fmt.Sprintf(
				"The relation is two-way, and another resource manages its far side, %q, in row %s. One side lists a link that the other leaves out, so each apply would undo the other. "+
					"Manage one side only, or make them agree, or add the columns to additive.", b.column.Relation.Dual.Name, far))
		}
	}
	return problems
}

// add returns the earlier claims to the cell, and a page whose side of a two-way relation contradicts it.
func (c *claims) add(page notion.ID, column notion.Column, mine claim) (rivals []claim, far notion.ID) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.cells == nil {
		c.cells, c.linked = map[cellAddress][]claim{}, map[cellAddress][]notion.ID{}
	}
	here := cellAddress{page, column.ID.Decoded()}
	if page != "" {
		rivals = c.cells[here]
		c.cells[here] = append(slices.Clip(rivals), mine)
	}
	if column.Relation == nil || column.Relation.Dual == nil {
		return rivals, ""
	}
	for _, element := range mine.value {
		there := cellAddress{notion.ID(element.Key()), column.Relation.Dual.ID.Decoded()}
		if slices.ContainsFunc(c.cells[there], func(other claim) bool { return !other.additive && !other.lists(page) }) {
			far = there.page
		}
		if page != "" {
			c.linked[there] = append(c.linked[there], page)
		}
	}
	for _, other := range c.linked[here] {
		if !mine.additive && !mine.lists(other) {
			far = other
		}
	}
	return rivals, far
}

// wanted returns all that the resources planned so far want in the cell.
func (c *claims) wanted(page notion.ID, column notion.Column) (value property.Value) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, claimed := range c.cells[cellAddress{page, column.ID.Decoded()}] {
		value = append(value, claimed.value...)
	}
	return value
}

// handOver lets a cell pass from one resource to another in one apply, whichever
// goes first: the old one spares what the new one wants, or the new one looks again.
func (w *Workspace) handOver(ctx context.Context, e *edit) {
	written := w.pages.get(e.want.ID)
	for _, c := range e.changes {
		w.reclaimLinks(c)
		if c.dropped {
			c.spared = w.identify(ctx, c.Kind, w.claims.wanted(e.want.ID, c.column))
		} else if c.prior == nil && written != nil && written.direct() {
			value, _ := w.readColumn(ctx, written, c.column) // the merge reports a failure
			c.recheck = c.recheck || (!c.memory.Cut && !slices.Equal(value.Digests(), c.memory.Seen))
		}
	}
}

// reclaimLinks owns the links that the plan adds, and that came back by themselves when this run restored their page.
func (w *Workspace) reclaimLinks(c *change) {
	if c.Kind != property.RelationKind {
		return
	}
	for i, digest := range c.Value.Digests() {
		if _, restored := w.restored.Load(notion.ID(c.Value[i].Key())); restored && !slices.Contains(c.shown, digest) {
			c.memory.addWrote(digest)
		}
	}
}

func (w *Workspace) agree(ctx context.Context, a, b claim) bool {
	if a.additive {
		a, b = b, a
	}
	whole, other := w.identify(ctx, a.kind, a.value), w.identify(ctx, b.kind, b.value)
	switch {
	case a.additive:
		return true
	case b.additive:
		return !slices.Contains(a.kind.Pair(other, whole), property.Unpaired)
	}
	return a.kind.Satisfies(whole, other) || a.kind.Satisfies(other, whole)
}
