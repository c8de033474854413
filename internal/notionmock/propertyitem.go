package notionmock

import (
	"cmp"
	"encoding/base64"
	"net/url"
	"slices"
	"strconv"
)

// defaultItemPageSize is unconfirmed.
const defaultItemPageSize = 25

func (c *call) getPropertyItem() object {
	p := c.findPage(c.path.key("page_id"))
	c.hideIfTrashed(p, "page")
	wanted := c.pagingFromQuery(defaultItemPageSize)
	if c.failed() {
		return nil
	}
	id := c.path.key("property_id").text()
	col := cmp.Or(schemaUnder(p.parent).withID(id), schemaUnder(p.parent).named(id))
	if col == nil {
		c.refuse("Could not find property with ID: %s", id)
		return nil
	}
	v := c.valueOf(p, col, unlimited)
	if !isPagedKind(col.kind) {
		return c.propertyItems(v)[0]
	}
	items := c.propertyItems(v)
	if col.kind == "rollup" {
		items = c.rollupItems(p, v)
	}
	shown, next := pageOfItems(items, wanted)
	summary, nextURL := object{}, ""
	if col.kind == "rollup" {
		summary = c.rollupSummary(v, next == "")
	}
	if next != "" {
		nextURL = apiOrigin + "/v1/pages/" + p.id + "/properties/" + col.encodedID() + "?start_cursor=" + url.QueryEscape(next)
	}
	return listEnvelope("property_item", shown, next).with(field{"property_item", object{
		{"id", col.encodedID()}, {"next_url", nullIfEmpty(nextURL)}, {"type", col.kind}, {col.kind, summary},
	}})
}

func isPagedKind(kind string) bool {
	return slices.Contains([]string{"title", "rich_text", "people", "relation", "rollup"}, kind)
}

// propertyItems gives one item for each element of a text, people or relation value, and one for any other value.
func (c *call) propertyItems(v value) []object {
	kind := v.column.kind
	item := func(content any) object {
		return object{{"object", "property_item"}, {"type", kind}, {"id", v.column.encodedID()}, {kind, content}}
	}
	content := c.renderContent(v, unlimited)
	if elements, isList := content.([]object); isList && isPagedKind(kind) {
		return renderEach(elements, func(element object) object { return item(element) })
	}
	return []object{item(content)}
}

// rollupItems are the values for show_original, and the related pages for other functions (unconfirmed).
func (c *call) rollupItems(p *page, v value) []object {
	relation, target := v.column.rollup.columns(schemaUnder(p.parent))
	if target == nil || slices.Contains(unpagedFunctions, v.column.rollup.function) {
		return nil
	}
	if v.result != "array" {
		return c.propertyItems(c.valueOf(p, relation, unlimited))
	}
	var items []object
	for _, original := range v.items {
		items = append(items, c.propertyItems(original)...)
	}
	return items
}

func (c *call) rollupSummary(v value, isLastPage bool) object {
	function := v.column.rollup.function
	switch {
	case slices.Contains(unpagedFunctions, function):
		v = unsupported
	case !isLastPage:
		v = value{result: "incomplete"}
	}
	v.items = nil
	return c.renderResult(v, unlimited).with(field{"function", function})
}

// pageOfItems starts from the beginning when the cursor makes no sense.
func pageOfItems(items []object, wanted pageRequest) (shown []object, next string) {
	decoded, _ := base64.StdEncoding.DecodeString(wanted.cursor)
	offset, _ := strconv.Atoi(string(decoded))
	start := min(max(offset, 0), len(items))
	if end := start + wanted.size; end < len(items) {
		return items[start:end], base64.StdEncoding.EncodeToString([]byte(strconv.Itoa(end)))
	}
	return items[start:], ""
}
