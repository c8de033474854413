package row

import (
	"context"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row/decide"
)

// claim notes what the resource wants of each cell, and fails if another wants something else.
func (m *Manager) claim(ctx context.Context, e *edit) (problems problem.List) {
	page := e.want.ID
	for _, b := range e.bound {
		if b.Unknown || (e.want.Unknown.Additive && b.Kind.IsList()) {
			continue
		}
		mine := claims.Claim{Kind: b.Kind, Value: b.Kind.Effective(b.Value, b.column), Additive: b.additive,
			Settled: !e.touches(func(c *change) bool { return c.Column.ID == b.column.ID })}
		rivals, far := m.claims.Cells.Add(page, b.column, mine)
		if slices.ContainsFunc(rivals, func(rival claims.Claim) bool { return !m.agree(ctx, mine, rival) }) {
			problems.Fail(b.Location(), fmt.Sprintf("%s: two resources want different values in %q", m.name(e.want), b.column.Name),
				"Each apply would undo the other. Name the column in one resource only or, for a list, add it to additive in both.")
		}
		if far != "" {
			problems.Fail(b.Location(), fmt.Sprintf("The two sides of the relation %q disagree", b.column.Name), fmt.Sprintf(
				"The relation is two-way, and the configuration sets its far side too: %q, in %s. One side lists a link that the other leaves out, so each apply would undo the other. "+
					"Manage one side only, or make them agree, or add the columns to additive.", b.column.Relation.Dual.Name, lowerFirst(m.name(Row{ID: far}))))
		}
		m.warnOfSharedRemoval(ctx, e, b.column, b.Kind, &problems)
	}
	for _, c := range e.changes {
		if c.Case == decide.Dropped || (c.Additive && !c.cell.Unknown) {
			m.claims.Cells.NoteRemoved(page, c.Column, c.Removals())
			m.warnOfSharedRemoval(ctx, e, c.Column, c.Kind, &problems)
		}
	}
	return problems
}

// warnOfSharedRemoval tells of a value that one resource takes out while another lists it.
func (m *Manager) warnOfSharedRemoval(ctx context.Context, e *edit, column notion.Column, kind *property.Kind, problems *problem.List) {
	removed, others := m.claims.Cells.Removed(e.want.ID, column)
	var found problem.List
	for _, other := range others {
		switch pairs := kind.Pair(m.workspace.Identify(ctx, kind, other.Value), m.workspace.Identify(ctx, kind, removed)); {
		case !slices.ContainsFunc(pairs, func(i int) bool { return i != property.Unpaired }):
		case other.Settled:
			// An apply hears only of the resources that change, so it cannot know to spare it.
			found.Warn(atRow, fmt.Sprintf("%s: %q loses a value that another resource still lists", m.name(e.want), column.Name),
				`One resource wrote it and now drops it, so this apply takes it out, and the next puts it back. To leave it in place, first apply on_remove = "keep" to the one that drops it.`)
		default:
			found.Warn(atRow, fmt.Sprintf("Values in %q pass from one resource to another", column.Name),
				"They stay, but may no longer count as Terraform's own, and then stay when they are dropped too. If a resource or its key was renamed, add a moved block.")
		}
	}
	*problems = append(*problems, found.Shared()...)
}

// warnOfLostLinks names the links that someone gave this row, to pages that an earlier resource's plan trashes or moves.
func (m *Manager) warnOfLostLinks(e *edit) (problems problem.List) {
	for _, link := range m.bin.UnnamedLinks(e.want.ID) {
		at := slices.IndexFunc(e.schema.Columns, func(column notion.Column) bool { return column.ID.Decoded() == link.Column.Decoded() })
		if at < 0 {
			continue
		}
		column := e.schema.Columns[at]
		if memory := e.record.Cells[column.ID]; (e.binds(column.ID) && !memory.Additive) || memory.Foreign(property.NewRelation(string(link.To))) == nil {
			continue
		}
		problems.Warn(atRow, fmt.Sprintf("%s: %q loses a link that Terraform did not write", m.name(e.want), column.Name), fmt.Sprintf(
			`It leads to %s, which this plan trashes or moves. Other rows may link to it too. To keep the links, leave that row where it is, or first apply on_destroy = "keep" to its resource.`, lowerFirst(m.name(Row{ID: link.To}))))
		problems[len(problems)-1].Cause = "links to " + string(link.To) + " in " + string(column.ID)
	}
	return problems
}

func (m *Manager) agree(ctx context.Context, a, b claims.Claim) bool {
	if a.Additive {
		a, b = b, a
	}
	whole, other := m.workspace.Identify(ctx, a.Kind, a.Value), m.workspace.Identify(ctx, b.Kind, b.Value)
	switch {
	case a.Additive:
		return true
	case b.Additive:
		return !slices.Contains(a.Kind.Pair(other, whole), property.Unpaired)
	}
	return a.Kind.Satisfies(whole, other) || a.Kind.Satisfies(other, whole)
}

// handOver lets a cell pass from one resource to another in one apply, whichever
// goes first: the old one spares what the new one wants, or the new one looks again.
func (m *Manager) handOver(ctx context.Context, e *edit) {
	for _, c := range e.changes {
		switch {
		case c.Case == decide.Dropped:
			c.Want = m.workspace.Identify(ctx, c.Kind, m.claims.Cells.Wanted(e.want.ID, c.Column))
		case c.Case == decide.Started && m.claims.Writes.Touched(e.want.ID, c.Column.ID):
			c.Memory.Partial = true
		}
		// A link that the plan adds comes back by itself when this run restores its page.
		for i, digest := range c.cell.Value.Digests() {
			if _, restored := m.restored.Load(notion.ID(c.cell.Value[i].Key())); restored && !slices.Contains(c.Memory.Seen, digest) {
				c.Memory.Own(digest)
			}
		}
	}
}
