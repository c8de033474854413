package notionmock

import (
	"maps"
	"slices"
	"strings"
	"time"
)

// historyKept is how far back a lag that is raised later can look.
const historyKept = time.Hour

type page struct {
	entry
	// The embedded version is the current one, and the last of history.
	*pageVersion
	history  []*pageVersion
	body     pageBody
	children []node
}

// pageVersion is what a query can show of a page. Only the newest is ever changed, by the call that made it.
type pageVersion struct {
	since    time.Time
	edited   time.Time
	editedBy *user
	parent   node
	// number is the row's unique ID in its data source.
	number                    int
	cells                     map[slot]*cell
	icon, cover               *image
	trashed, archived, locked bool
}

func (p *page) container() node     { return p.parent }
func (p *page) trashedItself() bool { return p.trashed }

var emptyCell = &cell{}

func (v *pageVersion) cell(col *column) *cell {
	if stored := v.cells[col.slot]; stored != nil {
		return stored
	}
	return emptyCell
}

func (v *pageVersion) title() []span { return v.cell(plainPageSchema[0]).text }

// versionSeen is nil for a page that the lagging index does not have yet.
func (c *call) versionSeen(p *page) *pageVersion {
	if c.asOf.IsZero() {
		return p.pageVersion
	}
	for _, version := range slices.Backward(p.history) {
		if !version.since.After(c.asOf) {
			return version
		}
	}
	return nil
}

// revise starts a new version without counting as an edit of the page.
func (c *call) revise(p *page) *pageVersion {
	next := *p.pageVersion
	next.since, next.cells = c.now, maps.Clone(next.cells)
	horizon := c.now.Add(-max(historyKept, c.queryLag))
	for len(p.history) > 1 && p.history[1].since.Before(horizon) {
		p.history = p.history[1:]
	}
	p.pageVersion, p.history = &next, append(p.history, &next)
	return &next
}

func (c *call) edit(p *page) *pageVersion {
	version := c.revise(p)
	version.edited, version.editedBy = c.now, c.actor
	return version
}

// editBodyOf notes that a child came or went, which is an edit of the page that shows it.
func (c *call) editBodyOf(parent node) {
	if p, ok := parent.(*page); ok {
		c.edit(p)
	}
}

func (c *call) enterPage(parent, child node) {
	if p, ok := parent.(*page); ok {
		p.children = append(p.children, child)
		c.edit(p)
	}
}

func (c *call) leavePage(parent, child node) {
	if p, ok := parent.(*page); ok {
		p.children = without(p.children, child)
		c.edit(p)
	}
}

// place puts the page's newest version under a parent.
func (c *call) place(p *page, parent node) {
	p.parent = parent
	c.enterPage(parent, p)
	if source, ok := parent.(*dataSource); ok {
		source.lastNumber++
		p.number = source.lastNumber
		at, known := slices.BinarySearchFunc(source.rows, p.serial, func(row *page, serial int) int { return row.serial - serial })
		if !known {
			source.rows = slices.Insert(source.rows, at, p)
		}
	}
}

// readPageParent takes a database to mean its only data source. A table under a trashed page takes new rows.
func (c *call) readPageParent(in input) node {
	parent := c.findParent(in, "page_id", "data_source_id", "database_id", "workspace")
	if db, ok := parent.(*database); ok {
		sources := c.sourcesOf(db)
		if len(sources) != 1 {
			c.refuse("Database %s has %d data sources. Give a data_source_id as the parent.", db.id, len(sources))
			return nil
		}
		parent = sources[0]
	}
	if source, ok := parent.(*dataSource); !ok || source.trashed || source.database.trashed {
		c.requireLive(parent)
	}
	return parent
}

// checkCreateKeys refuses the keys that mean nothing in this create.
func (c *call) checkCreateKeys(parent node) {
	for _, key := range []string{"markdown_version", "allow_async"} {
		if in := c.body.key(key); in.given && !c.body.key("markdown").given {
			in.reject("not present without markdown")
		}
	}
	position := c.body.key("position")
	if _, isRow := parent.(*dataSource); isRow && position.given {
		position.reject("not present under a data source")
	} else if position.given {
		position.only("type", "after_block").key("type").oneOf("page_start", "page_end", "after_block")
	}
}

