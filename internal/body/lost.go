package body

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Lost takes the body for the answer to a write of configured, and returns the lines that have a word which is nowhere
// in it. Markup, punctuation, letter case and addresses are spelling, and do not count. A truncated answer proves no loss.
func (b Body) Lost(configured string) (lines []int) {
	if b.truncated {
		return nil
	}
	doc, missing := parseConfigured(configured), map[string]bool{}
	for _, line := range doc.adapted().words {
		for _, word := range wordsOf(bareURL.ReplaceAllString(string(line), " ")) {
			missing[word] = true
		}
	}
	for _, text := range append(slices.Collect(maps.Values(parse(b.signed).words)), []byte(b.signed)) {
		for _, word := range wordsOf(string(text)) {
			delete(missing, word)
		}
	}
	for number, line := range doc.words {
		if slices.ContainsFunc(wordsOf(string(line)), func(word string) bool { return missing[word] }) {
			lines = append(lines, number)
		}
	}
	slices.Sort(lines)
	return lines
}

func wordsOf(text string) []string {
	return strings.FieldsFunc(strings.ToLower(norm.NFKC.String(text)), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}
