package property

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/agext/levenshtein"
	"golang.org/x/text/unicode/norm"
)

// Terraform turns every string into NFC, and Notion keeps what it was given.
func normalize(text string) string { return norm.NFC.String(text) }

// SameName reports whether two names differ in Unicode normal form at most.
func SameName(a, b string) bool { return a == b || normalize(a) == normalize(b) }

func fold(name string) string {
	return normalize(strings.Map(foldLetter, normalize(strings.TrimSpace(name))))
}

// foldLetter agrees with strings.EqualFold. ToLower alone parts σ from ς, and joins İ to i.
func foldLetter(r rune) rune {
	if lower := unicode.ToLower(unicode.ToUpper(r)); lower == r || strings.EqualFold(string(lower), string(r)) {
		return lower
	}
	return r
}

// NearKey is the same for texts that differ only in letter case, spacing and invisible characters.
func NearKey(text string) string {
	return fold(strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.White_Space, unicode.Cc, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point) {
			return -1
		}
		return r
	}, text))
}

// Suggest returns a sentence that offers the nearest name, or "" if none is near.
func Suggest(name string, candidates []string) string {
	nearest, best := "", 0.55
	for _, candidate := range candidates {
		a, b := fold(name), fold(candidate)
		// Two swapped letters are half of a short name, but all of its letters are there.
		if similarity := max(levenshtein.Match(a, b, nil), sameLetters(a, b)); similarity > best {
			nearest, best = candidate, similarity
		}
	}
	if nearest == "" {
		return ""
	}
	return fmt.Sprintf(" Did you mean %q?", nearest)
}

func sameLetters(a, b string) (similarity float64) {
	if slices.Equal(slices.Sorted(slices.Values([]rune(a))), slices.Sorted(slices.Values([]rune(b)))) {
		return 0.8
	}
	return 0
}

// QuoteAll lists names so that odd spaces show.
func QuoteAll(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = strconv.Quote(name)
	}
	return strings.Join(quoted, ", ")
}
