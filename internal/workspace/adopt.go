package workspace

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// rowIndex finds a parent's rows by their values in some columns.
type rowIndex map[string][]*view

func adoptSubject(id notion.ID) string { return "adopt " + string(id) }

// findAdoptee returns the one row that matches adopt_by, or nil if there is none or it cannot be known yet.
func (w *Workspace) findAdoptee(ctx context.Context, parent notion.Parent, e *edit) (match *view, problems Problems) {
	if len(e.want.AdoptBy) == 0 || e.want.Unknown.AdoptBy {
		return nil, nil
	}
	identity, err := identifyingCells(e)
	if problems.failOn(err, atAdoptBy, "Cannot adopt by these columns") || identity == nil {
		return nil, problems
	}
	name, gist := string(parent.ID()), ""
	for i, b := range identity {
		identity[i].Value = b.Kind.Effective(w.identify(ctx, b.Kind, b.Value), b.column)
		name += "\x00" + b.Kind.Name + "\x00" + string(b.column.ID)
		gist += "\x00" + b.Kind.Gist(identity[i].Value)
	}
	if problems.failOn(w.owners.reserve(name+gist), atAdoptBy, "Two resources want one row") {
		return nil, problems
	}
	index, err := w.indexes.get(name, func() (rowIndex, error) { return w.indexRows(ctx, parent, identity) })
	if problems.failOn(err, atAdoptBy, "Cannot look for a row to adopt") {
		return nil, problems
	}
	matches, err := w.stillThere(ctx, parent, index[gist])
	switch {
	case problems.failOn(err, atAdoptBy, "Cannot look for a row to adopt") || len(matches) == 0:
		return nil, problems
	case len(matches) > 1:
		var links strings.Builder
		for _, page := range matches {
			fmt.Fprintf(&links, "  %s  %s\n", page.ID, page.ID.URL())
		}
		problems.fail(atAdoptBy, fmt.Sprintf("%d rows match adopt_by", len(matches)),
			"Delete the duplicates, add a column that tells them apart to adopt_by, or import the one that you mean:\n"+links.String())
		return nil, problems
	}
	problems.failOn(w.owners.adopt(matches[0].ID), atAdoptBy, "Two resources want one row")
	return matches[0], problems
}

// identifyingCells returns the cells that adopt_by names, or nil if any is unknown.
func identifyingCells(e *edit) (identity []binding, err error) {
	known, blank := true, true
	for _, key := range slices.Sorted(slices.Values(e.want.AdoptBy)) {
		column, ok := e.schema.Find(key)
		if !ok {
			return nil, errors.New(explainMissingColumn(key, e.schema, Record{}))
		}
		i := slices.IndexFunc(e.bound, func(b binding) bool { return b.column.ID == column.ID })
		switch {
		case i < 0 && slices.ContainsFunc(e.want.Unknown.Kinds, func(k *property.Kind) bool { return k.Fits(column) }):
			known = false
		case i < 0:
			return nil, fmt.Errorf("the resource gives no value for %q, so there is nothing to match. Set it, or remove it from adopt_by", key)
		case e.bound[i].Kind == property.FilesKind || e.bound[i].additive:
			return nil, fmt.Errorf("the column %q holds files or is additive, so it cannot identify a row. Use another", key)
		default:
			identity = append(identity, e.bound[i])
			known, blank = known && !e.bound[i].Unknown, blank && len(e.bound[i].Value) == 0
		}
	}
	if !known {
		return nil, nil
	}
	if blank {
		return nil, errors.New("all of these columns are empty in the resource, so any blank row would match. Give one of them a value")
	}
	return identity, nil
}

// indexRows reads the parent once, however many rows are adopted from it.
func (w *Workspace) indexRows(ctx context.Context, parent notion.Parent, identity []binding) (rowIndex, error) {
	rows, err := w.rowsUnder(ctx, parent)
	if err != nil {
		return nil, err
	}
	index := rowIndex{}
	for _, row := range rows {
		gist := ""
		for _, b := range identity {
			value, err := w.readColumn(ctx, row, b.column)
			if err != nil {
				return nil, err
			}
			gist += "\x00" + b.Kind.Gist(value)
		}
		index[gist] = append(index[gist], row)
	}
	return index, nil
}

func (w *Workspace) rowsUnder(ctx context.Context, parent notion.Parent) (rows []*view, err error) {
	if parent.DataSourceID != "" {
		return w.allRows(ctx, parent.DataSourceID)
	}
	if parent.Workspace {
		return nil, errors.New("the API cannot list the top of the workspace. Import the page instead")
	}
	blocks, err := w.client.Children(ctx, parent.PageID)
	for _, block := range blocks {
		if block.ChildPage != nil && err == nil {
			var page *view
			page, err = w.readBatched(ctx, block.ID, "")
			rows = append(rows, page)
		}
	}
	return rows, err
}

