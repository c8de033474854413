package notionmock

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

const (
	maxColumns           = 500
	maxDescriptionLength = 280
)

var (
	columnKinds = []string{
		"title", "rich_text", "number", "checkbox", "select", "status", "multi_select", "date", "url", "email",
		"phone_number", "people", "relation", "files", "place", "formula", "rollup", "unique_id",
		"created_by", "created_time", "last_edited_by", "last_edited_time", "button",
	}
	// The OpenAPI document does not list the formats, so only their form is checked.
	numberFormatPattern = regexp.MustCompile(`^[a-z]+(_[a-z]+)*$`)
	prefixPattern       = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9-]{1,9}$`)
)

// schemaEdit changes copies of the schemas that a request touches, until commit.
type schemaEdit struct {
	*call
	source      *dataSource
	drafts      map[*dataSource]schema
	paired      []*column
	conversions []conversion
}

type columnChange struct {
	column   *column
	settings input
	// before is zero for a new column.
	before column
}

// restatesLink reports a relation or a rollup that was sent with the settings it had.
func (change columnChange) restatesLink() bool {
	before, now := &change.before, change.column
	switch {
	case before.kind != now.kind:
		return false
	case now.kind == "rollup":
		return *before.rollup == *now.rollup
	default:
		return now.kind == "relation" && before.target == now.target && before.twinID == now.twinID
	}
}

func (e *schemaEdit) draft(source *dataSource) schema {
	if _, copied := e.drafts[source]; !copied {
		columns := make(schema, len(source.columns))
		for i, col := range source.columns {
			duplicate := *col
			columns[i] = &duplicate
		}
		e.drafts[source] = columns
	}
	return e.drafts[source]
}

// readSchemaEdit lets a rollup or formula refer to columns of the same request, as recorded.
func (c *call) readSchemaEdit(source *dataSource, in input) *schemaEdit {
	e := &schemaEdit{call: c, source: source, drafts: map[*dataSource]schema{}}
	// Keys mean the columns as they were, whatever the same request renames.
	keys, existing := in.keys(), map[string]*column{}
	for _, key := range keys {
		existing[key] = e.draft(source).find(key)
	}
	var changes []columnChange
	for _, key := range keys {
		if in.key(key).isNull() {
			e.remove(key, existing[key])
		} else if change := e.declare(key, existing[key], in.key(key)); change.column != nil {
			changes = append(changes, change)
		}
	}
	slices.SortStableFunc(changes, func(a, b columnChange) int { return dependencyRank(a.column) - dependencyRank(b.column) })
	for _, change := range changes {
		if !c.failed() {
			e.configure(change.column, change.settings)
		}
		if !c.failed() && change.restatesLink() {
			// Notion ignores a new name beside such settings.
			change.column.name = change.before.name
		}
	}
	e.checkWhole()
	return e
}

func dependencyRank(col *column) int {
	return slices.Index([]string{"rollup", "formula"}, col.kind)
}

func (e *schemaEdit) remove(key string, col *column) {
	switch {
	case col == nil:
		// Unconfirmed.
		e.refuse("Could not find property with name or id: %s", key)
	case col.kind == "title":
		e.refuse("Cannot delete the title property.")
	default:
		e.unpair(col)
		e.drafts[e.source] = without(e.draft(e.source), col)
	}
}

// declare settles a column's name, type and description, and returns the settings still to apply.
func (e *schemaEdit) declare(key string, col *column, in input) columnChange {
	name := key
	if col != nil {
		name = col.name
	}
	if in.key("name").given {
		name = in.key("name").sizedText(1, maxTextLength)
	}
	if col != nil && slices.Equal(in.keys(), []string{"name"}) {
		col.name = name
		return columnChange{}
	}
	kind, settings := in.variant(columnKinds, "id", "name", "description")
	if e.failed() || kind == "button" {
		// Notion ignores button settings without a word.
		return columnChange{}
	}
	var before column
	if col != nil {
		before = *col
	}
	switch {
	case col == nil:
		col = e.newColumn(name, kind)
		if kind == "title" {
			col.id, col.slot = "title", titleSlot
		}
		e.drafts[e.source] = append(e.draft(e.source), col)
	case col.kind != kind:
		e.retype(col, kind)
		e.conversions = append(e.conversions, conversion{from: &before, to: col, closed: settings.key("options").given})
	}
	// That settings sent without a description wipe it is documented for selects, and unconfirmed for other types.
	col.name, col.description = name, in.key("description").nullableText(1, maxDescriptionLength)
	return columnChange{col, settings, before}
}

func (e *schemaEdit) retype(col *column, kind string) {
	for _, fixed := range []string{"title", "place", "verification", "unique_id"} {
		if col.kind == fixed || kind == fixed {
			e.refuse("Cannot change the type of %s from %s to %s.", col.name, col.kind, kind)
		}
	}
	e.unpair(col)
	*col = column{id: col.id, name: col.name, kind: kind, slot: e.nextSlot()}
}

func (e *schemaEdit) configure(col *column, in input) {
	switch col.kind {
	case "number":
		if format := in.only("format").key("format"); format.given {
			if col.numberFormat = format.text(); !numberFormatPattern.MatchString(col.numberFormat) {
				format.reject("a number format")
			}
		}
		col.numberFormat = cmp.Or(col.numberFormat, "number")
	case "unique_id":
		if prefix := in.only("prefix").key("prefix"); prefix.hasValue() && prefix.text() != "" {
			if col.prefix = strings.ToUpper(prefix.text()); !prefixPattern.MatchString(prefix.text()) {
				prefix.reject("2 to 10 characters: a letter, then letters, digits or hyphens")
			}
		}
	case "select", "multi_select", "status":
		e.configureOptions(col, in)
	case "relation":
		e.configureRelation(col, in)
	case "rollup":
		e.configureRollup(col, in)
	case "formula":
		e.configureFormula(col, in)
	default:
		in.only()
	}
}

func (e *schemaEdit) checkWhole() {
	names, kinds := map[string]bool{}, map[string]int{}
	for _, col := range e.draft(e.source) {
		if col.name == "" {
			e.refuse("A property name cannot be empty.")
		}
		if names[col.name] {
			e.refuse("A property named %q already exists.", col.name)
		}
		names[col.name] = true
		kinds[col.kind]++
	}
	switch {
	case kinds["title"] != 1:
		e.refuse("A data source must have exactly one title property, not %d.", kinds["title"])
	case kinds["unique_id"] > 1:
		e.refuse("A data source can have only one unique_id property.")
	case len(names) > maxColumns:
		e.refuse("A data source can have at most %d properties.", maxColumns)
	}
}

func (e *schemaEdit) commit() {
	for _, change := range e.conversions {
		e.convert(change)
	}
	for source, columns := range e.drafts {
		source.columns = columns.sorted()
		source.edited, source.editedBy = e.now, e.actor
	}
	for _, col := range e.paired {
		e.fillTwin(col)
	}
}
