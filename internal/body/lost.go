package body

import (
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
	held := map[string]bool{}
	hold := func(text string) {
		for _, word := range wordsOf(text) {
			held[word] = true
		}
	}
	hold(b.signed)
	for _, line := range parse(b.signed).words {
		hold(string(line))
	}
	for number, line := range parseConfigured(configured).words {
		if slices.ContainsFunc(wordsOf(bareURL.ReplaceAllString(string(line), " ")), func(word string) bool { return !held[word] }) {
			lines = append(lines, number)
		}
	}
	slices.Sort(lines)
	return lines
}

func wordsOf(text string) []string {
	return strings.FieldsFunc(strings.ToLower(norm.NFKC.String(text)), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}
