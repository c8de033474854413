package beliefs

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"
)

func (w *Trial) setBody(page, markdown string) Answer {
	quoted, _ := json.Marshal(markdown) // a string always encodes
	return w.Send(http.MethodPatch, "/v1/pages/"+page+"/markdown", `{"type":"replace_content","replace_content":{"new_str":`+string(quoted)+`},"markdown_version":"v2"}`)
}

func (w *Trial) body(page string) Answer {
	return w.Get("/pages/" + page + "/markdown?markdown_version=v2")
}

func holdsAll(t *testing.T, answer Answer, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if body := answer.OK().Text("markdown"); !strings.Contains(body, part) {
			t.Errorf("the body lacks %q:\n%s", part, body)
		}
	}
}

func dashless(id string) string { return strings.ReplaceAll(id, "-", "") }

func TestTheAnswerToABodyIsWhatTheNextReadGives(t *testing.T) {
	w := Assume(t, "Every body is a diff for ever.")
	written := w.setBody(w.Page, "# Title\n\nSome **bold**\ntext\n\n- one\n- two\n\n| a | b |\n|---|---|\n| 1 | 2 |").OK().Text("markdown")
	w.body(w.Page).Says("markdown", written)
	w.setBody(w.Page, written).Says("markdown", written)
}

func TestABodyIsSpeltAsTheProviderExpects(t *testing.T) {
	w := Assume(t, "Adopting a row shows its body as overwritten, though it is the configured one.")
	holdsAll(t, w.setBody(w.Page, "one\ntwo `a_b` c\\*d\n\n```\ncode\n```"), "one<br />two", `<code>a\_b</code>`, `c\*d`, "```javascript\ncode")
}

func TestAChildStaysWhileItsTagIsSentBack(t *testing.T) {
	w := Assume(t, "A body beside a sub-page cannot be written, or writing it deletes the sub-page.")
	child := w.AddPage(w.Page)
	tag := w.body(w.Page).OK().Text("markdown")
	if !strings.HasPrefix(tag, "<page ") || !strings.Contains(dashless(tag), dashless(child)) {
		t.Errorf("the child reads as %q", tag)
	}
	title := w.Get("/pages/" + child).OK().Text("properties.title.title.*.plain_text")
	holdsAll(t, w.setBody(w.Page, "Words\n\n"+tag), "Words", "\n"+tag)
	w.setBody(w.Page, "Words").Refused(http.StatusBadRequest)
	w.Get("/pages/"+child).Says("in_trash", "false").Says("properties.title.title.*.plain_text", title)
}

func TestAPageTagWithoutALinkMakesAChild(t *testing.T) {
	w := Assume(t, "The plan refuses such a tag for no reason.")
	w.setBody(w.Page, "<page>New</page>").OK()
	w.Get("/blocks/"+w.Page+"/children").Says("results.*.child_page.title", "[New]")
}

func TestABareLinkToAPageBecomesAMention(t *testing.T) {
	w := Assume(t, "Renaming a page that a body links to shows as drift.")
	page, target := w.AddPage(w.Page), w.AddPage(w.Page)
	link := "https://www.notion.so/" + dashless(target)
	holdsAll(t, w.setBody(page, link+"\n\n[label]("+link+")"), "<mention ", "[label](")
}

func TestAnImageNeedsALineOfItsOwn(t *testing.T) {
	w := Assume(t, "A README's badges become links for no reason, or its images are refused.")
	holdsAll(t, w.setBody(w.Page, "![a](https://example.com/a.png)"), "https://example.com/a.png")
	w.setBody(w.Page, "See ![a](https://example.com/a.png) here").Refused(http.StatusBadRequest)
}

func TestABrokenBodyIsRefused(t *testing.T) {
	w := Assume(t, "The plan refuses a body that Notion would take.")
	for _, markdown := range []string{"<callout>\nNever closed", "<li>stray</li>", "[a](ftp://example.com/a)"} {
		w.setBody(w.Page, markdown).Refused(http.StatusBadRequest)
	}
}

func TestHTMLInABodyKeepsItsWords(t *testing.T) {
	w := Assume(t, "A README with HTML is a diff for ever, with a warning that words were lost.")
	holdsAll(t, w.setBody(w.Page, "<div>first</div>\n\nPress <kbd>second</kbd> and <a href=\"https://example.com\">third</a>"), "first", "second", "third")
}

func TestAnUnsharedChildIsATagThatCanBeSentBack(t *testing.T) {
	w := AssumeOnMock(t, "A body beside an unshared sub-page is drift, or cannot be written.", "a sub-page that is not shared")
	child := w.AddPage(w.Page)
	w.Mock.Unshare(child)
	tag := w.body(w.Page).Says("unknown_block_ids", "["+child+"]").Text("markdown")
	if !strings.HasPrefix(tag, "<unknown ") || strings.Contains(tag, "#") {
		t.Errorf("the child reads as %q", tag)
	}
	holdsAll(t, w.setBody(w.Page, "Words\n\n"+tag), tag)
}

func TestABlockWithNoMarkdownFormIsNotListedAsUnknown(t *testing.T) {
	w := AssumeOnMock(t, "A body with a button is taken for truncated.", "a block that the API cannot make")
	w.Mock.AddOpaqueBlock(w.Page, "button")
	holdsAll(t, w.body(w.Page).Says("unknown_block_ids.#", "0").Says("truncated", "false"), "<unknown ")
}
