package notionmock

import "slices"

func (c *call) readRelated(in input, col *column) *page {
	related := c.findPage(in.only("id").key("id"))
	if related != nil && related.parent != col.target {
		c.refuse("Page %s is not in the data source that the relation %s points to.", related.id, col.name)
	}
	return related
}

// relate sets a relation cell of the page's newest version, and keeps the far side of a two-way relation in step.
func (c *call) relate(p *page, col *column, targets []*page) {
	before := p.cell(col).related
	p.cells[col.slot] = &cell{related: targets}
	twin := col.twin()
	if twin == nil {
		return
	}
	for _, dropped := range before {
		if !slices.Contains(targets, dropped) {
			c.setFarSide(dropped, twin, without(dropped.cell(twin).related, p))
		}
	}
	for _, added := range targets {
		if !slices.Contains(before, added) {
			c.linkBack(added, twin, p)
		}
	}
}

// linkBack appends in place, so that linking many rows to one stays cheap. Earlier versions see a shorter slice.
func (c *call) linkBack(far *page, twin *column, p *page) {
	c.setFarSide(far, twin, append(far.cell(twin).related, p))
}

// setFarSide leaves last_edited_time alone (unconfirmed), so that it cannot serve to detect the change.
func (c *call) setFarSide(far *page, twin *column, related []*page) {
	c.revise(far).cells[twin.slot] = &cell{related: related}
}

// shownRelated leaves out pages that are not shared, have moved away or are in the Trash (unconfirmed).
func (c *call) shownRelated(related []*page, col *column, limit int) (shown []*page, more bool) {
	if !c.canSee(col.target) || inTrash(col.target) {
		return nil, false
	}
	for _, p := range related {
		if version := c.versionSeen(p); version == nil || version.trashed || version.parent != col.target || !c.canSee(p) {
			continue
		}
		if len(shown) == limit {
			return shown, true
		}
		shown = append(shown, p)
	}
	return shown, false
}

func (e *schemaEdit) configureRelation(col *column, in input) {
	kind, content := in.variant([]string{"single_property", "dual_property"}, "data_source_id", "database_id")
	target := e.findDataSource(in.key("data_source_id"))
	if kind == "dual_property" {
		content.only("synced_property_name", "synced_property_id")
	} else {
		content.only()
	}
	if e.failed() {
		return
	}
	// A write cannot name the limit. That it clears one is unconfirmed.
	col.limitedToOne = false
	twoWay := kind == "dual_property"
	if col.target != target || !twoWay {
		e.unpair(col)
	}
	if col.target != target {
		col.target, col.slot = target, e.nextSlot()
	}
	if twoWay && col.twinID == "" {
		e.pair(col, content.key("synced_property_name").nullableText(0, maxTextLength))
	}
}

// pair creates the far column.
func (e *schemaEdit) pair(col *column, wantedName string) {
	name := "Related to " + e.source.name() + " (" + col.name + ")"
	if wantedName != "" && (e.asColleague || e.options.NameFarColumns) {
		name = wantedName
	}
	twin := e.newColumn(e.draft(col.target).freeName(name), "relation")
	twin.target, twin.twinID, col.twinID = e.source, col.id, twin.id
	e.drafts[col.target] = append(e.draft(col.target), twin)
	e.paired = append(e.paired, col)
}

// unpair leaves the far column behind as a one-way relation.
func (e *schemaEdit) unpair(col *column) {
	if col.twinID == "" {
		return
	}
	if twin := e.draft(col.target).withID(col.twinID); twin != nil {
		twin.twinID = ""
	}
	col.twinID = ""
}

// fillTwin mirrors the links that a relation held before it became two-way.
func (e *schemaEdit) fillTwin(col *column) {
	for _, row := range e.source.rows {
		for _, far := range row.cell(col).related {
			e.linkBack(far, col.twin(), row)
		}
	}
}

func renderRelationSettings(col *column) object {
	settings := object{{"database_id", col.target.database.id}, {"data_source_id", col.target.id}}
	if col.limitedToOne {
		// A probe saw null otherwise, but recordings have no such key.
		settings = append(settings, field{"limit", 1})
	}
	if twin := col.twin(); twin != nil {
		synced := object{{"synced_property_name", twin.name}, {"synced_property_id", twin.encodedID()}}
		return settings.with(tagged("dual_property", synced)...)
	}
	return settings.with(tagged("single_property", object{})...)
}
