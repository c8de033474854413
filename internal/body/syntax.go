package body

import (
	"bytes"
	"regexp"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// extent is a range of bytes in the source.
type extent struct{ start, end int }

// syntax is a parsed text, with the places that goldmark does not keep.
type syntax struct {
	root ast.Node
	// tails gives the part of each link and image that follows its label.
	tails map[ast.Node]extent
	// endless holds the starts of the comments and equations that are never closed.
	endless []int
}

func parseSyntax(source []byte) syntax {
	links := linkTails{parser.NewLinkParser(), map[ast.Node]extent{}}
	paragraphs := anyIndent{parser.NewParagraphParser()}
	blocks := &notionBlocks{anyIndent: paragraphs}
	root := parser.NewParser(
		parser.WithBlockParsers(inOrder(
			parser.NewSetextHeadingParser(), parser.NewThematicBreakParser(), parser.NewListParser(), parser.NewListItemParser(),
			parser.NewATXHeadingParser(), parser.NewFencedCodeBlockParser(), parser.NewBlockquoteParser(),
			blocks, paragraphs)...),
		parser.WithInlineParsers(inOrder(
			guarded{extension.NewTaskCheckBoxParser(), checkBox}, parser.NewCodeSpanParser(), links, parser.NewAutoLinkParser(),
			notionInlines{}, parser.NewRawHTMLParser(), parser.NewEmphasisParser(), guarded{extension.NewStrikethroughParser(), twoTildes})...),
		parser.WithParagraphTransformers(inOrder(parser.LinkReferenceParagraphTransformer, extension.NewTableParagraphTransformer())...),
		parser.WithASTTransformers(inOrder(extension.NewTableASTTransformer())...),
	).Parse(text.NewReader(source))
	return syntax{root, links.tails, blocks.endless}
}

func inOrder(parsers ...any) (ranked []util.PrioritizedValue) {
	for rank, p := range parsers {
		ranked = append(ranked, util.Prioritized(p, rank))
	}
	return ranked
}

var (
	checkBox     = regexp.MustCompile(`^\[[ xX]\](?:\s|$)`)
	twoTildes    = regexp.MustCompile(`^~~`)
	inlineMath   = regexp.MustCompile(`^(\$[^\s$](?:[^$]*[^\s$\\])?\$)(?:\D|$)`)
	blockMath    = regexp.MustCompile(`(?s)^\$\$[ \t]*(?:$|\n(.*?(?m:^[ \t>]*\$\$[ \t]*$))?)`)
	indentedCode = regexp.MustCompile(`^(?: {4}|\t).*(?:\n(?:[ \t]*\n)*(?: {4}|\t)[ \t]*\S.*)*`)
	restOfLine   = regexp.MustCompile(`^[ \t]*(?:\n|$)`)
)

type anyIndent struct{ parser.BlockParser }

func (anyIndent) CanAcceptIndentedLine() bool { return true }

// verbatim is a block whose lines are not Markdown.
type verbatim struct {
	ast.BaseBlock
	extent
	kind      ast.NodeKind
	reference reference
}

var (
	kindReference    = ast.NewNodeKind("Reference")
	kindComment      = ast.NewNodeKind("Comment")
	kindEquation     = ast.NewNodeKind("Equation")
	kindIndentedCode = ast.NewNodeKind("IndentedCode")
)

func (v *verbatim) Kind() ast.NodeKind            { return v.kind }
func (v *verbatim) Dump(source []byte, level int) { ast.DumpHelper(v, source, level, nil, nil) }

// notionBlocks opens verbatim blocks, and lets a block's tag end the text before it.
type notionBlocks struct {
	anyIndent
	// depth counts the open tags. Inside one, an indent is layout and not code.
	depth int
	// noCommentEnd saves each further comment the search.
	noCommentEnd bool
	endless      []int
}

func (*notionBlocks) CanInterruptParagraph() bool { return true }

func (p *notionBlocks) Open(parent ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	line, segment := reader.PeekLine()
	source, start := reader.Source(), segment.Stop-len(bytes.TrimLeft(line, " \t"))
	mayBeCode := parent.Kind() == ast.KindDocument && p.depth <= 0 && !ast.IsParagraph(pc.LastOpenedBlock().Node)
	var node ast.Node
	if tag, ok := readReference(source, start); ok && restOfLine.Match(source[tag.end:]) {
		node = &verbatim{kind: kindReference, extent: tag.extent, reference: tag}
	} else if mayBeCode && pc.BlockIndent() > 3 && indentedCode.Match(line) && !util.IsBlank(line) {
		node = &verbatim{kind: kindIndentedCode, extent: extent{segment.Start, segment.Start + len(indentedCode.Find(source[segment.Start:]))}}
	} else if t, length := readTag(source[start:segment.Stop]); length > 0 && t.endsText() {
		p.countTags(line)
		if !bytes.HasSuffix(bytes.TrimSpace(line), []byte(">")) {
			return p.anyIndent.Open(parent, reader, pc)
		}
		node = ast.NewTextBlock()
		node.Lines().Append(segment)
	} else if block := p.verbatimAt(source, start); block != nil {
		node = block
	} else {
		return nil, parser.NoChildren
	}
	reader.AdvanceToEOL()
	return node, parser.NoChildren
}

func (p *notionBlocks) countTags(line []byte) {
	for at := range line {
		if line[at] != '<' {
			continue
		}
		if t, _ := readTag(line[at:]); t.endsText() && t.closing {
			p.depth--
		} else if t.endsText() && !t.void {
			p.depth++
		}
	}
}

func (p *notionBlocks) verbatimAt(source []byte, start int) *verbatim {
	rest := source[start:]
	if math := blockMath.FindSubmatch(rest); math != nil && math[1] != nil {
		return &verbatim{kind: kindEquation, extent: extent{start, start + len(math[0])}}
	} else if math == nil && !bytes.HasPrefix(rest, []byte("<!--")) {
		return nil
	} else if math == nil && !p.noCommentEnd {
		comment, after, closed := bytes.Cut(rest, []byte("-->"))
		if closed && (restOfLine.Match(after) || bytes.ContainsRune(comment, '\n')) {
			return &verbatim{kind: kindComment, extent: extent{start, len(source) - len(after)}}
		}
		if p.noCommentEnd = !closed; closed {
			return nil
		}
	}
	p.endless = append(p.endless, start)
	return nil
}

func (p *notionBlocks) Continue(node ast.Node, reader text.Reader, pc parser.Context) parser.State {
	if ast.IsParagraph(node) {
		return p.anyIndent.Continue(node, reader, pc)
	}
	_, segment := reader.PeekLine()
	if block, ok := node.(*verbatim); !ok || segment.Start >= block.end {
		return parser.Close
	}
	reader.AdvanceToEOL()
	return parser.Continue | parser.NoChildren
}

func (p *notionBlocks) Close(node ast.Node, reader text.Reader, pc parser.Context) {
	if _, ok := node.(*verbatim); !ok {
		p.anyIndent.Close(node, reader, pc)
	}
}

// notionInlines reads an equation as a String, and tags whose names HTML would not allow.
type notionInlines struct{}

func (notionInlines) Trigger() []byte { return []byte("$<") }

func (notionInlines) Parse(_ ast.Node, reader text.Reader, _ parser.Context) ast.Node {
	line, segment := reader.PeekLine()
	if math := inlineMath.FindSubmatch(line); math != nil {
		reader.Advance(len(math[1]))
		return ast.NewString(math[1])
	}
	_, length := readTag(line)
	if length == 0 {
		return nil
	}
	node := ast.NewRawHTML()
	node.Segments.Append(segment.WithStop(segment.Start + length))
	reader.Advance(length)
	return node
}

// guarded narrows where a parser applies.
type guarded struct {
	parser.InlineParser
	start *regexp.Regexp
}

func (g guarded) Parse(parent ast.Node, reader text.Reader, pc parser.Context) ast.Node {
	if line, _ := reader.PeekLine(); !g.start.Match(line) {
		return nil
	}
	return g.InlineParser.Parse(parent, reader, pc)
}

// linkTails notes where links end, which goldmark does not keep.
type linkTails struct {
	parser.InlineParser
	tails map[ast.Node]extent
}

func (l linkTails) Parse(parent ast.Node, reader text.Reader, pc parser.Context) ast.Node {
	_, before := reader.Position()
	node := l.InlineParser.Parse(parent, reader, pc)
	if node != nil && (node.Kind() == ast.KindLink || node.Kind() == ast.KindImage) {
		_, after := reader.Position()
		l.tails[node] = extent{before.Start, after.Start}
	}
	return node
}

func (l linkTails) CloseBlock(parent ast.Node, reader text.Reader, pc parser.Context) {
	l.InlineParser.(parser.CloseBlocker).CloseBlock(parent, reader, pc)
}
