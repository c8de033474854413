package markdown

import (
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	gfm "github.com/yuin/goldmark/extension/ast"
)

// line is the text being read, up to the next tag of a block.
type line struct {
	spans  []Span
	images []Block
	// styles holds the inline tags that are open.
	styles []tag
}

func (c *container) readLine(node ast.Node) {
	c.readChildren(node, Style{})
	c.endLine()
}

func (c *container) endLine() {
	words := textBlocks(c.spans)
	if len(c.images) > 0 && len(words)+len(c.images) > 1 {
		c.refuse("an image must be on its own line, with blank lines around it")
	}
	if len(words) > 0 && c.top().Kind != "page" && c.top().Kind != "database" && c.top().Kind != "folder" {
		words[0].Spans = linkURLs(words[0].Spans)
	}
	c.add(append(words, c.images...)...)
	c.line = line{}
}

func (c *container) readChildren(parent ast.Node, style Style) {
	for node := parent.FirstChild(); node != nil; node = node.NextSibling() {
		c.readInline(node, style)
	}
}

func (c *container) readInline(node ast.Node, style Style) {
	switch node := node.(type) {
	case *ast.Text:
		if words := string(node.Value(c.source)); style.Code {
			c.emit(Span{Text: strings.ReplaceAll(words, "\n", " "), Style: style})
		} else {
			c.emit(Span{Text: unescape(words), Style: style})
		}
		if node.SoftLineBreak() || node.HardLineBreak() {
			c.emit(Span{Text: "\n", Style: style})
		}
	case *ast.String:
		c.emit(Span{Kind: "equation", Text: string(node.Value), Style: style})
	case *ast.AutoLink:
		if style.Link = string(node.URL(c.source)); node.AutoLinkType == ast.AutoLinkEmail {
			style.Link = "mailto:" + style.Link
		} else {
			style.Bare = true
		}
		c.emit(Span{Text: string(node.Label(c.source)), Style: style})
	case *ast.RawHTML:
		c.readTag(node.Segments.Value(c.source), style)
	case *ast.Image:
		caption := &container{reading: c.reading}
		caption.open = []Block{{}}
		caption.readChildren(node, Style{})
		c.addImage(Block{Kind: "image", Attrs: Attrs{"source": unescape(string(node.Destination))}, Children: textBlocks(caption.spans)}, style)
		return
	case *ast.Link:
		style.Link = unescape(string(node.Destination))
	case *ast.Emphasis:
		style.Italic, style.Bold = style.Italic || node.Level == 1, style.Bold || node.Level == 2
	case *ast.CodeSpan:
		style.Code = true
	case *gfm.Strikethrough:
		style.Strike = true
	}
	c.readChildren(node, style)
}

// addImage refuses an image inside a link, as one inside text (unconfirmed).
func (c *container) addImage(image Block, style Style) {
	if c.tagged(style).Link != "" {
		c.refuse("an image cannot be inside a link")
	}
	c.images = append(c.images, image)
}

func (c *container) emit(span Span) {
	// The words inside a mention are only its label.
	if (span.Text != "" || span.Kind != "") && !slices.ContainsFunc(c.styles, func(t tag) bool { return t.name == "mention" }) {
		span.Style = c.tagged(span.Style)
		c.spans = append(c.spans, span)
	}
}

func (c *container) tagged(style Style) Style {
	for _, open := range c.styles {
		switch open.name {
		case "b":
			style.Bold = true
		case "i":
			style.Italic = true
		case "s":
			style.Strike = true
		case "u":
			style.Underline = true
		case "code":
			style.Code = true
		case "span":
			style.Color = open.attrs["color"]
		case "a":
			style.Link = open.attrs["url"]
		}
	}
	return style
}

func (c *container) readTag(raw []byte, style Style) {
	t, length := readTag(raw)
	if length == 0 {
		// A comment is dropped (unconfirmed).
		if !strings.HasPrefix(string(raw), "<!--") {
			c.emit(Span{Text: string(raw), Style: style})
		}
		return
	}
	name, code := t.current()
	if warning := (Warning{code, fmt.Sprintf("<%s> is not a tag of Notion-flavored Markdown.", t.name)}); code != "" && !slices.Contains(c.warnings, warning) {
		c.warnings = append(c.warnings, warning)
	}
	switch {
	case code == "unsupported_tag":
		c.emit(Span{Text: string(raw), Style: style})
	case name == "":
	case name == " ":
		c.endLine()
	case t.name == "img":
		c.addImage(Titled("image", Attrs{"source": t.attrs["source"]}, t.attrs["alt"]), style)
	case t.partsBlocks():
		c.readBlockTag(name, t)
	case name == "br":
		c.emit(Span{Text: "\n", Style: style})
	case t.closing:
		c.styles = slices.DeleteFunc(c.styles, func(open tag) bool { return open.name == name })
	default:
		if name == "mention" || name == "date" {
			c.emit(Span{Kind: name, Attrs: t.attrs, Style: style})
		}
		if t.name = name; !t.void {
			c.styles = append(slices.DeleteFunc(c.styles, func(open tag) bool { return open.name == name }), t)
		}
	}
}

var escaped = regexp.MustCompile(`\\[[:punct:]]|` + entity.String())

func unescape(words string) string {
	return escaped.ReplaceAllStringFunc(words, func(found string) string {
		if found[0] == '\\' {
			return found[1:]
		}
		return html.UnescapeString(found)
	})
}

var bareURL = regexp.MustCompile(`https?://[[:alnum:]](?:[^\s<>()"]*[^\s<>()"'.,:;!?*_~\]])?`)

func linkURLs(spans []Span) []Span {
	var linked []Span
	for _, span := range spans {
		if span.Kind != "" || span.Code || span.Link != "" {
			linked = append(linked, span)
			continue
		}
		done := 0
		for _, at := range bareURL.FindAllStringIndex(span.Text, -1) {
			link := Span{Text: span.Text[at[0]:at[1]], Style: span.Style}
			link.Link, link.Bare = link.Text, true
			linked = append(linked, Span{Text: span.Text[done:at[0]], Style: span.Style}, link)
			done = at[1]
		}
		linked = append(linked, Span{Text: span.Text[done:], Style: span.Style})
	}
	return slices.DeleteFunc(linked, func(span Span) bool { return span.Kind == "" && span.Text == "" })
}
