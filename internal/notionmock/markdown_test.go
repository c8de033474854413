package notionmock_test

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

func (c *client) body(id string) answer {
	c.t.Helper()
	return c.do("GET", "/v1/pages/"+id+"/markdown?markdown_version=v2", "")
}

func (a answer) matches(pattern string) answer {
	a.t.Helper()
	if got := a.ok().text("markdown"); !regexp.MustCompile(pattern).MatchString(got) {
		a.t.Errorf("the body %q does not match %s", got, pattern)
	}
	return a
}

func address(id string) string { return "https://app.notion.com/p/" + strings.ReplaceAll(id, "-", "") }

func pageTag(id, title string) string {
	return `<page url="` + address(id) + "\">\n" + title + "\n</page>"
}

const pageTitle = "properties.title.title.0.plain_text"

func TestMarkdownWarnsOfTags(t *testing.T) {
	c := start(t, notionmock.Options{})
	c.replaceBody(c.root, "<details>\n<summary>a</summary>\n</details>\n\n<div>b</div>\n\n<today>").
		says("warnings.*.code", "[deprecated_tag deprecated_tag html_tag_autofix unsupported_tag]").
		says("markdown", "<toggle>\na\n</toggle>\n\nb\n\n\\<today>")
	c.replaceBody(c.root, "plain").says("warnings", "absent")
}

func TestARefusedBodyChangesNothing(t *testing.T) {
	c := start(t, notionmock.Options{})
	c.replaceBody(c.root, "before").ok()
	for sent, reason := range map[string]string{
		"a ![b](https://example.com/b.png)":      "Markdown errors blocked parsing",
		"<page>New</page>\n\n[l](docs/setup.md)": "Invalid URL for link",
		"[l](#anchor)":                           "Invalid URL for link",
		"[l](ftp://example.com)":                 "Invalid URL for link",
		"![l](logo.png)":                         "Invalid URL",
		`<unknown url="https://example.com" />`:  "must stand for a block",
		"<folder>New</folder>":                   "names nothing",
	} {
		c.replaceBody(c.root, sent).refused(400, reason)
	}
	c.body(c.root).says("markdown", "before")
}

func TestABodyKeepsItsChildren(t *testing.T) {
	c := start(t, notionmock.Options{})
	child := c.subPage(c.root, "Notes")
	tag := pageTag(child, "Notes")
	c.body(c.root).says("markdown", tag)
	c.replaceBody(c.root, "new").refused(400, `"Notes"`)
	c.replaceBody(c.root, tag+"\n"+tag).refused(400, "names nothing")
	c.replaceBody(c.root, tag+"\nnew").says("markdown", tag+"\n\nnew")
	c.do("GET", "/v1/pages/"+c.root+"/markdown", "").says("markdown", strings.ReplaceAll(tag, "\n", "")+"\nnew")
	c.do("PATCH", "/v1/pages/"+c.root+"/markdown", `{"type":"replace_content","replace_content":{"new_str":"","allow_deleting_content":true}}`)
	c.page(child).has("in_trash", "true")

	c.subPage(c.root, "")
	c.table("")
	c.body(c.root).matches(`^<page url="\S+"></page>\n\n<database url="\S+" data-source-url="collection://\S+" inline="false">\nTable\n</database>$`)
}

func TestAChildTagWritesItsTitle(t *testing.T) {
	c := start(t, notionmock.Options{})
	child := c.subPage(c.root, "Old")
	c.table("")
	read := c.body(c.root).text("markdown")
	c.write(child, `"title":`+words("New")).ok()
	c.replaceBody(c.root, strings.Replace(read, "Table", "Renamed", 1)).matches(`\nRenamed\n</database>`)
	c.page(child).says(pageTitle, "Old")
}

