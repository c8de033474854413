package body

import (
	"cmp"
	"iter"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// sighting is something that a reader sees: a span, or a block's file.
type sighting struct {
	line int
	span
	file string
}

func (d *document) seeSpan(offset int, s span) {
	d.seen = append(d.seen, sighting{line: d.line(offset), span: s})
}

func (d *document) see(offset int, words string) { d.seeSpan(offset, span{text: words}) }

func (d *document) seeFile(offset int, address string) {
	d.seen = append(d.seen, sighting{line: d.line(offset), span: span{text: " "}, file: address})
}

// token is a word or an address, which no spelling of a body goes without.
type token struct {
	line         int
	key, address string
	isFile       bool
}

func addressToken(line int, address string) token {
	return token{line: line, key: "@" + cmp.Or(string(notionID(address)), linkKey(notion.StripSignatures(address))), address: address}
}

// tokens lists the words and bare URLs, and then the links and files.
func (d *document) tokens() (all []token) {
	// A change of style may fall within a word or a label.
	for first, text := range joinedBy(d.seen, func(s sighting) int { return s.line }) {
		all = append(all, textTokens(first.line, text)...)
	}
	for first, label := range joinedBy(d.seen, func(s sighting) string { return s.link }) {
		// A URL that is its own label has been counted, as one that stands bare has.
		if label = strings.TrimSpace(label); first.link != "" && label != "" && (bareURL.FindString(label) != label || linkKey(label) != linkKey(first.link)) {
			all = append(all, addressToken(first.line, first.link))
		}
	}
	for _, s := range d.seen {
		if s.file != "" {
			file := addressToken(s.line, s.file)
			file.isFile = true
			all = append(all, file)
		}
	}
	return all
}

// joinedBy yields the first sighting and the text of each run that has one key.
func joinedBy[K comparable](seen []sighting, key func(sighting) K) iter.Seq2[sighting, string] {
	return func(yield func(sighting, string) bool) {
		for len(seen) > 0 {
			var text strings.Builder
			first := seen[0]
			for ; len(seen) > 0 && key(seen[0]) == key(first); seen = seen[1:] {
				text.WriteString(seen[0].text)
			}
			if !yield(first, text.String()) {
				return
			}
		}
	}
}

func textTokens(line int, text string) (all []token) {
	addresses := bareURL.FindAllString(text, -1)
	for i, between := range bareURL.Split(text, -1) {
		for _, word := range wordsOf(between) {
			all = append(all, token{line: line, key: word})
		}
		if i < len(addresses) {
			all = append(all, addressToken(line, addresses[i]))
		}
	}
	return all
}

func wordsOf(text string) []string {
	return strings.FieldsFunc(strings.ToLower(norm.NFKC.String(text)), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}
