package notion

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

// connectToSite returns a mock whose clock moves only when told to, and a client that shares it.
func connectToSite(t *testing.T, options notionmock.Options) (*notiontest.Site, *Client) {
	t.Helper()
	options.Now = func() time.Time { return time.Date(2031, 3, 4, 9, 30, 20, 0, time.UTC) }
	site := notiontest.NewMock(t, options)
	client, err := New(Config{Token: site.Token, BaseURL: site.URL, Clock: site.Mock})
	if err != nil {
		t.Fatal(err)
	}
	return site, client
}

func TestScanPastTheResultCap(t *testing.T) {
	even := json.RawMessage(`{"property":"Even","checkbox":{"equals":true}}`)
	for name, c := range map[string]struct {
		perMinute int
		query     Query
		step      int // between the rows wanted, or 0 for ErrResultCap
	}{
		"all rows":              {3, Query{}, 1},
		"small pages":           {7, Query{PageSize: 4}, 1},
		"filtered":              {3, Query{Filter: even}, 2},
		"filtered two deep":     {3, Query{Filter: json.RawMessage(fmt.Sprintf(`{"and":[{"or":[%s,%[1]s]},%[1]s]}`, even))}, 2},
		"either, two deep":      {3, Query{Filter: json.RawMessage(fmt.Sprintf(`{"or":[{"and":[%s,%[1]s]},%s]}`, even, TitleEquals("None")))}, 2},
		"one minute holds more": {11, Query{}, 0},
		"sorted by the caller":  {3, Query{Sorts: json.RawMessage(`[{"property":"Name","direction":"ascending"}]`)}, 0},
	} {
		t.Run(name, func(t *testing.T) {
			site, client := connectToSite(t, notionmock.Options{QueryCap: 10})
			table := site.AddTable("Rows", `"Even":{"checkbox":{}}`)
			var want, got []ID
			for i := range 35 {
				if i%c.perMinute == 0 {
					site.Mock.Advance(time.Minute)
				}
				if id := site.AddRow(table, "Row", fmt.Sprintf(`"Even":{"checkbox":%t}`, i%2 == 0)); c.step > 0 && i%c.step == 0 {
					want = append(want, ID(id))
				}
			}
			rows, err := client.Scan(ID(table.ID), c.query).All(t.Context())
			if (c.step == 0 && !errors.Is(err, ErrResultCap)) || (c.step > 0 && err != nil) {
				t.Fatalf("got the error %v", err)
			}
			for _, row := range rows {
				got = append(got, row.ID)
			}
			slices.Sort(got)
			if slices.Sort(want); !slices.Equal(got, want) {
				t.Errorf("got %d rows, want %d: %v", len(got), len(want), got)
			}
		})
	}
}

func TestScanHeedsTheCapOnAnyPage(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		const first, second = `{"object":"page","id":"a","created_time":"2031-03-04T09:30:00Z"}`, `{"object":"page","id":"b"}`
		r.answer(200,
			`{"object":"list","results":[`+first+`],"has_more":true,"next_cursor":"1","request_status":{"type":"incomplete"}}`,
			`{"object":"list","results":[`+second+`]}`,
			`{"object":"list","results":[`+first+`,{"object":"data_source","id":"d"},{"object":"page","id":"c"}]}`)
		rows, err := r.Scan(r.page, Query{}).All(r.ctx)
		r.must(err)
		if len(rows) != 3 || rows[0].ID != "a" || rows[1].ID != "b" || rows[2].ID != "c" {
			r.Errorf("got %d rows: %+v", len(rows), rows)
		}
	})
}

func TestFiltersFindARecentRowByTitle(t *testing.T) {
	site, client := connectToSite(t, notionmock.Options{})
	const title = `Say "hi" \ <b>`
	table := site.AddTable("Rows", "")
	site.AddRow(table, title, "")
	site.Mock.Advance(time.Minute)
	want := site.AddRow(table, title, "")
	site.AddRow(table, "Another", "")
	filter := AllOf(nil, AllOf(CreatedSince(site.Mock.Now()), TitleEquals(title)), AllOf())
	rows, err := client.Scan(ID(table.ID), Query{Filter: filter}).All(t.Context())
	if err != nil || len(rows) != 1 || rows[0].ID != ID(want) {
		t.Errorf("got %d rows, %v", len(rows), err)
	}
}
