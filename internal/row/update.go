package row

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Outcome is what an apply did. It holds after a failure too, so that state can record the steps that were made.
type Outcome struct {
	ID     notion.ID
	Record Record
	// Facts is nil if the page was neither read nor written.
	Facts                      *workspace.Facts
	Restored, WroteBody, Moved bool
}

// Update takes a page from one version of its configuration to the next.
func (m *Manager) Update(ctx context.Context, prior, want Row, record Record) (out Outcome, problems problem.List) {
	id := want.ID
	defer m.workspace.LockPage(id)()
	out = Outcome{ID: id, Record: record}
	var err error
	if out.Record, err = m.completeRecord(ctx, id, record); problems.FailOn(err, atRow, "Cannot read the row") {
		return out, problems
	}
	parent, moves, err := m.destination(ctx, want, out.Record.Parent)
	if problems.FailOn(err, problem.AtParent, "Cannot use the parent") {
		return out, problems
	}
	// All checks come before the first write.
	e, problems := m.prepare(ctx, prior, want, parent.Parent, out.Record)
	if problems.Failed() {
		return out, problems
	}
	if prior.InTrash && !want.CellsOnly {
		if problems.FailOn(m.restore(ctx, id), atRow, "Cannot restore the row") {
			return out, problems
		}
		out.Restored = true
	}
	if change, changes := bodyChange(prior, want, out.Record); changes {
		if out.Record.Body, problems = m.writeBody(ctx, want, change); problems.Failed() {
			return out, problems
		}
		out.WroteBody, e.record.Body = true, out.Record.Body
	}
	if moves {
		if out.Record, err = m.move(ctx, want, parent.Parent, e.schema, out.Record); problems.FailOn(err, problem.AtParent, "Cannot move the page") {
			return out, problems
		}
		var found problem.List
		e, found = m.prepare(ctx, prior, want, parent.Parent, out.Record)
		if out.Record.Parent, out.Moved = parent.Parent, !want.CellsOnly; found.Failed() {
			return out, append(problems, found...)
		}
		e.record.Parent = parent.Parent
	}

	page, found := m.writeCells(ctx, e)
	if problems = append(problems, found...); found.Failed() {
		out.Record = e.learnt()
		return out, problems
	}
	if page == nil && (out.Restored || out.WroteBody || out.Moved) {
		page, _ = m.workspace.ReadDirect(ctx, id) // only for the computed values, which the next refresh corrects
	}
	return out, append(problems, m.conclude(ctx, e, page, &out)...)
}

// conclude records a finished edit. The writes are made, so nothing here may fail.
func (m *Manager) conclude(ctx context.Context, e *edit, page *workspace.Page, out *Outcome) (problems problem.List) {
	if out.Record = e.finished(); page != nil {
		out.Record.observe(page)
		out.Facts, problems = m.facts(ctx, e.want, page)
	}
	return problems
}

func (m *Manager) restore(ctx context.Context, id notion.ID) error {
	page, err := m.workspace.Client.SetPageInTrash(ctx, id, false)
	if notion.IsInvalid(err) || (err == nil && page.InTrash) {
		return fmt.Errorf("if its database or a page above it is in the Trash too, restore that first.\n\n%w", cmp.Or(err, errors.New("it is still in the Trash")))
	}
	m.restored.Store(id, true)
	m.workspace.Forget(id)
	return err
}
