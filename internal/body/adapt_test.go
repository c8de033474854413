package body_test

import (
	"slices"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/body"
	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

// adaptation is a configured body, what the page then reads as, and the lines that the plan warns of.
type adaptation struct {
	configured, page string
	warned           []int
}

func checkAdaptations(t *testing.T, cases []adaptation) {
	t.Helper()
	r := newRig(t, notionmock.Options{})
	for _, c := range cases {
		var warned []int
		for _, finding := range body.Check(c.configured) {
			if warned = append(warned, finding.Line); finding.Refused {
				t.Errorf("%q is refused: %+v", c.configured, finding)
			}
		}
		if got := r.apply(r.Page, c.configured).Text(); got != c.page || !slices.Equal(warned, c.warned) {
			t.Errorf("%q reads as %q with warnings for %v, want %q and %v", c.configured, got, warned, c.page, c.warned)
		}
	}
}

func TestAnExclamationMarkBeforeALinkStays(t *testing.T) {
	const page = `Done\![ok](https://example.com/a.png)`
	checkAdaptations(t, []adaptation{
		{"Done!![ok](https://example.com/a.png)", page, nil},
		{`Done\!![ok](https://example.com/a.png)`, page, nil},
		{`Done!<img src="https://example.com/a.png" alt="ok">`, page, nil},
		{"Done!<!-- a -->[ok](https://example.com/a.png)", page, nil},
		{"[Done!](#a)[ok](https://example.com/a.png)", page, []int{1}},
	})
}

func TestARowWithTooManyCellsIsToldOf(t *testing.T) {
	const head = "| a | b |\n| --- | --- |\n"
	checkAdaptations(t, []adaptation{
		{head + "| 1 | 2 |\n| `ps | grep` | never |", head + "| 1 | 2 |\n| \\`ps | grep\\` |", []int{4}},
		{head + "1 | | 3", head + "| 1 |  |", []int{3}},
		{head + "| 1 | 2 | | |\n| 3\n| `a\\|b` | 4", head + "| 1 | 2 |\n| 3 |  |\n| <code>a\\|b</code> | 4 |", nil},
	})
}

func TestBlocksInACellOrHeadingBecomeLines(t *testing.T) {
	const head = "| a |\n| --- |\n"
	checkAdaptations(t, []adaptation{
		{head + "| <ul><li>fast</li><li>**safe**</li></ul> |", head + "| • fast<br />• <b>safe</b> |", []int{3}},
		{head + "| Steps<ol> <li>x</li> <li>y</li> </ol> |", head + "| Steps<br /> 1. x<br /> 2. y |", []int{3}},
		{head + "| <details><summary>s</summary>y</details> |", head + "| s<br />y |", []int{3}},
		{head + "| x<hr>y |", head + "| x<br />y |", []int{3}},
		{head + `| <video src="https://example.com/a.mp4"></video> |`, head + "| [video](https://example.com/a.mp4) |", []int{3}},
		{head + "| run <file> |", head + `| run \<file> |`, nil},
		{"# T <blockquote>x</blockquote>", "# T <br />x", []int{1}},
	})
}

func TestProseThatLooksLikeATagStays(t *testing.T) {
	checkAdaptations(t, []adaptation{
		{"Holds if a<b and c>d. Wrap it in a <span> or an <a> element.", `Holds if a\<b and c>d. Wrap it in a \<span> or an \<a> element.`, []int{1}},
		{"a<b and c=d>e, <b>bold</b>", `a\<b and c=d>e, <b>bold</b>`, []int{1}},
		{"cp <source> <date>\n\nan <img> in a <div>\n\nends in </i>", "cp \\<source> \\<date>\n\nan \\<img> in a \\<div>\n\nends in \\</i>", []int{1, 3, 5}},
		{"<a name=\"top\">Top\n\n<div>\n\n<sup>2</sup>\n\n</a></a></center>", "Top\n\n2", nil},
		{"x <img /> y </img>", "x  y", []int{1}},
		{"<a href=\"#a\">one\n\ntwo</a>", "one\n\ntwo", []int{1}},
	})
}
