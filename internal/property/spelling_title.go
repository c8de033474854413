package property

import (
	"slices"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// ResemblesTitle reports whether got may be what Notion made of a title whose create was never answered.
// Unlike KeepsMeaning, it lets a few letters go: a row that is overlooked would be made twice.
func ResemblesTitle(sent, got Element) bool {
	title, _ := sent.(Text)
	other, _ := got.(Text)
	return KeepsMeaning(sent, got) || (sameNumerals(title.typed(), other.typed()) && resembles(letters(title.typed()), letters(other.typed())))
}

// Letters is the same for texts that differ in case, accents, spacing and punctuation at most.
func Letters(text string) string { return string(letters(text)) }

func letters(text string) (all []rune) {
	for _, r := range norm.NFKD.String(unescaped(text)) {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsSymbol(r) || r == '#' {
			all = append(all, foldLetter(r))
		}
	}
	return all
}

// resembles reports texts that share most of their pairs of neighbouring letters. The start of a title is another title.
func resembles(sent, got []rune) bool {
	if len(got) < len(sent) && slices.Equal(sent[:len(got)], got) {
		return false
	}
	pairs, shared := map[[2]rune]int{}, 0
	for i := 1; i < len(sent); i++ {
		pairs[[2]rune{sent[i-1], sent[i]}]++
	}
	for i := 1; i < len(got); i++ {
		if pair := [2]rune{got[i-1], got[i]}; pairs[pair] > 0 {
			pairs[pair]--
			shared++
		}
	}
	return 2*float64(shared) >= 0.7*float64(max(len(sent)+len(got)-2, 1))
}
