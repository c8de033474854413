package notionmock

import (
	"math"
	"slices"
	"strings"
)

// maxShortText is the OpenAPI document's limit for e-mail addresses, phone numbers and file names.
// The prose allows 200 for the first two.
const maxShortText = 100

// cell is a stored value. The column's type says which field counts. A stored cell is never changed.
type cell struct {
	text       []span
	number     *float64
	checked    bool
	literal    string
	date       *dateRange
	options    []*option
	people     []*user
	related    []*page
	files      []file
	place      object
	verifiedBy *user
}

// file is a link, or a hosted file if link is "".
type file struct {
	name   string
	link   string
	hosted *hostedFile
}

type cellWrite struct {
	column *column
	cell   *cell
}

var writableKinds = []string{
	"title", "rich_text", "number", "checkbox", "select", "status", "multi_select", "date",
	"url", "email", "phone_number", "people", "relation", "files", "place", "verification",
}

var computedKinds = []string{"formula", "rollup", "unique_id", "created_by", "created_time", "last_edited_by", "last_edited_time"}

// readProperties ignores a value for a computed column, as probed. The documentation calls it an error.
func (c *call) readProperties(in input, parent node) []cellWrite {
	if !in.given {
		return nil
	}
	var writes []cellWrite
	var misfits []string
	for _, key := range in.keys() {
		col := schemaUnder(parent).find(key)
		switch {
		case col == nil:
			misfits = append(misfits, key+" is not a property that exists.")
		case slices.Contains(computedKinds, col.kind), c.fault.ignores(col):
		case slices.ContainsFunc(writes, func(w cellWrite) bool { return w.column == col }):
			c.refuse("Cannot set property with ID: %s", col.id)
		case !slices.Contains(writableKinds, col.kind), col.id == wikiOwnerID && !c.asColleague:
			c.refuse("%s is a read-only %s property and cannot be set.", col.name, col.kind)
		default:
			if kind, content := unwrapValue(in.key(key), col); kind == col.kind {
				writes = append(writes, cellWrite{col, c.readCell(content, col)})
			} else {
				misfits = append(misfits, col.name+" is expected to be "+col.kind+".")
			}
		}
	}
	if misfits != nil {
		c.refuse("%s", strings.Join(misfits, " "))
	}
	return writes
}

// unwrapValue takes a value under its type's key, or bare.
func unwrapValue(in input, col *column) (kind string, content input) {
	if in.hasValue() && !slices.ContainsFunc(writableKinds, func(kind string) bool { return in.key(kind).given }) {
		return col.kind, in
	}
	return in.variant(writableKinds, "id", "has_more")
}

func (c *call) readCell(in input, col *column) *cell {
	switch col.kind {
	case "title", "rich_text":
		return &cell{text: c.readRichText(in)}
	case "checkbox":
		return &cell{checked: in.boolean()}
	case "multi_select":
		return &cell{options: c.readChoices(in.list(), col)}
	case "people":
		return &cell{people: readDistinct(in, func(item input) *user { return c.readPerson(item) })}
	case "relation":
		related := readDistinct(in, func(item input) *page { return c.readRelated(item, col) })
		if col.limitedToOne {
			// Unconfirmed. A loss without a word is harder on a client than a refusal.
			related = related[:min(1, len(related))]
		}
		return &cell{related: related}
	case "files":
		return &cell{files: c.readFiles(in)}
	case "verification":
		return c.readVerification(in)
	}
	if in.isNull() {
		return emptyCell
	}
	switch col.kind {
	case "number":
		number := in.number()
		return &cell{number: &number}
	case "select", "status":
		return &cell{options: c.readChoices([]input{in}, col)}
	case "date":
		return &cell{date: readDate(in)}
	case "url":
		return &cell{literal: c.respell(SpellURL, in.sizedText(1, maxTextLength))}
	case "place":
		return &cell{place: c.readPlace(in)}
	default:
		return &cell{literal: c.respell(col.kind, in.sizedText(1, maxShortText))}
	}
}

func readDistinct[T comparable](in input, read func(input) T) []T {
	var distinct []T
	for _, item := range in.list() {
		if element := read(item); !slices.Contains(distinct, element) {
			distinct = append(distinct, element)
		}
	}
	return distinct
}

// readFiles holds an upload once, however often it is listed.
func (c *call) readFiles(in input) []file {
	var files []file
	for _, item := range in.list() {
		var read file
		kind, content := item.variant([]string{"external", "file", "file_upload"}, "name")
		switch kind {
		case "external":
			read.link = c.readExternalURL(content)
		case "file":
			read.hosted = c.readHosted(content)
		case "file_upload":
			read.hosted = c.attach(content.only("id").key("id").id())
		}
		if name := item.key("name"); name.given || kind != "file_upload" {
			read.name = name.sizedText(1, maxShortText)
		} else if read.hosted != nil {
			read.name = read.hosted.upload.filename
		}
		read.name = c.respell(SpellFileName, read.name)
		if read.hosted == nil || !slices.ContainsFunc(files, func(f file) bool { return f.hosted == read.hosted }) {
			files = append(files, read)
		}
	}
	return files
}

func (c *call) renderFile(f file) object {
	if f.hosted != nil {
		return append(object{{"name", f.name}}, c.renderHosted(f.hosted)...)
	}
	return object{{"name", f.name}, {"type", "external"}, {"external", object{{"url", f.link}}}}
}

func (c *call) readPlace(in input) object {
	in.only("lat", "lon", "name", "address", "aws_place_id", "google_place_id")
	lat, lon := in.key("lat").number(), in.key("lon").number()
	if math.Abs(lat) > 90 || math.Abs(lon) > 180 {
		in.reject("a latitude within ±90 and a longitude within ±180")
	}
	text := func(key string) string { return in.key(key).nullableText(0, maxTextLength) }
	return object{
		{"lat", lat}, {"lon", lon},
		{"name", nullIfEmpty(c.respell(SpellPlaceName, text("name")))}, {"address", nullIfEmpty(c.respell(SpellPlaceAddress, text("address")))},
		{"aws_place_id", nullIfEmpty(text("aws_place_id"))}, {"google_place_id", nullIfEmpty(text("google_place_id"))},
	}
}

// readVerification starts an undated verification now, with no end (unconfirmed).
func (c *call) readVerification(in input) *cell {
	if in.only("state", "date").key("state").oneOf("verified", "unverified") != "verified" {
		in.only("state")
		return emptyCell
	}
	period := &dateRange{start: minuteOf(c.now)}
	if date := in.key("date"); date.given {
		if period = readDate(date); !period.start.hasTime {
			date.key("start").reject("a full ISO 8601 timestamp")
		}
	}
	return &cell{date: period, verifiedBy: c.actor}
}

func (c *call) verificationState(stored *cell) string {
	switch {
	case stored.verifiedBy == nil:
		return "unverified"
	case stored.date.end != nil && stored.date.end.time.Before(c.now):
		return "expired"
	default:
		return "verified"
	}
}

// store puts checked writes into the page's newest version.
func (c *call) store(p *page, writes []cellWrite) {
	for _, w := range writes {
		if w.column.kind == "relation" {
			c.relate(p, w.column, w.cell.related)
			continue
		}
		p.cells[w.column.slot] = w.cell
		for _, chosen := range w.cell.options {
			if w.column.optionWithID(chosen.id) == nil {
				w.column.options = append(w.column.options, chosen)
			}
		}
	}
}
