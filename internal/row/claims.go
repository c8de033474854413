package row

import (
	"context"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// handOver lets a cell pass from one resource to another in one apply, whichever
// goes first: the old one spares what the new one wants, or the new one looks again.
func (w *Manager) handOver(ctx context.Context, e *edit) {
	written := w.workspace.Cached(e.want.ID)
	for _, c := range e.changes {
		w.reclaimLinks(c)
		if c.dropped {
			c.spared = w.workspace.Identify(ctx, c.Kind, w.cells.Wanted(e.want.ID, c.column))
		} else if c.prior == nil && written != nil && written.Direct() {
			value, _ := w.workspace.ReadColumn(ctx, written, c.column) // the merge reports a failure
			c.recheck = c.recheck || (!c.memory.Cut && !slices.Equal(value.Digests(), c.memory.Seen))
		}
	}
}

// reclaimLinks owns the links that the plan adds, and that came back by themselves when this run restored their page.
func (w *Manager) reclaimLinks(c *change) {
	if c.Kind != property.RelationKind {
		return
	}
	for i, digest := range c.Value.Digests() {
		if _, restored := w.restored.Load(notion.ID(c.Value[i].Key())); restored && !slices.Contains(c.shown, digest) {
			c.memory.addWrote(digest)
		}
	}
}

func (w *Manager) agree(ctx context.Context, a, b claims.Claim) bool {
	if a.Additive {
		a, b = b, a
	}
	whole, other := w.workspace.Identify(ctx, a.Kind, a.Value), w.workspace.Identify(ctx, b.Kind, b.Value)
	switch {
	case a.Additive:
		return true
	case b.Additive:
		return !slices.Contains(a.Kind.Pair(other, whole), property.Unpaired)
	}
	return a.Kind.Satisfies(whole, other) || a.Kind.Satisfies(other, whole)
}

func (w *Manager) claim(ctx context.Context, e *edit) (problems problem.List) {
	page := e.want.ID
	for _, b := range e.bound {
		if b.Unknown || (e.want.Unknown.Additive && b.Kind.IsList()) {
			continue
		}
		mine := claims.Claim{Kind: b.Kind, Value: b.Kind.Effective(b.Value, b.column), Additive: b.additive}
		rivals, far := w.cells.Add(page, b.column, mine)
		if slices.ContainsFunc(rivals, func(rival claims.Claim) bool { return !w.agree(ctx, mine, rival) }) {
			problems.Fail(b.Location(), fmt.Sprintf("Row %s: two resources want different values in %q", page, b.column.Name),
				"Each apply would undo the other. Name the column in one resource only or, for a list, add it to additive in both.")
		}
		if far != "" {
			problems.Fail(b.Location(), fmt.Sprintf("The two sides of the relation %q disagree", b.column.Name), fmt.Sprintf(
				"The relation is two-way, and another resource manages its far side, %q, in row %s. One side lists a link that the other leaves out, so each apply would undo the other. "+
					"Manage one side only, or make them agree, or add the columns to additive.", b.column.Relation.Dual.Name, far))
		}
	}
	return problems
}
