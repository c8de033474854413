package body

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"
	gfm "github.com/yuin/goldmark/extension/ast"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// document is what one reading of a text finds.
type document struct {
	source     []byte
	lineStarts []int
	syntax
	pairing

	meaning    []element
	references []reference
	// edits adapt the text to Notion.
	edits    []edit
	findings []Finding
	seen     []sighting
	blocks   int
	uploads  bool
}

func parse(text string) *document {
	d := &document{source: []byte(text), lineStarts: []int{0}, pairing: pairing{unclosed: map[string][]looseTag{}}}
	for at, char := range d.source {
		if char == '\n' {
			d.lineStarts = append(d.lineStarts, at+1)
		}
	}
	d.syntax = parseSyntax(d.source)
	d.meaning = d.readInside(d.root)
	d.settleUnpaired()
	for _, start := range slices.Compact(d.endless) {
		d.escapeAt(start)
		d.warn(start, "A comment or an equation is never closed, so it is written as text. Close it.")
	}
	if code, ok := d.root.LastChild().(*ast.FencedCodeBlock); ok {
		d.closeFence(code)
	}
	return d
}

// line counts from 1.
func (d *document) line(offset int) int {
	line, _ := slices.BinarySearch(d.lineStarts, offset+1)
	return line
}

// before returns what precedes the offset on its line.
func (d *document) before(offset int) []byte { return d.source[d.lineStarts[d.line(offset)-1]:offset] }

func (d *document) warn(offset int, detail string) {
	d.findings = append(d.findings, Finding{Line: d.line(offset), Detail: detail})
}

func (d *document) refuse(offset int, detail string) {
	d.findings = append(d.findings, Finding{Line: d.line(offset), Refused: true, Detail: detail})
}

// scope is a document, quote, list item, heading or cell. Tags pair up within one.
type scope struct {
	*document
	node ast.Node
	// open holds the scope itself, and then each tag that is not closed yet.
	open []openTag
	run
}

type openTag struct {
	element
	placedTag
	address string
}

func (d *document) readInside(node ast.Node) []element {
	s := &scope{document: d, node: node, open: []openTag{{}}}
	if first := node.FirstChild(); first != nil && first.Type() == ast.TypeInline {
		s.readText(node)
	} else {
		for child := first; child != nil; child = child.NextSibling() {
			s.readBlock(child)
		}
	}
	s.abandonTagsFrom(1)
	return s.open[0].children
}

func (s *scope) top() *openTag { return &s.open[len(s.open)-1] }

func (s *scope) add(elements ...element) { s.top().children = append(s.top().children, elements...) }

func (s *scope) readBlock(node ast.Node) {
	switch node := node.(type) {
	case *ast.Paragraph, *ast.TextBlock:
		s.blocks++
		s.readText(node)
	case *ast.Heading:
		s.blocks++
		s.add(element{name: "h" + strconv.Itoa(min(node.Level, 4)), children: s.readInside(node)})
	case *ast.ThematicBreak:
		s.blocks++
		s.add(element{name: "hr"})
	case *ast.Blockquote:
		s.add(element{name: "quote", children: s.readInside(node)})
	case *ast.FencedCodeBlock:
		s.blocks++
		s.readCode(node)
	case *ast.List:
		s.readList(node)
	case *gfm.Table:
		s.add(element{name: "table", attrs: map[string]string{"header-row": "true"}, children: s.readInside(node)})
	case *gfm.TableHeader, *gfm.TableRow:
		s.blocks++
		s.checkRow(node)
		s.add(element{name: "tr", children: s.readInside(node)})
	case *gfm.TableCell:
		s.add(element{name: "td", children: s.readInside(node)})
	case *ast.LinkReferenceDefinition:
		s.adaptDefinition(node)
	case *verbatim:
		s.readVerbatim(node)
	}
}

func (s *scope) readCode(node *ast.FencedCodeBlock) {
	code := element{name: "code", text: strings.TrimSuffix(string(node.Lines().Value(s.source)), "\n")}
	if node.Info != nil {
		code.language = string(node.Info.Value(s.source))
	}
	for _, line := range node.Lines().Sliced(0, node.Lines().Len()) {
		s.see(line.Start, string(line.Value(s.source)))
	}
	s.add(code)
}

