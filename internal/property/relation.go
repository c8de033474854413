package property

import (
	"fmt"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// RelationKind is a relation column. Notion flags one that it has cut off.
var RelationKind = register(Kind{
	Name: "relation", ColumnTypes: []string{"relation"}, Shape: Set,
	decode: decodeEach(func(target struct {
		ID notion.ID `json:"id"`
	}) Element {
		return related{string(target.ID), target.ID}
	}),
	encode:   encodeEach(func(r related) any { return object{"id": r.id} }),
	overflow: "Make the relation two-way and write it from the other side, where each row names this one",
})

// NewRelation reads page IDs and links, skipping blanks. Each element's key is the page's ID.
func NewRelation(spellings ...string) (value Value) {
	for _, spelling := range spellings {
		if strings.TrimSpace(spelling) != "" {
			id, _ := notion.ParseID(spelling) // check reports an empty ID
			value = append(value, related{spelling, id})
		}
	}
	return value
}

type related struct {
	spelling string
	id       notion.ID
}

func (r related) Key() string    { return string(r.id) }
func (r related) String() string { return r.spelling }
func (r related) label() string  { return string(r.id) }

func (r related) readable() string { return string(r.id) }

func (r related) check() error {
	if _, err := parseOneID(r.spelling); err != nil {
		return fmt.Errorf("a related page must be given by its ID, such as notion_page.other.id, and one is not: %w", err)
	}
	return nil
}
