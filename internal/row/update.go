package row

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/trash"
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
func (w *Manager) Update(ctx context.Context, prior, want Row, record Record) (out Outcome, problems problem.List) {
	defer w.workspace.LockPage(prior.ID)()
	out = Outcome{ID: prior.ID, Record: record}
	var err error
	if out.Record, err = w.completeRecord(ctx, prior.ID, record); problems.FailOn(err, problem.Location{}, "Cannot read the row") {
		return out, problems
	}
	parent, moves, err := w.destination(ctx, want, out.Record.Parent)
	if problems.FailOn(err, problem.AtParent, "Cannot use the parent") {
		return out, problems
	}
	// All checks come before the first write.
	e, problems := w.prepare(ctx, prior, want, parent.Parent, out.Record, moves)
	if problems.Failed() {
		return out, problems
	}
	if prior.InTrash && !want.Guest {
		if problems.FailOn(w.restore(ctx, prior.ID), problem.Location{}, "Cannot restore the row") {
			return out, problems
		}
		out.Restored = true
	}
	if bodyChanges(prior, want) {
		if problems = w.updateBody(ctx, prior, want, &out.Record); problems.Failed() {
			return out, problems
		}
		out.WroteBody, e.record.Body = true, out.Record.Body
	}
	if moves {
		if want.Guest { // its owner has moved it
			out.Record = out.Record.clone()
			out.Record.followKeys(e.schema)
			out.Record.Parent = parent.Parent
		} else if problems.FailOn(w.move(ctx, prior.ID, parent.Parent, e.schema, &out.Record), problem.AtParent, "Cannot move the page") {
			return out, problems
		}
		out.Moved = !want.Guest
		var found problem.List
		if e, found = w.prepare(ctx, prior, want, parent.Parent, out.Record, true); found.Failed() {
			return out, append(problems, found...)
		}
	}

	page, found := w.writeCells(ctx, e)
	if problems = append(problems, found...); found.Failed() {
		out.Record = out.Record.clone()
		for _, c := range e.changes {
			out.Record.Cells[c.column.ID] = c.memory
		}
		return out, problems
	}
	if (page == nil || !page.Direct()) && (out.Restored || out.WroteBody || out.Moved) {
		page, _ = w.workspace.ReadDirect(ctx, prior.ID) // only for the computed values, which the next refresh corrects
	}
	return out, append(problems, w.conclude(ctx, e, page, &out)...)
}

// conclude records a finished edit. The writes are made, so nothing here may fail.
func (w *Manager) conclude(ctx context.Context, e *edit, page *workspace.Page, out *Outcome) (problems problem.List) {
	out.Record = e.remembered()
	if page == nil {
		return nil
	}
	if page.Direct() {
		out.Record.observe(page)
	}
	var err error
	if out.Facts, err = w.workspace.Facts(ctx, page); err != nil {
		problems.Warn(problem.Location{}, fmt.Sprintf("Row %s: some computed values are incomplete", page.ID), "The next plan reads them again. "+err.Error())
	}
	return problems
}

func (w *Manager) restore(ctx context.Context, id notion.ID) error {
	page, err := w.workspace.Client.SetPageInTrash(ctx, id, false)
	if notion.IsInvalid(err) || (err == nil && page.InTrash) {
		return fmt.Errorf("if its database or a page above it is in the Trash too, restore that first.\n\n%w", cmp.Or(err, errors.New("it is still in the Trash")))
	}
	w.restored.Store(id, true)
	w.workspace.Forget(id)
	return err
}

// PlanDestroy notes that the row is still this resource's, so that no other adopts it.
func (w *Manager) PlanDestroy(ctx context.Context, prior Row, record Record, trashes bool) (problems problem.List) {
	const clash = "Two resources want one row"
	switch {
	case w.workspace.Offline():
	case prior.Guest:
		_, problems = w.PlanUpdate(ctx, prior, prior.withoutCells(), record)
		return problems.Warnings()
	case trashes:
		problems.FailOn(w.claims.Decide(prior.ID, claims.Doomed), problem.Location{}, clash)
		problems.FailOn(w.claims.CheckSpared(prior.ID), problem.Location{}, trash.KeptButTrashed)
	default:
		problems.FailOn(w.claims.Hold(prior.ID), problem.Location{}, clash)
		if !prior.InTrash {
			problems = append(problems, w.bin.PlanKeep(prior.ID, record.Parent)...)
		}
	}
	return problems
}

func (r Row) withoutCells() Row {
	r.Cells, r.Additive = nil, nil
	return r
}

// Trash moves a page to the Trash. One that is there already, or gone, is no error.
func (w *Manager) Trash(ctx context.Context, prior Row, record Record) (problems problem.List) {
	// A plan that did not refresh may not have known that this resource holds the row.
	if _, adopted := w.notes.Take(adoptSubject(prior.ID)); adopted {
		problems.Fail(problem.Location{}, "Two resources want one row", claims.ErrHeld(prior.ID).Error())
		return problems
	}
	_, err := w.workspace.Client.SetPageInTrash(ctx, prior.ID, true)
	if notion.IsInvalid(err) && w.inTrash(ctx, prior.ID) {
		return nil
	}
	if notion.IsNotFound(err) {
		if err = w.workspace.ExplainAbsence(ctx, record.Parent, prior.Parent, err); errors.Is(err, workspace.ErrGone) {
			return nil
		}
	}
	if !problems.FailOn(err, problem.Location{}, "Cannot move the row to the Trash") {
		w.claims.NoteTrashed(prior.ID)
	}
	return problems
}

// inTrash reports whether the page, or what it is under, is in the Trash.
func (w *Manager) inTrash(ctx context.Context, id notion.ID) bool {
	page, err := w.workspace.ReadDirect(ctx, id)
	if err != nil || page.InTrash {
		return err == nil
	}
	if source := page.Parent.DataSourceID; source != "" {
		table, err := w.workspace.Client.DataSource(ctx, source)
		return err == nil && table.InTrash
	}
	return page.Parent.PageID != "" && w.inTrash(ctx, page.Parent.PageID)
}

// Leave takes out what a guest wrote and is still there.
func (w *Manager) Leave(ctx context.Context, prior Row, record Record) problem.List {
	_, problems := w.Update(ctx, prior, prior.withoutCells(), record)
	if !problems.Failed() {
		return problems
	}
	_, err := w.workspace.ReadDirect(ctx, prior.ID)
	if notion.IsNotFound(err) && errors.Is(w.workspace.ExplainAbsence(ctx, record.Parent, prior.Parent, err), workspace.ErrGone) {
		return nil
	}
	if err == nil && w.inTrash(ctx, prior.ID) {
		problems = nil
		problems.Warn(problem.Location{}, fmt.Sprintf("Row %s keeps its values", prior.ID), "It is in the Trash, where it cannot be edited.")
	}
	return problems
}
