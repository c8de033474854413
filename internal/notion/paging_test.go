package notion

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

// table makes rows ten to a minute, with the columns Name and Cost.
func (r *rig) table(count int) (table ID, rows []ID) {
	r.Helper()
	database, err := r.CreateDatabase(r.ctx, DatabaseWrite{Parent: DatabaseParent{PageID: r.page}},
		ColumnWrites{"Name": {Definition: &Column{Type: "title"}}, "Cost": {Definition: &Column{Type: "number"}}})
	r.must(err)
	table = database.DataSources[0].ID
	for i := range count {
		if i%10 == 0 {
			r.mock.Advance(time.Minute)
		}
		var row Page
		reply, err := r.mock.Colleague(http.MethodPost, "/v1/pages", `{"parent":{"data_source_id":"`+string(table)+`"}}`)
		r.must(err)
		r.must(json.Unmarshal(reply, &row))
		rows = append(rows, row.ID)
	}
	r.mock.ResetRequests()
	return table, rows
}

func (r *rig) wantRows(table ID, query Query, want []ID) {
	r.Helper()
	rows, err := r.Scan(table, query).All(r.ctx)
	r.must(err)
	var got []ID
	for _, row := range rows {
		got = append(got, row.ID)
	}
	if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		r.Errorf("got %d rows, want %d: %v", len(got), len(want), got)
	}
}

func (r *rig) pageSizes() (sizes []int) {
	for _, request := range r.mock.Requests() {
		_, size := request.Paging()
		sizes = append(sizes, size)
	}
	return sizes
}

func TestQueryThatTimesOutAsksForLess(t *testing.T) {
	for _, fault := range []notionmock.Fault{{Status: 503}, {Status: 504}, {Transport: notionmock.Stall}, {Status: 504, Transport: notionmock.HTMLPage}} {
		withRig(t, Config{}, func(r *rig) {
			table, rows := r.table(60)
			r.mock.SetFaults(notionmock.FailQueriesAbove(30, fault))
			r.wantRows(table, Query{}, rows)
			if got := r.pageSizes(); !slices.Equal(got, []int{100, 50, 25, 25, 25}) {
				r.Errorf("after %+v, the sizes were %v", fault, got)
			}
		})
	}
}

func TestPagesShrinkOnlyForTimeoutsAndGrowAgain(t *testing.T) {
	for status, want := range map[int][]int{500: {2, 2, 2, 2, 2, 2, 2}, 503: {2, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2}} {
		withRig(t, Config{}, func(r *rig) {
			table, rows := r.table(12)
			r.failNext(1, notionmock.Fault{Status: status})
			r.wantRows(table, Query{PageSize: 2}, rows)
			if got := r.pageSizes(); !slices.Equal(got, want) {
				r.Errorf("after a %d, the sizes were %v", status, got)
			}
		})
	}
}

func TestScanStartsAgainAfterARefusedCursor(t *testing.T) {
	for _, sorts := range []json.RawMessage{nil, json.RawMessage(`[{"timestamp":"created_time","direction":"descending"}]`)} {
		withRig(t, Config{}, func(r *rig) {
			table, rows := r.table(60)
			query := Query{Sorts: sorts, PageSize: 15}
			r.mock.SetFaults(notionmock.RefuseCursors(maxRestarts))
			r.wantRows(table, query, rows)
			r.mock.SetFaults(notionmock.RefuseCursors(maxRestarts + 1))
			_, err := r.Scan(table, query).All(r.ctx)
			r.wantError(err, "start_cursor")
		})
	}
}

func TestListsStartAgainAfterARefusedCursor(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		for i := range 100 {
			r.mock.AddPerson("Member", fmt.Sprintf("member%d@example.com", i))
		}
		equations := strings.Repeat(`,{"equation":{"expression":"x"}}`, 151)[1:]
		_, err := r.mock.Colleague(http.MethodPatch, "/v1/pages/"+string(r.page), `{"properties":{"title":[`+equations+`]}}`)
		r.must(err)
		for what, count := range map[string]func() (int, error){
			"users": func() (int, error) { users, err := r.Users(r.ctx); return len(users), err },
			"items": func() (int, error) { _, items, err := r.WholeProperty(r.ctx, r.page, TitleID); return len(items), err },
		} {
			r.mock.SetFaults(notionmock.RefuseCursors(maxRestarts))
			if got, err := count(); got != 151 || err != nil {
				r.Errorf("got %d %s, %v", got, what, err)
			}
			r.mock.SetFaults(notionmock.RefuseCursors(maxRestarts + 1))
			_, err := count()
			r.wantError(err, "start_cursor")
		}
	})
}

func TestReadsAskForFewerColumns(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		table, rows := r.table(1)
		source, err := r.DataSource(r.ctx, table)
		r.must(err)
		cost := source.Columns["Cost"].ID
		var tooMany []ColumnID
		for i := range maxListedColumns + 1 {
			tooMany = append(tooMany, ColumnID(fmt.Sprint(i)))
		}
		for name, c := range map[string]struct {
			columns  []ColumnID
			want     string
			requests int
		}{
			"none":     {nil, "[Cost Name]", 2},
			"one":      {[]ColumnID{cost}, "[Cost]", 2},
			"repeated": {slices.Repeat([]ColumnID{TitleID}, 101), "[Name]", 2},
			"too many": {tooMany, "[Cost Name]", 2},
			"deleted":  {[]ColumnID{cost, "gone"}, "[Cost Name]", 4},
		} {
			r.mock.ResetRequests()
			pages, err := r.Scan(table, Query{Columns: c.columns}).All(r.ctx)
			r.must(err)
			page, err := r.PageColumns(r.ctx, rows[0], c.columns)
			r.must(err)
			for _, read := range []*Page{pages[0], page} {
				if got := fmt.Sprint(slices.Sorted(maps.Keys(read.Properties))); got != c.want || r.mock.RequestCount() != c.requests {
					r.Errorf("%s: got %s in %d requests", name, got, r.mock.RequestCount())
				}
			}
		}
		_, err = r.Scan(table, Query{Columns: []ColumnID{cost}, Filter: json.RawMessage(`{"property":"Gone"}`)}).All(r.ctx)
		r.wantError(err, "Gone")
	})
}
