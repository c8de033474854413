package row

import (
	"context"
	"fmt"

	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// planJoin reviews a new guest. Create gets no private data, so what is shown goes in notes.
func (w *Manager) planJoin(ctx context.Context, want Row) (problems problem.List) {
	if w.workspace.Offline() || want.ID == "" {
		w.notes.DropEarlier()
		return nil
	}
	page, err := w.workspace.ReadBatched(ctx, want.ID, "")
	if problems.FailOn(workspace.ExplainMissingPage(err), problem.Location{Attribute: "page_id"}, "Cannot read the page") {
		return problems
	}
	schema, err := w.workspace.PlannedSchemaUnder(ctx, page.Parent, page.ID)
	if problems.FailOn(err, problem.Location{Attribute: "page_id"}, "Cannot read the table's columns") {
		return problems
	}
	e, problems := newEdit(Row{}, want, schema, unnoted(page), false)
	if problems = w.workspace.Checked(schema, problems); problems.Failed() {
		return problems
	}
	for _, c := range e.changes {
		w.notes.Leave(joinSubject(page.ID, c.column.ID), nil)
	}
	return w.review(ctx, e, page)
}

func joinSubject(page notion.ID, column notion.ColumnID) string {
	return "join " + string(page) + " " + string(column)
}

// unnoted returns a record in which no list element counts as shown until a note says so.
func unnoted(page *workspace.Page) (record Record) {
	record.observe(page)
	for id, cell := range page.Cells {
		if kind := property.ForColumn(cell.Type); kind != nil && kind.IsList() {
			record.Cells[id] = Memory{Cut: true}
		}
	}
	return record
}

// takeOver starts managing a page that exists: as its owner by adoption, or as a guest.
func (w *Manager) takeOver(ctx context.Context, want Row) (out Outcome, problems problem.List) {
	defer w.workspace.LockPage(want.ID)()
	_, shown := w.notes.Take(adoptSubject(want.ID))
	if !want.Guest && !shown && w.claims.HeldAtPlan(want.ID) {
		problems.Fail(atAdoptBy, "Two resources want one row", claims.ErrHeld(want.ID).Error())
		return out, problems
	}
	page, err := w.workspace.ReadBatched(ctx, want.ID, "")
	if problems.FailOn(workspace.ExplainMissingPage(err), problem.Location{}, "Cannot read the page") {
		return out, problems
	}
	record := unnoted(page)
	record.Adopted = !want.Guest
	e, found := w.prepare(ctx, Row{}, want, page.Parent, record, false)
	if found.Failed() {
		return out, found
	}
	var spared []string
	for _, c := range e.changes {
		if want.Guest {
			_, shown = w.notes.Take(joinSubject(want.ID, c.column.ID))
			shown = shown || w.claims.Made(want.ID)
		}
		c.keepElements, c.keepValue = !want.Guest, !shown
		if !shown && len(c.memory.Seen) > 0 {
			spared = append(spared, c.column.Name)
		}
	}
	if spared != nil {
		problems.Warn(problem.Location{}, fmt.Sprintf("Row %s: nothing is overwritten in %s", want.ID, property.QuoteAll(spared)),
			"The plan could not show this row and what it holds. The next plan shows what differs.")
	}
	written, found := w.writeCells(ctx, e)
	if problems = append(problems, found...); found.Failed() {
		// With no ID in state, nothing is tainted and the next run adopts it again.
		return out, problems
	}
	if written != nil {
		page = written
	}
	if want.Markdown != nil {
		for _, problem := range w.updateBody(ctx, Row{}, want, &e.record) {
			problem.Warning = true
			problems = append(problems, problem)
		}
	}
	out.ID = want.ID
	return out, append(problems, w.conclude(ctx, e, page, &out)...)
}
