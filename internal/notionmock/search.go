package notionmock

import (
	"slices"
	"strings"
	"time"
)

type searchHit struct {
	node   node
	edited time.Time
}

func (c *call) search() object {
	body := c.body.only("query", "filter", "sort", "start_cursor", "page_size")
	wanted, words := c.pagingFromBody(), strings.ToLower(body.key("query").nullableText(0, maxTextLength))
	kind, ascending := "", false
	if filter := body.key("filter"); filter.given {
		filter.only("property", "value").key("property").oneOf("object")
		kind = filter.key("value").oneOf("page", "data_source")
	}
	if sort := body.key("sort"); sort.given {
		sort.only("timestamp", "direction").key("timestamp").oneOf("last_edited_time")
		ascending = sort.key("direction").oneOf("ascending", "descending") == "ascending"
	}
	if c.failed() {
		return nil
	}
	c.lagBehind()
	hits := c.searchHits(kind, words)
	slices.SortStableFunc(hits, func(a, b searchHit) int { return a.edited.Compare(b.edited) })
	if !ascending {
		slices.Reverse(hits)
	}
	shown, next := pageOf(c, hits, wanted, func(hit searchHit) string { return idOf(hit.node) })
	return renderList("page_or_data_source", renderEach(shown, c.renderHit), next)
}

// searchHits includes trashed data sources, as recorded.
func (c *call) searchHits(kind, words string) []searchHit {
	var hits []searchHit
	consider := func(n node, title []span, edited time.Time) {
		if c.canSee(n) && strings.Contains(strings.ToLower(c.plainText(title)), words) {
			hits = append(hits, searchHit{n, edited})
		}
	}
	for _, n := range c.inOrder {
		switch found := n.(type) {
		case *page:
			if version := c.versionSeen(found); kind != "data_source" && version != nil && !version.trashed && !inTrash(version.parent) {
				consider(found, version.title(), version.edited)
			}
		case *dataSource:
			if kind != "page" && (c.asOf.IsZero() || !found.created.After(c.asOf)) {
				consider(found, found.title, found.edited)
			}
		}
	}
	return hits
}

func (c *call) renderHit(hit searchHit) object {
	if p, ok := hit.node.(*page); ok {
		return c.renderPage(p, schemaUnder(c.versionSeen(p).parent))
	}
	return c.renderDataSource(hit.node.(*dataSource))
}
