package row

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// rowIndex finds a parent's rows by their values in some columns.
type rowIndex map[string][]*workspace.Page

func adoptSubject(id notion.ID) string { return "adopt " + string(id) }

// findAdoptee returns the one row that matches adopt_by, or nil if there is none or it cannot be known yet.
func (w *Manager) findAdoptee(ctx context.Context, parent notion.Parent, e *edit) (match *workspace.Page, problems problem.List) {
	if len(e.want.AdoptBy) == 0 && !e.want.Unknown.AdoptBy {
		return nil, nil
	}
	identity, err := identifyingCells(e)
	if problems.FailOn(err, atAdoptBy, "Cannot adopt by these columns") || identity == nil {
		w.notes.DropEarlier()
		return nil, problems
	}
	name, gist := string(parent.ID()), ""
	for i, b := range identity {
		identity[i].Value = b.Kind.Effective(w.workspace.Identify(ctx, b.Kind, b.Value), b.column)
		name += "\x00" + b.Kind.Name + "\x00" + string(b.column.ID)
		gist += "\x00" + b.Kind.Gist(identity[i].Value)
	}
	if problems.FailOn(w.claims.Reserve(name+gist), atAdoptBy, "Two resources want one row") {
		return nil, problems
	}
	index, err := w.indexes.Get(name, func() (rowIndex, error) { return w.indexRows(ctx, parent, identity) })
	if problems.FailOn(err, atAdoptBy, "Cannot look for a row to adopt") {
		return nil, problems
	}
	matches, err := w.stillThere(ctx, parent, index[gist])
	switch {
	case problems.FailOn(err, atAdoptBy, "Cannot look for a row to adopt") || len(matches) == 0:
		return nil, problems
	case len(matches) > 1:
		var links strings.Builder
		for _, page := range matches {
			fmt.Fprintf(&links, "  %s  %s\n", page.ID, page.ID.URL())
		}
		problems.Fail(atAdoptBy, fmt.Sprintf("%d rows match adopt_by", len(matches)),
			"Delete the duplicates, add a column that tells them apart to adopt_by, or import the one that you mean:\n"+links.String())
		return nil, problems
	}
	problems.FailOn(w.claims.Adopt(matches[0].ID), atAdoptBy, "Two resources want one row")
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
func (w *Manager) indexRows(ctx context.Context, parent notion.Parent, identity []binding) (rowIndex, error) {
	rows, err := w.rowsUnder(ctx, parent)
	if err != nil {
		return nil, err
	}
	index := rowIndex{}
	for _, row := range rows {
		gist := ""
		for _, b := range identity {
			value, err := w.workspace.ReadColumn(ctx, row, b.column)
			if err != nil {
				return nil, err
			}
			gist += "\x00" + b.Kind.Gist(value)
		}
		index[gist] = append(index[gist], row)
	}
	return index, nil
}

func (w *Manager) rowsUnder(ctx context.Context, parent notion.Parent) (rows []*workspace.Page, err error) {
	if parent.DataSourceID != "" {
		return w.rowsDespiteLag(ctx, parent.DataSourceID)
	}
	if parent.Workspace {
		return nil, errors.New("the API cannot list the top of the workspace. Import the page instead")
	}
	blocks, err := w.workspace.Client.Children(ctx, parent.PageID)
	for _, block := range blocks {
		if block.ChildPage != nil && err == nil {
			var page *workspace.Page
			page, err = w.workspace.ReadBatched(ctx, block.ID, "")
			rows = append(rows, page)
		}
	}
	return rows, err
}

// stillThere drops the matches that a lagging query shows but that are trashed.
// It reads duplicates, and like a refresh only the first few others.
func (w *Manager) stillThere(ctx context.Context, parent notion.Parent, matches []*workspace.Page) (live []*workspace.Page, err error) {
	for _, page := range matches {
		if !page.Direct() && (len(matches) > 1 || w.workspace.AmongFirstReads(parent.DataSourceID)) {
			if page, err = w.workspace.ReadDirect(ctx, page.ID); notion.IsNotFound(err) {
				continue
			} else if err != nil {
				return nil, err
			}
		}
		if !page.InTrash && w.claims.Tenure(page.ID) != claims.Trashed {
			live = append(live, page)
		}
	}
	return live, nil
}

func (w *Manager) planAdoption(ctx context.Context, want Row, schema *workspace.Schema, match *workspace.Page) (problems problem.List) {
	want.ID = match.ID
	w.notes.Leave(adoptSubject(match.ID), nil)
	var record Record
	record.observe(match)
	e, _ := newEdit(Row{}, want, schema, record, false) // PlanCreate has bound these cells already
	var fuller []string
	for _, c := range e.changes {
		c.keepElements = true
		if have, _ := w.workspace.ReadColumn(ctx, match, c.column); c.Kind.IsList() && !c.additive && slices.Contains(c.Kind.Pair(have, w.workspace.Identify(ctx, c.Kind, c.Value)), property.Unpaired) {
			fuller = append(fuller, c.column.Name)
		}
	}
	detail := "A row matches adopt_by, so it is taken over and none is created: see the id in the plan. " +
		"Unless on_destroy says otherwise, destroying the resource will leave the row in Notion."
	if len(fuller) > 0 {
		detail += fmt.Sprintf(" Adopting removes nothing from %s; the next plan shows the values that are not configured.", property.QuoteAll(fuller))
	}
	// One summary for all, so that Terraform folds a thousand of these.
	problems.Warn(atAdoptBy, "An existing row is adopted", detail)
	return slices.Concat(problems, w.review(ctx, e, match), w.planBody(ctx, Row{}, want, record))
}
