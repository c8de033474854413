package property

import (
	"cmp"
	"errors"
	"strings"
)

const ifOneOption = "If it is meant as it is, add it to the column's options first, or put quotes round it inside the cell"

var (
	errOtherItemEnd = errors.New("a semicolon or a bar could part options, or be part of a new one. Put commas between options. " + ifOneOption)
	errOpenBracket  = errors.New("a bracket opens in one option and does not close in it, as in a list in brackets or a name with a comma, which Notion does not allow. Write the options as in Go, Rust. " + ifOneOption)
)

// splitOptions refuses what looks like a piece of some other form of list. Any text would do as a new option, so nothing later would notice.
func splitOptions(r *Reader, text string) ([]string, error) {
	var doubt error
	items, err := splitItems(text, func(rest string) int {
		item := firstItem(rest)
		end, cut := strings.IndexAny(item, otherItemEnds), cutsBrackets(item, rest[len(item):])
		switch {
		case end < 0 && !cut, r.hasOption(item):
		case cut:
			doubt = cmp.Or(doubt, errOpenBracket)
		case end > 0 && r.hasOptions(item):
			return end
		default:
			doubt = cmp.Or(doubt, errOtherItemEnd)
		}
		return 0
	})
	return items, cmp.Or(err, doubt)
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
