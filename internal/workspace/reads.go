package workspace

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hashicorp/terraform-plugin-log/tflog"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// directReadsFirst rows of a table are read one by one, so that a small
// configuration never pays for a scan, nor sees a query's lag.
const directReadsFirst = 8

// filteredSearchesFirst rows of a table are looked for with a filter each, for the same reason.
const filteredSearchesFirst = 5

var ErrPartialPage = errors.New("the page came back without its content. Give the connection the Read content capability")

// pageCache holds the latest copy of each page that this run has met.
type pageCache struct {
	views  sync.Map // page ID to *Page
	tables sync.Map // data source ID to *table
	// latest is the table to try for a page whose parent is not known.
	latest atomic.Pointer[table]
}

func (c *pageCache) get(id notion.ID) *Page {
	page, _ := c.views.Load(id)
	found, _ := page.(*Page)
	return found
}

// table is a scan that advances only as far as it has paid for itself: each
// query must be matched by a row asked for. So a few rows of a huge table cost
// at most twice their number, and all rows of a table little over the scan.
type table struct {
	mu      sync.Mutex
	scan    *notion.Scan
	rows    []*Page
	failure error
	queries int64
	// asked counts the rows that have been read from the table, and sought those looked for by their values.
	asked, sought atomic.Int64
	// answered is set while a query is under way, and closed when it ends.
	answered chan struct{}
}

func (t *table) unfinished() bool { return t.answered != nil || (!t.scan.Done() && t.failure == nil) }

