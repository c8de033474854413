package body_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/notion-rows/terraform-provider-notion/internal/body"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

const someID = "1f3c5b7a9d2e4f608a1b2c3d4e5f6a7b"

func TestAReadmeAppliesAndSettles(t *testing.T) {
	file, err := os.ReadFile("testdata/readme.md")
	if err != nil {
		t.Fatal(err)
	}
	readme := "\uFEFF" + strings.ReplaceAll(property.CleanMarkdown(string(file)), "\n", "\r\n")
	var warned []int
	for _, finding := range body.Check(readme) {
		if warned = append(warned, finding.Line); finding.Refused {
			t.Errorf("refused: %+v", finding)
		}
	}
	if want := []int{8, 12, 15, 17, 18, 47}; !slices.Equal(warned, want) {
		t.Errorf("warned of lines %v, want %v", warned, want)
	}
	r := newRig(t, notionmock.Options{})
	text := r.apply(r.Page, readme).Text()
	for _, want := range []string{
		"# [Logo](https://example.com/logo.png) Checkout", "[CI](https://example.com/ci)", "Banner",
		"[Build](https://example.com/actions?q=is%20green) [Coverage](https://example.com/cover.svg)<br />Licence",
		"[runbook](https://example.com/runbook), the setup guide and", "- 1\\. Install\n",
		"```txt\n$ make *.go *.c\n\n$ checkout <file>\n```", `Run checkout \<file> as \<user>.`, "Mostly.",
		"\n\n![Screenshot](https://example.com/shot.png)\n\n", "| [ok](https://example.com/ok.svg) |", "<toggle>\nMore\n\nHidden text.\n</toggle>",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("the page lacks %q:\n%s", want, text)
		}
	}
	if strings.Contains(text, "generated") || strings.Contains(text, "check this") {
		t.Errorf("a comment shows:\n%s", text)
	}
}

func TestEveryKindOfChildStays(t *testing.T) {
	r := newRig(t, notionmock.Options{})
	notes, secret, table := r.AddPage(r.Page, "Old"), r.AddPage(r.Page, "Secret"), r.AddTable("Tasks", "")
	folder := r.Mock.AddFolder(r.Page, "Files")
	r.Mock.Unshare(secret)
	r.rename(notes, "1. *New* </page>")
	if before := r.read(r.Page); !before.Empty() || before.Truncated() || before.Opaque() != 0 {
		t.Errorf("children count as content: %q", before.Own())
	}
	written := r.apply(r.Page, "- one\n\n  "+tagOf(secret, "Stale")+"\n\n"+tagOf(notes, "Old")+"\nend\n\n```go\nnever closed\n")
	want := []body.Child{
		{Kind: body.Unshared, ID: notion.ID(secret)}, {Kind: body.Page, ID: notion.ID(notes), Title: "1. *New* </page>"},
		{Kind: body.Database, ID: notion.ID(table.DatabaseID), Title: "Tasks"}, {Kind: body.Folder, ID: notion.ID(folder), Title: "Files"},
	}
	if diff := cmp.Diff(want, written.Children()); diff != "" {
		t.Error(diff)
	}
	if own := written.Own(); own != "- one\n\nend\n\n```go\nnever closed\n```" {
		t.Errorf("the own content is %q", own)
	}
	if r.Mock.Share(secret); r.read(r.Page).Children()[0].Title != "Secret" || r.read(r.Page).Digest() != written.Digest() {
		t.Errorf("once shared, the page reads %q", r.Body(r.Page))
	}
}

func TestATagNeverFetchesAPageFromElsewhere(t *testing.T) {
	r := newRig(t, notionmock.Options{})
	page, other := r.AddPage(r.Page, "Page"), r.AddPage(r.Page, "Other")
	configured := "a\n" + tagOf(other, "Other") + "\nb"
	written := r.apply(page, configured)
	if written.Text() != "a\n\nb" || len(r.read(r.Page).Children()) != 2 || !slices.Equal(written.Absent(configured), []int{2}) {
		t.Errorf("the page reads %q, and lines %v are absent", written.Text(), written.Absent(configured))
	}
}

func TestATagInCodeIsNoChild(t *testing.T) {
	r := newRig(t, notionmock.Options{})
	child := r.AddPage(r.Page, "Child")
	code := "```xml\n" + tagOf(child, "Example") + "\n```"
	if written := r.apply(r.Page, code); written.Own() != code || len(written.Children()) != 1 || written.Children()[0].Title != "Child" {
		t.Errorf("the page reads %q", written.Text())
	}
}

