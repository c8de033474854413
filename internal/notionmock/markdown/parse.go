package markdown

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"
	gfm "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/text"
)

// Warning tells of a tag that was converted, removed or kept as text.
type Warning struct{ Code, Message string }

// Parse reads a body. Its error is the message of Notion's refusal.
func Parse(markdown string, version Version) ([]Block, []Warning, error) {
	markdown = strings.ReplaceAll(markdown, "\r\n", "\n")
	if version == V1 {
		markdown = partLines(markdown)
	}
	r := &reading{source: []byte(markdown)}
	blocks := r.inside(syntax.Parse(text.NewReader(r.source)))
	if r.err != nil {
		return nil, nil, r.err
	}
	return blocks, r.warnings, nil
}

var fenceLine = regexp.MustCompile("^\\s*(```+[^`]*|~~~.*|\\$\\$\\s*)$")

// partLines turns v1, in which each line is a block, into v2.
func partLines(markdown string) string {
	lines, fenced := strings.Split(markdown, "\n"), false
	for i, line := range lines {
		fenced = fenced != fenceLine.MatchString(line)
		if !fenced && !strings.HasPrefix(line, "|") {
			lines[i] += "\n"
		}
	}
	return strings.Join(lines, "\n")
}

type reading struct {
	source   []byte
	warnings []Warning
	err      error
}

func (r *reading) refuse(format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf("%s: "+format, append([]any{"Markdown errors blocked parsing"}, args...)...)
	}
}

// container gathers the blocks of a document, quote, list item or cell, in which tags must pair up.
type container struct {
	*reading
	// open holds the container itself, and then each tag that is not closed yet.
	open []Block
	line
}

func (r *reading) inside(parent ast.Node) []Block {
	c := &container{reading: r, open: []Block{{}}}
	if first := parent.FirstChild(); first != nil && first.Type() == ast.TypeInline {
		c.readLine(parent)
	} else {
		for node := first; node != nil; node = node.NextSibling() {
			c.readBlock(node)
		}
	}
	if len(c.open) > 1 {
		r.refuse("<%s> is never closed", c.top().Kind)
	}
	return c.open[0].Children
}

func (c *container) top() *Block { return &c.open[len(c.open)-1] }

func (c *container) add(blocks ...Block) { c.top().Children = append(c.top().Children, blocks...) }

func (c *container) readBlock(node ast.Node) {
	switch node := node.(type) {
	case *ast.Paragraph, *ast.TextBlock:
		c.readLine(node)
	case *ast.Heading:
		c.add(Block{Kind: "h" + strconv.Itoa(min(node.Level, 4)), Children: c.wordsIn(node)})
	case *ast.ThematicBreak:
		c.add(Block{Kind: Divider})
	case *ast.Blockquote:
		c.add(Block{Kind: "quote", Children: c.inside(node)})
	case *ast.CodeBlock:
		c.add(Block{Kind: "equation", Literal: c.literal(node)})
	case *ast.FencedCodeBlock:
		info := ""
		if node.Info != nil {
			info = string(node.Info.Value(c.source))
		}
		c.add(Block{Kind: Code, Attrs: Attrs{"type": language(info)}, Literal: c.literal(node)})
	case *ast.List:
		c.readList(node)
	case *gfm.Table:
		table := Block{Kind: "table", Attrs: Attrs{"header-row": "true"}}
		for row := node.FirstChild(); row != nil; row = row.NextSibling() {
			var cells []Block
			for cell := row.FirstChild(); cell != nil; cell = cell.NextSibling() {
				cells = append(cells, Block{Kind: "td", Children: c.wordsIn(cell)})
			}
			table.Children = append(table.Children, Block{Kind: "tr", Children: cells})
		}
		c.add(table)
	}
}

func (c *container) literal(node ast.Node) string {
	return strings.TrimSuffix(string(node.Lines().Value(c.source)), "\n")
}

func (c *container) wordsIn(node ast.Node) []Block {
	blocks := c.inside(node)
	if slices.ContainsFunc(blocks, func(b Block) bool { return b.Kind != Text }) {
		c.refuse("a heading or a table cell holds text only")
	}
	return blocks
}

