package property

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

const (
	// itemEnds are the characters between the items of a list.
	itemEnds = ",\n"
	// otherItemEnds are those that other programs put there, and that may as well be part of an item.
	otherItemEnds = ";|"
)

var quotedItem = regexp.MustCompile(`^"((?:[^"]|"")*)"[^\S\n]*(?:[,\n]|$)`)

// splitItems reads items between commas or line breaks. One may be quoted, and then keeps its padding.
// length, which may be nil, measures an unquoted item that runs past a comma, and gives 0 for any other.
func splitItems(text string, length func(rest string) int) (items []string, _ error) {
	for text = strings.TrimSpace(text); text != ""; text = strings.TrimSpace(text) {
		if len(items) > 10*MaxElements {
			return nil, fmt.Errorf("the list holds over %d items, and Notion takes %d at most. List fewer", len(items)-1, MaxElements)
		}
		if text[0] == '"' {
			if quoted := quotedItem.FindStringSubmatch(text); quoted != nil {
				items, text = append(items, strings.ReplaceAll(quoted[1], `""`, `"`)), text[len(quoted[0]):]
				continue
			}
		}
		end := 0
		if length != nil {
			end = length(text)
		}
		if end == 0 {
			end = len(firstItem(text))
			if text[0] == '"' && strings.Count(text[:end], `"`)%2 == 1 {
				return nil, errors.New("a quote opens an item of the list and never closes. Close it before the next comma, and write a quote inside it twice")
			}
		}
		if item := strings.TrimSpace(text[:end]); item != "" {
			items = append(items, item)
		}
		text = text[min(end+1, len(text)):]
	}
	return items, nil
}

// firstItem is the text up to the first comma or line break.
func firstItem(text string) string {
	if end := strings.IndexAny(text, itemEnds); end >= 0 {
		return text[:end]
	}
	return text
}

func quoteItem(item string) string { return `"` + strings.ReplaceAll(item, `"`, `""`) + `"` }

func joinItems(items []string, quoteAll bool) string {
	var joined strings.Builder
	for i, item := range items {
		if i > 0 {
			joined.WriteString(", ")
		}
		if quoteAll || strings.ContainsAny(item, itemEnds) || strings.HasPrefix(item, `"`) || item != strings.TrimSpace(item) {
			item = quoteItem(item)
		}
		joined.WriteString(item)
	}
	return joined.String()
}