func (c *call) createPage() object {
	body := c.body.only("parent", "properties", "icon", "cover", "children", "content",
		"markdown", "markdown_version", "allow_async", "template", "position", "notifications")
	parent := c.readPageParent(body.key("parent"))
	if c.failed() {
		return nil
	}
	c.checkCreateKeys(parent)
	template := c.readCreateTemplate(parent)
	silent := c.readSilence()
	writes, shown := c.readProperties(body.key("properties"), parent), c.readShownColumns(schemaUnder(parent))
	version := &pageVersion{
		since: c.now, edited: c.now, editedBy: c.actor, cells: map[slot]*cell{},
		icon: c.readIcon(body.key("icon"), nil), cover: c.readCover(body.key("cover"), nil),
	}
	p := &page{entry: c.newEntry(), pageVersion: version, history: []*pageVersion{version}}
	content := c.readInitialBody(p)
	async := body.key("allow_async").booleanOr(false)
	if c.failed() {
		return nil
	}
	c.objects[p.id], c.inOrder, c.createdID = p, append(c.inOrder, p), p.id
	c.queueTemplate(template, p, version)
	if !silent {
		c.notify(p, writes)
	}
	c.place(p, parent)
	c.store(p, writes)
	c.startBody(p, content)
	if async {
		return c.queueTask("POST /v1/pages", c.renderPage(p, shown))
	}
	return c.renderPage(p, shown)
}

func (c *call) getPage() object {
	p := c.findPage(c.path.key("page_id"))
	if c.failed() {
		return nil
	}
	return c.renderPage(p, c.readShownColumns(schemaUnder(p.parent)))
}

func (c *call) updatePage() object {
	body := c.body.only("properties", "icon", "cover", "is_locked", "template", "erase_content", "in_trash", "is_archived", "notifications")
	p := c.findPage(c.path.key("page_id"))
	if c.failed() {
		return nil
	}
	c.requireEditable(p)
	template := c.readUpdateTemplate(p.parent)
	silent := c.readSilence()
	writes, shown := c.readProperties(body.key("properties"), p.parent), c.readShownColumns(schemaUnder(p.parent))
	icon, cover := c.readIcon(body.key("icon"), p.icon), c.readCover(body.key("cover"), p.cover)
	locked, archived := body.key("is_locked").booleanOr(p.locked), body.key("is_archived").booleanOr(p.archived)
	trashed, erase := body.key("in_trash").booleanOr(p.trashed), body.key("erase_content").booleanOr(false)
	if c.failed() {
		return nil
	}
	if trashed != p.trashed {
		c.editBodyOf(p.parent)
	}
	c.queueTemplate(template, p, nil)
	if !silent {
		c.notify(p, writes)
	}
	version := c.edit(p)
	version.icon, version.cover, version.locked, version.archived, version.trashed = icon, cover, locked, archived, trashed
	c.store(p, writes)
	if erase {
		p.body = nil
		c.trashAll(liveChildren(p))
	}
	return c.renderPage(p, shown)
}

// readShownColumns applies filter_properties. Some say that Notion leaves an unknown column out silently.
func (c *call) readShownColumns(all schema) schema {
	keys := slices.Concat(c.query["filter_properties"], c.query["filter_properties[]"])
	if len(keys) == 0 {
		return all
	}
	if len(keys) > maxListLength {
		c.refuse("query failed validation: query.filter_properties.length should be ≤ `100`, instead was `%d`.", len(keys))
	}
	wanted := map[*column]bool{}
	for _, key := range keys {
		col := all.find(key)
		if col == nil {
			c.refuse("filter_properties contains an invalid attribute: %s", key)
		}
		wanted[col] = true
	}
	return slices.DeleteFunc(slices.Clone(all), func(col *column) bool { return !wanted[col] })
}

func (c *call) renderPage(p *page, shown schema) object {
	version, limit := c.versionSeen(p), c.pageLimit()
	properties := make(object, len(shown))
	for i, col := range shown {
		properties[i] = field{col.name, append(object{{"id", col.encodedID()}}, c.renderValue(c.valueOf(p, col, limit), limit)...)}
	}
	return object{
		{"object", "page"}, {"id", p.id},
		{"created_time", minuteStamp(p.created)}, {"last_edited_time", minuteStamp(version.edited)},
		{"created_by", p.createdBy.reference()}, {"last_edited_by", version.editedBy.reference()},
		{"cover", c.renderImage(version.cover)}, {"icon", c.renderImage(version.icon)},
		{"parent", renderParent(version.parent)},
		{"in_trash", version.trashed || inTrash(version.parent)}, {"is_archived", version.archived}, {"is_locked", version.locked},
		{"properties", properties}, {"url", pageURL(p.id, version.title())}, {"public_url", nil},
	}
}

func pageURL(id string, title []span) string {
	words := strings.FieldsFunc(literalText(title), func(r rune) bool {
		return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && (r < '0' || r > '9')
	})
	return linkPrefix + strings.Join(append(words, undashed(id)), "-")
}