func (w *Workspace) table(id notion.ID) *table {
	found, ok := w.pages.tables.Load(id)
	if !ok {
		found, _ = w.pages.tables.LoadOrStore(id, &table{scan: w.Client.Scan(id, notion.Query{WithArchived: true})})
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
func (w *Workspace) rememberQueried(row *notion.Page) *Page {
	page := NewPage(row, time.Time{})
	if row.Properties == nil {
		return page
	}
	known, _ := w.pages.views.LoadOrStore(row.ID, page)
	return known.(*Page)
}

// Remember keeps the reply to a write.
func (w *Workspace) Remember(page *notion.Page) *Page {
	return w.pages.keep(NewPage(page, w.Client.Clock().Now()))
}

// keep never replaces a newer copy, as a slow read that a write has overtaken would.
func (c *pageCache) keep(page *Page) *Page {
	for {
		known, loaded := c.views.LoadOrStore(page.ID, page)
		if !loaded || known.(*Page).ReadAt.After(page.ReadAt) || c.views.CompareAndSwap(page.ID, known, page) {
			return page
		}
	}
}

func (w *Workspace) ReadDirect(ctx context.Context, id notion.ID) (*Page, error) {
	asked := w.Client.Clock().Now()
	page, err := w.Client.Page(ctx, id)
	if err != nil {
		return nil, err
	}
	if page.Properties == nil {
		return nil, ErrPartialPage
	}
	var latest *table
	if page.Parent.DataSourceID != "" {
		latest = w.table(page.Parent.DataSourceID)
	}
	w.pages.latest.Store(latest)
	return w.pages.keep(NewPage(page, asked)), nil
}

// ReadBatched returns a copy that may lag. The parent may be zero, for a page that could be anywhere.
// A query never proves that a row is gone, so any row that it does not give is read directly.
func (w *Workspace) ReadBatched(ctx context.Context, id notion.ID, parent notion.Parent) (page *Page, err error) {
	if page = w.pages.get(id); page != nil && page.Direct() {
		return page, nil
	}
	switch guess := w.pages.latest.Load(); {
	case !w.Options.BatchReads:
		page = nil
	case parent.DataSourceID != "":
		if t := w.table(parent.DataSourceID); t.asked.Add(1) > directReadsFirst && page == nil {
			page = w.scanFor(ctx, t, id)
		}
	case parent == notion.Parent{} && guess != nil && guess.asked.Load() >= directReadsFirst && page == nil:
		page = w.scanFor(ctx, guess, id)
	}
	if page == nil {
		page, err = w.ReadDirect(ctx, id)
	}
	// A guess pays for a scan only once it has proved right.
	if err == nil && parent == (notion.Parent{}) && page.Parent.DataSourceID != "" {
		w.table(page.Parent.DataSourceID).asked.Add(1)
	}
	return page, err
}

func (w *Workspace) scanFor(ctx context.Context, t *table, id notion.ID) *Page {
	t.mu.Lock()
	defer t.mu.Unlock()
	for w.pages.get(id) == nil && t.unfinished() && (t.answered != nil || t.queries < t.asked.Load()) {
		w.advance(ctx, t)
	}
	return w.pages.get(id)
}

// AllRows finishes the table's scan.
func (w *Workspace) AllRows(ctx context.Context, dataSource notion.ID) ([]*Page, error) {
	if w.awaitsRestore(dataSource) {
		return nil, nil
	}
	t := w.table(dataSource)
	t.mu.Lock()
	defer t.mu.Unlock()
	for t.unfinished() {
		w.advance(ctx, t)
	}
	return t.rows, t.failure
}

// ExpectReads says that so many of the table's rows are about to be read, so that none is read alone that a scan would soon give.
func (w *Workspace) ExpectReads(source notion.ID, rows int) {
	if rows > directReadsFirst {
		w.table(source).asked.Add(int64(rows))
	}
}

// Titles returns every row of a table, perhaps with no cell but its title.
func (w *Workspace) Titles(ctx context.Context, source notion.ID) ([]*Page, error) {
	return w.titles.Get(source, func() ([]*Page, error) {
		t := w.table(source)
		t.mu.Lock()
		begun := t.queries > 0
		t.mu.Unlock()
		if begun {
			return w.AllRows(ctx, source)
		}
		rows, err := w.Client.Scan(source, notion.Query{Columns: []notion.ColumnID{notion.TitleID}, WithArchived: true}).All(ctx)
		pages := make([]*Page, len(rows))
		for i, row := range rows {
			pages[i] = NewPage(row, time.Time{})
		}
		return pages, err
	})
}

func ExplainMissingPage(err error) error {
	if notion.IsNotFound(err) || notion.IsInvalid(err) {
		return fmt.Errorf("no page with this ID is shared with the connection. Check that it is a row's or page's ID, not a database's. %s\n\n%w", SharingHelp, err)
	}
	return err
}

// Cached returns the run's latest copy of the page, or nil.
func (w *Workspace) Cached(id notion.ID) *Page { return w.pages.get(id) }

// Forget drops the copy of a page that has changed.
func (w *Workspace) Forget(id notion.ID) { w.pages.views.Delete(id) }

// RowsSoFar is for one search among a table's rows. It returns at least the first query's, and
// past a few searches as many more as those have paid for. It reports whether that is all of them.
func (w *Workspace) RowsSoFar(ctx context.Context, source notion.ID) (rows []*Page, all bool) {
	if w.awaitsRestore(source) {
		return nil, true
	}
	t := w.table(source)
	scans := t.sought.Add(1) > filteredSearchesFirst
	t.mu.Lock()
	defer t.mu.Unlock()
	for t.unfinished() && (len(t.rows) == 0 || (scans && (t.answered != nil || t.queries < t.sought.Load()))) {
		w.advance(ctx, t)
	}
	return t.rows, !t.unfinished() && t.failure == nil
}

// Query runs a query of its own, and keeps the rows.
func (w *Workspace) Query(ctx context.Context, source notion.ID, filter json.RawMessage) ([]*Page, error) {
	rows, err := w.Client.Scan(source, notion.Query{Filter: filter, WithArchived: true}).All(ctx)
	pages := make([]*Page, len(rows))
	for i, row := range rows {
		pages[i] = w.rememberQueried(row)
	}
	return pages, err
}

// AmongFirstReads counts a read of one of the table's rows, and reports whether it is one of those made directly.
func (w *Workspace) AmongFirstReads(source notion.ID) bool {
	return w.table(source).asked.Add(1) <= directReadsFirst
}
