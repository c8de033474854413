package workspace

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hashicorp/terraform-plugin-log/tflog"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// directReadsFirst rows of a table are read one by one, so that a small
// configuration never pays for a scan, nor sees a query's lag.
const directReadsFirst = 8

var errPartialPage = errors.New("the page came back without its content. Give the connection the Read content capability")

// pageCache holds the latest copy of each page that this run has met.
type pageCache struct {
	views  sync.Map // page ID to *view
	tables sync.Map // data source ID to *table
	// latest is the table to try for a page whose parent is not known.
	latest atomic.Pointer[table]
}

func (c *pageCache) get(id notion.ID) *view {
	page, _ := c.views.Load(id)
	found, _ := page.(*view)
	return found
}

// table is a scan that advances only as far as it has paid for itself: each
// query must be matched by a row asked for. So a few rows of a huge table cost
// at most twice their number, and all rows of a table little over the scan.
type table struct {
	mu      sync.Mutex
	scan    *notion.Scan
	rows    []*view
	failure error
	queries int64
	asked   atomic.Int64
	// answered is set while a query is under way, and closed when it ends.
	answered chan struct{}
}

func (t *table) unfinished() bool { return t.answered != nil || (!t.scan.Done() && t.failure == nil) }

func (w *Workspace) table(id notion.ID) *table {
	found, ok := w.pages.tables.Load(id)
	if !ok {
		found, _ = w.pages.tables.LoadOrStore(id, &table{scan: w.client.Scan(id, notion.Query{})})
	}
	return found.(*table)
}

// advance makes the next query, or waits for the one under way. It lets go of
// the lock meanwhile, so that a row which has arrived never waits for a later query.
func (w *Workspace) advance(ctx context.Context, t *table) {
	if answered := t.answered; answered != nil {
		t.mu.Unlock()
		<-answered
		t.mu.Lock()
		return
	}
	t.queries++
	t.answered = make(chan struct{})
	t.mu.Unlock()
	rows, err := t.scan.Next(ctx)
	t.mu.Lock()
	if t.failure = err; err != nil {
		tflog.Warn(ctx, "A query failed, so the remaining rows are read one by one", map[string]any{"error": err.Error()})
	}
	for _, row := range rows {
		t.rows = append(t.rows, w.rememberQueried(row))
	}
	close(t.answered)
	t.answered = nil
}

// rememberQueried never replaces a copy, since that one may be newer.
func (w *Workspace) rememberQueried(row *notion.Page) *view {
	page := newView(row, time.Time{})
	if row.Properties == nil {
		return page
	}
	known, _ := w.pages.views.LoadOrStore(row.ID, page)
	return known.(*view)
}

// remember keeps the reply to a write.
func (w *Workspace) remember(page *notion.Page) *view {
	return w.pages.keep(newView(page, w.client.Clock().Now()))
}

// keep never replaces a newer copy, as a slow read that a write has overtaken would.
func (c *pageCache) keep(page *view) *view {
	for {
		known, loaded := c.views.LoadOrStore(page.ID, page)
		if !loaded || known.(*view).readAt.After(page.readAt) || c.views.CompareAndSwap(page.ID, known, page) {
			return page
		}
	}
}

func (w *Workspace) readDirect(ctx context.Context, id notion.ID) (*view, error) {
	asked := w.client.Clock().Now()
	page, err := w.client.Page(ctx, id)
	if err != nil {
		return nil, err
	}
	if page.Properties == nil {
		return nil, errPartialPage
	}
	if page.Parent.DataSourceID != "" {
		w.pages.latest.Store(w.table(page.Parent.DataSourceID))
	}
	return w.pages.keep(newView(page, asked)), nil
}

// readBatched returns a copy that may lag. A query never proves that a row is
// gone, so any row that it does not give is read directly.
func (w *Workspace) readBatched(ctx context.Context, id, dataSource notion.ID) (*view, error) {
	page := w.pages.get(id)
	if page != nil && page.direct() {
		return page, nil
	}
	if !w.options.BatchReads {
		return w.readDirect(ctx, id)
	}
	t := w.pages.latest.Load()
	if dataSource != "" {
		t = w.table(dataSource)
	}
	if t != nil {
		if asked := t.asked.Add(1); page == nil && asked > directReadsFirst {
			page = w.scanFor(ctx, t, id)
		}
	}
	if page != nil {
		return page, nil
	}
	page, err := w.readDirect(ctx, id)
	if err == nil && t == nil && page.Parent.DataSourceID != "" {
		w.table(page.Parent.DataSourceID).asked.Add(1)
	}
	return page, err
}

func (w *Workspace) scanFor(ctx context.Context, t *table, id notion.ID) *view {
	t.mu.Lock()
	defer t.mu.Unlock()
	for w.pages.get(id) == nil && t.unfinished() && (t.answered != nil || t.queries < t.asked.Load()) {
		w.advance(ctx, t)
	}
	return w.pages.get(id)
}

// allRows finishes the table's scan.
func (w *Workspace) allRows(ctx context.Context, dataSource notion.ID) ([]*view, error) {
	t := w.table(dataSource)
	t.mu.Lock()
	defer t.mu.Unlock()
	for t.unfinished() {
		w.advance(ctx, t)
	}
	return t.rows, t.failure
}
