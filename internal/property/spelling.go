package property

import (
	"math"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// respelling is an element made of words, which Notion may store in a form of its own.
// Numbers, dates, IDs and the like have none: another key is another meaning.
type respelling interface{ mayReadAs(got Element) bool }

// Respells reports whether got, in the answer to a write, may be Notion's spelling of what was sent.
// It knows none of Notion's rules, and asks only that nothing was lost.
func Respells(sent, got Element) bool {
	element, ok := sent.(respelling)
	return ok && element.mayReadAs(got)
}

// SameWords reports elements that differ in case, spacing and invisible characters at most.
func SameWords(sent, got Element) bool { return NearKey(sent.Key()) == NearKey(got.Key()) }

// IsUploadOf reports whether got may be where Notion put the bytes that were sent.
func IsUploadOf(sent, got Element) bool {
	file, _ := FileOf(sent)
	hosted, _ := FileOf(got)
	_, nameless := sent.(Picture)
	return file.IsUpload() && hosted.IsHosted() && (nameless || SameName(file.String(), hosted.Name))
}

// IsUnfoundAddress reports a person whose e-mail address has not led to an ID.
func IsUnfoundAddress(element Element) bool {
	p, ok := element.(person)
	return ok && p.id == ""
}

// IsBareUser reports a person of whom Notion gives the ID alone, as it does once they have left.
func IsBareUser(element Element) bool {
	p, ok := element.(person)
	return ok && !p.group && p.email == ""
}

// Letters is the same for texts that differ in case, accents, spacing and punctuation at most.
func Letters(text string) string { return string(letters(text)) }

func (o option) mayReadAs(got Element) bool  { return keepsProse(o.String(), got.String()) }
func (c contact) mayReadAs(got Element) bool { return keepsWords(c.String(), got.String()) }
func (e Emoji) mayReadAs(got Element) bool {
	other, ok := got.(Emoji)
	return ok && []rune(e)[0] == []rune(other)[0]
}

// The picker's labels and the stored names need have nothing in common.
func (n NativeIcon) mayReadAs(got Element) bool {
	other, ok := got.(NativeIcon)
	other.Name = n.Name
	return ok && other.Key() == n.Key()
}

func (f File) mayReadAs(got Element) bool {
	other, ok := FileOf(got)
	return ok && f.IsUpload() == other.IsHosted() && keepsWords(f.URL, other.URL) && keepsWords(f.String(), other.String())
}

func (p Picture) mayReadAs(got Element) bool {
	other, ok := got.(Picture)
	return ok && p.URL != "" && keepsWords(p.URL, other.URL)
}

func (p Place) mayReadAs(got Element) bool {
	const aboutAMetre = 1e-5
	other, ok := got.(Place)
	return ok && math.Abs(float64(p.Lat-other.Lat)) < aboutAMetre && math.Abs(float64(p.Lon-other.Lon)) < aboutAMetre &&
		keepsWords(p.Name, other.Name) && keepsWords(p.Address, other.Address)
}

func (t Text) mayReadAs(got Element) bool {
	other, ok := got.(Text)
	if !ok || t.plain {
		return ok && keepsProse(t.String(), other.String())
	}
	// Every span must come back in order, with its style, its link and its target.
	rest := mergeSpans(other.Spans)
	for _, span := range mergeSpans(t.Spans) {
		if span.isText() && span.styleKey() == (Span{}).styleKey() {
			continue
		}
		i := slices.IndexFunc(rest, span.mayReadAs)
		if i < 0 {
			return false
		}
		rest = rest[i+1:]
	}
	return keepsProse(t.typed(), other.typed())
}

// typed leaves out what mentions read as.
func (t Text) typed() string {
	var words strings.Builder
	for _, span := range t.Spans {
		words.WriteString(span.Text + span.Equation)
	}
	return words.String()
}

func (s Span) mayReadAs(got Span) bool {
	if !keepsWords(s.Link, got.Link) || !keepsWords(s.Text+s.Equation, got.Text+got.Equation) {
		return false
	}
	got.Text, got.Equation, got.Link = s.Text, s.Equation, s.Link
	return got.key() == s.key()
}

// keepsWords reports whether got has every digit that was sent and, but for a few, every letter, and is not cut short.
func keepsWords(sent, got string) bool {
	from, to := letters(sent), letters(got)
	switch {
	case sent == "" || got == "":
		return strings.TrimSpace(sent) == strings.TrimSpace(got)
	case len(to) > 2*len(from)+12 || !within(digits(from), to):
		return false
	case within(from, to):
		return true
	case len(to) < len(from) && slices.Equal(from[:len(to)], to):
		return false
	}
	return resemblance(from, to) >= 0.7
}

// letters gives a text's letters, digits and symbols, with none of the ways to write them differently.
func letters(text string) (all []rune) {
	if decoded, err := url.PathUnescape(text); err == nil {
		text = decoded
	}
	for _, r := range norm.NFKD.String(text) {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsSymbol(r) || r == '#' {
			all = append(all, foldLetter(r))
		}
	}
	return all
}

// within reports whether all of part is in whole, in order.
func within(part, whole []rune) bool {
	for _, r := range whole {
		if len(part) > 0 && part[0] == r {
			part = part[1:]
		}
	}
	return len(part) == 0
}

// resemblance is the share of pairs of neighbouring letters that both have.
func resemblance(a, b []rune) float64 {
	pairs, shared := map[[2]rune]int{}, 0
	for i := 1; i < len(a); i++ {
		pairs[[2]rune{a[i-1], a[i]}]++
	}
	for i := 1; i < len(b); i++ {
		if pair := [2]rune{b[i-1], b[i]}; pairs[pair] > 0 {
			pairs[pair]--
			shared++
		}
	}
	return 2 * float64(shared) / float64(max(len(a)+len(b)-2, 1))
}

// keepsProse is keepsWords for text that, unlike a link or a phone number, means something else once a number is written differently.
func keepsProse(sent, got string) bool {
	return keepsWords(sent, got) && slices.Equal(numeral.FindAllString(norm.NFKC.String(sent), -1), numeral.FindAllString(norm.NFKC.String(got), -1))
}

func digits(all []rune) []rune {
	return slices.DeleteFunc(slices.Clone(all), func(r rune) bool { return !unicode.IsDigit(r) })
}

var numeral = regexp.MustCompile(`(\B-)?\d+([.,]\d+)*`)