func TestAPageTagMakesOrMovesAPage(t *testing.T) {
	c := start(t, notionmock.Options{})
	parent, other := c.subPage(c.root, "Parent"), c.subPage(c.root, "Other")
	c.replaceBody(parent, "<page>\nMade\n</page>\n\n"+pageTag(other, "Other")).matches(`^<page url="\S+">\nMade\n`)
	c.do("GET", "/v1/blocks/"+parent+"/children", "").says("results.*.child_page.title", "[Made Other]")
	c.body(c.root).says("markdown", pageTag(parent, "Parent"))
	c.replaceBody(other, pageTag(parent, "Parent")).refused(400, "names nothing")
	c.try("POST", "/v1/pages", `{"parent":{"page_id":"`+parent+`"},"markdown":`+strconv.Quote(pageTag(parent, "Parent"))+`}`).refused(400, "names nothing")
}

func TestAFolderIsAChild(t *testing.T) {
	c := start(t, notionmock.Options{})
	tag := `<folder url="` + address(c.AddFolder(c.root, "Files")) + "\">\nFiles\n</folder>"
	c.body(c.root).says("markdown", tag)
	c.replaceBody(c.root, "new").refused(400, `folder: "Files"`)
	c.replaceBody(c.root, "new\n\n"+tag).says("markdown", "new\n\n"+tag)
}

func TestLinksIntoNotion(t *testing.T) {
	c := start(t, notionmock.Options{})
	page, target := c.subPage(c.root, "Page"), c.subPage(c.root, "Old")
	link := "https://www.notion.so/acme/Old-" + strings.ReplaceAll(target, "-", "")
	c.replaceBody(page, "See "+link+", [this]("+link+") and [that](/p/abc).").ok()
	c.write(target, `"title":`+words("New")).ok()
	c.body(page).says("markdown", `See <mention url="`+address(target)+`">New</mention>, [this](`+address(target)+") and [that](https://app.notion.com/p/abc).")
}

func TestBlocksPastTheLimitAreUnknown(t *testing.T) {
	c := start(t, notionmock.Options{BlockLimit: 2})
	read := c.replaceBody(c.root, "a\n\nb\n\nc\n\nd").matches(`^a\n\nb(\n\n<unknown url="\S+#\w+" />){2}$`).
		has("truncated", "true").has("unknown_block_ids.#", "2").text("markdown")
	c.replaceBody(c.root, strings.TrimPrefix(read, "a\n\nb")).says("markdown", "c\n\nd").has("truncated", "false")
}

func TestAnUnsharedChildIsUnknown(t *testing.T) {
	c := start(t, notionmock.Options{})
	child := c.subPage(c.root, "Secret")
	c.Unshare(child)
	tag := `<unknown url="` + address(child) + `" />`
	c.body(c.root).says("markdown", tag).has("truncated", "true").says("unknown_block_ids", "["+child+"]")
	c.replaceBody(c.root, "new").refused(400, `"Untitled"`)
	c.replaceBody(c.root, tag+"\n\nnew").ok()
	c.Share(child)
	c.body(c.root).says("markdown", pageTag(child, "Secret")+"\n\nnew")
}

func TestABlockWithNoMarkdownFormIsNotListed(t *testing.T) {
	c := start(t, notionmock.Options{})
	c.AddOpaqueBlock(c.root, "button")
	tag := c.body(c.root).matches(`^<unknown url="\S+" alt="button" />$`).has("truncated", "false").has("unknown_block_ids", "[]").text("markdown")
	c.replaceBody(c.root, "new\n\n"+tag).says("markdown", "new\n\n"+tag)
	c.replaceBody(c.root, "new").says("markdown", "new")
}

func TestCreateTakesOutALeadingHeading(t *testing.T) {
	c := start(t, notionmock.Options{})
	for sent, want := range map[string]string{"# A\n\nb": "b", "# A\n\n# B": "# A\n\n# B", "a\n\n# B": "a\n\n# B"} {
		id := c.do("POST", "/v1/pages", `{"parent":{"page_id":"`+c.root+`"},"properties":{"title":`+words("Title")+`},
			"markdown_version":"v2","markdown":`+strconv.Quote(sent)+`}`).says(pageTitle, "Title").text("id")
		c.body(id).says("markdown", want)
		c.replaceBody(id, sent).says("markdown", sent)
	}
}
