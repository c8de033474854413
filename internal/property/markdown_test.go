package property_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// Each result shows a styled span as {marks|words}.
var markdownCases = map[string]string{
	"":                                   "",
	"*a* __b__ ~~c~~ `d`":                "{i|a} {b|b} {s|c} {c|d}",
	"***a*** **b *c* `d`**":              "{bi|a} {b|b }{bi|c}{b| }{bc|d}",
	"3~5 days or 10~20 items":            "3~5 days or 10~20 items",
	"~a~ ~~b~c~~ ~~~d~~~":                "~a~ {s|b~c} ~~~d~~~",
	"**a**__b__":                         "{b|ab}",
	"snake_case_name, 2 * 3, ~5 to ~10":  "snake_case_name, 2 * 3, ~5 to ~10",
	"[a **b**](https://e.com/?x&amp;y)":  "{https://e.com/?x&y|a }{bhttps://e.com/?x&y|b}",
	"[](https://e.com) [a]()":            "{https://e.com|https://e.com} a",
	"![alt](https://e.com/a.png)":        "{https://e.com/a.png|alt}",
	"[![CI](https://e.com/b.svg)](ci:1)": "{ci:1|CI}",
	"<https://e.com> <ops@example.com>":  "{https://e.com|https://e.com} {mailto:ops@example.com|ops@example.com}",
	"https://e.com [a][b]":               "https://e.com [a][b]",
	"[b]: https://e.com":                 "[b]: https://e.com",
	"# a\n1. b\n> c\n<b>d</b>\n---":      "# a\n1. b\n> c\n<b>d</b>\n---",
	"\uFEFFa\r\nb\r\n\r\n\r\nc\r\n":      "a\nb\n\nc",
	"a  \nb\\\nc":                        "a\nb\nc",
	"a\n\n    b":                         "a\n\nb",
	`\*a\* \\ \q \&amp; &amp;lt;`:        `*a* \ \q &amp; &lt;`,
	"&copy; &#65; &#x1F6D2;":             "© A 🛒",
	"&copyright; &notes; &#65x; R&D":     "&copyright; &notes; &#65x; R&D",
	"`` a`\\* &amp;\nb ``":               "{c|a`\\* &amp; b}",
	"**open `tick [link](":               "**open `tick [link](",
}

func showSpans(all []property.Span) string {
	var shown strings.Builder
	for _, span := range all {
		marks := ""
		for i, on := range []bool{span.Bold, span.Italic, span.Strikethrough, span.Code} {
			if on {
				marks += "bisc"[i : i+1]
			}
		}
		if marks += span.Link; marks == "" {
			shown.WriteString(span.Text)
		} else {
			fmt.Fprintf(&shown, "{%s|%s}", marks, span.Text)
		}
	}
	return shown.String()
}

func TestSpansFromMarkdown(t *testing.T) {
	for markdown, want := range markdownCases {
		if got := showSpans(property.SpansFromMarkdown(markdown)); got != want {
			t.Errorf("%q: got %q, want %q", markdown, got, want)
		}
	}
	wantRefusal(t, property.FormattedTextKind, spans(property.SpansFromMarkdown("See [setup](docs/setup.md)")...), "spans[1]: link is not an absolute URL")
}

func FuzzSpansFromMarkdown(f *testing.F) {
	for markdown := range markdownCases {
		f.Add(markdown)
	}
	punctuation, notLetters := regexp.MustCompile(`[[:punct:]]`), regexp.MustCompile(`\PL+`)
	f.Fuzz(func(t *testing.T, markdown string) {
		if !utf8.ValidString(markdown) {
			t.Skip("Terraform's strings are valid UTF-8")
		}
		words, all := "", property.SpansFromMarkdown(markdown)
		for i, span := range all {
			if words += span.Text; span.Text == "" || !utf8.ValidString(span.Text+span.Link) || (i > 0 && span.Style == all[i-1].Style && span.Link == all[i-1].Link) {
				t.Fatalf("span %d is empty, broken or unmerged: %+v", i, all)
			}
		}
		// Only a link's target and an entity's name may leave the text.
		if !strings.ContainsAny(markdown, "(&") && notLetters.ReplaceAllString(words, "") != notLetters.ReplaceAllString(markdown, "") {
			t.Errorf("letters were lost or gained: %q", words)
		}
		line := strings.Join(strings.Fields(strings.ReplaceAll(markdown, "\uFEFF", "")), " ")
		if got := showSpans(property.SpansFromMarkdown(punctuation.ReplaceAllString(line, `\$0`))); got != line {
			t.Errorf("with all punctuation escaped, %q reads as %q", line, got)
		}
	})
}
