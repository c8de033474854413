package property

import (
	"math"
	"slices"
	"strings"
)

// respelling is an element made of words, which Notion may store in a form of its own.
// Numbers, dates, IDs and the like have none: another key is another meaning.
type respelling interface{ mayReadAs(got Element) bool }

// KeepsMeaning reports whether got, in the answer to a write, may be Notion's spelling of what was sent.
// It knows none of Notion's rules, and asks only that no word, letter or digit was lost or changed.
func KeepsMeaning(sent, got Element) bool {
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

func (o option) mayReadAs(got Element) bool { return keepsProse(o.String(), got.String()) }

func (c contact) mayReadAs(got Element) bool {
	switch {
	case c.limit == maxURLLength:
		return KeepsLink(c.text, got.String())
	case strings.Contains(c.text, "@"):
		return keepsMailbox(c.text, got.String())
	}
	return keepsPhoneNumber(c.text, got.String())
}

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
	return ok && f.IsUpload() == other.IsHosted() && KeepsLink(f.URL, other.URL) && keepsWords(f.String(), other.String())
}

func (p Picture) mayReadAs(got Element) bool {
	other, ok := got.(Picture)
	return ok && p.URL != "" && KeepsLink(p.URL, other.URL)
}

func (p Place) mayReadAs(got Element) bool {
	const aboutAMetre = 1e-5
	other, ok := got.(Place)
	return ok && math.Abs(float64(p.Lat-other.Lat)) < aboutAMetre && math.Abs(float64(p.Lon-other.Lon)) < aboutAMetre &&
		keepsWords(p.Name, other.Name) && keepsPostalAddress(p.Address, other.Address)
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
	if !KeepsLink(s.Link, got.Link) || !keepsWords(s.Text+s.Equation, got.Text+got.Equation) {
		return false
	}
	got.Text, got.Equation, got.Link = s.Text, s.Equation, s.Link
	return got.key() == s.key()
}