func TestAChildDoesNotChangeTheDigest(t *testing.T) {
	r := newRig(t, notionmock.Options{})
	tag := "\n\n" + tagOf(r.AddPage(r.Page, "Child"), "Child") + "\n\n"
	for _, around := range [][2]string{
		{"8. a\n9. b", "1. c\n   - d"}, {"<p>\na", "</p>"}, {"<quote>\na", "</quote>"}, {"<toggle>\na", "b\n</toggle>"},
		{"<columns>\n<column>", "</column>\n</columns>"}, {"- a", "- b"},
		{"<h1>\na", "</h1>"}, {"<h3>\n1\\. a \\\\. #", "</h3>"}, {"<quote>\n<h2>\na", "</h2>\n</quote>"}, {"<h2>", "</h2>"},
	} {
		inside := r.apply(r.Page, around[0]+tag+around[1])
		if outside := r.apply(r.Page, around[0]+"\n\n"+around[1]); inside.Digest() != outside.Digest() {
			t.Errorf("%q and %q differ", inside.Text(), outside.Text())
		}
	}
}

func TestRenamingWhatIsMentionedIsNoEdit(t *testing.T) {
	r := newRig(t, notionmock.Options{})
	page, target := r.AddPage(r.Page, "Page"), r.AddPage(r.Page, "Old")
	configured := "See " + notion.ID(target).URL() + "."
	before := r.apply(page, configured)
	r.rename(target, "New </mention>")
	if after := r.read(page); after.Text() == before.Text() || after.Digest() != before.Digest() || !after.Says(configured) {
		t.Errorf("%q became %q", before.Text(), after.Text())
	}
	if r.Mock.Unshare(target); r.read(page).Digest() != before.Digest() {
		t.Error("unsharing the target is an edit")
	}
}

func TestSignaturesAreNoEdit(t *testing.T) {
	r := newRig(t, notionmock.Options{})
	r.SetBody(r.Page, "![scan](file-upload://"+r.Mock.ColleagueUpload("scan.png", []byte("x"))+")")
	first, second := r.read(r.Page), r.read(r.Page)
	if !first.HasUploads() || first.Digest() != second.Digest() || strings.Contains(first.Text(), "?") || !second.Says(first.Text()+"\n") {
		t.Errorf("the page reads %q", first.Text())
	}
	if readText("![a](https://example.com/a.png?v=1)").HasUploads() {
		t.Error("a link counts as an upload")
	}
}

func TestOpaqueBlocksStayOnlyWhereNamed(t *testing.T) {
	r := newRig(t, notionmock.Options{})
	r.Mock.AddOpaqueBlock(r.Page, "button")
	found := r.read(r.Page)
	if found.Opaque() != 1 || found.Empty() || found.Truncated() || found.Says("") {
		t.Errorf("misread %q", found.Text())
	}
	if r.apply(r.Page, "a\n\n"+found.Text()).Opaque() != 1 || r.apply(r.Page, "a").Opaque() != 0 || r.apply(r.Page, found.Text()).Text() != "" {
		t.Errorf("the page reads %q", r.Body(r.Page))
	}
}

func TestATruncatedBody(t *testing.T) {
	r := newRig(t, notionmock.Options{BlockLimit: 2})
	r.SetBody(r.Page, "a\n\nb\n\nc")
	if cut := r.read(r.Page); !cut.Truncated() || cut.Says(cut.Text()) || cut.Lost("a\n\nb\n\nc") != nil || cut.Children() != nil {
		t.Errorf("misread %q", cut.Text())
	}
	r.apply(r.Page, "a\n\nb")
	child := r.AddPage(r.Page, "Hidden")
	if _, err := r.try(r.Page, "new"); !notion.IsInvalid(err) || !strings.Contains(r.Body(r.Page), "Hidden") {
		t.Errorf("the child %s past the limit was not guarded: %v", child, err)
	}
	if !body.Read(&notion.Body{Markdown: "a", Truncated: true}).Truncated() {
		t.Error("a truncation with no tag is missed")
	}
}

func TestReleasedDigestsMatch(t *testing.T) {
	threeLines := "a\n\n<page url=\"https://app.notion.com/p/" + someID + "\">\nChild\n</page>"
	for reply, digested := range map[string]string{
		"": "", threeLines: threeLines, "a\n" + tagOf(someID, "Child") + "\nb\n": "a\nb",
		"![a](https://example.com/a?X-Amz-Signature=1)": "![a](https://example.com/a)",
		"# a\u00a0\n\n$$\n1. b\n\n2. c\n$$":             "1 # a\n1 $$\n1 1. b\n1 \x00 c\n1 $$\n",
	} {
		if b := readText(reply); !b.Matches(property.DigestOf(digested)) || !b.Matches(b.Digest()) || b.Matches(property.DigestOf("other")) {
			t.Errorf("%q is mismatched", reply)
		}
	}
}

