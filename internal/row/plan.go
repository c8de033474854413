package row

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Plan is what the provider needs to know of a row's change before it is applied.
type Plan struct {
	// Adopts is the existing row that a new resource takes over.
	Adopts notion.ID
	// Stays reports that the parent means what it did, however it is spelt.
	Stays     bool
	SameTitle bool
	// Rebinds reports that a key stands for another column than before.
	Rebinds bool
	// Schema is nil when it is not known.
	Schema *workspace.Schema
}

// PlanCreate checks a new resource against the live schema.
func (w *Manager) PlanCreate(ctx context.Context, want Row) (plan Plan, problems problem.List) {
	if want.Guest {
		return plan, w.planJoin(ctx, want)
	}
	w.claims.StartNoting()
	adopts := len(want.AdoptBy) > 0 || want.Unknown.AdoptBy
	if w.workspace.Offline() || want.Unknown.Parent || (!w.workspace.Options.CheckSchema && !adopts) {
		if adopts {
			w.notes.DropEarlier()
		}
		return plan, nil
	}
	parent, err := w.workspace.FindParent(ctx, want.Parent)
	if err == nil {
		plan.Schema, err = w.bin.SchemaToJoin(ctx, parent)
	}
	if problems.FailOn(err, problem.AtParent, "Cannot use the parent") {
		return plan, w.workspace.Checked(plan.Schema, problems)
	}
	e, problems := newEdit(Row{}, want, plan.Schema, Record{}, false)
	if problems.Failed() {
		return plan, w.workspace.Checked(plan.Schema, problems)
	}
	match, problems := w.findAdoptee(ctx, parent.Parent, e)
	if problems.Failed() {
		return plan, problems
	}
	if match == nil {
		return plan, w.review(ctx, e, workspace.NewPage(&notion.Page{}, w.workspace.Client.Clock().Now()))
	}
	plan.Adopts = match.ID
	return plan, w.planAdoption(ctx, want, plan.Schema, match)
}

func (w *Manager) planRestore(ctx context.Context, id notion.ID, record Record) (problems problem.List) {
	if parent, err := w.workspace.FindParent(ctx, workspace.SpellParent(record.Parent)); err == nil && w.bin.Keeps(parent) {
		problems.Fail(problem.Location{}, fmt.Sprintf("Row %s is in the Trash with its parent", id), fmt.Sprintf(
			"It cannot be restored or moved until the parent is. Restore %s in Notion, or forget the row with terraform state rm to have it made anew.", cmp.Or(parent.DatabaseID, parent.ID()).URL()))
		return w.workspace.Checked(nil, problems)
	}
	problems.Warn(problem.Location{}, fmt.Sprintf("Row %s is in the Trash, and will be restored", id),
		"Applying restores it in place, with its ID, relations and comments. To leave it there, remove the resource.")
	return problems
}

// PlanUpdate checks an existing resource, changed or not, and names what its apply would overwrite.
func (w *Manager) PlanUpdate(ctx context.Context, prior, want Row, record Record) (plan Plan, problems problem.List) {
	plan.Stays = want.Guest || (!want.Unknown.Parent && (want.Parent == prior.Parent || workspace.IsParent(want.Parent, record.Parent)))
	if w.workspace.Offline() {
		return plan, nil
	}
	if !want.Guest && problems.FailOn(w.claims.Decide(prior.ID, claims.Kept), problem.Location{}, "Two resources want one row") {
		return plan, problems
	}
	record, err := w.completeRecord(ctx, prior.ID, record)
	if problems.FailOn(err, problem.Location{}, "Cannot read the row") {
		return plan, problems
	}
	if prior.InTrash && !want.Guest {
		problems = w.planRestore(ctx, prior.ID, record)
	}
	problems = append(problems, w.planBody(ctx, prior, want, record)...)
	if want.Unknown.Parent {
		// The columns to come are unknown, so this only looks for what today's would lose.
		want.Parent = workspace.SpellParent(record.Parent)
	}

	parent, moves, err := w.destination(ctx, want, record.Parent)
	if err == nil && moves {
		plan.Schema, err = w.bin.SchemaToJoin(ctx, parent)
	} else if err == nil {
		plan.Schema, err = w.workspace.PlannedSchemaUnder(ctx, parent.Parent, prior.ID)
	}
	if err != nil {
		problems.Fail(problem.AtParent, "Cannot use the parent", err.Error())
		return plan, w.workspace.Checked(plan.Schema, problems)
	}
	plan.Stays = !moves && !want.Unknown.Parent

	var page *workspace.Page
	if moves && want.Guest {
		record = record.clone()
		record.followKeys(plan.Schema)
	} else if moves {
		if page, err = w.planMove(ctx, want, plan.Schema, &record, &problems); problems.FailOn(err, problem.Location{}, "Cannot read the row") {
			return plan, problems
		}
	}
	if want.Unknown.Parent {
		// It may turn out to be a move.
		_, err = w.planMove(ctx, want, plan.Schema, new(record.clone()), &problems)
		problems.FailOn(err, problem.Location{}, "Cannot read the row")
	}
	e, found := newEdit(prior, want, plan.Schema, record, moves)
	if want.Guest && prior.InTrash && !w.claims.Holds(prior.ID) && e.touches((*change).mayWrite) {
		found.Fail(problem.Location{Attribute: "page_id"}, fmt.Sprintf("Row %s is in the Trash", prior.ID), "It cannot be edited there. Restore it in Notion, or remove the resource.")
	}
	plan.Rebinds = e.rebinds()
	plan.SameTitle = !e.touches(func(c *change) bool { return c.column.ID == notion.TitleID })
	if !want.Unknown.Parent {
		problems = append(problems, w.workspace.Checked(plan.Schema, found)...)
	}
	if problems.Failed() {
		return plan, problems
	}
	if found = w.review(ctx, e, page); want.Unknown.Parent {
		found = found.Warnings()
	}
	return plan, append(problems, found...)
}

