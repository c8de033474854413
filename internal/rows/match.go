package rows

import (
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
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
	c.pairRetyped()
}

// pairRetyped follows the keys that read differently once this run has given a key column another type, as "007" does as a number.
func (c *change) pairRetyped() {
	key := c.keyIDs()
	if !slices.Equal(key, c.held.Record.Key) || !slices.ContainsFunc(key, func(id notion.ColumnID) bool { return c.schema.Remade[id] }) {
		return
	}
	paired, becomes := c.pairedIDs(), map[string][]string{}
	for _, was := range c.held.keys() {
		if paired[c.held.IDs[was]] {
			continue
		}
		texts := make([]string, len(key))
		for _, cell := range c.held.cells(was) {
			if n := slices.Index(key, cell.column.ID); n >= 0 {
				kind := c.data.Columns[c.data.Key[n]].Kind
				value, _ := recall(kind, cell.input, nil, false) // what the new type cannot hold is emptied
				texts[n] = kind.Text(value)
			}
		}
		becomes[table.JoinKey(texts)] = append(becomes[table.JoinKey(texts)], was)
	}
	for i, r := range c.data.Rows {
		if was := becomes[r.Key]; c.pairs[i].id == "" && len(was) == 1 {
			c.pairs[i] = pair{c.held.IDs[was[0]], was[0]}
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
