package property_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

func TestLongTextIsSplitBetweenCharacters(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	for words, want := range map[string][]int{
		strings.Repeat("a", 2500):       {2000, 500},
		strings.Repeat("a", 1998) + "🛒": {2000},
		strings.Repeat("a", 1999) + "🛒": {1999, 2},
		strings.Repeat("🛒", 1001):       {2000, 2},
	} {
		value := property.NewPlainText(words)
		payload, _ := property.RichTextKind.Encode(value)
		var pieces []struct{ Text struct{ Content string } }
		if err := json.Unmarshal(payload, &pieces); err != nil {
			t.Fatal(err)
		}
		var got []int
		for _, piece := range pieces {
			got = append(got, len(utf16.Encode([]rune(piece.Text.Content))))
		}
		if have := s.roundTrip(t, property.RichTextKind, value); !slices.Equal(got, want) || have[0].String() != words {
			t.Errorf("sent pieces of %v, want %v; read %d bytes of %d", got, want, len(have[0].String()), len(words))
		}
	}
}

func TestPlainTextIsNeverTurnedIntoALink(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	const words = "**See** [setup](docs/setup.md) or https://example.com"
	if have := s.roundTrip(t, property.RichTextKind, property.NewPlainText(words)); property.HasFormatting(have) || have[0].String() != words {
		t.Errorf("sent %s", s.lastWrite())
	}
}

func TestHasFormatting(t *testing.T) {
	for _, span := range []property.Span{
		{Text: "a", Style: property.Style{Color: "red"}}, {Text: "a", Link: "https://example.com"}, {Equation: "x"}, {UserID: dashedID},
	} {
		if !property.HasFormatting(spans(span)) {
			t.Errorf("plain text would lose nothing of %+v", span)
		}
	}
	for _, value := range []property.Value{nil, property.NewTick(true), spans(property.Span{Text: "a"}, property.Span{Text: "b", Style: property.Style{Color: "default"}})} {
		if property.HasFormatting(value) {
			t.Errorf("%q has formatting", value)
		}
	}
}

func TestUnknownMentionsCountTowardsTheCutOff(t *testing.T) {
	const mention = `,{"type":"mention","mention":{"type":"agent"},"plain_text":"@a"}`
	for count, want := range map[int]bool{24: false, 25: true} {
		value := decoded(t, property.RichTextKind, `[{"text":{"content":"Ask "}}`+strings.Repeat(mention, count)+`]`)
		if got := property.RichTextKind.MayBeCut(value); got != want {
			t.Errorf("%d mentions may be cut: %t", count, got)
		}
	}
}
