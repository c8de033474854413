package property

import (
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// wordSigns are punctuation that is read aloud.
const wordSigns = "#%&@"

var (
	wordPattern = regexp.MustCompile(`[\pL\pM\pN]+|[\pS` + wordSigns + `]`)
	numeral     = regexp.MustCompile(`(\B-)?\d+([.,]\d+)*`)
)

// wordsOf gives a text's words and symbols, without its case, spacing, punctuation and escapes.
func wordsOf(text string) []string {
	visible := strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point) {
			return -1
		}
		return r
	}, unescaped(text))
	return wordPattern.FindAllString(norm.NFKD.String(cases.Fold().String(norm.NFKD.String(visible))), -1)
}

func unescaped(text string) string {
	if decoded, err := url.PathUnescape(text); err == nil {
		return decoded
	}
	return text
}

// keepsWords reports texts with the same words in the same order. One word more changes a meaning as one fewer does.
func keepsWords(sent, got string) bool {
	if sent == "" || got == "" {
		return strings.TrimSpace(sent) == strings.TrimSpace(got)
	}
	return slices.EqualFunc(wordsOf(sent), wordsOf(got), keepsWord)
}

// keepsWord lets what is no letter be written out in letters: a sign as a word, and an accent as a vowel.
func keepsWord(sent, got string) bool {
	if strings.Contains(wordSigns, sent) {
		return sent == got || !strings.ContainsFunc(got, func(r rune) bool { return !unicode.IsLetter(r) })
	}
	return slices.EqualFunc([]rune(sent), []rune(got), func(from, to rune) bool {
		return from == to || (unicode.Is(unicode.Mn, from) && strings.ContainsRune("aeiou", to))
	})
}

// keepsProse is keepsWords for text that, unlike a file's name, means something else once a number is written differently.
func keepsProse(sent, got string) bool { return keepsWords(sent, got) && sameNumerals(sent, got) }

func sameNumerals(a, b string) bool {
	return slices.Equal(numeral.FindAllString(norm.NFKC.String(a), -1), numeral.FindAllString(norm.NFKC.String(b), -1))
}