func (s *scope) readVerbatim(node *verbatim) {
	content := string(s.source[node.start:node.end])
	switch node.kind {
	case kindComment:
		s.replace(node.extent, "")
		return
	case kindReference:
		s.references = append(s.references, node.reference)
		if node.reference.ID == "" && node.reference.Kind != Unshared {
			s.refuse(node.start, fmt.Sprintf("A <%s> tag needs the url of a child that exists, or each apply would make another. "+
				"Make the child with a resource of its own, and remove the tag.", node.reference.Kind))
		}
		s.add(element{name: string(node.reference.Kind), text: node.reference.key()})
		return
	case kindIndentedCode:
		s.adaptIndentedCode(node.extent)
		s.add(element{name: "indented", text: content})
	case kindEquation:
		lines := strings.Split(content, "\n")
		for i, line := range lines {
			lines[i] = strings.Trim(line, spaces)
		}
		s.add(element{name: "equation", text: strings.Join(lines[1:len(lines)-1], "\n")})
	}
	at := node.start
	for line := range strings.Lines(content) {
		s.see(at, line)
		at += len(line)
	}
}

func (s *scope) readList(list *ast.List) {
	for node := list.FirstChild(); node != nil; node = node.NextSibling() {
		item := element{name: "bullet", children: s.readInside(node)}
		if list.IsOrdered() {
			item.name, item.first = "number", list.Start
		}
		if text := node.FirstChild(); text != nil {
			if box, ok := text.FirstChild().(*gfm.TaskCheckBox); ok {
				if item.name = "todo"; box.IsChecked {
					item.attrs = map[string]string{"checked": "true"}
				}
			}
		}
		s.add(item)
	}
}

func (s *scope) readBlockTag(t tag, place placedTag) {
	start := place.start
	if !t.closing {
		address := t.address()
		s.seeFile(start, address)
		if t.name == "li" && s.top().name != "ul" && s.top().name != "ol" {
			s.refuse(start, "Notion refuses an <li> outside <ul> and <ol>. Start the line with a dash, or write \\<li> for the text itself.")
		}
		if source, ok := t.attrs["source"]; ok {
			t.attrs["source"] = s.fileKey(source)
			if !isFileAddress(source) {
				s.warn(start, "Notion may refuse a source that is not an absolute URL. Write it in full, as in https://example.com/plan.pdf.")
			}
		}
		if s.open = append(s.open, openTag{element{name: t.name, attrs: t.attrs}, place, address}); !t.void {
			return
		}
	}
	at := len(s.open) - 1
	for at > 0 && s.open[at].name != t.name {
		at--
	}
	if at == 0 {
		s.escapeAt(start)
		s.warn(start, "A closing tag closes nothing, so it is written as text. Remove it, or add its opening tag.")
		return
	}
	s.abandonTagsFrom(at + 1)
	closed := *s.top()
	if s.open = s.open[:at]; s.holdsTextOnly() {
		s.flatten(closed, place)
	}
	s.add(closed.asMarkdown()...)
}

// abandonTagsFrom settles tags that are never closed. One in the midst of a line, as in "run <file>", is taken for text.
func (s *scope) abandonTagsFrom(at int) {
	for _, open := range s.open[at:] {
		if len(open.attrs) == 0 && len(bytes.TrimSpace(s.before(open.start))) > 0 {
			s.escapeAt(open.start)
		} else {
			s.refuse(open.start, fmt.Sprintf("Notion refuses a block's tag that is never closed. "+
				"Close it, or put a backslash before it for the text itself. It reads as <%s>.", open.name))
		}
		s.open[at-1].children = append(s.open[at-1].children, element{name: "unclosed", children: open.children})
	}
	s.open = s.open[:at]
}

// fileKey also notes a file that Notion hosts.
func (d *document) fileKey(address string) string {
	unsigned := notion.StripSignatures(address)
	d.uploads = d.uploads || unsigned != address
	return linkKey(unsigned)
}
