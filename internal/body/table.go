package body

import (
	"bytes"
	"strconv"

	"github.com/yuin/goldmark/ast"
	gfm "github.com/yuin/goldmark/extension/ast"
)

// checkRow looks past a row's last cell, since Markdown drops the cells that the header has no column for.
func (d *document) checkRow(row ast.Node) {
	last := row.LastChild()
	if last == nil || last.Lines().Len() == 0 {
		return
	}
	end := last.Lines().At(0).Stop
	if rest, _, _ := bytes.Cut(d.source[end:], []byte("\n")); len(bytes.Trim(rest, spaces+"|")) > 0 {
		d.warn(end, "A table row has more cells than its header, and the last ones are left out. "+
			`Write a bar inside a cell as \|, even in code, or add a column to the header.`)
	}
}

// holdsTextOnly reports a heading or a cell, in which Notion refuses blocks.
func (s *scope) holdsTextOnly() bool {
	return s.node.Kind() == ast.KindHeading || s.node.Kind() == gfm.KindTableCell
}

// placedTag is where a block's tag stands.
type placedTag struct {
	extent
	afterText bool
}

func (p placedTag) lineBreak() string {
	if p.afterText {
		return "<br />"
	}
	return ""
}

// flatten turns a block that has just been closed into lines of text.
func (s *scope) flatten(block openTag, closer placedTag) {
	s.warn(block.start, "A heading or a table cell holds text only, so the blocks inside it are written as lines of text. "+
		"To keep them as blocks, move them below it.")
	lead := ""
	switch {
	case block.name == "li" && s.top().name == "ol":
		lead = strconv.Itoa(len(s.top().children)+1) + ". "
	case block.name == "li":
		lead = "• "
	case isLinkAddress(block.address):
		lead = "[" + block.name + "](" + destination.Replace(block.address) + ") "
	}
	s.replace(block.extent, block.lineBreak()+lead)
	if closer.extent != block.extent {
		s.replace(closer.extent, closer.lineBreak())
	}
}