// completeRecord makes up for state that has never been refreshed by this provider.
func (w *Manager) completeRecord(ctx context.Context, id notion.ID, record Record) (Record, error) {
	if record.Parent != (notion.Parent{}) {
		return record, nil
	}
	page, err := w.workspace.ReadBatched(ctx, id, "")
	if err == nil {
		record.observe(page)
		record.Unread = true
	}
	return record, err
}

// review checks an edit, and warns of what it destroys. With no page given it finds one if need be.
func (w *Manager) review(ctx context.Context, e *edit, page *workspace.Page) problem.List {
	problems := w.workspace.Checked(e.schema, w.vet(ctx, e))
	problems = slices.Concat(problems, w.warnOfLostOptions(e), w.claim(ctx, e))
	problems.FailOn(e.checkSize(), problem.Location{}, "The row is too large for one request")
	if problems.Failed() || len(e.changes) == 0 {
		return problems
	}
	var err error
	if page == nil {
		if page, err = w.pageToReview(ctx, e); problems.FailOn(err, problem.Location{}, "Cannot read the row") || page == nil {
			return problems
		}
	}
	var staying []*change
	for _, c := range e.changes {
		m, err := w.preview(ctx, page, c)
		if problems.FailOn(err, c.Location(), fmt.Sprintf("Cannot change %q", c.column.Name)) {
			continue
		}
		c.warnOfLoss(page.ID, m, &problems)
		if m.stays > 0 && !c.Unknown {
			staying = append(staying, c)
		}
	}
	warnOfStaying(page.ID, staying, &problems)
	return problems
}

// pageToReview returns the copy that the refresh left. Without one, as when
// Terraform plans again during apply, it reads only if there is something to name.
func (w *Manager) pageToReview(ctx context.Context, e *edit) (*workspace.Page, error) {
	id := e.want.ID
	atRisk := func(c *change) bool { return c.memory.holdsForeign() && !c.additive && !c.dropped }
	switch page := w.workspace.Cached(id); {
	case page != nil && (page.Direct() || e.agreesWith(page)):
		return page, nil
	case e.touches(func(c *change) bool { return atRisk(c) && c.Kind.IsList() }):
		return w.workspace.ReadDirect(ctx, id)
	case e.touches(atRisk):
		return w.readAsSeen(ctx, e)
	}
	return nil, nil
}

func (w *Manager) preview(ctx context.Context, page *workspace.Page, c *change) (merged, error) {
	have, err := w.workspace.ReadColumn(ctx, page, c.column)
	if err != nil {
		return merged{}, err
	}
	if c.Kind.IsList() && c.memory.Cut {
		c.shown = have.Digests()
		w.notes.Leave(shownSubject(page.ID, c.column.ID), c.shown)
	}
	m := c.merge(have)
	if len(m.missing) > 0 && !page.Direct() {
		// The file may be newer than the query's answer.
		if page, err = w.workspace.ReadDirect(ctx, page.ID); err != nil {
			return m, err
		}
		return w.preview(ctx, page, c)
	}
	if len(m.missing) > 0 {
		hosted := slices.DeleteFunc(slices.Clone(have), func(e property.Element) bool { f, _ := property.FileOf(e); return !f.IsHosted() })
		return m, fmt.Errorf("a name alone keeps a file that is already uploaded to this cell, and there is none named %s. The cell's uploads: %s. "+
			"Add source, content or url to the item, or remove it", labels(m.missing), cmp.Or(labels(hosted), "none"))
	}
	if !m.write {
		return m, nil
	}
	return m, c.Kind.CheckCount(len(m.next))
}

func shownSubject(page notion.ID, column notion.ColumnID) string {
	return "shown " + string(page) + " " + string(column)
}
