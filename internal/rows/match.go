package rows

import (
	"context"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// pair says which page a row of the data is.
type pair struct {
	// id is "" for a row to make.
	id notion.ID
	// was is the row's key in state, or "" for a row that is made or taken over.
	was string
}

// pairByKey pairs the rows that state holds under their key, or under the one that renamed_from gives.
func (c *change) pairByKey() {
	inData := make(map[string]bool, len(c.data.Rows))
	for _, r := range c.data.Rows {
		inData[r.Key] = true
	}
	// A rename that has had its effect must not take the row that has since been given the old key.
	renames, renamed := map[string]string{}, map[string]bool{}
	for key, old := range c.config.RenamedFrom {
		if inData[key] && c.held.IDs[old] != "" && (!inData[old] || c.held.RenamedFrom[key] != old) {
			renames[key], renamed[old] = old, true
		}
	}
	for blocked := true; blocked; {
		blocked = false
		for key, old := range renames {
			if c.held.IDs[key] != "" && !renamed[key] {
				delete(renames, key)
				renamed[old], blocked = false, true
			}
		}
	}
	var telling []notion.ColumnID
	if was, is := c.held.Record.Key, c.keyIDs(); was != nil && is != nil && !slices.Equal(was, is) {
		telling = slices.Concat(was, is)
	}
	c.pairs = make([]pair, len(c.data.Rows))
	for i, r := range c.data.Rows {
		if old, ok := renames[r.Key]; ok {
			c.pairs[i] = pair{c.held.IDs[old], old}
		} else if id := c.held.IDs[r.Key]; id != "" && !renamed[r.Key] && c.agreesIn(i, telling) {
			c.pairs[i] = pair{id, r.Key}
		}
	}
}

func (c *change) keyIDs() (ids []notion.ColumnID) {
	if c.config.Source != "" {
		for _, at := range c.data.Key {
			ids = append(ids, c.data.Columns[at].ID)
		}
	}
	return ids
}

// agreesIn compares a row with the one that state holds under its key. Once key names other columns, they may share it by chance.
func (c *change) agreesIn(i int, columns []notion.ColumnID) bool {
	r := c.data.Rows[i]
	return columns == nil || !slices.ContainsFunc(c.held.cells(r.Key), func(cell heldCell) bool {
		at := slices.IndexFunc(c.data.Columns, func(column table.Column) bool { return column.ID == cell.column.ID })
		kind := cell.column.Kind
		return at >= 0 && slices.Contains(columns, cell.column.ID) && kind == c.data.Columns[at].Kind && kind.Key(cell.value) != kind.Key(r.Cells[at].Value)
	})
}

// pairByID pairs the rows as the plan did.
func (c *change) pairByID(ids map[string]notion.ID) {
	keys := c.keysByID()
	c.pairs = make([]pair, len(c.data.Rows))
	for i, r := range c.data.Rows {
		c.pairs[i] = pair{ids[r.Key], keys[ids[r.Key]]}
	}
	c.findLeaving()
}

func (c *change) keysByID() map[notion.ID]string {
	keys := make(map[notion.ID]string, len(c.held.IDs))
	for key, id := range c.held.IDs {
		keys[id] = key
	}
	return keys
}

func (c *change) pairedIDs() map[notion.ID]bool {
	paired := make(map[notion.ID]bool, len(c.pairs))
	for _, p := range c.pairs {
		paired[p.id] = true
	}
	return paired
}

func (c *change) findLeaving() {
	paired := c.pairedIDs()
	c.leaving = slices.DeleteFunc(c.held.keys(), func(key string) bool { return paired[c.held.IDs[key]] })
}

// rowsPerQuery is how many rows one request of a scan gives.
const rowsPerQuery = 100

// match looks in the table for each new key. A match that state holds under a key that has left stays that row, as when key changes.
func (c *change) match(ctx context.Context) {
	defer c.findLeaving()
	var unpaired []int
	for i, p := range c.pairs {
		if p.id == "" {
			unpaired = append(unpaired, i)
		}
	}
	if len(unpaired) > max(workers, len(c.held.IDs)/rowsPerQuery) {
		_, _ = c.workspace.AllRows(ctx, c.parent.DataSourceID) // after a failure each search asks for itself
	}
	paired, keys := c.pairedIDs(), c.keysByID()
	isPaired := func(page *workspace.Page) bool { return paired[page.ID] }
	searches := make([]search, len(unpaired))
	each(ctx, len(unpaired), func(n int) {
		want := c.wanted(unpaired[n], nil)
		want.AdoptBy = c.key
		matches, near, err := c.row.Find(ctx, want, c.schema)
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

// pairStragglers finds the rows to make that a killed run has made already, but that lagging queries did not show.
func (c *change) pairStragglers(ctx context.Context) error {
	var taken []notion.ID
	var unpaired []int
	for i, p := range c.pairs {
		if p.id == "" {
			unpaired = append(unpaired, i)
		} else if p.was == "" {
			taken = append(taken, p.id)
		}
	}
	if unpaired == nil {
		return nil
	}
	find, err := c.row.Stragglers(ctx, c.schema, taken)
	if find == nil {
		return err
	}
	paired, keys := c.pairedIDs(), c.keysByID()
	for _, i := range unpaired {
		want := c.wanted(i, nil)
		want.AdoptBy = c.key
		matches, err := find(want)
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

// versions returns a row as state holds it and as the data wants it.
func (c *change) versions(i int) (prior, want row.Row, record row.Record) {
	was := c.pairs[i].was
	if was == "" {
		return prior, c.wanted(i, nil), record
	}
	before := c.held.cells(was)
	want = c.wanted(i, before)
	// What is left out here comes under management anew if the data names it, and the receipt shows what it holds.
	prior, record = c.held.row(was, slices.DeleteFunc(before, func(cell heldCell) bool {
		return cell.unreadable || cell.initial || c.isInitial(cell.column.ID) || c.isSetAside(cell.header)
	}))
	return prior, want, record
}

// isSetAside reports a header in state whose column has been renamed, and is not in the data under its new name.
// Its absence is no order to empty it: the header may be there still, and stand for a new column.
func (c *change) isSetAside(header string) bool {
	return slices.Contains(c.held.renamed, header) &&
		!slices.ContainsFunc(c.data.Columns, func(column table.Column) bool { return column.ID == c.held.columns[header].ID })
}

func (c *change) isInitial(id notion.ColumnID) bool {
	for at, initial := range c.initial {
		if initial && c.data.Columns[at].ID == id {
			return true
		}
	}
	return false
}

// wanted leaves out the first values that are empty or have been given. A related row that has no ID yet is an unknown part of its cell.
func (c *change) wanted(i int, before []heldCell) row.Row {
	want := row.Row{
		ID: c.pairs[i].id, Listed: true, Parent: string(c.parent.DataSourceID), Template: c.config.Template,
		Additive: c.additive, KeepRemoved: c.config.KeepRemoved, Cells: make([]workspace.Cell, 0, len(c.data.Columns)),
	}
	for at, given := range c.data.Rows[i].Cells {
		column := c.data.Columns[at]
		cell := newCell(column, given.Value)
		if cell.Unknown = given.Unknown; column.Kind == property.RelationKind && slices.ContainsFunc(cell.Value, isPending) {
			cell.Value, cell.Unknown = slices.DeleteFunc(slices.Clone(cell.Value), isPending), true
		}
		if c.initial[at] {
			isKey := want.ID == "" && slices.Contains(c.data.Key, at)
			if _, done := givenAlready(before, column); done || (len(cell.Value) == 0 && !cell.Unknown && !isKey) {
				continue
			}
			want.Initial = append(want.Initial, cell.Key)
		}
		if given.Managed {
			want.Cells = append(want.Cells, cell)
		}
	}
	return want
}

func isPending(element property.Element) bool {
	_, pending := property.PendingTitle(element)
	return pending
}
