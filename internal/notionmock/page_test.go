package notionmock_test

import (
	"net/url"
	"strconv"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

func TestATrashedPageTakesOnlyARestore(t *testing.T) {
	c := start(t, notionmock.Options{})
	outer := c.subPage(c.root, "Outer")
	path, inner := "/v1/pages/"+outer, c.subPage(outer, "Inner")
	c.do("PATCH", path, `{"in_trash":true}`).has("in_trash", "true")
	for _, body := range []string{`{"is_locked":true}`, `{"in_trash":true}`} {
		c.try("PATCH", path, body).refused(400, "archived")
	}
	c.page(inner).has("in_trash", "true")
	c.try("PATCH", "/v1/pages/"+inner, `{"in_trash":false}`).refused(400, "archived ancestor")
	c.try("POST", "/v1/pages", `{"parent":{"page_id":"`+inner+`"}}`).refused(400, "archived ancestor")
	c.do("PATCH", path, `{"in_trash":false}`)
	c.page(inner).has("in_trash", "false")
}

func TestUnsharedAndPurgedLookAlike(t *testing.T) {
	c := start(t, notionmock.Options{})
	row := c.row(c.table(""), "a", "")
	c.Unshare(c.root)
	c.try("GET", "/v1/pages/"+row, "").refused(404, "object_not_found")
	c.asColleague("GET", "/v1/pages/"+row, "")
	c.Share(c.root)
	c.Purge(c.page(row).text("parent.database_id"))
	c.try("GET", "/v1/pages/"+row, "").refused(404, "object_not_found")
	if _, err := c.Colleague("GET", "/v1/pages/"+row, ""); err == nil {
		t.Error("a colleague found a purged page")
	}
}

func TestIDsOfTheWrongKind(t *testing.T) {
	c := start(t, notionmock.Options{})
	source := c.table("")
	database := c.do("GET", "/v1/data_sources/"+source, "").text("parent.database_id")
	c.try("GET", "/v1/databases/"+source, "").refused(404, "Could not find database")
	c.try("GET", "/v1/data_sources/"+database, "").refused(404, "Could not find data source")
	c.try("GET", "/v1/pages/"+database, "").refused(400, "is a database")
	c.try("GET", "/v1/databases/"+c.root, "").refused(400, "is a page")
	underDatabase := `{"parent":{"database_id":"` + database + `"}}`
	c.do("POST", "/v1/pages", underDatabase).says("parent.data_source_id", source)
	c.do("POST", "/v1/data_sources", `{"parent":{"database_id":"`+database+`"},"properties":{"Name":{"title":{}}}}`)
	c.try("POST", "/v1/pages", underDatabase).refused(400, "2 data sources")
}

func TestIcons(t *testing.T) {
	c := start(t, notionmock.Options{})
	setIcon := func(icon string) answer { return c.try("PATCH", "/v1/pages/"+c.root, `{"icon":`+icon+`}`) }
	for _, emoji := range []string{"🛒", "👩🏽‍💻", "🇩🇪", "1️⃣", "ℹ️"} {
		setIcon(`{"emoji":"`+emoji+`"}`).says("icon.emoji", emoji)
	}
	setIcon(`{"emoji":"cart"}`).refused(400, "an emoji")
	setIcon(`{"external":{"url":"https://www.notion.so/icons/snake_purple.svg"}}`).has("icon.icon", `{"name":"snake","color":"purple"}`)
	setIcon(`{"icon":{"name":"snake"}}`).says("icon.icon.color", "gray")
	emoji := c.AddCustomEmoji("party")
	c.do("GET", "/v1/custom_emojis?name=party", "").says("results.0.id", emoji)
	setIcon(`{"custom_emoji":{"id":"`+emoji+`"}}`).says("icon.custom_emoji.name", "party")
	setIcon(`{"file_upload":{"id":"`+c.ColleagueUpload("a.png", nil)+`"}}`).says("icon.type", "file")
	setIcon(`{"file_upload":{"id":"`+c.ColleagueUpload("a.pdf", nil)+`"}}`).refused(400, "must be an image")
	setIcon(`null`).has("icon", "null")
}

func TestPropertyIDsAreEncodedOnce(t *testing.T) {
	c, row := oneCell(t, "checkbox")
	path, id := "/v1/pages/"+row, c.page(row).text("properties.C.id")
	c.write(row, `"`+id+`":{"checkbox":true}`).ok()
	c.do("GET", path+"/properties/"+id, "").has("checkbox", "true")
	c.do("GET", path+"?filter_properties="+id, "").has("properties.C.checkbox", "true").says("properties.Name", "absent")
	c.try("GET", path+"/properties/"+url.PathEscape(id), "").refused(400, "Could not find property")
}

func (c *client) replaceBody(id, markdown string) answer {
	c.t.Helper()
	return c.try("PATCH", "/v1/pages/"+id+"/markdown",
		`{"type":"replace_content","markdown_version":"v2","replace_content":{"new_str":`+strconv.Quote(markdown)+`}}`)
}

func TestMarkdownCommands(t *testing.T) {
	c := start(t, notionmock.Options{})
	id := c.do("POST", "/v1/pages", `{"parent":{"page_id":"`+c.root+`"},"markdown":"# Title\n\none one"}`).
		says("properties.title.title.0.plain_text", "Title").text("id")
	path := "/v1/pages/" + id + "/markdown"
	c.Advance(time.Minute)
	c.try("PATCH", path, `{"type":"update_content","update_content":{"content_updates":[{"old_str":"one","new_str":"two"}]}}`).refused(400, "2 matches")
	c.do("PATCH", path, `{"type":"update_content","update_content":{"content_updates":[{"old_str":"e o","new_str":"e, o"}]}}`)
	task := c.do("PATCH", path, `{"type":"insert_content","insert_content":{"content":"**end**"},"allow_async":true}`).says("status", "queued")
	c.do("GET", "/v1/async_tasks/"+task.text("id"), "").says("result.markdown", "one, one\n**end**")
	c.page(id).says("last_edited_time", "2026-06-27T17:02:00.000Z")
}

func TestChildrenAreListedInPages(t *testing.T) {
	c := start(t, notionmock.Options{})
	c.subPage(c.root, "Notes")
	c.table("")
	path := "/v1/blocks/" + c.root + "/children?page_size=1"
	next := c.do("GET", path, "").says("results.*.child_page.title", "[Notes]").text("next_cursor")
	c.do("GET", path+"&start_cursor="+next, "").says("results.*.child_database.title", "[Table]").has("has_more", "false")
}

func TestBlocksBecomeMarkdown(t *testing.T) {
	c := start(t, notionmock.Options{})
	create := func(text string) answer {
		return c.try("POST", "/v1/pages", `{"parent":{"page_id":"`+c.root+`"},"children":[{"heading_2":{"rich_text":`+text+`}},{"divider":{}}]}`)
	}
	c.body(create(words("A")).text("id")).matches(`^## A\n\n<unknown url="\S+" alt="divider" />$`)
	create(`[{"mention":{"page":{"id":"x"}}}]`).refused(400, "valid uuid")
}
