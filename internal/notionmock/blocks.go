package notionmock

import (
	"slices"

	"github.com/google/uuid"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock/markdown"
)

// liveChildren are the sub-pages and databases in a page's body, shared or not.
func liveChildren(p *page) []node {
	return slices.DeleteFunc(slices.Clone(p.children), func(child node) bool { return child.trashedItself() || child.record().purged })
}

func (c *call) trashAll(children []node) {
	for _, child := range children {
		switch found := child.(type) {
		case *page:
			c.edit(found).trashed = true
		case *database:
			found.trashed = true
		}
	}
}

// listChildren lists sub-pages and databases only. The rest of a body is read as Markdown.
func (c *call) listChildren() object {
	id := c.path.key("block_id").id()
	var children []node
	switch found := c.visible(id).(type) {
	case *page:
		c.hideIfTrashed(found, "block")
		children = slices.DeleteFunc(liveChildren(found), func(child node) bool { return !c.canSee(child) })
	case *database:
	default:
		c.notFound("block", id)
	}
	shown, next := pageOf(c, children, c.pagingFromQuery(maxPageSize), idOf)
	return renderList("block", renderEach(shown, c.renderChildBlock), next)
}

func (c *call) renderChildBlock(child node) object {
	e := child.record()
	kind, edited, editedBy, hasChildren := "child_database", e.created, e.createdBy, false
	if p, ok := child.(*page); ok {
		kind, edited, editedBy, hasChildren = "child_page", p.edited, p.editedBy, len(p.body) > 0 || len(liveChildren(p)) > 0
	}
	return object{
		{"object", "block"}, {"id", e.id}, {"parent", renderParent(child.container())},
		{"created_time", minuteStamp(e.created)}, {"last_edited_time", minuteStamp(edited)},
		{"created_by", e.createdBy.reference()}, {"last_edited_by", editedBy.reference()},
		{"has_children", hasChildren}, {"in_trash", inTrash(child)},
		{"type", kind}, {kind, object{{"title", c.plainText(titleOf(child))}}},
	}
}

var blockKinds = map[string]string{
	"paragraph": "p", "heading_1": "h1", "heading_2": "h2", "heading_3": "h3", "quote": "quote",
	"bulleted_list_item": markdown.Bullet, "numbered_list_item": markdown.Number, "to_do": "todo",
}

// readBlocks keeps the words of plain text blocks, and shows any other block as unknown.
func (c *call) readBlocks(p *page, in input) (body pageBody) {
	for _, item := range in.list() {
		kind, content := item.variant(without(without(item.keys(), "object"), "type"), "object")
		if blockKinds[kind] == "" {
			body = append(body, unknownBlock(p, uuid.NewString(), kind))
			continue
		}
		text := c.readRichText(content.key("rich_text"))
		if c.failed() {
			return nil
		}
		block := markdown.Titled(blockKinds[kind], nil, c.plainText(text))
		if kind == "to_do" {
			block.Attrs = markdown.Attrs{"checked": "false"}
		} else if kind == "paragraph" && len(block.Children) > 0 {
			block = block.Children[0]
		}
		body = append(body, block)
	}
	return body
}

// unknownBlock stands for a block by a link to its place in the page.
func unknownBlock(p *page, id, kind string) markdown.Block {
	attrs := markdown.Attrs{"url": linkPrefix + undashed(p.id) + "#" + undashed(id)}
	if kind != "" {
		attrs["alt"] = kind
	}
	return markdown.Block{Kind: "unknown", Attrs: attrs}
}

// AddOpaqueBlock ends a page with a block that has no Markdown form, such as a "button".
func (s *Server) AddOpaqueBlock(pageID, blockType string) {
	alter(s, pageID, func(p *page) { s.appendBlock(p, unknownBlock(p, uuid.NewString(), blockType)) })
}

// AddFolder ends a page with a folder, which the API cannot create, and returns its ID.
func (s *Server) AddFolder(pageID, title string) string {
	id := uuid.NewString()
	alter(s, pageID, func(p *page) {
		s.appendBlock(p, markdown.Titled("folder", markdown.Attrs{"url": linkPrefix + undashed(id)}, title))
	})
	return id
}

func (s *Server) appendBlock(p *page, block markdown.Block) {
	s.editAsColleague(p)
	p.body = append((&call{Server: s, asColleague: true}).currentBody(p), block)
}
