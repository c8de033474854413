package body

import (
	"bytes"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	gfm "github.com/yuin/goldmark/extension/ast"
)

// run is the text being read, up to the next tag of a block.
type run struct {
	spans  []span
	images []image
	// styles holds the inline tags that are open.
	styles []tag
}

type image struct {
	extent
	alt, address string
	caption      []span
	// marked is set inside a link or emphasis, which a block cannot be.
	linked, marked bool
	// spelledOut is set for ![alt](address), as against a tag or a reference.
	spelledOut bool
}

func (s *scope) readText(node ast.Node) {
	if node.Lines().Len() > 0 {
		s.see(node.Lines().At(0).Start, " ")
	}
	s.readInlines(node, style{})
	s.endRun()
}

func (s *scope) endRun() {
	text := textOf(s.spans)
	if text != "" {
		s.add(element{name: "text", text: text})
	}
	for _, found := range s.images {
		s.adaptImage(found, text == "" && len(s.images) == 1)
		picture := element{name: "image", attrs: map[string]string{"source": s.fileKey(found.address)}}
		if caption := textOf(found.caption); caption != "" {
			picture.children = []element{{name: "text", text: caption}}
		}
		s.add(picture)
	}
	s.run = run{}
}

func (s *scope) readInlines(parent ast.Node, look style) {
	for node := parent.FirstChild(); node != nil; node = node.NextSibling() {
		s.readInline(node, look)
	}
}

func (s *scope) readInline(node ast.Node, look style) {
	switch node := node.(type) {
	case *ast.Text:
		words := string(node.Value(s.source))
		if look.code {
			words = strings.ReplaceAll(words, "\n", " ")
		} else {
			words = unescape(words)
		}
		if node.SoftLineBreak() || node.HardLineBreak() {
			words += "\n"
		}
		s.write(node.Segment.Start, span{words, false, look})
	case *ast.String:
		s.write(node.Pos(), span{string(node.Value), true, look})
	case *ast.AutoLink:
		s.readAutoLink(node, look)
	case *ast.RawHTML:
		s.readInlineTag(node, look)
	case *ast.Image:
		caption := &scope{document: s.document, node: node, open: []openTag{{}}}
		caption.readInlines(node, style{})
		s.addImage(image{
			extent: extent{node.Pos(), s.tails[node].end}, alt: s.plainText(node), caption: caption.spans,
			address: unescape(string(node.Destination)), spelledOut: node.Reference == nil,
		}, look)
		return
	case *ast.Link:
		look.link = s.adaptLink(node)
	case *ast.Emphasis:
		look.italic, look.bold = look.italic || node.Level == 1, look.bold || node.Level == 2
	case *ast.CodeSpan:
		look.code = true
	case *gfm.Strikethrough:
		look.strike = true
	}
	s.readInlines(node, look)
}

func (s *scope) readAutoLink(node *ast.AutoLink, look style) {
	address := string(node.URL(s.source))
	if node.AutoLinkType == ast.AutoLinkEmail {
		look.link = "mailto:" + address
		s.write(node.Pos(), span{address, false, look})
		return
	}
	s.checkScheme(node.Pos(), address)
	if link := bareLink(address, look); link.whole {
		s.mention(node.Pos(), address, look)
	} else {
		s.write(node.Pos(), link)
	}
}

func (s *scope) plainText(node ast.Node) (words string) {
	if text, ok := node.(*ast.Text); ok {
		if words = unescape(string(text.Value(s.source))); text.SoftLineBreak() {
			words += " "
		}
	}
	if math, ok := node.(*ast.String); ok {
		words = string(math.Value)
	}
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		words += s.plainText(child)
	}
	return words
}

func (s *scope) addImage(found image, look style) {
	found.linked = s.withTags(look).link != ""
	found.marked = s.withTags(look) != style{}
	s.images = append(s.images, found)
	s.seeFile(found.start, found.address)
}

// emit drops the label of a mention, which Notion replaces with the target's title.
func (s *scope) emit(next span) (kept bool) {
	if slices.ContainsFunc(s.styles, func(t tag) bool { return t.name == "mention" }) {
		return false
	}
	next.style = s.withTags(next.style)
	s.spans = append(s.spans, next)
	return true
}

// write emits a span that a reader sees as it is.
func (s *scope) write(offset int, next span) {
	if s.emit(next) {
		s.seeSpan(offset, s.spans[len(s.spans)-1])
	}
}

// mention is seen as a link with no words, since its label is not the body's.
func (s *scope) mention(offset int, address string, look style) {
	if s.emit(mentionOf(address, look)) {
		s.seeSpan(offset, span{"-", false, style{link: address}})
		s.see(offset, " ")
	}
}

func (s *scope) withTags(look style) style {
	for _, t := range s.styles {
		look.bold, look.italic = look.bold || t.name == "b", look.italic || t.name == "i"
		look.strike, look.code = look.strike || t.name == "s", look.code || t.name == "code"
		look.underline = look.underline || t.name == "u" || t.attrs["underline"] != ""
		if t.name == "span" {
			look.color = t.attrs["color"]
		} else if t.name == "a" && t.attrs["url"] != "" {
			look.link = t.attrs["url"]
		}
	}
	return look
}

func (s *scope) readInlineTag(node *ast.RawHTML, look style) {
	raw := node.Segments.Value(s.source)
	at := extent{node.Segments.At(0).Start, node.Segments.At(node.Segments.Len() - 1).Stop}
	switch t, _ := readTag(raw); {
	case bytes.HasPrefix(raw, []byte("<!--")):
		s.replace(at, "")
	case slices.Contains(removedInlineTags, t.name):
		s.pair(t, at)
	case t.isReference():
		if !t.closing {
			s.refuse(at.start, "A <"+t.name+"> tag must be closed, and have its lines to itself. "+
				"Use <mention> to point at a page from text, or put a backslash before the tag for the text itself.")
		}
	case t.endsText():
		s.see(at.start, " ")
		place := placedTag{at, len(s.images) > 0 || textOf(s.spans) != ""}
		s.endRun()
		if slices.Contains(blockTags, t.name) {
			s.readBlockTag(t, place)
		} else {
			s.pair(t, at)
		}
	case t.name == "br":
		s.write(at.start, span{"\n", false, look})
	case t.name == "img" && t.mayBeProse && len(t.attrs) == 0 && !t.closing && !t.void:
		s.writeAsText(at)
	case t.name == "img":
		s.see(at.start, t.attrs["alt"])
		s.addImage(image{extent: at, alt: t.attrs["alt"], caption: []span{{text: t.attrs["alt"]}}, address: t.attrs["source"]}, look)
	case slices.Contains(styleTags, t.name):
		s.readStyleTag(t, at, look)
	default:
		s.write(at.start, span{string(raw), false, look})
	}
}

func (s *scope) readStyleTag(t tag, at extent, look style) {
	if open := slices.IndexFunc(s.styles, func(open tag) bool { return open.name == t.name }); open >= 0 {
		s.styles = slices.Delete(s.styles, open, open+1)
	}
	s.pair(t, at)
	switch {
	case t.closing:
		return
	case t.name == "mention":
		s.mention(at.start, t.attrs["url"], look)
	case t.name == "date":
		s.emit(dateOf(t.attrs, look))
	}
	if !t.void {
		s.styles = append(s.styles, t)
	}
}
