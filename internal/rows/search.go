package rows

import (
	"context"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// rowsPerQuery is how many rows one request of a scan gives.
const rowsPerQuery = 100

// unpaired lists the rows of the data that have no page yet.
func (c *change) unpaired() (rows []int) {
	for i, p := range c.pairs {
		if p.id == "" {
			rows = append(rows, i)
		}
	}
	return rows
}

// sought returns a row of the data as it is looked for, by its key.
func (c *change) sought(i int) row.Row {
	want := c.wanted(i, nil)
	want.AdoptBy = c.key
	return want
}

// match looks in the table for each new key. A match that state holds under a key that has left stays that row, as when key changes.
func (c *change) match(ctx context.Context) {
	defer c.findLeaving()
	unpaired := c.unpaired()
	if len(unpaired) > max(workers, len(c.held.IDs)/rowsPerQuery) {
		_, _ = c.workspace.AllRows(ctx, c.parent.DataSourceID) // after a failure each search asks for itself
	}
	paired, keys := c.pairedIDs(), c.keysByID()
	isPaired := func(page *workspace.Page) bool { return paired[page.ID] }
	searches := make([]search, len(unpaired))
	each(ctx, len(unpaired), func(n int) {
		want := c.sought(unpaired[n])
		matches, near, err := c.row.Find(ctx, want, c.schema)
		if former, renamed := c.formerly(unpaired[n], want); renamed && err == nil && len(matches) == 0 {
			matches, err = c.row.Twins(ctx, former, c.schema)
		}
		searches[n] = search{slices.DeleteFunc(matches, isPaired), slices.DeleteFunc(near, isPaired), err}
	})
	c.confirm(ctx, searches)
	for n, found := range searches {
		i := unpaired[n]
		var problems problem.List
		switch matches := found.matches; {
		case problems.FailOn(found.err, atResource, "Cannot look for the row"):
		case len(matches) > 1:
			problems.Fail(atResource, fmt.Sprintf("%d rows of the table match its key", len(matches)),
				"Delete the duplicates, or add a column that tells them apart to key:\n"+row.ListRows(matches))
		case len(matches) == 1:
			if c.pairs[i] = (pair{matches[0].ID, keys[matches[0].ID]}); c.pairs[i].was == "" {
				problems.FailOn(c.claims.Gather(matches[0].ID), atResource, "Two resources want one row")
			}
		case len(found.near) > 0:
			problems.Warn(atResource, "It is made beside a row that nearly matches",
				"Their keys differ only by case, spacing or invisible characters. To keep one row, spell them the same, or set renamed_from:\n"+row.ListRows(found.near))
		}
		c.found.add(c.place(i), problems)
	}
}

// formerly returns a row with the key that renamed_from gives it, to look for in a table whose rows state may not hold.
func (c *change) formerly(i int, want row.Row) (_ row.Row, renamed bool) {
	r := c.data.Rows[i]
	old := c.config.RenamedFrom[r.Key]
	// The keys of the rows attribute need not be what the key's cells hold.
	if old == "" || c.data.KeyOfCells(r) != r.Key || slices.ContainsFunc(c.data.Rows, func(other table.Row) bool { return other.Key == old }) {
		return want, false
	}
	parts := table.SplitKey(old, len(c.data.Key))
	want.Cells = make([]workspace.Cell, len(parts))
	for n, part := range parts {
		column := c.data.Columns[c.data.Key[n]]
		value, ok := recall(column.Kind, table.Text(part), nil, false)
		if want.Cells[n] = newCell(column, value); !ok {
			return want, false
		}
	}
	want.Additive = nil
	return want, len(parts) == len(c.data.Key)
}

// pairStragglers finds the rows to make that a killed run has made already, but that lagging queries did not show.
func (c *change) pairStragglers(ctx context.Context) error {
	unpaired := c.unpaired()
	if unpaired == nil {
		return nil
	}
	var taken []notion.ID
	for _, p := range c.pairs {
		if p.id != "" && p.was == "" {
			taken = append(taken, p.id)
		}
	}
	find, err := c.row.Stragglers(ctx, c.schema, taken)
	if find == nil {
		return err
	}
	paired, keys := c.pairedIDs(), c.keysByID()
	for _, i := range unpaired {
		matches, err := find(c.sought(i))
		if err != nil {
			return err
		}
		for _, page := range matches {
			if c.pairs[i].id == "" && !paired[page.ID] && keys[page.ID] == "" && c.claims.Gather(page.ID) == nil {
				c.pairs[i].id = page.ID
			}
		}
	}
	return nil
}

// warnOfTwins looks for other rows with the key that a row is to get, or to get back. Each search may cost a request, so it makes few.
func (c *change) warnOfTwins(ctx context.Context, plans []row.Plan) {
	var arriving []row.Row
	var places []place
	for i := 0; i < len(plans) && len(arriving) < mostNamed; i++ {
		known := c.held.Record.Rows[c.pairs[i].id]
		displaced := known.InTrash || known.Away != nil
		if c.pairs[i].was == "" || (!displaced && plans[i].Requests == 0) {
			continue
		}
		if prior, want, _ := c.versions(i); displaced || row.Differs(c.keyCells(prior), c.keyCells(want)) {
			want.AdoptBy = c.key
			arriving, places = append(arriving, want), append(places, c.place(i))
		}
	}
	if arriving == nil {
		return
	}
	paired := c.pairedIDs()
	each(ctx, len(arriving), func(n int) {
		twins, _ := c.row.Twins(ctx, arriving[n], c.schema) // the row is known by its ID, so a failed search stops nothing
		if twins = slices.DeleteFunc(twins, func(page *workspace.Page) bool { return paired[page.ID] }); len(twins) > 0 {
			var problems problem.List
			problems.Warn(atResource, "Another row has the same key", "The table will have both. To have one, delete the other in Notion, or change its key:\n"+row.ListRows(twins))
			problems[0].Cause = places[n].key
			c.found.add(places[n], problems)
		}
	})
}

func (c *change) keyCells(r row.Row) row.Row {
	return row.Row{Cells: slices.DeleteFunc(slices.Clone(r.Cells), func(cell workspace.Cell) bool {
		column, _ := c.schema.ColumnOf(cell)
		return !slices.Contains(c.key, column.Name)
	})}
}

// search is what the table holds for one new key.
type search struct {
	matches, near []*workspace.Page
	err           error
}

// confirm drops the matches that a lagging query shows but that have been trashed, as after a destroy. It reads a few at a time, for as long as it finds one.
func (c *change) confirm(ctx context.Context, searches []search) {
	var unsure []*search
	for n, found := range searches {
		if len(found.matches) == 1 && !found.matches[0].Direct() {
			unsure = append(unsure, &searches[n])
		}
	}
	for len(unsure) > 0 {
		batch := unsure[:min(len(unsure), workers)]
		each(ctx, len(batch), func(n int) {
			page, err := c.workspace.ReadDirect(ctx, batch[n].matches[0].ID)
			if notion.IsNotFound(err) || (err == nil && page.InTrash) {
				batch[n].matches, err = nil, nil
			}
			batch[n].err = err
		})
		if !slices.ContainsFunc(batch, func(found *search) bool { return found.matches == nil }) {
			return
		}
		unsure = unsure[len(batch):]
	}
}

// noteMaker marks a row that is found by its key as Terraform's own, if this connection made it.
func (c *change) noteMaker(ctx context.Context, want *row.Row) (problems problem.List) {
	var err error
	if want.ID != "" {
		want.Reclaimed, err = c.row.MadeHere(ctx, want.ID)
	}
	problems.FailOn(err, atResource, "Cannot tell who made the row")
	return problems
}
