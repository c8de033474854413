package property

import (
	"fmt"
	"unicode/utf16"
)

// Notion counts characters as JavaScript does, in UTF-16 units.
func length(text string) (units int) {
	for _, r := range text {
		units += utf16.RuneLen(r)
	}
	return units
}

// clip returns the longest start of the text that fits, never half a character.
func clip(text string, limit int) string {
	units := 0
	for i, r := range text {
		if units += utf16.RuneLen(r); units > limit {
			return text[:i]
		}
	}
	return text
}

// CheckLength fails for a text over the limit, as Notion counts it.
func CheckLength(what, text string, limit int) error {
	if n := length(text); n > limit {
		return fmt.Errorf("%s is %d characters long, and Notion takes %d at most. Shorten it", what, n, limit)
	}
	return nil
}
