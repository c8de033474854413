package notionmock

import "slices"

type database struct {
	entry
	parent                  node
	title, description      []span
	icon, cover             *image
	inline, locked, trashed bool
	sources                 []*dataSource
	linkedView              bool
}

func (db *database) container() node     { return db.parent }
func (db *database) trashedItself() bool { return db.trashed }

func (db *database) shownTitle() []span {
	if len(db.title) == 0 {
		return plainSpans("New database")
	}
	return db.title
}

func (c *call) sourcesOf(db *database) []*dataSource {
	return slices.DeleteFunc(slices.Clone(db.sources), func(source *dataSource) bool { return source.trashed || !c.canSee(source) })
}

// readDatabaseParent insists on "type", which a page's parent may leave out.
func (c *call) readDatabaseParent(in input) node {
	in.key("type").oneOf("page_id", "workspace")
	return c.readParent(in, "page_id", "workspace")
}

// readDatabaseSettings returns db with the body's changes.
func (c *call) readDatabaseSettings(db database) database {
	if title := c.body.key("title"); title.given {
		db.title = c.readRichText(title)
	}
	if description := c.body.key("description"); description.given {
		db.description = c.readRichText(description)
	}
	for _, key := range []string{"icon", "cover"} {
		// Unlike a page's, these are not typed as nullable.
		if in := c.body.key(key); in.isNull() && !c.asColleague {
			in.reject("an object")
		}
	}
	db.icon, db.cover = c.readIcon(c.body.key("icon"), db.icon), c.readCover(c.body.key("cover"), db.cover)
	db.inline = c.body.key("is_inline").booleanOr(db.inline)
	if db.inline && db.cover != nil && (c.body.key("cover").given || c.body.key("is_inline").given) {
		c.refuse("An inline database cannot have a cover.")
	}
	db.locked = c.body.key("is_locked").booleanOr(db.locked)
	db.trashed = c.body.key("in_trash").booleanOr(db.trashed)
	return db
}

func (c *call) createDatabase() object {
	body := c.body.only("parent", "title", "description", "is_inline", "icon", "cover", "initial_data_source")
	db := c.readDatabaseSettings(database{entry: c.newEntry(), parent: c.readDatabaseParent(body.key("parent"))})
	source := &dataSource{entry: c.newEntry(), database: &db, title: db.title}
	initial := body.key("initial_data_source")
	if initial.given {
		initial.only("properties")
	}
	properties := initial.key("properties")
	if !properties.given {
		properties.raw = map[string]any{"Name": map[string]any{"title": map[string]any{}}}
	}
	edit := c.readSchemaEdit(source, properties)
	if c.failed() {
		return nil
	}
	c.objects[db.id], c.createdID = &db, db.id
	c.enterPage(db.parent, &db)
	c.addDataSource(edit)
	return c.renderDatabase(&db)
}

func (c *call) getDatabase() object {
	db := c.findDatabase(c.path.key("database_id"))
	if c.failed() {
		return nil
	}
	return c.renderDatabase(db)
}

func (c *call) updateDatabase() object {
	body := c.body.only("parent", "title", "description", "is_inline", "icon", "cover", "in_trash", "is_locked")
	db := c.findDatabase(c.path.key("database_id"))
	if c.failed() {
		return nil
	}
	c.requireEditable(db)
	next := c.readDatabaseSettings(*db)
	if parent := body.key("parent"); parent.given {
		if next.parent = c.readDatabaseParent(parent); isWithin(next.parent, db) {
			c.refuse("A database cannot be moved into one of its descendants.")
		}
	}
	if c.failed() {
		return nil
	}
	if next.parent != db.parent {
		c.leavePage(db.parent, db)
		c.enterPage(next.parent, db)
	} else if next.trashed != db.trashed {
		c.editBodyOf(db.parent)
	}
	*db = next
	// A database and its only data source share a title (unconfirmed).
	if len(db.sources) == 1 {
		db.sources[0].title = db.title
	}
	return c.renderDatabase(db)
}

// renderDatabase repeats the creation time as the edit time: no recorded update moved it.
// Unlike a data source, a database under a trashed page does not read as trashed.
func (c *call) renderDatabase(db *database) object {
	sources := renderEach(c.sourcesOf(db), func(source *dataSource) object {
		return object{{"id", source.id}, {"name", source.name()}}
	})
	return object{
		{"object", "database"}, {"id", db.id},
		{"title", c.renderRichText(db.shownTitle(), unlimited)}, {"description", c.renderRichText(db.description, unlimited)},
		{"parent", renderParent(db.parent)}, {"is_inline", db.inline}, {"in_trash", db.trashed}, {"is_locked", db.locked},
		{"created_time", db.created.Format(offsetLayout)}, {"last_edited_time", db.created.Format(offsetLayout)},
		{"data_sources", sources}, {"icon", c.renderImage(db.icon)}, {"cover", c.renderImage(db.cover)},
		{"url", linkPrefix + undashed(db.id)}, {"public_url", nil},
	}
}
