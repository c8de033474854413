package notionmock

import (
	"slices"
	"strings"

	"github.com/google/uuid"
)

// openQueriesKept bounds memory. The cursors of older queries are refused.
const openQueriesKept = 1024

// queryResult fixes a query's rows and order at its first page. Later pages are cheap,
// and edits in between can neither repeat a row nor skip one.
type queryResult struct {
	id     string
	source *dataSource
	rows   []*page
	capped bool
}

func (c *call) queryDataSource() object {
	body := c.body.only("filter", "sorts", "start_cursor", "page_size", "result_type", "archive_status")
	source := c.findDataSource(c.path.key("data_source_id"))
	if source != nil && inTrash(source) {
		// Unconfirmed.
		c.notFound("data source", source.id)
	}
	if c.failed() {
		return nil
	}
	c.lagBehind()
	belongs, order := c.readSelection(source), c.readSorts(body.key("sorts"), source.columns)
	wanted, shown := c.pagingFromBody(), c.readShownColumns(source.columns)
	if c.failed() {
		return nil
	}
	result, remaining := c.resumeQuery(source, wanted.cursor)
	if wanted.cursor == "" {
		result = c.startQuery(source, belongs, order)
		remaining = result.rows
	}
	if c.failed() {
		return nil
	}
	var results []object
	for _, row := range remaining {
		if !belongs(row) {
			continue
		}
		if len(results) == wanted.size {
			c.holdOpen(result)
			return renderList("page_or_data_source", results, "s:"+result.id+":"+row.id)
		}
		results = append(results, c.renderPage(row, shown))
	}
	list := renderList("page_or_data_source", results, "")
	if result.capped {
		return list.with(field{"request_status", object{{"type", "incomplete"}, {"incomplete_reason", "query_result_limit_reached"}}})
	}
	return list
}

func (c *call) readSelection(source *dataSource) rowTest {
	archive := c.body.key("archive_status").oneOfOr("active", "active", "archived", "all")
	wantsPages := c.body.key("result_type").oneOfOr("page", "page", "data_source") == "page"
	matches := rowTest(func(*page) bool { return true })
	if filter := c.body.key("filter"); filter.given {
		matches = c.readFilter(filter, source.columns, 0)
	}
	return func(row *page) bool {
		version := c.versionSeen(row)
		return wantsPages && version != nil && version.parent == source && !version.trashed &&
			(archive == "all" || version.archived == (archive == "archived")) && c.canSee(row) && matches(row)
	}
}

// startQuery lists the newest rows first, as recorded, and keeps that order among rows that sort alike.
func (c *call) startQuery(source *dataSource, belongs rowTest, order []sortTerm) *queryResult {
	var rows []*page
	for _, row := range slices.Backward(source.rows) {
		if belongs(row) {
			rows = append(rows, row)
		}
	}
	c.sortRows(rows, order)
	limit := c.options.QueryCap
	if c.asColleague {
		limit = unlimited
	}
	return &queryResult{id: uuid.NewString(), source: source, rows: rows[:min(limit, len(rows))], capped: len(rows) > limit}
}

func (c *call) resumeQuery(source *dataSource, cursor string) (result *queryResult, remaining []*page) {
	if cursor == "" {
		return nil, nil
	}
	queryID, rowID, _ := strings.Cut(strings.TrimPrefix(cursor, "s:"), ":")
	result = firstWhere(c.openQueries, func(open *queryResult) bool { return open.id == queryID && open.source == source })
	if next, isPage := c.objects[rowID].(*page); isPage && result != nil {
		if at := slices.Index(result.rows, next); at >= 0 {
			return result, result.rows[at:]
		}
	}
	c.refuseCursor(cursor)
	return nil, nil
}

func (c *call) holdOpen(result *queryResult) {
	if slices.Contains(c.openQueries, result) {
		return
	}
	if len(c.openQueries) == openQueriesKept {
		c.openQueries = slices.Delete(c.openQueries, 0, 1)
	}
	c.openQueries = append(c.openQueries, result)
}