func TestEveryEditShows(t *testing.T) {
	r := newRig(t, notionmock.Options{})
	for _, pair := range [][2]string{
		{"port 80", "port 81"}, {"a", "A"}, {"a b", "ab"}, {"a, b", "a; b"}, {"a\nb", "a\n\nb"}, {"a\nb", "a b"},
		{"- [ ] a", "- [x] a"}, {"*a*", "**a**"}, {"**a** b", "**a b**"}, {"`a`", "a"}, {"# a", "## a"}, {"- a", "1. a"},
		{"1. a", "2. a"}, {"- a\n- b", "- a\n  - b"}, {"> a", "a"}, {"$a$", `\$a\$`}, {"$$\n1\n$$", "$$\n2\n$$"},
		{"$$\n1. a\n2. b\n$$", "$$\n1. a\n7. b\n$$"}, {"$$\na\nb\n$$", "$$\na\n\nb\n$$"}, {"$$\na\n$$", "$$\na\u00a0\n$$"},
		{"a", "a\u00a0"}, {"a\n\nb", "a\n\n\u00a0\n\nb"},
		{"[a](https://example.com/a)", "[a](https://example.com/b)"}, {"[a](https://example.com/a/b)", "[a](https://example.com/a%2Fb)"},
		{"[a](https://example.com/?q=a+b)", "[a](https://example.com/?q=a%2Bb)"},
		{"[a](https://example.com/?id=1&signature=x)", "[a](https://example.com/?id=2&signature=x)"},
		{"![a](https://example.com/1.png)", "![a](https://example.com/2.png)"}, {"![*a*](https://example.com/1.png)", "![a](https://example.com/1.png)"},
		{"```go\na\n```", "```py\na\n```"}, {"```go\na\nb\n```", "```go\na\n\nb\n```"}, {"```go\na\n```", "```go\n a\n```"},
		{"| a | b |\n|-|-|", "| a |\n|-|\n| b |"}, {"<p color=\"red\">\na\n</p>", "<p color=\"blue\">\na\n</p>"},
		{`<date start="2026-01-01" />`, `<date start="2026-01-02" />`}, {"<toggle>\na\n\nb\n</toggle>", "<toggle>\na\n</toggle>\n\nb"},
		{"https://www.notion.so/" + someID, "https://www.notion.so/2" + someID[1:]},
	} {
		first, second := r.apply(r.Page, pair[0]), r.apply(r.Page, pair[1])
		if first.Says(pair[1]) || second.Says(pair[0]) || first.Matches(second.Digest()) || second.Matches(first.Digest()) {
			t.Errorf("%q passes for %q", pair[0], pair[1])
		}
	}
}

func TestLostTellsLossFromSpelling(t *testing.T) {
	const configured = "# Plan\n\nIt's *done*... see https://example.com/a\n\ncosts 42\n\n```\nmake all\n```\n<!-- unseen -->"
	for answer, want := range map[string][]int{
		"<h1>PLAN</h1>\n\nIt’s <em>done</em>… see <a href=\"http://www.example.com/a?ref=n\">→</a>\n\ncosts\u00a042\n\n~~~sh\nmake all\n~~~": nil,
		"# Plan\n\nIt's done, see https://example.com/a\n\ncosts 4\n\n```\nmake\n```":                                                        {5, 8},
		"": {1, 3, 5, 8},
	} {
		if got := readText(answer).Lost(configured); !slices.Equal(got, want) {
			t.Errorf("%q lost lines %v, want %v", answer, got, want)
		}
	}
}

func TestCheck(t *testing.T) {
	for _, c := range []struct {
		text    string
		line    int
		refused bool
		detail  string
	}{
		{strings.Repeat("hunter2 ", 70_000), 0, true, "Split it"},
		{strings.Repeat("a\n\n", 20_000), 0, false, "20000 blocks"},
		{"a\n\n<callout icon=\"hunter2\">\nb", 3, true, "never closed"},
		{"<toggle>\n<callout>\nhunter2\n</toggle>", 2, true, "never closed"},
		{"a\n<li>hunter2</li>", 2, true, "<li>"},
		{"a\r\n\r\n<page>\r\nhunter2\r\n</page>", 3, true, "each apply would make another"},
		{"see " + tagOf(someID, "hunter2"), 1, true, "lines to itself"},
		{"[a](ftp://hunter2.example.com)", 1, true, "ftp"},
		{"[a](slack://hunter2)", 1, false, "may refuse"},
		{"a\n[b](hunter2.md) [c](#hunter2)", 2, false, "plain text"},
		{"![a](hunter2.png)", 1, false, "relative address"},
		{"hunter2\n\n</toggle>", 3, false, "closes nothing"},
	} {
		got := body.Check(c.text)
		if len(got) != 1 || got[0].Line != c.line || got[0].Refused != c.refused || !strings.Contains(got[0].Detail, c.detail) || strings.Contains(got[0].Detail, "hunter2") {
			t.Errorf("%.60q: got %+v", c.text, got)
		}
	}
	if got := body.Check("`<page>` \\<li> [a](/p/abc)\n\n```\n<callout>\n[a](b.md)\n```\n\n" + tagOf(someID, "a")); got != nil {
		t.Errorf("got %+v", got)
	}
}

func TestSame(t *testing.T) {
	if !body.Same("\uFEFFa\r\nb", "a\nb") || body.Same("a\nb", "a\n\nb") {
		t.Error("only a byte-order mark and line ends may differ")
	}
}
