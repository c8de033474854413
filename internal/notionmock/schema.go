package notionmock

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock/formula"
)

// slot keys a column's cells. A retyped column gets a new one, and so does a relation that is pointed elsewhere.
type slot int

const (
	titleSlot   slot = 0
	wikiOwnerID      = "verification_owner"
)

type column struct {
	// id is decoded.
	id, name, description, kind string
	slot                        slot

	numberFormat  string
	prefix        string
	options       []*option
	defaultOption *option
	target        *dataSource
	twinID        string
	rollup        *rollupSettings
	expression    *formula.Expression
	// These two can be set only in the app.
	defaultsToCreator, limitedToOne bool
}

func (col *column) encodedID() string { return url.QueryEscape(col.id) }

// twin is the far column of a two-way relation.
func (col *column) twin() *column {
	if col.twinID == "" {
		return nil
	}
	return col.target.columns.withID(col.twinID)
}

func (w *workspace) nextSlot() slot {
	w.columnSerial++
	return slot(w.columnSerial)
}

// newColumn gives every ID a character that needs percent-encoding, so that no client is right by luck.
func (w *workspace) newColumn(name, kind string) *column {
	const (
		symbols = ":;<=>?@[\\]^`{|}"
		letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_~"
		// Coprime with the number of IDs, so that they are scattered and do not repeat.
		stride = 1_000_003
	)
	col := &column{name: name, kind: kind, slot: w.nextSlot()}
	n := int(int64(col.slot) * stride % int64(len(symbols)*len(letters)*len(letters)*len(letters)))
	for _, alphabet := range []string{letters, symbols, letters, letters} {
		col.id += string(alphabet[n%len(alphabet)])
		n /= len(alphabet)
	}
	return col
}

type schema []*column

var plainPageSchema = schema{{id: "title", name: "title", kind: "title", slot: titleSlot}}

func schemaUnder(parent node) schema {
	if source, ok := parent.(*dataSource); ok {
		return source.columns
	}
	return plainPageSchema
}

func (s schema) named(name string) *column {
	return firstWhere(s, func(col *column) bool { return col.name == name })
}

func (s schema) withID(id string) *column {
	return firstWhere(s, func(col *column) bool { return col.id == id })
}

// withAnyID takes an ID encoded or not.
func (s schema) withAnyID(id string) *column {
	return firstWhere(s, func(col *column) bool { return col.id == id || col.encodedID() == id })
}

// find resolves a key of a request body.
func (s schema) find(nameOrID string) *column {
	if col := s.named(nameOrID); col != nil {
		return col
	}
	return s.withAnyID(nameOrID)
}

func (s schema) freeName(name string) string {
	candidate := name
	for n := 1; s.named(candidate) != nil; n++ {
		candidate = fmt.Sprintf("%s %d", name, n)
	}
	return candidate
}

// sorted is Notion's order: by decoded ID, shorter first.
func (s schema) sorted() schema {
	slices.SortFunc(s, func(a, b *column) int { return cmp.Or(len(a.id)-len(b.id), cmp.Compare(a.id, b.id)) })
	return s
}

func (source *dataSource) addFixedColumn(col *column) {
	if source.columns.named(col.name) != nil {
		panic(fmt.Sprintf("notionmock: data source %s already has a column %q", source.id, col.name))
	}
	source.columns = append(source.columns, col).sorted()
}

func (source *dataSource) renderSchema() object {
	properties := make(object, len(source.columns))
	for i, col := range source.columns {
		properties[i] = field{col.name, object{
			{"id", col.encodedID()}, {"name", col.name}, {"description", nullIfEmpty(col.description)},
			{"type", col.kind}, {col.kind, source.renderSettings(col)},
		}}
	}
	return properties
}

func (source *dataSource) renderSettings(col *column) object {
	switch col.kind {
	case "number":
		return object{{"format", col.numberFormat}}
	case "unique_id":
		return object{{"prefix", nullIfEmpty(col.prefix)}}
	case "select", "multi_select", "status":
		return renderOptionSettings(col)
	case "relation":
		return renderRelationSettings(col)
	case "rollup":
		return col.rollup.render(source.columns)
	case "formula":
		return object{{"expression", col.expression.Format(func(id string) string {
			return "{{notion:block_property:" + url.QueryEscape(id) + ":" + source.id + ":" + workspaceID + "}}"
		})}}
	default:
		return object{}
	}
}
