package body

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// edit replaces a part of the source. The rest is sent as written, so syntax that is unknown here still reaches Notion.
type edit struct {
	extent
	text string
}

// adapted brings the text into a form that Notion takes. One edit may call for another,
// as when a tag that becomes text puts words beside an image.
func (d *document) adapted() *document {
	const passes = 4
	for pass := 0; pass < passes && len(d.edits) > 0; pass++ {
		d = parse(edited(d.source, d.edits))
	}
	return d
}

func parseConfigured(configured string) *document { return parse(property.CleanMarkdown(configured)) }

// edited skips an edit inside one that it has made.
func edited(source []byte, edits []edit) string {
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Or(a.start-b.start, a.end-b.end) })
	var out []byte
	done := 0
	for _, e := range edits {
		if e.start >= done && e.end >= e.start {
			out = joined(joined(out, source[done:e.start]), []byte(e.text))
			done = e.end
		}
	}
	return string(joined(out, source[done:]))
}

// joined keeps an exclamation mark and a link that an edit brings together from reading as an image.
func joined(text, next []byte) []byte {
	if before, ok := bytes.CutSuffix(text, []byte("!")); ok && bytes.HasPrefix(next, []byte("[")) {
		if backslashes := len(before) - len(bytes.TrimRight(before, `\`)); backslashes%2 == 0 {
			text = append(before, `\!`...)
		}
	}
	return append(text, next...)
}

func (d *document) replace(at extent, text string) { d.edits = append(d.edits, edit{at, text}) }

func (d *document) escapeAt(offset int) { d.replace(extent{offset, offset}, `\`) }

const relativeLink = "A relative link or an anchor leads nowhere in Notion, so its label is written as plain text. " +
	"To keep the link, write it in full, as in https://example.com/docs/setup.md."

var (
	// blockMarker ends where a backslash keeps text from starting another kind of block.
	blockMarker = regexp.MustCompile(`^(?:(\d+)[.)]|[-+*]|#+|>)(?:\s|\]|$)`)
	punctuation = regexp.MustCompile("[\\\\`|*_~$\\[\\]<{}^&]")
	destination = strings.NewReplacer(" ", "%20", "(", `\(`, ")", `\)`, `\`, `\\`, "|", "%7C", "<", "%3C", ">", "%3E")
	codeIndent  = regexp.MustCompile(`(?m)^(?: {4}|\t)`)
)

// adaptLink returns the link's address.
func (s *scope) adaptLink(node *ast.Link) string {
	address := unescape(string(node.Destination))
	switch {
	case node.Reference != nil && isFootnote(node.Reference.Value):
		return ""
	case !isLinkAddress(address):
		s.warn(node.Pos(), relativeLink)
		s.replace(extent{node.Pos(), node.Pos() + 1}, "")
		s.replace(s.tails[node], "")
		if marker := blockMarker.FindSubmatch(s.source[node.Pos()+1:]); marker != nil {
			s.escapeAt(node.Pos() + 1 + len(marker[1]))
		}
	case node.Reference != nil:
		s.replace(s.tails[node], "]("+destination.Replace(address)+")")
	}
	s.checkScheme(node.Pos(), address)
	return address
}

// adaptAnchor removes an <a> that leads nowhere, with its closing tag if it has one.
func (d *document) adaptAnchor(opener looseTag, closer ...extent) {
	if opener.name != "a" {
		return
	}
	address := opener.attrs["url"]
	if d.checkScheme(opener.start, address); isLinkAddress(address) {
		return
	}
	for _, at := range append(closer, opener.extent) {
		d.replace(at, "")
	}
	if address != "" {
		d.warn(opener.start, relativeLink)
	}
}

func isFootnote(label []byte) bool { return bytes.HasPrefix(label, []byte("^")) }

// adaptDefinition drops a definition, as its links are spelt out. A footnote only looks like one.
func (s *scope) adaptDefinition(node *ast.LinkReferenceDefinition) {
	if lines := node.Lines(); isFootnote(node.Label) {
		s.escapeAt(node.Pos())
	} else if lines.Len() > 0 {
		s.replace(extent{node.Pos(), lines.At(lines.Len() - 1).Stop}, "")
	}
}

// adaptImage makes an image a block where it can be one, and else a link or its label.
func (s *scope) adaptImage(found image, alone bool) {
	label := punctuation.ReplaceAllString(strings.Join(strings.Fields(found.alt), " "), `\$0`)
	if marker := blockMarker.FindStringSubmatch(label); marker != nil {
		label = marker[1] + `\` + label[len(marker[1]):]
	}
	target := "(" + destination.Replace(found.address) + ")"
	inText := found.marked || s.node.Kind() == ast.KindHeading || s.node.FirstChild().Type() == ast.TypeInline ||
		slices.Contains([]string{"td", "h1", "h2", "h3", "h4"}, s.top().name)
	hasLine := s.node.Kind() == ast.KindDocument && len(bytes.TrimSpace(s.before(found.start))) == 0 && restOfLine.Match(s.source[found.end:])
	switch {
	case found.linked:
		s.replace(found.extent, cmp.Or(label, "image"))
	case !isFileAddress(found.address):
		s.warn(found.start, "Notion cannot fetch an image from a relative address, so its description is written in its place. "+
			"To show the image, write its address in full, as in https://example.com/logo.png.")
		s.replace(found.extent, label)
	case inText || (!alone && !hasLine):
		s.replace(found.extent, "["+cmp.Or(label, "image")+"]"+target)
	case !alone:
		s.replace(extent{found.start - len(s.before(found.start)), found.end}, "\n!["+label+"]"+target+"\n")
	case !found.spelledOut:
		s.replace(found.extent, "!["+label+"]"+target)
	}
}

// closeFence ends code that runs to the end of the text, and would swallow the children after it.
func (d *document) closeFence(code *ast.FencedCodeBlock) {
	opener := d.source[code.Pos():]
	_, rest, _ := bytes.Cut(opener, []byte("\n"))
	if lines := code.Lines(); lines.Len() > 0 {
		rest = d.source[lines.At(lines.Len()-1).Stop:]
	}
	if len(bytes.TrimSpace(rest)) == 0 {
		fence := opener[:len(opener)-len(bytes.TrimLeft(opener, string(opener[:1])))]
		d.replace(extent{len(bytes.TrimSuffix(d.source, []byte("\n"))), len(d.source)}, "\n"+string(fence))
	}
}

// adaptIndentedCode adds the fences without which Notion reads code as text.
func (s *scope) adaptIndentedCode(at extent) {
	code, fence := codeIndent.ReplaceAllString(string(s.source[at.start:at.end]), ""), "```"
	for strings.Contains(code, fence) {
		fence += fence
	}
	s.replace(at, fence+"txt\n"+code+"\n"+fence)
}
