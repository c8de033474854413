package row

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row/decide"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// review checks an edit, fills in the plan's receipt, and warns of what the apply destroys. With no page given it finds one if need be.
func (m *Manager) review(ctx context.Context, prior Row, e *edit, page *workspace.Page, plan *Plan) problem.List {
	problems := m.workspace.Checked(e.schema, m.check(ctx, e))
	problems = slices.Concat(problems, e.checkLostOptions(), m.claim(ctx, e), m.warnOfLostLinks(e))
	problems.FailOn(e.checkSize(), atRow, "The row is too large for one request")
	if problems.Failed() && !e.want.Unknown.Parent {
		return problems
	}
	if page == nil {
		var err error
		if page, err = m.pageToReview(ctx, e); problems.FailOn(err, atRow, "Cannot read the row") {
			return problems
		}
	}
	m.noteTitle(e)

	if plan.Overwrites == nil {
		plan.Overwrites = Receipt{}
	}
	var found losses
	writes := page == nil && e.touches(mayWrite)
	for _, c := range e.changes {
		if page == nil {
			break
		}
		d, entry, err := m.preview(ctx, e, page, c)
		if !problems.FailOn(err, c.cell.Location(), fmt.Sprintf("Cannot change %q", c.Column.Name)) {
			plan.Overwrites.add(c.receiptKey(), entry)
			m.noteLoss(ctx, &found, c, d)
			writes = writes || d.Write || c.cell.Unknown
		}
	}
	if e.want.Listed {
		plan.Effects = e.effects(found, writes)
		return problems
	}
	d, ofBody := m.previewBody(ctx, prior, e)
	plan.Overwrites.add(bodyKey, d.Entry)
	found.body = d.Lost
	if len(e.changes) > 0 || d.Lost { // most rows have nothing to say, and a name costs a decoding
		problems = append(problems, found.warnings(m.name(e.want))...)
	}
	return slices.Concat(problems, ofBody, plan.Overwrites.warning(), e.warnOfUnknownKeys())
}

// pageToReview returns the copy that the refresh left. Without one, as when
// Terraform plans again during apply, it reads only if there is something to name.
func (m *Manager) pageToReview(ctx context.Context, e *edit) (*workspace.Page, error) {
	atRisk := func(c *change) bool { return c.Memory.HoldsForeign() && !c.Additive }
	switch page := m.workspace.Cached(e.want.ID); {
	case len(e.changes) == 0:
		return nil, nil
	case page != nil && (page.Direct() || e.agreesWith(page)):
		return page, nil
	case !e.want.Listed && e.touches(func(c *change) bool { return c.Look() == decide.Reread && (c.Case == decide.Started || atRisk(c)) }):
		// The write can use the same read, unless thousands of other rows come between.
		return m.workspace.ReadDirect(ctx, e.want.ID)
	case !e.touches(atRisk):
		return nil, nil
	}
	page, err := m.workspace.ReadBatched(ctx, e.want.ID, e.record.Parent)
	if err != nil || page.Direct() || e.agreesWith(page) {
		return page, err
	}
	return m.workspace.ReadDirect(ctx, e.want.ID)
}

// agreesWith reports a copy that holds what the last refresh saw. A query's answer is trusted only then.
func (e *edit) agreesWith(page *workspace.Page) bool {
	return !e.touches(func(c *change) bool {
		value, _ := page.Value(c.Column.ID)
		return !c.Memory.Partial && !slices.Equal(value.Digests(), c.Memory.Seen)
	})
}

// preview decides a cell as the apply would now, and gives its line of the receipt.
func (m *Manager) preview(ctx context.Context, e *edit, page *workspace.Page, c *change) (d decide.Decision, entry string, _ error) {
	have, err := m.workspace.ReadColumn(ctx, page, c.Column)
	if err != nil {
		return d, "", err
	}
	switch d = c.Decide(have); {
	case len(d.Missing) > 0 && !page.Direct():
		// The file may be newer than the query's answer.
		if page, err = m.workspace.ReadDirect(ctx, page.ID); err != nil {
			return d, "", err
		}
		return m.preview(ctx, e, page, c)
	case len(d.Missing) > 0:
		hosted := slices.DeleteFunc(slices.Clone(have), func(e property.Element) bool { return !isHosted(e) })
		return d, "", fmt.Errorf("a name alone keeps a file that is already uploaded to this cell, and there is none named %s. The cell's uploads: %s. "+
			"Add source, content or url to the item, or remove it", labels(d.Missing), cmp.Or(labels(hosted), "none"))
	}
	if err := c.checkWritable(d); err != nil {
		return d, "", err
	}
	entry, err = m.receiptEntry(ctx, e, c, have)
	return d, entry, err
}

// checkWritable fails for a list that Notion would not take back with other people's values in it.
func (c *change) checkWritable(d decide.Decision) error {
	if !d.Write || !c.Kind.IsList() {
		return nil
	}
	for i, element := range d.Next {
		if file, ok := property.FileOf(element); ok && !slices.Contains(d.Added, i) && !file.NameFits() {
			return fmt.Errorf("the file %s, which is to stay, has a longer name than Notion's API takes back, and a write must send the whole list. Shorten its name in Notion", property.Label(element))
		}
	}
	return c.Kind.CheckCount(len(d.Next))
}
