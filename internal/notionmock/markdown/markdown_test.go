package markdown_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock/markdown"
)

func trip(text string, version markdown.Version) (string, error) {
	blocks, _, err := markdown.Parse(text, version)
	return markdown.Render(blocks, version), err
}

func TestRewritings(t *testing.T) {
	for name, c := range map[string]struct{ sent, read string }{
		"blank lines":       {"## A\r\ntext  \n\n\n\nmore\n", "## A\n\ntext\n\nmore"},
		"joined lines":      {"a\nb\\\nc<br>d", "a<br />b<br />c<br />d"},
		"styles":            {"**b** _i_ ~~s~~ <u>u</u> 3~5~7", `<b>b</b> <i>i</i> <s>s</s> <u>u</u> 3\~5\~7`},
		"inline code":       {"`a*b`", `<code>a\*b</code>`},
		"escapes":           {"\\\\ \\` | * _ ~ $ [ ] < { } ^ > & &amp;lt;", "\\\\ \\` \\| \\* \\_ \\~ \\$ \\[ \\] \\< \\{ \\} \\^ > & \\&lt;"},
		"short language":    {"```python\n**x**\n\ny\n```", "```py\n**x**\n\ny\n```"},
		"javascript":        {"```javascript\nx\n```", "```javascript\nx\n```"},
		"plain text":        {"```plain text\nx\n```", "```txt\nx\n```"},
		"no language":       {"~~~\nx\n~~~", "```javascript\nx\n```"},
		"unknown language":  {"```nonesuch\nx\n```", "```javascript\nx\n```"},
		"open fence":        {"```go\nx", "```go\nx\n```"},
		"bare URL":          {"See https://example.com/a_b.", `See [https://example.com/a\_b](https://example.com/a_b).`},
		"lists":             {"* a\n\t* b\n\n1) c\n1) d\n\n- [X] e", "- a\n  - b\n\n1. c\n2. d\n\n- [x] e"},
		"deep heading":      {"###### a", "#### a"},
		"table":             {"a|b\n:-|-:\n`x\\|y`|", "| a | b |\n| --- | --- |\n| <code>x\\|y</code> |  |"},
		"quote":             {"> a\nb", "> a<br />b"},
		"quote of two":      {"> a\n>\n> b", "<quote>\na\n\nb\n</quote>"},
		"tags":              {"<callout color='red' icon=\"💡\">a\n- b\n</callout>", "<callout icon=\"💡\" color=\"red\">\na\n\n- b\n</callout>"},
		"equations":         {"$a_b$ for $5 or $10\n$$\nx^2\n$$", "$a_b$ for \\$5 or \\$10\n\n$$\nx^2\n$$"},
		"image":             {`<img src="https://example.com/a.png" alt="A">`, "![A](https://example.com/a.png)"},
		"comments":          {"a <!-- b -->\n<!--\n\nc\n-->", "a"},
		"no indented block": {"    a", "a"},
	} {
		for _, sent := range []string{c.sent, c.read} {
			if got, err := trip(sent, markdown.V2); err != nil || got != c.read {
				t.Errorf("%s: %q reads as %q, %v; want %q", name, sent, got, err, c.read)
			}
		}
	}
}

func TestV1HasABlockOnEachLine(t *testing.T) {
	const want = "## A\nb\n**c** `d`\n- e\n\t- f\n```go\ng\nh\n```"
	if got, err := trip("## A\n\nb\n<b>c</b> `d`\n- e\n\t- f\n```go\ng\nh\n```", markdown.V1); err != nil || got != want {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestRefusals(t *testing.T) {
	const image = "![a](https://example.com/a.png)"
	for _, sent := range []string{
		"text " + image, image + " " + image, image + "\n" + image, "[" + image + "](https://example.com)", "# " + image,
		"<callout>\na", "<toggle>\n<callout>\n</toggle>", "<li>a</li>", "</toggle>",
	} {
		if _, err := trip(sent, markdown.V2); err == nil || !strings.HasPrefix(err.Error(), "Markdown errors blocked parsing") {
			t.Errorf("%q: got %v", sent, err)
		}
	}
}

func TestWhatWasReadWritesBackUnchanged(t *testing.T) {
	pieces := []string{
		"a", "b c", "7", " ", "\n", "\n\n", "\n\n", "\n- ", "\n  - ", "\n1. ", "\n3. ", "\n- [x] ", "\n> ", "\n# ", "\n\n---\n\n",
		"**", "*", "_", "~~", "`", "\\", "|", "$", "[", "]", "<", ">", "&", "&amp;", "!", "#", "-", "+", "1.", "{", "^", "é",
		"<b>x</b>", "<br>", "<nonesuch>", " $x^2$ ", "[l](https://example.com/)", " https://example.com/a_b ", `<date start="2026-01-02" />`,
		"\n\n```go\nx\n\n y\n```\n\n", "\n\n| a | b |\n|-|-|\n| c | `d` |\n\n", "\n\n![a](https://example.com/a.png)\n\n",
		"\n\n<toggle>\nt\n\n- u\n</toggle>\n\n", "\n\n<p />\n\n", "\n\n$$\nx\n$$\n\n",
	}
	random, accepted := rand.New(rand.NewPCG(1, 2)), 0
	for range 5000 {
		var sent strings.Builder
		for range 1 + random.IntN(14) {
			sent.WriteString(pieces[random.IntN(len(pieces))])
		}
		read, err := trip(sent.String(), markdown.V2)
		if err != nil {
			continue
		}
		accepted++
		if again, err := trip(read, markdown.V2); err != nil || again != read {
			t.Fatalf("%q read as\n%q and then as\n%q, %v", sent.String(), read, again, err)
		}
	}
	if accepted < 4000 {
		t.Errorf("only %d bodies were accepted", accepted)
	}
}
