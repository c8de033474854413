package body_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/notion-rows/terraform-provider-notion/internal/body"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

// In these shapes, W is a word and T is a run of text.
var (
	inlineShapes = []string{
		"W", "W", "**W**", "*W*", "~~W~~", "`W_<x>`", "W\nW", "[W](https://example.com/W?q=a+W)", "https://example.com/W", "[W](docs/a.md)",
		"![W](https://example.com/a.png)", "[![W](https://example.com/a.svg)](https://example.com/W)", "$W$", "W & {a} | 3~5 ^ \\*", "é W <!-- a -->",
	}
	blockShapes = []string{
		"T", "T", "## W `W`", "- T\n- T\n  - T", "1. T\n1. T", "- [x] T\n- [ ] T", "> T", "---", "```python\nW\n\n  W\n```", "```\nW\n```",
		"| W | W |\n|---|---|\n| `W` | ![W](https://example.com/a.png) |", "<toggle>\nT\n\n- T\n</toggle>", "<callout icon=\"💡\">\nT\n</callout>",
		"![W](https://example.com/W.png)", "$$\nW\n$$",
	}
	titles = []string{"Notes", "", "1. Plan", "# a", "*a* [b] `c` $d$", "</page>", "a\\", "R&amp;D", "https://example.com", "---", "two\nlines", "> q"}
)

func pick(random *rand.Rand, from []string) string { return from[random.IntN(len(from))] }

func randomBlock(random *rand.Rand) string {
	shape := regexp.MustCompile("T").ReplaceAllStringFunc(pick(random, blockShapes), func(string) string {
		return pick(random, inlineShapes) + " " + pick(random, inlineShapes)
	})
	return regexp.MustCompile("W").ReplaceAllStringFunc(shape, func(string) string { return fmt.Sprintf("word%03d", random.IntN(1000)) })
}

func TestRandomBodiesSettleBesideTheirChildren(t *testing.T) {
	r, random := newRig(t, notionmock.Options{}), rand.New(rand.NewPCG(3, 4))
	byID := func(a, b body.Child) int { return strings.Compare(string(a.ID), string(b.ID)) }
	for range 200 {
		page, blocks := r.AddPage(r.Page, "Page"), []string{"word000"}
		for range random.IntN(6) {
			blocks = append(blocks, randomBlock(random))
		}
		childless := r.apply(page, strings.Join(blocks, "\n\n"))
		var want []body.Child
		for range random.IntN(4) {
			child := body.Child{Kind: body.Page, Title: pick(random, titles)}
			child.ID = notion.ID(r.AddPage(page, child.Title))
			if random.IntN(4) == 0 {
				r.Mock.Unshare(string(child.ID))
				child.Kind, child.Title = body.Unshared, ""
			}
			if want = append(want, child); random.IntN(2) == 0 {
				blocks = slices.Insert(blocks, random.IntN(len(blocks)+1), tagOf(string(child.ID), "Stale"))
			}
		}
		configured := strings.Join(blocks, "\n\n")
		written := r.apply(page, configured)
		if diff := cmp.Diff(slices.SortedFunc(slices.Values(want), byID), slices.SortedFunc(slices.Values(written.Children()), byID)); diff != "" {
			t.Fatalf("%q: %s", configured, diff)
		}
		if written.Digest() != childless.Digest() {
			t.Fatalf("children changed the digest of %q, to that of %q", childless.Text(), written.Text())
		}
		words := regexp.MustCompile(`word\d{3}`).FindAllStringIndex(configured, -1)
		at := words[random.IntN(len(words))][0] + random.IntN(7)
		mutated := configured[:at] + string(configured[at]^1) + configured[at+1:]
		if written.Says(mutated) || r.apply(page, mutated).Digest() == written.Digest() {
			t.Fatalf("%q passes for %q", mutated, configured)
		}
	}
}

func TestWhatCheckPassesSettles(t *testing.T) {
	pieces := []string{
		"a", "b c", " ", "\n", "\n\n", "\n\n", "\n- ", "\n1. ", "\n> ", "\n# ", "\n    ", "**", "`", "\n```\n", "\n$$\n", "[", "]", "!", "<!--", "-->",
		"[l](docs/a.md)", "[l](https://example.com)", "![i](https://example.com/a.png)", "![i](a.png)", `<img src="https://example.com/a.png">`,
		"\n<toggle>\n", "\n</toggle>\n", " <file> ", "\n<div>", "</div>\n", "\n\n| a |\n|-|\n| ",
		"<b>", "</b>", "<a>", "</a>", `<a href="https://example.com/a_b">`, "<ul><li>x</li></ul>", "<hr>", " https://example.com/a_b ",
	}
	r, random, passed := newRig(t, notionmock.Options{}), rand.New(rand.NewPCG(5, 6)), 0
	r.AddPage(r.Page, "Child")
	for range 1500 {
		configured := ""
		for range 1 + random.IntN(9) {
			configured += pick(random, pieces)
		}
		if slices.ContainsFunc(body.Check(configured), func(f body.Finding) bool { return f.Refused }) {
			continue
		}
		passed++
		if written, err := r.try(r.Page, configured); err != nil || len(written.Children()) != 1 || !written.Says(configured) || written.Lost(configured) != nil {
			t.Errorf("%q reads as %q: %v", configured, written.Text(), err)
		}
	}
	if passed < 1000 {
		t.Errorf("only %d bodies passed", passed)
	}
}

func FuzzAnyText(f *testing.F) {
	readme, err := os.ReadFile("testdata/readme.md")
	if err != nil {
		f.Fatal(err)
	}
	for _, seed := range slices.Concat(inlineShapes, blockShapes, []string{string(readme), "- " + tagOf(someID, "\na\n"), "<unknown url=\"#\" />"}) {
		f.Add(seed)
	}
	parent := readText(tagOf(someID, "Child"))
	f.Fuzz(func(t *testing.T, text string) {
		for _, finding := range body.Check(text) {
			if finding.Line < 0 || finding.Line > strings.Count(text, "\n")+1 {
				t.Errorf("%+v is on no line", finding)
			}
		}
		if b := readText(text); !b.Matches(b.Digest()) || !b.Says(b.Text()) {
			t.Error("the body is not itself")
		}
		_, _ = parent.Says(text), parent.Lost(text)
		if sent, err := parent.Replacement(text); err == nil && !slices.Contains(readText(sent).Children(), parent.Children()[0]) {
			t.Errorf("%q loses the child", sent)
		}
	})
}
