package property

import (
	"fmt"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

const maxSpanLength = 2000

var (
	// TitleKind is the title column as plain text.
	TitleKind = register(textKind(Kind{Name: "title", ColumnTypes: []string{"title"}, Fixed: notion.TitleID, gist: wordsKey}))
	// RichTextKind is a text column as plain text.
	RichTextKind = register(textKind(Kind{Name: "rich_text", ColumnTypes: []string{"rich_text"}, gist: wordsKey}))
	// FormattedTextKind is a text or title column with its styles, links and mentions.
	FormattedTextKind = register(textKind(Kind{Name: "formatted_text", ColumnTypes: []string{"rich_text", "title"}, gist: rewrittenTextKey}))
)

func textKind(kind Kind) Kind {
	kind.FreeText = true
	kind.decode = decodeOne(func(wires []spanWire) Value {
		spans := make([]Span, len(wires))
		for i, wire := range wires {
			spans[i] = wire.span()
		}
		return NewFormattedText(mergeSpans(spans))
	})
	kind.encode = func(value Value) any {
		wires := []any{}
		if len(value) > 0 {
			for _, span := range value[0].(Text).split() {
				wires = append(wires, span.wire())
			}
		}
		return wires
	}
	// A cell is data: its text form has no links, mentions or Markdown.
	kind.text = textForm{padded: true, show: wordsKey, read: func(_ *Reader, text string) (Value, error) { return NewPlainText(normalize(text)), nil }}
	kind.mayBeCut = func(value Value) bool { return len(value) > 0 && value[0].(Text).mentions() >= cutOffAt }
	return kind
}

// Text is a run of spans.
type Text struct {
	Spans []Span
	// plain text asks for its words alone, so that people may format them.
	plain bool
}

// NewPlainText returns text that any formatting of the same words satisfies.
func NewPlainText(words string) Value {
	if words == "" {
		return nil
	}
	return Value{Text{Spans: []Span{{Text: words}}, plain: true}}
}

// NewFormattedText returns text whose formatting is part of its meaning.
func NewFormattedText(spans []Span) Value {
	if len(mergeSpans(spans)) == 0 {
		return nil
	}
	return Value{Text{Spans: spans}}
}

// HasFormatting reports text that would lose something as plain text.
func HasFormatting(value Value) bool {
	if len(value) == 0 {
		return false
	}
	text, ok := value[0].(Text)
	return ok && text.Key() != (Text{Spans: []Span{{Text: text.String()}}}).Key()
}

// Key implements Element.
func (t Text) Key() string {
	var parts []string
	for _, span := range mergeSpans(t.Spans) {
		parts = append(parts, span.key())
	}
	return compoundKey(parts...)
}

func (t Text) String() string {
	var words strings.Builder
	for _, span := range t.Spans {
		words.WriteString(span.Text + span.Equation + span.shown)
	}
	return words.String()
}

func wordsKey(text Element) string {
	return normalize(strings.ReplaceAll(text.String(), "\r\n", "\n"))
}

// rewrittenTextKey is the key of the text once Notion has rewritten its links.
func rewrittenTextKey(text Element) string {
	spans := slices.Clone(text.(Text).Spans)
	for i := range spans {
		spans[i].Link = rewrittenLink(spans[i].Link)
	}
	return Text{Spans: spans}.Key()
}

func (t Text) accepts(have Element) bool {
	if t.plain {
		return wordsKey(t) == wordsKey(have)
	}
	return rewrittenTextKey(t) == rewrittenTextKey(have)
}

// readable shows a span that is more than words as [words](bold, link https://…).
func (t Text) readable() string {
	var shown strings.Builder
	for _, span := range mergeSpans(t.Spans) {
		words := span.Text + span.Equation + span.shown
		if traits := span.traits(); len(traits) > 0 {
			fmt.Fprintf(&shown, "[%s](%s)", words, strings.Join(traits, ", "))
		} else {
			shown.WriteString(strings.ReplaceAll(words, "](", `]\(`))
		}
	}
	return shown.String()
}

func (t Text) doubts() (doubts []string) {
	for _, span := range t.Spans {
		doubts = append(doubts, span.doubts()...)
	}
	return doubts
}

func (t Text) check() error {
	for i, span := range t.Spans {
		if err := span.check(); err != nil {
			return fmt.Errorf("spans[%d]: %w", i, err)
		}
	}
	if count := len(t.split()); count > MaxElements {
		return fmt.Errorf("the text needs %d pieces, one for each span and for every %d characters, and Notion takes %d at most. Shorten it, or put it in markdown",
			count, maxSpanLength, MaxElements)
	}
	return nil
}

func (t Text) mentions() (count int) {
	for _, span := range t.Spans {
		if count += span.foreign; span.isMention() {
			count++
		}
	}
	return count
}

// split cuts long spans to the length that Notion takes. It joins them again on read.
func (t Text) split() (pieces []Span) {
	for _, span := range mergeSpans(t.Spans) {
		for rest := span.Text; ; {
			span.Text = clip(rest, maxSpanLength)
			pieces = append(pieces, span)
			if rest = rest[len(span.Text):]; rest == "" {
				break
			}
		}
	}
	return pieces
}

// mergeSpans joins neighbouring text of one style, and drops empty text.
func mergeSpans(spans []Span) (merged []Span) {
	for _, span := range spans {
		last := len(merged) - 1
		switch {
		case span.isText() && span.Text == "":
		case span.isText() && last >= 0 && merged[last].isText() && merged[last].styleKey() == span.styleKey():
			merged[last].Text += span.Text
			merged[last].foreign += span.foreign
		default:
			merged = append(merged, span)
		}
	}
	return merged
}

// WithoutTitles returns text that reads the same when a page that it mentions is retitled. Other elements do already.
func WithoutTitles(element Element) Element {
	text, ok := element.(Text)
	if !ok {
		return element
	}
	text.Spans = slices.Clone(text.Spans)
	for i, span := range text.Spans {
		if span.PageID+span.DatabaseID != "" {
			text.Spans[i].shown = "a mention"
		}
	}
	return text
}