func (c *container) readList(list *ast.List) {
	for item := list.FirstChild(); item != nil; item = item.NextSibling() {
		// goldmark ends an item at a blank line after an empty item inside it, so those are dropped.
		block := Block{Kind: Bullet, Children: slices.DeleteFunc(c.inside(item), func(b Block) bool {
			return (b.Kind == Bullet || b.Kind == Number) && len(b.Children) == 0
		})}
		if list.IsOrdered() {
			block.Kind, block.Attrs = Number, Attrs{"start": strconv.Itoa(list.Start)}
		}
		if first := item.FirstChild(); first != nil {
			if box, ok := first.FirstChild().(*gfm.TaskCheckBox); ok {
				block.Kind, block.Attrs = "todo", Attrs{"checked": strconv.FormatBool(box.IsChecked)}
			}
		}
		c.add(block)
	}
}

func (c *container) readBlockTag(name string, t tag) {
	c.endLine()
	if !t.closing {
		if name == "li" && c.top().Kind != "ul" && c.top().Kind != "ol" {
			c.refuse("<li> must be inside <ul> or <ol>")
		}
		c.open = append(c.open, Block{Kind: name, Attrs: t.attrs})
	}
	switch {
	case !t.closing && !t.void:
	case c.top().Kind == name:
		block := *c.top()
		c.open = c.open[:len(c.open)-1]
		c.add(plainest(block)...)
	case slices.ContainsFunc(c.open, func(b Block) bool { return b.Kind == name }):
		c.refuse("<%s> is never closed", c.top().Kind)
	default:
		c.refuse("</%s> closes nothing", name)
	}
}

// plainest gives a block that was written as a tag the form that plain Markdown would.
func plainest(b Block) []Block {
	decorated := func(b Block) bool { return len(b.Attrs) > 0 || (b.Kind != "li" && b.Kind != "ul" && b.Kind != "ol") }
	switch {
	case b.Kind == "p" && len(b.Attrs) == 0 && len(b.Children) == 1:
		return b.Children
	case b.Kind == "equation":
		return []Block{{Kind: b.Kind, Literal: b.Title()}}
	case b.Kind == "th":
		b.Kind = "td"
	case b.Kind == "todo":
		b.Attrs = b.Attrs.With("checked", cmp.Or(b.Attrs["checked"], "false"))
	case b.Kind != "li" && !decorated(b) && !slices.ContainsFunc(b.Children, decorated):
		for i := range b.Children {
			b.Children[i].Kind = map[string]string{"ul": Bullet, "ol": Number}[b.Kind]
		}
		return b.Children
	}
	return []Block{b}
}

var (
	shortLanguages = map[string]string{
		"python": "py", "typescript": "ts", "ruby": "rb", "markdown": "md", "shell": "sh", "yml": "yaml", "js": "javascript",
		"plain text": "txt", "plaintext": "txt", "text": "txt", "golang": "go", "c++": "cpp", "c#": "csharp", "dockerfile": "docker",
	}
	languages = strings.Fields(`abap abc agda arduino ascii assembly bash basic bnf c clojure coffeescript coq cpp csharp css dart dhall diff
		docker ebnf elixir elm erlang f# flow fortran gherkin glsl go graphql groovy haskell hcl html idris java javascript json julia kotlin
		latex less lisp livescript llvm lua makefile markup mathematica matlab md mermaid nix notion objective-c ocaml pascal perl php
		powershell prolog protobuf purescript py r racket rb reason rust sass scala scheme scss sh smalltalk solidity sql swift toml ts txt
		vb.net verilog vhdl visual webassembly xml yaml`)
)

// language follows Notion for py, ts, txt and javascript. The other short names are unconfirmed.
func language(info string) string {
	info = strings.ToLower(info)
	first, _, _ := strings.Cut(info, " ")
	if name := cmp.Or(shortLanguages[info], shortLanguages[first], first); slices.Contains(languages, name) {
		return name
	}
	return "javascript"
}
