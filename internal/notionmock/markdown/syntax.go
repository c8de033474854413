package markdown

import (
	"bytes"
	"regexp"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// syntax is GitHub's Markdown with tags and equations, and without indented code or HTML blocks.
var syntax = parser.NewParser(
	parser.WithBlockParsers(
		util.Prioritized(parser.NewSetextHeadingParser(), 1), util.Prioritized(parser.NewThematicBreakParser(), 2),
		util.Prioritized(parser.NewListParser(), 3), util.Prioritized(parser.NewListItemParser(), 4),
		util.Prioritized(parser.NewATXHeadingParser(), 5), util.Prioritized(parser.NewFencedCodeBlockParser(), 6),
		util.Prioritized(parser.NewBlockquoteParser(), 7), util.Prioritized(literalParser{}, 8),
		util.Prioritized(tagLineParser{paragraphParser{parser.NewParagraphParser()}}, 9),
		util.Prioritized(paragraphParser{parser.NewParagraphParser()}, 10),
	),
	parser.WithInlineParsers(
		util.Prioritized(onlyAt{extension.NewTaskCheckBoxParser(), regexp.MustCompile(`^\[[ xX]\](\s|$)`)}, 1),
		util.Prioritized(parser.NewCodeSpanParser(), 2), util.Prioritized(parser.NewLinkParser(), 3),
		util.Prioritized(parser.NewAutoLinkParser(), 4), util.Prioritized(tagParser{parser.NewRawHTMLParser()}, 5),
		util.Prioritized(parser.NewEmphasisParser(), 6), util.Prioritized(mathParser{}, 7),
		util.Prioritized(onlyAt{extension.NewStrikethroughParser(), regexp.MustCompile(`^~~`)}, 8),
	),
	parser.WithParagraphTransformers(
		util.Prioritized(parser.LinkReferenceParagraphTransformer, 1), util.Prioritized(extension.NewTableParagraphTransformer(), 2),
	),
	parser.WithASTTransformers(util.Prioritized(extension.NewTableASTTransformer(), 1)),
)

type paragraphParser struct{ parser.BlockParser }

func (paragraphParser) CanAcceptIndentedLine() bool { return true }

// tagLineParser lets a block's tag end the paragraph, list or table before it.
type tagLineParser struct{ paragraphParser }

func (tagLineParser) Trigger() []byte             { return []byte{'<'} }
func (tagLineParser) CanInterruptParagraph() bool { return true }

func (p tagLineParser) Open(parent ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	line, segment := reader.PeekLine()
	line = bytes.TrimSpace(line)
	t, length := readTag(line)
	switch {
	case length == 0 || !t.partsBlocks():
		return nil, parser.NoChildren
	case line[len(line)-1] != '>':
		return p.paragraphParser.Open(parent, reader, pc)
	}
	node := ast.NewTextBlock()
	node.Lines().Append(segment)
	reader.AdvanceToEOL()
	return node, parser.NoChildren
}

func (p tagLineParser) Continue(node ast.Node, reader text.Reader, pc parser.Context) parser.State {
	if !ast.IsParagraph(node) {
		return parser.Close
	}
	return p.paragraphParser.Continue(node, reader, pc)
}

// literalParser reads a block equation as a CodeBlock, and a comment as an HTMLBlock.
type literalParser struct{}

func (literalParser) Trigger() []byte                             { return []byte{'$', '<'} }
func (literalParser) CanInterruptParagraph() bool                 { return true }
func (literalParser) CanAcceptIndentedLine() bool                 { return true }
func (literalParser) Close(ast.Node, text.Reader, parser.Context) {}

func (literalParser) Open(_ ast.Node, reader text.Reader, _ parser.Context) (node ast.Node, state parser.State) {
	line, _ := reader.PeekLine()
	switch line = bytes.TrimSpace(line); {
	case string(line) == "$$":
		node = ast.NewCodeBlock()
	case bytes.HasPrefix(line, []byte("<!--")) && !bytes.Contains(line, []byte("-->")):
		node = ast.NewHTMLBlock(ast.HTMLBlockType2)
	default:
		return nil, parser.NoChildren
	}
	reader.AdvanceToEOL()
	return node, parser.NoChildren
}

func (literalParser) Continue(node ast.Node, reader text.Reader, _ parser.Context) parser.State {
	line, segment := reader.PeekLine()
	reader.AdvanceToEOL()
	if node.Kind() == ast.KindHTMLBlock && bytes.Contains(line, []byte("-->")) || node.Kind() == ast.KindCodeBlock && string(bytes.TrimSpace(line)) == "$$" {
		return parser.Close
	}
	node.Lines().Append(segment)
	return parser.Continue | parser.NoChildren
}

type onlyAt struct {
	parser.InlineParser
	start *regexp.Regexp
}

func (p onlyAt) Parse(parent ast.Node, reader text.Reader, pc parser.Context) ast.Node {
	if line, _ := reader.PeekLine(); !p.start.Match(line) {
		return nil
	}
	return p.InlineParser.Parse(parent, reader, pc)
}

// tagParser also takes the names with an underscore that v1 has.
type tagParser struct{ parser.InlineParser }

func (p tagParser) Parse(parent ast.Node, reader text.Reader, pc parser.Context) ast.Node {
	line, segment := reader.PeekLine()
	_, length := readTag(line)
	if length == 0 {
		return p.InlineParser.Parse(parent, reader, pc)
	}
	node := ast.NewRawHTML()
	node.Segments.Append(segment.WithStop(segment.Start + length))
	reader.Advance(length)
	return node
}

// mathParser reads an inline equation as a String. "$5 or $10" is none.
type mathParser struct{}

var inlineMath = regexp.MustCompile(`^\$([^\s$](?:[^$]*[^\s$\\])?)\$(?:\D|$)`)

func (mathParser) Trigger() []byte { return []byte{'$'} }

func (mathParser) Parse(_ ast.Node, reader text.Reader, _ parser.Context) ast.Node {
	line, _ := reader.PeekLine()
	parts := inlineMath.FindSubmatch(line)
	if parts == nil {
		return nil
	}
	reader.Advance(len(parts[1]) + 2)
	return ast.NewString(parts[1])
}
