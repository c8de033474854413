package notionmock

import (
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock/markdown"
)

// pageBody is a page's blocks, with hosted files unsigned. Its child tags only mark places:
// the page's children decide which are shown. No block is changed in place, so pages may share them.
type pageBody []markdown.Block

func readMarkdownVersion(in input) markdown.Version {
	return markdown.Version(in.oneOfOr("v1", "v1", "v2"))
}

func (c *call) readInitialBody(p *page) bodyWrite {
	text, blocks := c.body.key("markdown"), c.body.key("children")
	if content := c.body.key("content"); content.given && blocks.given {
		content.reject("not present beside children")
	} else if content.given {
		blocks = content
	}
	version := readMarkdownVersion(c.body.key("markdown_version"))
	switch {
	case blocks.given && (text.given || c.body.key("markdown_version").given):
		blocks.reject("not present beside markdown or markdown_version")
	case blocks.given:
		return bodyWrite{blocks: c.readBlocks(p, blocks)}
	case text.given:
		return c.readBody(p, text.text(), version)
	}
	return bodyWrite{}
}

// startBody stores a new page's body. Its first heading is the title of a page that has none,
// and a leading heading that is alone of its level goes even when the page has one.
func (c *call) startBody(p *page, write bodyWrite) {
	c.storeBody(p, write)
	isHeading := func(b markdown.Block) bool { return b.Kind == "h1" }
	first := slices.IndexFunc(p.body, isHeading)
	switch {
	case first < 0 || !c.body.key("markdown").given:
		return
	case p.cells[titleSlot] == nil:
		p.cells[titleSlot] = &cell{text: plainSpans(p.body[first].Title())}
	case first > 0 || slices.ContainsFunc(p.body[1:], isHeading):
		return
	}
	p.body = slices.Concat(p.body[:first], p.body[first+1:])
}

func (c *call) renderMarkdown(p *page, version markdown.Version) object {
	view := c.viewBody(p)
	return object{
		{"object", "page_markdown"}, {"id", p.id},
		{"markdown", hostedLink.ReplaceAllStringFunc(markdown.Render(view.blocks, version), c.sign)},
		{"truncated", len(view.unknown) > 0}, {"unknown_block_ids", view.unknown},
	}
}

func (c *call) getMarkdown() object {
	p := c.findPage(c.path.key("page_id"))
	version := readMarkdownVersion(c.queryValue("markdown_version"))
	c.queryValue("include_transcript").oneOfOr("", "true", "false")
	if c.failed() {
		return nil
	}
	return c.renderMarkdown(p, version)
}

func (c *call) updateMarkdown() object {
	commands := []string{"replace_content", "update_content", "insert_content", "replace_content_range"}
	c.body.key("type").oneOf(commands...)
	command, in := c.body.variant(commands, "markdown_version", "allow_async")
	version, async := readMarkdownVersion(c.body.key("markdown_version")), c.body.key("allow_async").booleanOr(false)
	p := c.findPage(c.path.key("page_id"))
	if c.failed() {
		return nil
	}
	c.requireLive(p)
	write := c.readBody(p, c.applyCommand(markdown.Render(c.viewBody(p).blocks, version), command, in), version)
	if !in.key("allow_deleting_content").booleanOr(false) && len(write.dropped) > 0 {
		c.refuseDeleting(write.dropped)
	}
	if c.failed() {
		return nil
	}
	c.edit(p)
	c.storeBody(p, write)
	result := c.renderMarkdown(p, version)
	if version == markdown.V2 && len(write.warnings) > 0 {
		result = result.with(field{"warnings", renderEach(write.warnings, func(w markdown.Warning) object {
			return object{{"code", w.Code}, {"message", w.Message}}
		})})
	}
	if async {
		return c.queueTask("PATCH /v1/pages/:page_id/markdown", result)
	}
	return result
}
