package property

import (
	"errors"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

var errOpenBracket = errors.New("a bracket opens in one option and does not close in it, as in a list in brackets or a name with a comma, which Notion does not allow. " +
	"Write the options as in Go, Rust. If it is meant as it is, add it to the column's options first, or put quotes round it inside the cell")

// splitOptions refuses what looks like a piece of some other form of list. Any text would do as a new option, so nothing later would notice.
func splitOptions(r *Reader, text string) ([]string, error) {
	var doubt error
	items, err := splitItems(text, func(rest string) int {
		item := firstItem(rest)
		end, cut := strings.IndexAny(item, otherItemEnds), cutsBrackets(item, rest[len(item):])
		switch {
		case end < 0 && !cut, r.hasOption(item):
		case cut:
			doubt = errOpenBracket
		case end > 0 && r.hasOptions(item):
			return end
		}
		return 0
	})
	if err != nil {
		return nil, err
	}
	return items, doubt
}

// MayJoinOptions reports a multi-select's cell with a new option, not in quotes, that may have been meant as several.
func MayJoinOptions(column notion.Column, text string) bool {
	if !MultiSelectKind.Fits(column) || !strings.ContainsAny(text, otherItemEnds) {
		return false
	}
	r := MultiSelectKind.NewReader(column, Notation{})
	items, _ := r.split(strings.TrimSpace(text)) // Read reports the error
	return slices.ContainsFunc(items, func(item string) bool {
		return strings.ContainsAny(item, otherItemEnds) && !r.hasOption(item) && !strings.Contains(text, quoteItem(item))
	})
}

// cutsBrackets reports an item that leaves a bracket open which a later one closes, or which starts an array that is cut short.
func cutsBrackets(item, later string) bool {
	if !strings.ContainsAny(item, "[({") {
		return false
	}
	for opener, closer := range closers {
		startsArray := item[0] == opener && strings.IndexAny(item, `'"`) == 1
		if strings.LastIndexByte(item, opener) > strings.LastIndexByte(item, closer) && (startsArray || strings.Count(later, string(closer)) > strings.Count(later, string(opener))) {
			return true
		}
	}
	return false
}

func (r *Reader) hasOption(name string) bool {
	choices := r.column.Choices()
	return choices != nil && OptionNamed(choices.Options, name) >= 0
}

// hasOptions reports text that is all options of the column, between semicolons or bars.
func (r *Reader) hasOptions(text string) bool {
	for name := range strings.FieldsFuncSeq(text, func(c rune) bool { return strings.ContainsRune(otherItemEnds, c) }) {
		if !r.hasOption(name) {
			return false
		}
	}
	return true
}
