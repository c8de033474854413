package property

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// RelationKind is a relation column. Notion flags one that it has cut off.
var RelationKind = register(Kind{
	Name: "relation", ColumnTypes: []string{"relation"}, Shape: Set,
	decode: decodeEach(func(target struct {
		ID notion.ID `json:"id"`
	}) Element {
		return related{spelling: string(target.ID), id: target.ID}
	}),
	encode:   encodeEach(func(r related) any { return object{"id": r.id} }),
	overflow: "Make the relation two-way and write it from the other side, where each row names this one",
	text:     textForm{read: readRelated, split: splitRelated, quoteAll: anyLinked},
})

// NewRelation reads page IDs and links, skipping blanks. Each element's key is the page's ID.
func NewRelation(spellings ...string) (value Value) {
	for _, spelling := range spellings {
		if strings.TrimSpace(spelling) != "" {
			id, _ := notion.ParseID(spelling) // check reports an empty ID
			value = append(value, related{spelling: spelling, id: id})
		}
	}
	return value
}

type related struct {
	spelling string
	id       notion.ID
	// title is set by the text form. With no ID, it is all that is known of the page.
	title string
}

func (r related) Key() string {
	if r.id == "" && r.title != "" {
		return "title " + normalize(r.title)
	}
	return string(r.id)
}

func (r related) String() string { return r.spelling }

func (r related) label() string { return cmp.Or(string(r.id), strconv.Quote(r.title)) }

func (r related) readable() string {
	if r.id == "" || r.title == "" {
		return r.title + string(r.id)
	}
	return fmt.Sprintf("%s (%s)", r.title, r.id)
}

func (r related) resolve(notion.Column, Resolver) (Element, error) {
	if r.id == "" {
		return nil, fmt.Errorf("the related row %q does not exist yet. Apply again once it does", r.title)
	}
	return r, nil
}

func (r related) check() error {
	if r.title != "" {
		return nil
	}
	if _, err := ParseOneID(r.spelling); err != nil {
		return fmt.Errorf("a related page must be given by its ID, such as notion_page.other.id, and one is not: %w", err)
	}
	return nil
}
