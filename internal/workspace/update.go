package workspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// Outcome is what an apply did. It holds after a failure too, so that state can record the steps that were made.
type Outcome struct {
	ID     notion.ID
	Record Record
	// Facts is nil if the page was neither read nor written.
	Facts                      *Facts
	Restored, WroteBody, Moved bool
}

// Update takes a page from one version of its configuration to the next.
func (w *Workspace) Update(ctx context.Context, prior, want Row, record Record) (out Outcome, problems Problems) {
	defer w.lockPage(prior.ID)()
	out = Outcome{ID: prior.ID, Record: record}
	var err error
	if out.Record, err = w.completeRecord(ctx, prior.ID, record); problems.failOn(err, Location{}, "Cannot read the row") {
		return out, problems
	}
	parent, moves, err := w.destination(ctx, want, out.Record.Parent)
	if problems.failOn(err, atParent, "Cannot use the parent") {
		return out, problems
	}
	// All checks come before the first write.
	e, problems := w.prepare(ctx, prior, want, parent.Parent, out.Record, moves)
	if problems.Failed() {
		return out, problems
	}
	if prior.InTrash && !want.Guest {
		if problems.failOn(w.restore(ctx, prior.ID), Location{}, "Cannot restore the row") {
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
		} else if problems.failOn(w.move(ctx, prior.ID, parent.Parent, e.schema, &out.Record), atParent, "Cannot move the page") {
			return out, problems
		}
		out.Moved = !want.Guest
		var found Problems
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
	if (page == nil || !page.direct()) && (out.Restored || out.WroteBody || out.Moved) {
		page, _ = w.readDirect(ctx, prior.ID) // only for the computed values, which the next refresh corrects
	}
	return out, append(problems, w.conclude(ctx, e, page, &out)...)
}

// conclude records a finished edit. The writes are made, so nothing here may fail.
func (w *Workspace) conclude(ctx context.Context, e *edit, page *view, out *Outcome) (problems Problems) {
	out.Record = e.remembered()
	if page == nil {
		return nil
	}
	if page.direct() {
		out.Record.observe(page)
	}
	var err error
	if out.Facts, err = w.facts(ctx, page); err != nil {
		problems.warn(Location{}, fmt.Sprintf("Row %s: some computed values are incomplete", page.ID), "The next plan reads them again. "+err.Error())
	}
	return problems
}

func (w *Workspace) restore(ctx context.Context, id notion.ID) error {
	page, err := w.client.SetPageInTrash(ctx, id, false)
	if notion.IsInvalid(err) || (err == nil && page.InTrash) {
		return fmt.Errorf("if its database or a page above it is in the Trash too, restore that first.\n\n%w", cmp.Or(err, errors.New("it is still in the Trash")))
	}
	w.restored.Store(id, true)
	w.pages.views.Delete(id)
	return err
}

// PlanDestroy notes that the row is still this resource's, so that no other adopts it.
func (w *Workspace) PlanDestroy(ctx context.Context, prior Row, record Record, trashes bool) (problems Problems) {
	const clash = "Two resources want one row"
	switch {
	case w.Offline():
	case prior.Guest:
		_, problems = w.PlanUpdate(ctx, prior, prior.withoutCells(), record)
		return problems.warnings()
	case trashes:
		problems.failOn(w.owners.decide(prior.ID, doomed), Location{}, clash)
		problems.failOn(w.owners.checkSpared(prior.ID), Location{}, keptButTrashed)
	default:
		problems.failOn(w.owners.hold(prior.ID), Location{}, clash)
		if !prior.InTrash {
			problems = append(problems, w.PlanKeep(prior.ID, record.Parent)...)
		}
	}
	return problems
}

const keptButTrashed = "Something to keep would go to the Trash"

// PlanKeep checks that a page or database can stay in Notion when its resource is destroyed.
func (w *Workspace) PlanKeep(id notion.ID, parent notion.Parent) (problems Problems) {
	problems.failOn(w.owners.spare(id, parent.PageID), Location{}, keptButTrashed)
	return problems
}

func (r Row) withoutCells() Row {
	r.Cells, r.Additive = nil, nil
	return r
}

// Trash moves a page to the Trash. One that is there already, or gone, is no error.
func (w *Workspace) Trash(ctx context.Context, prior Row, record Record) (problems Problems) {
	// A plan that did not refresh may not have known that this resource holds the row.
	if _, adopted := w.notes.take(adoptSubject(prior.ID)); adopted {
		problems.fail(Location{}, "Two resources want one row", errHeld(prior.ID).Error())
		return problems
	}
	_, err := w.client.SetPageInTrash(ctx, prior.ID, true)
	if notion.IsInvalid(err) && w.inTrash(ctx, prior.ID) {
		return nil
	}
	if notion.IsNotFound(err) {
		if err = w.explainAbsence(ctx, prior, record, err); errors.Is(err, ErrGone) {
			return nil
		}
	}
	if !problems.failOn(err, Location{}, "Cannot move the row to the Trash") {
		w.owners.noteTrashed(prior.ID)
	}
	return problems
}

// inTrash reports whether the page, or what it is under, is in the Trash.
func (w *Workspace) inTrash(ctx context.Context, id notion.ID) bool {
	page, err := w.readDirect(ctx, id)
	if err != nil || page.InTrash {
		return err == nil
	}
	if source := page.Parent.DataSourceID; source != "" {
		table, err := w.client.DataSource(ctx, source)
		return err == nil && table.InTrash
	}
	return page.Parent.PageID != "" && w.inTrash(ctx, page.Parent.PageID)
}

// Leave takes out what a guest wrote and is still there.
func (w *Workspace) Leave(ctx context.Context, prior Row, record Record) Problems {
	_, problems := w.Update(ctx, prior, prior.withoutCells(), record)
	if !problems.Failed() {
		return problems
	}
	_, err := w.readDirect(ctx, prior.ID)
	if notion.IsNotFound(err) && errors.Is(w.explainAbsence(ctx, prior, record, err), ErrGone) {
		return nil
	}
	if err == nil && w.inTrash(ctx, prior.ID) {
		problems = nil
		problems.warn(Location{}, fmt.Sprintf("Row %s keeps its values", prior.ID), "It is in the Trash, where it cannot be edited.")
	}
	return problems
}
