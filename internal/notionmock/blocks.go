package notionmock

import (
	"slices"
	"strings"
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

// listChildren lists sub-pages and databases only: the mock keeps the rest of a body as Markdown.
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
		kind, edited, editedBy, hasChildren = "child_page", p.edited, p.editedBy, p.body != "" || len(liveChildren(p)) > 0
	}
	return object{
		{"object", "block"}, {"id", e.id}, {"parent", renderParent(child.container())},
		{"created_time", minuteStamp(e.created)}, {"last_edited_time", minuteStamp(edited)},
		{"created_by", e.createdBy.reference()}, {"last_edited_by", editedBy.reference()},
		{"has_children", hasChildren}, {"in_trash", inTrash(child)},
		{"type", kind}, {kind, object{{"title", c.plainText(titleOf(child))}}},
	}
}

var blockMarkers = map[string]string{
	"paragraph": "", "heading_1": "# ", "heading_2": "## ", "heading_3": "### ", "quote": "> ",
	"bulleted_list_item": "- ", "numbered_list_item": "1. ", "to_do": "- [ ] ",
}

// readBlocks keeps the words of plain text blocks, and shows any other block as unknown.
func (c *call) readBlocks(in input) string {
	var lines []string
	for _, block := range in.list() {
		kinds := without(without(block.keys(), "object"), "type")
		kind, content := block.variant(kinds, "object")
		marker, isText := blockMarkers[kind]
		if !isText {
			lines = append(lines, `<unknown alt="`+kind+`"/>`)
		} else if text := c.readRichText(content.key("rich_text")); !c.failed() {
			lines = append(lines, marker+c.plainText(text))
		}
	}
	return strings.Join(lines, "\n")
}
