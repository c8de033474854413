package property

import (
	"bytes"
	"cmp"
	"html"
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	extensionast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// A cell has no blocks, so "# ", "1. " and HTML stay as they are written.
var inlineParser = parser.NewParser(
	parser.WithBlockParsers(util.Prioritized(anyIndent{parser.NewParagraphParser()}, 100)),
	parser.WithInlineParsers(
		util.Prioritized(parser.NewCodeSpanParser(), 100),
		util.Prioritized(parser.NewLinkParser(), 200),
		util.Prioritized(parser.NewAutoLinkParser(), 300),
		util.Prioritized(parser.NewEmphasisParser(), 400),
		util.Prioritized(twoTildes{extension.NewStrikethroughParser()}, 500),
	),
)

// anyIndent keeps the lines that would otherwise be dropped as code blocks.
type anyIndent struct{ parser.BlockParser }

func (anyIndent) CanAcceptIndentedLine() bool { return true }

// twoTildes leaves a single tilde alone, which people write for "about" and in ranges such as 3~5.
type twoTildes struct{ parser.InlineParser }

func (t twoTildes) Parse(parent ast.Node, block text.Reader, context parser.Context) ast.Node {
	if line, _ := block.PeekLine(); !bytes.HasPrefix(line, []byte("~~")) {
		return nil
	}
	return t.InlineParser.Parse(parent, block, context)
}

// CleanMarkdown removes the byte-order mark and CRLF line ends that editors add.
func CleanMarkdown(markdown string) string {
	return strings.ReplaceAll(strings.TrimPrefix(markdown, "\uFEFF"), "\r\n", "\n")
}

// SpansFromMarkdown reads emphasis, code, strikethrough and links.
func SpansFromMarkdown(markdown string) []Span {
	source := []byte(CleanMarkdown(markdown))
	return mergeSpans(appendSpans(nil, inlineParser.Parse(text.NewReader(source)), source, Span{}))
}

func appendSpans(spans []Span, node ast.Node, source []byte, style Span) []Span {
	emit := func(words string) {
		span := style
		span.Text = words
		spans = append(spans, span)
	}
	switch node := node.(type) {
	case *ast.Paragraph:
		if node.PreviousSibling() != nil {
			emit("\n\n")
		}
	case *ast.Text:
		if words := string(node.Value(source)); style.Code {
			emit(strings.ReplaceAll(words, "\n", " "))
		} else {
			emit(unescape(words))
		}
		if node.SoftLineBreak() || node.HardLineBreak() {
			emit("\n")
		}
	case *ast.AutoLink:
		style.Link = string(node.URL(source))
		if node.AutoLinkType == ast.AutoLinkEmail {
			style.Link = "mailto:" + style.Link
		}
		emit(string(node.Label(source)))
	case *ast.Link:
		style.Link = unescape(string(node.Destination))
	case *ast.Image:
		// A badge leads where the link around it does.
		style.Link = cmp.Or(style.Link, unescape(string(node.Destination)))
	case *ast.Emphasis:
		style.Italic, style.Bold = style.Italic || node.Level == 1, style.Bold || node.Level == 2
	case *ast.CodeSpan:
		style.Code = true
	case *extensionast.Strikethrough:
		style.Strikethrough = true
	}
	if style.Link != "" && !node.HasChildren() && (node.Kind() == ast.KindLink || node.Kind() == ast.KindImage) {
		emit(style.Link)
	}
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		spans = appendSpans(spans, child, source, style)
	}
	return spans
}

var escape = regexp.MustCompile(`\\[[:punct:]]|&(#\d{1,7}|#[xX][[:xdigit:]]{1,6}|[[:alnum:]]+);`)

// unescape works in one pass, so that `\&amp;` stays "&amp;".
func unescape(words string) string {
	return escape.ReplaceAllStringFunc(words, func(found string) string {
		if found[0] == '\\' {
			return found[1:]
		}
		// HTML would also read the "&copy" in "&copyright;".
		if _, named := util.LookUpHTML5EntityByName(found[1 : len(found)-1]); named || found[1] == '#' {
			return html.UnescapeString(found)
		}
		return found
	})
}
