package property

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// exportedLink is what Notion's export puts after a title: a path or a link in brackets, whose last hex is the page's ID.
// It has no spaces, but may hold commas and brackets as the title does.
const exportedLink = `(?:^| )\((\S*?([[:xdigit:]]{32})(?:\.md|\.csv|\.html|[?#][^\s)]*)?)\)`

var (
	linkThenComma = regexp.MustCompile(`(` + exportedLink + `)\s*(?:[,\n]|$)`)
	titleAndLink  = regexp.MustCompile(`(?s)^(.*)` + exportedLink + `$`)
	// mayHoldID spares most titles the work of being parsed as links.
	mayHoldID = regexp.MustCompile(`[[:xdigit:]]{12}`)
)

func splitRelated(_ *Reader, text string) ([]string, error) {
	linked := strings.Contains(text, ")")
	return splitItems(text, func(rest string) int {
		if linked {
			if at := linkThenComma.FindStringSubmatchIndex(rest); at != nil {
				return at[3]
			}
		}
		linked = false
		return 0
	})
}

// anyLinked reports a list in which a title could be taken for the start of a later one.
func anyLinked(items []string) bool {
	return slices.ContainsFunc(items, func(item string) bool { return strings.Contains(item, ")") && linkThenComma.MatchString(item) })
}

func readRelated(_ *Reader, text string) (Value, error) { return Value{relatedFromText(text)}, nil }

func relatedFromText(text string) related {
	r := related{spelling: text, title: text}
	if !mayHoldID.MatchString(text) {
		return r
	}
	if parts := titleAndLink.FindStringSubmatch(text); parts != nil {
		id, err := notion.ParseID(parts[2])
		if err != nil {
			id, _ = notion.ParseID(parts[3]) // it is 32 hex digits
		}
		// With no title, the ID is the spelling that Check looks at.
		if r.id, r.title = id, parts[1]; r.title == "" {
			r.spelling = string(id)
		}
	} else if id, err := ParseOneID(text); err == nil && !strings.ContainsAny(strings.TrimSpace(text), " \t") {
		r.id, r.title = id, ""
	}
	return r
}

// PendingTitle returns the title of a related row that has no ID yet.
func PendingTitle(element Element) (title string, pending bool) {
	r, ok := element.(related)
	return r.title, ok && r.id == ""
}

func rowsTitled(directory Directory, title string) []Entry {
	return entriesWhere(directory, title, func(row Entry) bool { return SameName(row.Name, title) })
}

func (r related) identify(directory Directory) (Value, error) {
	if row, ok := directory.ByID(r.id); ok && r.id != "" {
		return r.withTitlesBefore(row, directory)
	}
	// An ID that the table lacks may be another workspace's, or be itself a title.
	title := cmp.Or(r.title, r.spelling)
	switch rows := rowsTitled(directory, title); {
	case len(rows) == 1:
		return Value{related{spelling: rows[0].Name, id: rows[0].ID, title: rows[0].Name}}, nil
	case len(rows) > 1:
		return nil, fmt.Errorf("%d rows of the related table have that title. Give the row's link or ID", len(rows))
	case r.title == "":
		return Value{r}, nil
	case len(directory.Near(title)) > 0:
		return nil, unknownName{errors.New("no row of the related table has that title, though one differs only in letter case or spacing. Spell it the same, in quotes if it starts or ends in a space")}
	}
	return nil, unknownName{errors.New("no row of the related table has that title or link. Check its spelling, and put quotes round a title that holds a comma")}
}

// withTitlesBefore tells "Alpha, Beta (link)" as two pages from the same as one. Else the ID wins over the title.
func (r related) withTitlesBefore(row Entry, directory Directory) (Value, error) {
	if !strings.ContainsAny(r.title, itemEnds) || SameName(r.title, row.Name) {
		return Value{r}, nil
	}
	items, err := splitItems(r.title, nil)
	if err != nil || len(items) < 2 {
		return Value{r}, nil //nolint:nilerr // what is no list is one title
	}
	var before Value
	for i, item := range items {
		if i > 0 && SameName(strings.Join(items[i:], ", "), row.Name) {
			return append(before, r), nil
		}
		found, err := relatedFromText(item).identify(directory)
		switch {
		case err != nil && i > 0:
			return nil, errSeveralPages
		case err != nil && (!errors.As(err, new(unknownName)) || strings.HasSuffix(r.title, row.Name) && row.Name != ""):
			return nil, err
		case err != nil:
			return Value{r}, nil //nolint:nilerr // it is an old title, and the ID wins
		}
		before = append(before, found...)
	}
	return nil, errSeveralPages
}

var errSeveralPages = errors.New("the text before a link could be one title or several. Put quotes round each related row, or give each its link")

// named keeps a bare title only if it would be read as this page.
func (r related) named(directory Directory) Element {
	if r.id == "" {
		return r
	}
	row, _ := directory.ByID(r.id)
	switch r.title = row.Name; {
	case strings.TrimSpace(r.title) == "":
		r.spelling, r.title = string(r.id), ""
	case len(rowsTitled(directory, r.title)) == 1 && relatedFromText(r.title).id == "":
		r.spelling = r.title
	default:
		r.spelling = fmt.Sprintf("%s (%s)", r.title, r.id.URL())
	}
	return r
}

func (r related) joined(next Element) reference {
	if other := next.(related); r.id == "" && other.id == "" {
		return relatedFromText(r.title + ", " + other.title)
	}
	return nil
}
