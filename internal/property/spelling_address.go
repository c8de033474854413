package property

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// webPrefix says how a site is reached, and not which one.
var webPrefix = regexp.MustCompile(`(?i)^(?:https?://)?(?:www\.)?`)

// KeepsLink reports whether got still leads where sent does. Its query may have gained parameters.
func KeepsLink(sent, got string) bool {
	if linkKey(sent) == linkKey(got) {
		return true
	}
	from, to := targetOf(sent), targetOf(got)
	for _, parameter := range from.query {
		i := slices.IndexFunc(to.query, func(other []string) bool { return slices.Equal(parameter, other) })
		if i < 0 {
			return false
		}
		to.query = slices.Delete(to.query, i, i+1)
	}
	return len(from.place) > 0 && slices.Equal(from.place, to.place) && slices.Equal(from.fragment, to.fragment)
}

// linkTarget holds the words of a link's parts.
type linkTarget struct {
	place, fragment []string
	query           [][]string
}

func targetOf(link string) linkTarget {
	link, fragment, _ := strings.Cut(webPrefix.ReplaceAllString(rewrittenLink(link), ""), "#")
	place, query, _ := strings.Cut(link, "?")
	target := linkTarget{place: wordsOf(place), fragment: wordsOf(fragment)}
	for parameter := range strings.FieldsFuncSeq(evenQuery(query), func(r rune) bool { return r == '&' }) {
		target.query = append(target.query, wordsOf(parameter))
	}
	return target
}

// keepsMailbox ignores only the punctuation around an address: within one, a dot or a dash names someone else.
func keepsMailbox(sent, got string) bool {
	isFrame := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return NearKey(strings.TrimFunc(sent, isFrame)) == NearKey(strings.TrimFunc(got, isFrame))
}

var countryCode = regexp.MustCompile(`^(?:\+\d{0,3})?$`)

// keepsPhoneNumber lets digits be grouped in any way, and a local number gain its country's code.
func keepsPhoneNumber(sent, got string) bool {
	from, to := strings.Join(wordsOf(sent), ""), strings.Join(wordsOf(got), "")
	gained, whole := strings.CutSuffix(to, from)
	return whole && countryCode.MatchString(gained)
}

// keepsPostalAddress lets an address be completed, and its abbreviations written out. The coordinates say where it is.
func keepsPostalAddress(sent, got string) bool {
	rest := wordsOf(got)
	for _, word := range wordsOf(sent) {
		at := slices.IndexFunc(rest, func(other string) bool { return keepsWord(word, other) || abbreviates(word, other) })
		if at < 0 {
			return false
		}
		rest = rest[at+1:]
	}
	return true
}

// abbreviates reports a word that is another with some of its later letters left out, as Rd is of Road.
func abbreviates(short, long string) bool {
	missing := []rune(short)
	if missing[0] != []rune(long)[0] || strings.ContainsFunc(short+long, unicode.IsDigit) {
		return false
	}
	for _, letter := range long {
		if len(missing) > 0 && missing[0] == letter {
			missing = missing[1:]
		}
	}
	return len(missing) == 0
}
