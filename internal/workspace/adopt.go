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
	if len(e.want.AdoptBy) == 0 && !e.want.Unknown.AdoptBy {
		return nil, nil
	}
	identity, err := identifyingCells(e)
	if problems.failOn(err, atAdoptBy, "Cannot adopt by these columns") || identity == nil {
		w.notes.dropEarlier()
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
	known, blank := !e.want.Unknown.AdoptBy, true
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
		return w.rowsDespiteLag(ctx, parent.DataSourceID)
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
	w.notes.leave(adoptSubject(match.ID), nil)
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
