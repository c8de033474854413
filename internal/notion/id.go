package notion

import (
	"cmp"
	"errors"
	"net/url"
	"regexp"
	"strings"
)

// ID is an object's UUID, dashed and in lower case.
type ID string

const uuidPattern = `([0-9a-f]{8})-?([0-9a-f]{4})-?([0-9a-f]{4})-?([0-9a-f]{4})-?([0-9a-f]{12})`

var (
	bareID = regexp.MustCompile(`^` + uuidPattern + `$`)
	slugID = regexp.MustCompile(`(?:^|[/-])` + uuidPattern + `/?$`)

	errNotAnID = errors.New("it is not a Notion ID (32 hex digits, with or without dashes) or a link that ends in one. " +
		"In Notion, choose Share, then Copy link")
	errSeveralIDs = errors.New("it holds more than one link or ID. Give each in a string of its own")

	// linkBreak finds where one link may end and the next begin. A link after "=" is part of a query.
	linkBreak = regexp.MustCompile(`[\s,;|]+|([0-9a-z])(https?://)`)
)

// ParseID reads an ID in any spelling, or a link that Notion shows. A link to
// a page peeked from a table (?p=) gives that page; a view (?v=) gives its database.
func ParseID(text string) (ID, error) {
	text = strings.ToLower(strings.TrimSpace(text))
	if strings.HasPrefix(text, "view://") {
		return "", errors.New("it stands for a view. Open the database that the view shows, and choose Share, then Copy link")
	}
	found := 0
	for _, piece := range strings.Fields(linkBreak.ReplaceAllString(text, "$1 $2")) {
		if _, err := parseOneID(piece); err == nil {
			found++
		}
	}
	if found > 1 {
		return "", errSeveralIDs
	}
	return parseOneID(text)
}

func parseOneID(text string) (ID, error) {
	parts := bareID.FindStringSubmatch(text)
	if link, err := url.Parse(text); parts == nil && err == nil {
		// A damaged ?p= must not fall back to the table behind the page.
		parts = slugID.FindStringSubmatch(cmp.Or(link.Query().Get("p"), link.Host+link.Path))
	}
	if parts == nil {
		return "", errNotAnID
	}
	return ID(strings.Join(parts[1:], "-")), nil
}

// URL returns a link that opens the object and, unlike its own, holds no title.
func (id ID) URL() string {
	return "https://www.notion.so/" + strings.ReplaceAll(string(id), "-", "")
}

func (id ID) escaped() string { return url.PathEscape(string(id)) }

// ColumnID is a property's ID, percent-encoded as Notion gives it.
type ColumnID string

// TitleID is the title column's ID in every table.
const TitleID ColumnID = "title"

// Is reports whether the text is this ID, encoded or not. Notion uses both spellings.
func (id ColumnID) Is(text string) bool {
	return id != "" && (string(id) == text || id.Decoded() == text || id.Decoded() == ColumnID(text).Decoded())
}

// Decoded returns the ID without percent-encoding.
func (id ColumnID) Decoded() string {
	if decoded, err := url.PathUnescape(string(id)); err == nil {
		return decoded
	}
	return string(id)
}

func (id ColumnID) escaped() string {
	return strings.ReplaceAll(url.QueryEscape(id.Decoded()), "+", "%20")
}
