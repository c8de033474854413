package row

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// identity is a row's values in its adopt_by columns. It is empty if there are none, or any is unknown.
type identity []binding

func (who identity) columns() (name string) {
	for _, b := range who {
		name += "\x00" + b.Kind.Name + "\x00" + string(b.column.ID)
	}
	return name
}

func (who identity) gist() (gist string) {
	for _, b := range who {
		gist += "\x00" + b.Kind.Gist(b.Value)
	}
	return gist
}

// near is the same for values that differ only in case, spacing and invisible characters.
func (who identity) near() (near string) {
	for _, b := range who {
		near += "\x00" + property.NearKey(b.Kind.Gist(b.Value))
	}
	return near
}

func (who identity) key() string { return who.columns() + who.gist() }

func (m *Manager) identity(ctx context.Context, e *edit) (who identity, _ error) {
	known, blank := !e.want.Unknown.AdoptBy, len(e.want.AdoptBy) > 0
	for _, key := range slices.Sorted(slices.Values(e.want.AdoptBy)) {
		column, err := adoptColumn(key, e)
		if err != nil {
			return nil, err
		}
		i := slices.IndexFunc(e.bound, func(b binding) bool { return b.column.ID == column.ID })
		switch {
		case i < 0 && e.want.Unknown.mayName(column):
			known = false
		case i < 0:
			return nil, fmt.Errorf("the resource gives no value for %q, so there is nothing to match. Set it, or remove it from adopt_by", key)
		case e.bound[i].Kind == property.FilesKind || (e.bound[i].additive && !e.want.Unknown.Additive):
			return nil, fmt.Errorf("the column %q holds files or is additive, so it cannot identify a row. Use another", key)
		default:
			b := e.bound[i]
			known, blank = known && !b.Unknown, blank && len(b.Value) == 0
			b.Value = b.Kind.Effective(m.workspace.Identify(ctx, b.Kind, b.Value), b.column)
			who = append(who, b)
		}
	}
	if !known {
		return nil, nil
	}
	if blank {
		return nil, errors.New("all of these columns are empty in the resource, so any blank row would match. Give one of them a value")
	}
	return who, nil
}

// adoptColumn finds a column of adopt_by. "title" means the title, unless only another column of that name is configured.
func adoptColumn(key string, e *edit) (notion.Column, error) {
	column, ok := e.schema.Find(key)
	title, _ := e.schema.ByID(notion.TitleID)
	switch {
	case !ok:
		return column, errors.New(e.schema.ExplainMissing(key))
	case key != string(notion.TitleID) || column.ID == title.ID || (e.binds(column.ID) && !e.binds(title.ID)):
		return column, nil
	case e.binds(column.ID):
		return column, fmt.Errorf(`"title" could mean the title or the table's other column of that name. Write %q for the title, or %q for the other column`, title.Name, column.ID)
	}
	return title, nil
}

// findAdoptee returns the one row that matches adopt_by, or nil if there is none or it cannot be known yet.
func (m *Manager) findAdoptee(ctx context.Context, parent notion.Parent, e *edit) (_ *workspace.Page, problems problem.List) {
	who, err := m.identity(ctx, e)
	switch {
	case problems.FailOn(err, atAdoptBy, "Cannot adopt by these columns"):
		return nil, problems
	case who == nil && (len(e.want.AdoptBy) > 0 || e.want.Unknown.AdoptBy):
		return nil, promisesNothing()
	case who == nil || problems.FailOn(m.claims.Pages.Reserve(string(parent.ID())+who.key()), atAdoptBy, "Two resources want one row"):
		return nil, problems
	}
	matches, near, err := m.search(ctx, parent, who)
	switch {
	case problems.FailOn(err, atAdoptBy, "Cannot look for a row to adopt"):
		return nil, problems
	case len(matches) > 1:
		problems.Fail(atAdoptBy, fmt.Sprintf("%s: %d rows match adopt_by", m.name(e.want), len(matches)),
			"Delete the duplicates, add a column that tells them apart to adopt_by, or import the one that you mean:\n"+ListRows(matches))
		return nil, problems
	case len(matches) == 0 && len(near) > 0:
		problems.Warn(atAdoptBy, m.name(e.want)+" is created beside a row that nearly matches",
			"These differ in adopt_by only by case, spacing or invisible characters. To adopt one, spell it the same here or in Notion:\n"+ListRows(near))
		return nil, problems
	case len(matches) == 0:
		return nil, nil
	}
	if !problems.FailOn(m.claims.Pages.Adopt(matches[0].ID), atAdoptBy, "Two resources want one row") {
		// One summary for all, so that Terraform folds a thousand of these.
		problems.Warn(atAdoptBy, "An existing row is adopted", "A row matches adopt_by, so it is taken over and none is created: see the id in the plan. "+
			"Unless on_destroy says otherwise, destroying the resource will leave the row in Notion.")
	}
	return matches[0], problems
}

// checkIdentity is for an update that changes what identifies the row, or moves it. Colleagues' notes stay with the
// page, so a shifted count would put them under another row's name, and a move could put it beside its twin.
func (m *Manager) checkIdentity(ctx context.Context, parent notion.Parent, e *edit) (problems problem.List) {
	if len(e.want.AdoptBy) == 0 || (len(e.changes) == 0 && parent.ID() == e.record.Parent.ID()) {
		return nil
	}
	who, _ := m.identity(ctx, e) // adopt_by has had its effect, so a fault in it stops nothing
	renamed := e.touches(func(c *change) bool {
		return len(c.Prior) > 0 && slices.ContainsFunc(who, func(b binding) bool {
			return b.column.ID == c.Column.ID && c.Kind.Gist(m.workspace.Identify(ctx, c.Kind, c.Prior)) != c.Kind.Gist(b.Value)
		})
	})
	if who == nil || parent.Workspace || (!renamed && parent.ID() == e.record.Parent.ID()) {
		return nil
	}
	matches, _, err := m.search(ctx, parent, who)
	matches = slices.DeleteFunc(matches, func(page *workspace.Page) bool { return page.ID == e.want.ID })
	switch {
	case problems.FailOn(err, atAdoptBy, "Cannot look for a row with the same adopt_by values"):
	case len(matches) > 0:
		problems.Fail(atAdoptBy, m.name(e.want)+" would become the twin of another row", "After this change its adopt_by columns would be the same as those of:\n"+ListRows(matches)+
			"\nIf the instances of a count have shifted, use for_each, with a moved block for each row. "+
			"To manage that row in place of this one, run terraform state rm ADDRESS, and plan again. To have both, change or delete that row in an earlier apply.")
	case renamed:
		problems.Warn(atAdoptBy, m.name(e.want)+" gets other adopt_by values",
			"Unless the plan replaces it, it stays the same page, with its notes, comments and other cells. If it is meant to be another row, give the resource another address or for_each key.")
		problems[0].Group = "More rows get other adopt_by values"
	}
	return problems
}

// ListRows gives a line for each row, with its link.
func ListRows(rows []*workspace.Page) string {
	var list strings.Builder
	for _, page := range rows {
		fmt.Fprintf(&list, "  %s  %s  %s\n", problem.Heading("", page.Title(), "Untitled"), page.ID, page.ID.URL())
	}
	return list.String()
}
