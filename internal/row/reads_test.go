package row_test

import (
	"strings"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/run"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

func TestRefresh_aRowThatHasArrivedWaitsForNoLaterQuery(t *testing.T) {
	r := notiontest.NewMock(t, notionmock.Options{})
	table := r.AddTable("Services", "")
	var rows []string
	for range 101 {
		rows = append(rows, r.AddRow(table, "Row", ""))
		r.Mock.Advance(time.Minute)
	}
	client, err := notion.New(notion.Config{Token: r.Token, BaseURL: r.URL, Clock: r.Mock})
	if err != nil {
		t.Fatal(err)
	}
	w := run.New(client, workspace.Options{BatchReads: true}, "")
	refresh := func(i int) {
		record := row.Record{Parent: notion.Parent{DataSourceID: notion.ID(table.ID)}}
		if _, err := w.Rows.Refresh(t.Context(), row.Row{ID: notion.ID(rows[i]), Parent: table.ID}, record); err != nil {
			t.Error(err)
		}
	}
	for i := range 8 { // these are read directly
		refresh(i)
	}
	queries, served := 0, make(chan struct{})
	r.Mock.SetFaults(func(request notionmock.Request) *notionmock.Fault {
		if !strings.HasSuffix(request.Path, "/query") {
			t.Errorf("%s was read directly", request.Path)
		} else if queries++; queries == 1 {
			go func() { refresh(50); close(served) }()
		} else {
			select {
			case <-served:
			case <-time.After(30 * time.Second): // only ends a deadlock
				t.Error("a row of the first page waited for the second")
			}
		}
		return nil
	})
	refresh(100)
	<-served
	r.Mock.SetFaults(nil)
	if queries != 2 {
		t.Errorf("made %d queries, want 2", queries)
	}
}
