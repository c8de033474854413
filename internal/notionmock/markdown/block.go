// Package markdown turns Notion-flavored Markdown into blocks, and blocks back into text.
// It knows nothing of a workspace: the caller settles what links and child tags stand for.
package markdown

import (
	"maps"
	"slices"
	"strings"
)

// Version is a value of markdown_version.
type Version string

// The dialects.
const (
	V1 Version = "v1"
	V2 Version = "v2"
)

// The kinds of block that no tag names.
const (
	Text    = "text"
	Bullet  = "bullet"
	Number  = "number"
	Code    = "code"
	Divider = "divider"
)

// Block is never changed in place, so a body may be shared.
type Block struct {
	// Kind is a constant above, or a v2 tag's name.
	Kind  string
	Attrs Attrs
	// Spans are the words of a Text block. Any other block's words are its first child.
	Spans []Span
	// Literal is the content of code or an equation.
	Literal  string
	Children []Block
}

// Attrs are a tag's attributes.
type Attrs map[string]string

// With returns a copy that has one more attribute.
func (a Attrs) With(name, value string) Attrs {
	copied := Attrs{}
	maps.Copy(copied, a)
	copied[name] = value
	return copied
}

// Span is a run of text in one style, or one mention, date or equation.
type Span struct {
	// Kind is "", "mention", "date" or "equation".
	Kind  string
	Attrs Attrs
	Text  string
	Style
}

// Style is how a span looks, and where it leads.
type Style struct {
	Bold, Italic, Strike, Underline, Code bool
	Color, Link                           string
	// Bare marks a URL that stood in the text by itself.
	Bare bool
}

// Titled returns a block that holds plain words, if there are any.
func Titled(kind string, attrs Attrs, words string) Block {
	return Block{Kind: kind, Attrs: attrs, Children: textBlocks([]Span{{Text: words}})}
}

// Title returns a block's own words, without styles.
func (b Block) Title() string {
	var title strings.Builder
	for _, span := range b.words() {
		title.WriteString(span.Text)
	}
	return title.String()
}

func (b Block) words() []Span {
	if len(b.Children) == 0 {
		return nil
	}
	return b.Children[0].Spans
}

func (b Block) holdsWordsOnly() bool { return len(b.Children) == 1 && b.Children[0].Kind == Text }

// Count is how many blocks Notion would store for this one.
func (b Block) Count() int {
	count := 1
	for i, child := range b.Children {
		if i > 0 || child.Kind != Text {
			count += child.Count()
		}
	}
	return count
}

// Map returns the blocks that change gives for each block, at any depth, innermost first.
func Map(blocks []Block, change func(Block) []Block) []Block {
	var changed []Block
	for _, block := range blocks {
		block.Children = Map(block.Children, change)
		changed = append(changed, change(block)...)
	}
	return changed
}

// textBlocks merges spans of one style and trims the whole. It returns no block for no words.
func textBlocks(spans []Span) []Block {
	var merged []Span
	for len(spans) > 0 {
		next, words := spans[0], []string{spans[0].Text}
		for spans = spans[1:]; next.Kind == "" && len(spans) > 0 && spans[0].Kind == "" && spans[0].Style == next.Style; spans = spans[1:] {
			words = append(words, spans[0].Text)
		}
		next.Text = strings.Join(words, "")
		merged = append(merged, next)
	}
	for range 2 {
		for len(merged) > 0 && merged[0].Kind == "" && strings.Trim(merged[0].Text, blank) == "" {
			merged = merged[1:]
		}
		slices.Reverse(merged)
	}
	if len(merged) == 0 {
		return nil
	}
	merged[0].Text = strings.TrimLeft(merged[0].Text, blank)
	merged[len(merged)-1].Text = strings.TrimRight(merged[len(merged)-1].Text, blank)
	return []Block{{Kind: Text, Spans: merged}}
}

const blank = " \t\r\n"
