package notionmock

import "slices"

func (c *call) movePage() object {
	p := c.findPage(c.path.key("page_id"))
	parent := c.readParent(c.body.only("parent").key("parent"), "page_id", "data_source_id")
	if c.failed() {
		return nil
	}
	c.requireLive(p)
	if isWithin(parent, p) {
		c.refuse("A page cannot be moved into itself or one of its descendants.")
	}
	if c.failed() {
		return nil
	}
	if parent != p.parent {
		c.edit(p)
		var carried []cellWrite
		if to, isTable := parent.(*dataSource); isTable {
			carried = c.carryCells(p, to)
		}
		for _, col := range schemaUnder(p.parent) {
			if col.kind == "relation" {
				c.relate(p, col, nil)
			}
		}
		p.cells = map[slot]*cell{titleSlot: p.cells[titleSlot]}
		c.leavePage(p.parent, p)
		c.place(p, parent)
		c.store(p, carried)
	}
	return c.renderPage(p, schemaUnder(parent))
}

// carryCells adds the columns that the table lacks, and returns the row's values for it. That a value
// is lost to a namesake of another type, and that computed columns stay behind, is unconfirmed.
func (c *call) carryCells(p *page, to *dataSource) []cellWrite {
	var writes []cellWrite
	for _, old := range schemaUnder(p.parent) {
		if old.kind == "title" || old.kind == "verification" || !slices.Contains(writableKinds, old.kind) {
			continue
		}
		col := to.columns.named(old.name)
		if col == nil {
			col = c.newColumn(old.name, old.kind)
			col.numberFormat, col.options, col.defaultOption, col.target = old.numberFormat, slices.Clone(old.options), old.defaultOption, old.target
			to.addFixedColumn(col)
			to.edited, to.editedBy = c.now, c.actor
		}
		if col.kind != old.kind || col.target != old.target {
			continue
		}
		carried := *p.cell(old)
		carried.options = old.heldOptions(carried.options)
		for i, held := range carried.options {
			if namesake := optionNamed(col.options, held.name); namesake != nil {
				carried.options[i] = namesake
			}
		}
		writes = append(writes, cellWrite{col, &carried})
	}
	return writes
}
