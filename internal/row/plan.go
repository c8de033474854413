package row

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Plan is what the provider needs to know of a row's change before it is applied.
type Plan struct {
	// Adopts is the existing row that a new resource takes over.
	Adopts     notion.ID
	Overwrites Receipt
	// Stays reports that the parent means what it did, however it is spelt.
	Stays     bool
	SameTitle bool
	// Rebinds reports that a key stands for another column than before.
	Rebinds bool
	// Schema is nil when it is not known.
	Schema *workspace.Schema
	Effects
}

// PlanCreate checks a new resource against the live schema, and names what it overwrites in a row that is already there:
// the one that want.ID names, or else the one that matches want.AdoptBy.
func (m *Manager) PlanCreate(ctx context.Context, want Row) (plan Plan, problems problem.List) {
	adopts := len(want.AdoptBy) > 0 || want.Unknown.AdoptBy
	switch offline := m.workspace.Offline(); {
	case want.CellsOnly && want.ID == "" && !offline && m.plansNewPages.Load():
		return plan, nil // most likely one of those, which holds nothing yet
	case want.CellsOnly && (offline || want.ID == ""), adopts && offline:
		return plan, promisesNothing()
	case want.CellsOnly:
		return m.planJoin(ctx, want)
	case want.Unknown.Parent && !offline:
		m.plansNewPages.Store(true)
		return plan, m.checkAgainstNewTables(want, adopts)
	case offline || (!m.workspace.Options.CheckSchema && !adopts && !want.Listed):
		return plan, nil
	}
	parent, err := m.workspace.FindParent(ctx, want.Parent)
	if err == nil {
		plan.Schema, err = m.bin.SchemaToJoin(ctx, parent)
	}
	if problems.FailOn(err, problem.AtParent, "Cannot use the parent") {
		return plan, m.workspace.Checked(plan.Schema, problems.Shared())
	}
	e, problems := m.newEdit(Row{}, want, plan.Schema, Record{})
	if problems.Failed() {
		// Where the fault is left for the apply, a row that matches must still be found.
		if problems = m.workspace.Checked(plan.Schema, problems); problems.Failed() || !adopts {
			return plan, problems
		}
		if _, err := m.identity(ctx, e); err != nil {
			return plan, promisesNothing()
		}
	}
	var page *workspace.Page
	if want.ID == "" {
		page, problems = m.findAdoptee(ctx, parent.Parent, e)
	} else if page, err = m.workspace.ReadBatched(ctx, want.ID, parent.Parent); err != nil {
		problems.FailOn(err, atRow, "Cannot read the row")
	}
	if problems.Failed() {
		return plan, problems
	}
	var awaitsTemplate bool
	if page == nil {
		var found problem.List
		awaitsTemplate, found = m.planTemplate(ctx, parent.Parent, e)
		problems = append(problems, found...)
		m.plansNewPages.Store(true)
		page = workspace.NewPage(&notion.Page{}, m.workspace.Client.Clock().Now())
	} else {
		plan.Adopts, want.ID = page.ID, page.ID
		e, _ = m.newEdit(Row{}, want, plan.Schema, firstRecord(page, want)) // these cells have been bound already
	}
	problems = append(problems, m.review(ctx, Row{}, e, page, &plan)...)
	if plan.AwaitsTemplate = awaitsTemplate; awaitsTemplate {
		plan.Requests += requestsToEmpty
	}
	return plan, problems
}

// planJoin plans a new notion_page_properties.
func (m *Manager) planJoin(ctx context.Context, want Row) (plan Plan, problems problem.List) {
	page, err := m.workspace.ReadBatched(ctx, want.ID, notion.Parent{})
	if problems.FailOn(workspace.ExplainMissingPage(err), atPageID, "Cannot read the page") {
		return plan, problems
	}
	plan.Schema, err = m.workspace.PlannedSchemaUnder(ctx, page.Parent, page.ID)
	if problems.FailOn(err, atPageID, "Cannot read the table's columns") {
		return plan, problems.Shared()
	}
	e, problems := m.newEdit(Row{}, want, plan.Schema, firstRecord(page, want))
	if problems = m.workspace.Checked(plan.Schema, problems); problems.Failed() {
		return plan, problems
	}
	m.awaitTemplates(ctx, e) // the apply gives its warning
	return plan, m.review(ctx, Row{}, e, cmp.Or(m.workspace.Cached(page.ID), page), &plan)
}

// checkAgainstNewTables is for a row whose parent is not known. That is mostly a table which this run makes, but
// Terraform does not say so, and therefore a row that fits none of those gets a warning and not an error.
func (m *Manager) checkAgainstNewTables(want Row, adopts bool) (problems problem.List) {
	tables := m.workspace.NewTables()
	if len(tables) == 0 && adopts {
		return promisesNothing()
	}
	for i, table := range tables {
		if _, faults := bind(want, table, Record{}); i == 0 || len(faults) < len(problems) {
			problems = m.workspace.Checked(table, faults)
		}
	}
	problems = append(problems, m.CheckTemplateOfNewTable(want.Template)...)
	for i := range problems {
		problems[i].Warning = true
		problems[i].Detail = "If this row's parent is the database that this run makes, the apply will refuse the row. " + problems[i].Detail
	}
	return problems
}

