package property

import (
	"errors"
	"strings"
	"unicode"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

var errSeveralIDs = errors.New("it holds several IDs or links, and only one would count. Give each a string of its own")

// ParseOneID refuses a list of links in one string, which is itself a link that ends in an ID.
func ParseOneID(text string) (notion.ID, error) {
	var ids []notion.ID
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",;|，、", r) }) {
		if id, err := notion.ParseID(part); err == nil {
			ids = append(ids, id)
		}
	}
	if len(ids) > 1 {
		return "", errSeveralIDs
	}
	return notion.ParseID(text)
}
