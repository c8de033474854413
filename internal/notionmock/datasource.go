package notionmock

import (
	"cmp"
	"time"
)

type dataSource struct {
	entry
	edited   time.Time
	editedBy *user
	database *database
	title    []span
	icon     *image
	trashed  bool
	columns  schema
	// rows holds, oldest first, every page that has ever been here: a lagging query still shows one that left.
	rows       []*page
	lastNumber int

	templates       []*page
	defaultTemplate *page
}

func (source *dataSource) container() node     { return source.database }
func (source *dataSource) trashedItself() bool { return source.trashed }

func (source *dataSource) name() string {
	return cmp.Or(literalText(source.title), literalText(source.database.shownTitle()))
}

func (c *call) addDataSource(edit *schemaEdit) {
	source := edit.source
	c.objects[source.id], c.inOrder = source, append(c.inOrder, source)
	source.database.sources = append(source.database.sources, source)
	edit.commit()
}

func (c *call) readSourceParent(in input) *database {
	db, _ := c.readParent(in, "database_id").(*database)
	return db
}

func (c *call) createDataSource() object {
	body := c.body.only("parent", "properties", "title", "icon")
	source := &dataSource{entry: c.newEntry(), database: c.readSourceParent(body.key("parent")), icon: c.readIcon(body.key("icon"), nil)}
	if title := body.key("title"); title.given {
		source.title = c.readRichText(title)
	}
	if c.failed() {
		return nil
	}
	edit := c.readSchemaEdit(source, body.key("properties"))
	if c.failed() {
		return nil
	}
	c.addDataSource(edit)
	c.createdID = source.id
	return c.renderDataSource(source)
}

func (c *call) getDataSource() object {
	source := c.findDataSource(c.path.key("data_source_id"))
	if c.failed() {
		return nil
	}
	return c.renderDataSource(source)
}

func (c *call) updateDataSource() object {
	body := c.body.only("properties", "title", "icon", "in_trash", "parent")
	source := c.findDataSource(c.path.key("data_source_id"))
	if c.failed() {
		return nil
	}
	c.requireEditable(source)
	title, db := source.title, source.database
	icon, trashed := c.readIcon(body.key("icon"), source.icon), body.key("in_trash").booleanOr(source.trashed)
	if body.key("title").given {
		title = c.readRichText(body.key("title"))
	}
	if body.key("parent").given {
		if db = c.readSourceParent(body.key("parent")); db != nil && isWithin(db, source) {
			c.refuse("A data source cannot be moved into one of its descendants.")
		}
	}
	properties := body.key("properties")
	if !properties.given {
		properties.raw = map[string]any{}
	}
	edit := c.readSchemaEdit(source, properties)
	if c.failed() {
		return nil
	}
	edit.commit()
	if db != source.database {
		source.database.sources, db.sources = without(source.database.sources, source), append(db.sources, source)
	}
	source.database, source.title, source.icon, source.trashed = db, title, icon, trashed
	if len(db.sources) == 1 && body.key("title").given {
		db.title = title
	}
	return c.renderDataSource(source)
}

func (c *call) renderDataSource(source *dataSource) object {
	db := source.database
	return object{
		{"object", "data_source"}, {"id", source.id},
		{"cover", c.renderImage(db.cover)}, {"icon", c.renderImage(cmp.Or(source.icon, db.icon))},
		{"created_time", minuteStamp(source.created)}, {"created_by", source.createdBy.reference()},
		{"last_edited_by", source.editedBy.reference()}, {"last_edited_time", minuteStamp(source.edited)},
		{"title", c.renderRichText(source.title, unlimited)}, {"description", c.renderRichText(db.description, unlimited)},
		{"is_inline", db.inline}, {"properties", source.renderSchema()},
		{"parent", renderParent(db)}, {"database_parent", renderParent(db.parent)},
		{"url", linkPrefix + undashed(db.id)}, {"public_url", nil}, {"in_trash", inTrash(source)},
	}
}
