package rows

import (
	"context"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

const (
	// lookedInside is how many of the rows that go to the Trash are opened, to name their bodies and sub-pages. Each costs a request.
	lookedInside = 10
	// othersConfirmed is how many other people's rows are read directly, since a query may still show one that has just been trashed.
	othersConfirmed = 100
	leastMaxTrashed = 10
)

// trashesLeaving decides for a row that leaves the data. In an exclusive table it would be trashed by the next plan anyway.
func (c *change) trashesLeaving(key string) bool {
	prior, record := c.held.row(key, nil)
	return !prior.InTrash && (c.config.trashes(record) || (c.config.Exclusive && record.Parent.DataSourceID == c.parent.DataSourceID))
}

// planGoing plans the rows that leave the data and, in an exclusive table, all others. It returns their lines of the receipt.
func (c *change) planGoing(ctx context.Context, sum *summary) (receipt row.Receipt, problems problem.List) {
	var trashed []string
	for _, key := range c.leaving {
		if sum.acts = true; c.trashesLeaving(key) {
			trashed = append(trashed, key)
		} else {
			sum.released = append(sum.released, key)
		}
	}
	others, err := c.others(ctx)
	if problems.FailOn(err, problem.Location{Attribute: "exclusive"}, "Cannot list the table's other rows") {
		return nil, problems
	}
	most := max(leastMaxTrashed, (len(c.held.IDs)+len(others))/10)
	if c.config.MaxTrashed != nil {
		most = *c.config.MaxTrashed
	}
	if total := len(trashed) + len(others); total > most {
		names := slices.Clone(trashed)
		for _, page := range others {
			names = append(names, page.Title())
		}
		problems.Fail(c.config.atData(), fmt.Sprintf("%s: %s would go to the Trash, and max_trashed is %d", c.config.subject(c.schema), count(total, "row"), most),
			fmt.Sprintf("The data does not list %s.\n\nCheck that it is whole, and not filtered or cut short. If their keys have changed, set renamed_from. If they are meant to go, set max_trashed = %d.", some(names), total))
		return nil, problems
	}

	receipt = row.Receipt{}
	for _, key := range trashed {
		receipt[string(c.held.IDs[key])] = problem.Heading("the whole row", key, "") + ", which goes to the Trash"
	}
	c.planTrash(ctx, c.held, trashed, sum, &c.found)
	for _, page := range others {
		receipt[string(page.ID)] = problem.Heading("the whole row", asStored(page.Title()), "") + ", which the data does not list"
		c.found.failOn(c.claims.Evict(page.ID), place{key: page.Title()}, "Another resource manages the row")
	}
	sum.unlisted = len(others)
	contents := make([][]string, len(others))
	each(ctx, len(others), func(i int) { contents[i] = c.row.Contents(ctx, others[i], row.Record{}, len(trashed)+i < lookedInside) })
	for i, page := range others {
		sum.addTrashed(page.Title(), contents[i])
	}
	return receipt, nil
}

// planTrash claims the rows, and names what goes with them.
func (m *Manager) planTrash(ctx context.Context, h *held, keys []string, sum *summary, found *findings) {
	contents := make([][]string, len(keys))
	each(ctx, len(keys), func(i int) {
		prior, record := h.row(keys[i], nil)
		found.add(place{key: keys[i]}, m.bin.Doom(prior.ID, "row"))
		// The apply tells a row that is gone from one that cannot be read.
		if page, err := m.workspace.ReadBatched(ctx, prior.ID, record.Parent); err == nil {
			contents[i] = m.row.Contents(ctx, page, record, i < lookedInside)
		}
	})
	for i, key := range keys {
		sum.addTrashed(key, contents[i])
	}
}

// others lists the rows that an exclusive resource trashes for being in neither its state nor its data.
func (c *change) others(ctx context.Context) (others []*workspace.Page, err error) {
	if !c.config.Exclusive {
		return nil, nil
	}
	ids := c.held.Record.Others
	if !c.held.Record.Surveyed {
		if ids, err = c.survey(ctx, c.held.State, c.parent.DataSourceID); err != nil {
			return nil, err
		}
	}
	paired := c.pairedIDs()
	ids = slices.DeleteFunc(slices.Clone(ids), func(id notion.ID) bool { return paired[id] })
	pages, failures := make([]*workspace.Page, len(ids)), make([]error, len(ids))
	each(ctx, len(ids), func(i int) {
		if i < othersConfirmed {
			pages[i], failures[i] = c.workspace.ReadDirect(ctx, ids[i])
		} else {
			pages[i], failures[i] = c.workspace.ReadBatched(ctx, ids[i], c.parent)
		}
	})
	for i, page := range pages {
		if failures[i] != nil && !notion.IsNotFound(failures[i]) {
			return nil, failures[i]
		}
		if page != nil && !page.InTrash && page.Parent.DataSourceID == c.parent.DataSourceID {
			others = append(others, page)
		}
	}
	return others, ctx.Err()
}

// survey lists the table's rows that state does not hold, in a steady order.
func (m *Manager) survey(ctx context.Context, state State, table notion.ID) (others []notion.ID, _ error) {
	pages, err := m.workspace.AllRows(ctx, table)
	for _, page := range pages {
		if _, own := state.Record.Rows[page.ID]; !own && !page.InTrash {
			others = append(others, page.ID)
		}
	}
	slices.Sort(others)
	return others, err
}