// PlanUpdate checks an existing resource, changed or not, and names what its apply would overwrite.
func (m *Manager) PlanUpdate(ctx context.Context, prior, want Row, record Record) (plan Plan, problems problem.List) {
	plan.Stays = want.CellsOnly || (!want.Unknown.Parent && (want.Parent == prior.Parent || workspace.IsParent(want.Parent, record.Parent)))
	if m.workspace.Offline() {
		return plan, nil
	}
	if problems = m.keep(prior); problems.Failed() {
		return plan, problems
	}
	record, err := m.completeRecord(ctx, prior.ID, record)
	if problems.FailOn(err, atRow, "Cannot read the row") {
		return plan, problems
	}
	if prior.InTrash && !want.CellsOnly {
		problems = append(problems, m.planRestore(ctx, prior, record)...)
	}
	parent, moves, err := m.destination(ctx, want, record.Parent)
	if err == nil && moves {
		plan.Schema, err = m.bin.SchemaToJoin(ctx, parent)
	} else if err == nil {
		plan.Schema, err = m.workspace.PlannedSchemaUnder(ctx, parent.Parent, prior.ID)
	}
	if err != nil {
		var found problem.List
		found.FailOn(err, problem.AtParent, "Cannot use the parent")
		return plan, append(problems, m.workspace.Checked(plan.Schema, found.Shared())...)
	}
	_, ownerMayMove := m.moves.Load(prior.ID)
	plan.Stays = !moves && !want.Unknown.Parent && (!want.CellsOnly || !ownerMayMove)
	if plan.Stays && !want.CellsOnly && !prior.InTrash {
		problems = append(problems, m.bin.PlanKeep(prior.ID, record.Parent)...)
	}

	var page *workspace.Page
	if plan.Overwrites = (Receipt{}); moves || want.Unknown.Parent {
		var found problem.List
		if page, record, found = m.planMove(ctx, want, plan.Schema, record, plan.Overwrites); found.Failed() {
			return plan, append(problems, found...)
		}
		problems = append(problems, found...)
	}
	e, found := m.newEdit(prior, want, plan.Schema, record)
	plan.Rebinds = e.rebinds()
	plan.SameTitle = !e.touches(func(c *change) bool { return c.Column.ID == notion.TitleID })
	if want.CellsOnly && prior.InTrash && !m.claims.Pages.Holds(prior.ID) && e.touches(mayWrite) {
		found.Fail(atPageID, m.name(prior)+" is in the Trash", "It cannot be edited there. Restore it in Notion, or remove the resource.")
	}
	if found = m.workspace.Checked(plan.Schema, found); !found.Failed() || want.Unknown.Parent {
		found = slices.Concat(found, m.checkIdentity(ctx, parent.Parent, e), m.review(ctx, prior, e, page, &plan))
	}
	if want.Unknown.Parent {
		// The columns to come are unknown, so today's can only show what would be lost.
		found = found.Warnings()
	}
	return plan, append(problems, found...)
}

// keep notes that the row stays this resource's.
func (m *Manager) keep(prior Row) (problems problem.List) {
	if prior.CellsOnly {
		return nil
	}
	if err := m.claims.Pages.Decide(prior.ID, claims.Kept); errors.Is(err, claims.ErrKeptTwice) {
		problems.Warn(atRow, m.name(prior)+" belongs to two resources",
			"One of them adopted or imported the other's row. Forget one with terraform state rm ADDRESS. If it is meant to be a row of its own, make its adopt_by columns differ too.")
	} else {
		problems.FailOn(err, atRow, "Two resources want one row")
	}
	return problems
}

func (m *Manager) planRestore(ctx context.Context, prior Row, record Record) (problems problem.List) {
	if parent, err := m.workspace.FindParent(ctx, workspace.SpellParent(record.Parent)); err == nil && m.bin.Keeps(parent) {
		link := cmp.Or(parent.DatabaseID, parent.ID()).URL()
		problems.Fail(atRow, m.name(prior)+" is in the Trash with its parent", fmt.Sprintf(
			"It cannot be restored or moved until the parent is. Restore %s in Notion, or forget the row with terraform state rm to have it made anew.", link))
		problems[0].Cause = "trashed " + link
		return m.workspace.Checked(nil, problems)
	}
	if prior.Listed {
		return nil
	}
	problems.Warn(atRow, m.name(prior)+" is in the Trash, and will be restored",
		"Applying restores it in place, with its ID, relations and comments. To leave it there, remove the resource.")
	problems[0].Group = "More rows are in the Trash, and will be restored"
	return problems
}