// stillThere drops the matches that a lagging query shows but that are trashed.
// It reads duplicates, and like a refresh only the first few others.
func (w *Workspace) stillThere(ctx context.Context, parent notion.Parent, matches []*view) (live []*view, err error) {
	for _, page := range matches {
		if !page.direct() && (len(matches) > 1 || w.table(parent.DataSourceID).asked.Add(1) <= directReadsFirst) {
			if page, err = w.readDirect(ctx, page.ID); notion.IsNotFound(err) {
				continue
			} else if err != nil {
				return nil, err
			}
		}
		if !page.InTrash && w.owners.tenure(page.ID) != trashed {
			live = append(live, page)
		}
	}
	return live, nil
}

func (w *Workspace) planAdoption(ctx context.Context, want Row, schema *Schema, match *view) (problems Problems) {
	want.ID = match.ID
	w.notes.leave(adoptSubject(match.ID), []property.Digest{"shown"})
	var record Record
	record.observe(match)
	e, _ := newEdit(Row{}, want, schema, record, false) // PlanCreate has bound these cells already
	var fuller []string
	for _, c := range e.changes {
		c.keepElements = true
		if have, _ := w.readColumn(ctx, match, c.column); c.Kind.IsList() && !c.additive && slices.Contains(c.Kind.Pair(have, w.identify(ctx, c.Kind, c.Value)), property.Unpaired) {
			fuller = append(fuller, c.column.Name)
		}
	}
	detail := "A row matches adopt_by, so it is taken over and none is created: see the id in the plan. " +
		"Unless on_destroy says otherwise, destroying the resource will leave the row in Notion."
	if len(fuller) > 0 {
		detail += fmt.Sprintf(" Adopting removes nothing from %s; the next plan shows the values that are not configured.", property.QuoteAll(fuller))
	}
	// One summary for all, so that Terraform folds a thousand of these.
	problems.warn(atAdoptBy, "An existing row is adopted", detail)
	return slices.Concat(problems, w.review(ctx, e, match), w.planBody(ctx, Row{}, want, record))
}

// planJoin reviews a new guest. Create gets no private data, so what is shown goes in notes.
func (w *Workspace) planJoin(ctx context.Context, want Row) (problems Problems) {
	if w.Offline() || want.ID == "" {
		return nil
	}
	page, err := w.readBatched(ctx, want.ID, "")
	if problems.failOn(explainMissingPage(err), Location{Attribute: "page_id"}, "Cannot read the page") {
		return problems
	}
	schema, err := w.plannedSchemaUnder(ctx, page.Parent, page.ID)
	if problems.failOn(err, Location{Attribute: "page_id"}, "Cannot read the table's columns") {
		return problems
	}
	e, problems := newEdit(Row{}, want, schema, unnoted(page), false)
	if problems = w.checked(schema, problems); problems.Failed() {
		return problems
	}
	return w.review(ctx, e, page)
}

// unnoted returns a record in which no list element counts as shown until a note says so.
func unnoted(page *view) (record Record) {
	record.observe(page)
	for id, cell := range page.cells {
		if kind := property.ForColumn(cell.Type); kind != nil && kind.IsList() {
			record.Cells[id] = Memory{Cut: true}
		}
	}
	return record
}

// takeOver starts managing a page that exists: as its owner by adoption, or as a guest.
func (w *Workspace) takeOver(ctx context.Context, want Row) (out Outcome, problems Problems) {
	defer w.lockPage(want.ID)()
	_, shown := w.notes.take(adoptSubject(want.ID))
	if !want.Guest && !shown && w.owners.heldAtPlan(want.ID) {
		problems.fail(atAdoptBy, "Two resources want one row", errHeld(want.ID).Error())
		return out, problems
	}
	page, err := w.pageToTakeOver(ctx, want, &problems)
	if problems.failOn(explainMissingPage(err), Location{}, "Cannot read the page") {
		return out, problems
	}
	record := unnoted(page)
	record.Adopted = !want.Guest
	e, found := w.prepare(ctx, Row{}, want, page.Parent, record, false)
	if found.Failed() {
		return out, found
	}
	for _, c := range e.changes {
		c.keepElements, c.keepValue = !want.Guest, !want.Guest && !shown
	}
	if !want.Guest && !shown {
		problems.warn(atAdoptBy, fmt.Sprintf("Row %s was adopted without overwriting anything", want.ID),
			"It matches adopt_by, but the plan could not show that. The next plan shows what differs.")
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

func (w *Workspace) pageToTakeOver(ctx context.Context, want Row, problems *Problems) (*view, error) {
	if want.Guest {
		return w.readBatched(ctx, want.ID, "")
	}
	page := w.pages.get(want.ID)
	var err error
	if page == nil || !page.direct() {
		page, err = w.readDirect(ctx, want.ID)
	}
	if err != nil || !page.InTrash {
		return page, err
	}
	if err := w.restore(ctx, want.ID); err != nil {
		return nil, err
	}
	problems.warn(atAdoptBy, fmt.Sprintf("Row %s was restored from the Trash", want.ID), "It had just been trashed, and Notion's query still listed it as a match.")
	return w.readDirect(ctx, want.ID)
}
