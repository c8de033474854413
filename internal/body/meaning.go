package body

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Says reports whether the body's own content already means what configured does, under the
// rewritings that Notion is known for. Where the children stand does not count. In doubt it is false.
func (b Body) Says(configured string) bool {
	if b.truncated {
		return false
	}
	if Same(configured, b.Text()) || Same(configured, b.Own()) {
		return true
	}
	sent := parseConfigured(configured).adapted()
	opaque := keysOf(b.opaque)
	others := slices.DeleteFunc(sent.references, func(tag reference) bool { return opaque[tag.key()] })
	want := parse(without(string(sent.source), others))
	return !slices.ContainsFunc(want.findings, func(f Finding) bool { return f.Refused }) && sameElements(want.meaning, parse(b.own).meaning)
}

// element is a block, however it was spelt. Its own words are its first child, named "text".
type element struct {
	name     string
	attrs    map[string]string
	text     string
	language string
	// first is the number that an item's list starts with.
	first    int
	children []element
}

// asMarkdown gives a block that was written as a tag the shape of its Markdown form.
func (e element) asMarkdown() []element {
	switch {
	case len(e.attrs) > 0:
	case e.name == "p" && len(e.children) == 1:
		return e.children
	case e.name == "ul" || e.name == "ol":
		for i, item := range e.children {
			if item.name == "li" {
				e.children[i].name, e.children[i].first = map[string]string{"ul": "bullet", "ol": "number"}[e.name], 1
			}
		}
		return e.children
	}
	return []element{e}
}

func sameElements(want, got []element) bool {
	if len(want) != len(got) {
		return false
	}
	for i, w := range want {
		g := got[i]
		startsList := w.name == "number" && (i == 0 || want[i-1].name != "number")
		if w.name != g.name || norm.NFC.String(w.text) != norm.NFC.String(g.text) || !maps.Equal(w.attrs, g.attrs) ||
			(startsList && w.first != g.first) || !sameLanguage(w.language, g.language) || !sameElements(w.children, g.children) {
			return false
		}
	}
	return true
}

type style struct {
	bold, italic, strike, underline, code bool
	color, link                           string
}

// span is styled text, or, when whole, an equation, mention or date.
type span struct {
	text  string
	whole bool
	style
}

func mentionOf(address string, look style) span {
	return span{"mention " + cmp.Or(string(notionID(address)), address), true, look}
}

func dateOf(attrs map[string]string, look style) span {
	return span{fmt.Sprintf("date %q", attrs), true, look}
}

// bareLink is what Notion makes of a URL that stands by itself.
func bareLink(address string, look style) span {
	if notionID(address) != "" {
		return mentionOf(address, look)
	}
	look.link = address
	return span{address, false, look}
}

// keyed returns the span with its link's key in place of the address.
func (s span) keyed() span {
	if s.link != "" {
		s.link = linkKey(s.link)
	}
	return s
}

var bareURL = regexp.MustCompile(`https?://[[:alnum:]](?:[^\s<>()"]*[^\s<>()"'.,:;!?*_~\]])?`)

// textOf spells a run of spans in one way, however it was split. It is "" for a blank run.
func textOf(written []span) string {
	spans := make([]span, len(written))
	for i, s := range written {
		spans[i] = s.keyed()
	}
	spans = merged(spans)
	for len(spans) > 0 && isBlank(spans[0]) {
		spans = spans[1:]
	}
	for len(spans) > 0 && isBlank(spans[len(spans)-1]) {
		spans = spans[:len(spans)-1]
	}
	if len(spans) == 0 {
		return ""
	}
	spans[0].text = strings.TrimLeft(spans[0].text, spaces)
	spans[len(spans)-1].text = strings.TrimRight(spans[len(spans)-1].text, spaces)
	var out strings.Builder
	for _, s := range merged(withBareLinks(spans)) {
		s.text = norm.NFC.String(s.text)
		fmt.Fprintf(&out, "%#v", s)
	}
	return out.String()
}

const spaces = " \t\r\n"

func isBlank(s span) bool { return strings.Trim(s.text, spaces) == "" }

func merged(spans []span) (joined []span) {
	spans = slices.DeleteFunc(spans, func(s span) bool { return s.text == "" })
	for len(spans) > 0 {
		next, parts := spans[0], []string{spans[0].text}
		for spans = spans[1:]; len(spans) > 0 && !next.whole && !spans[0].whole && spans[0].style == next.style; spans = spans[1:] {
			parts = append(parts, spans[0].text)
		}
		next.text = strings.Join(parts, "")
		joined = append(joined, next)
	}
	return joined
}

func withBareLinks(spans []span) (linked []span) {
	for _, s := range spans {
		done := 0
		if !s.whole && !s.code && s.link == "" {
			for _, at := range bareURL.FindAllStringIndex(s.text, -1) {
				linked = append(linked, span{s.text[done:at[0]], false, s.style}, bareLink(s.text[at[0]:at[1]], s.style).keyed())
				done = at[1]
			}
		}
		linked = append(linked, span{s.text[done:], s.whole, s.style})
	}
	return linked
}
