package notionmock

import (
	"slices"
	"strconv"
)

const maxPageSize = 100

// pageRequest is the part of a list that a client asks for.
type pageRequest struct {
	cursor string
	size   int
}

func (c *call) pagingFromQuery(defaultSize int) pageRequest {
	wanted := pageRequest{cursor: c.queryValue("start_cursor").nullableText(1, 2000), size: defaultSize}
	if size := c.queryValue("page_size"); size.given {
		if number, err := strconv.Atoi(size.text()); err == nil {
			size.raw = float64(number)
		}
		wanted.size = size.integer(1, maxPageSize)
	}
	return wanted
}

func (c *call) pagingFromBody() pageRequest {
	wanted := pageRequest{size: maxPageSize}
	if cursor := c.body.key("start_cursor"); cursor.given {
		wanted.cursor = cursor.sizedText(1, 2000)
	}
	if size := c.body.key("page_size"); size.given {
		wanted.size = size.integer(1, maxPageSize)
	}
	return wanted
}

func (c *call) queryValue(key string) input {
	in := input{call: c, path: "query." + key, given: c.query.Has(key)}
	if in.given {
		in.raw = c.query.Get(key)
	}
	return in
}

const invalidCursor = "The start_cursor provided is invalid: "

func (c *call) refuseCursor(cursor string) { c.refuse("%s%s", invalidCursor, cursor) }

// pageOf cuts one page from a list whose cursor is the ID of the next item.
func pageOf[T any](c *call, items []T, wanted pageRequest, idOf func(T) string) (shown []T, next string) {
	if wanted.cursor != "" {
		start := slices.IndexFunc(items, func(item T) bool { return idOf(item) == wanted.cursor })
		if start < 0 {
			c.refuseCursor(wanted.cursor)
			return nil, ""
		}
		items = items[start:]
	}
	if len(items) > wanted.size {
		return items[:wanted.size], idOf(items[wanted.size])
	}
	return items, ""
}

func listEnvelope(kind string, results []object, next string) object {
	return object{{"object", "list"}, {"results", results}, {"next_cursor", nullIfEmpty(next)}, {"has_more", next != ""}, {"type", kind}}
}

func renderList(kind string, results []object, next string) object {
	return listEnvelope(kind, results, next).with(field{kind, object{}})
}
