package notion

import (
	"bytes"
	"context"
	"encoding/json"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

func TestSilenceGoesWithPageWritesAlone(t *testing.T) {
	for silent, want := range map[bool]struct{ marked, notified int }{false: {0, 1}, true: {4, 0}} {
		site, client := connectToSite(t, notionmock.Options{})
		client.config.Silent = silent
		ctx, home := t.Context(), Parent{PageID: ID(site.Page)}
		must := func(_ any, err error) {
			t.Helper()
			if err != nil {
				t.Fatal(err)
			}
		}
		mention := json.RawMessage(`[{"mention":{"user":{"id":"` + site.Mock.People()[0].ID + `"}}}]`)
		page, err := client.CreatePage(ctx, home, PageWrite{Properties: map[string]map[string]json.RawMessage{"title": {"title": mention}}})
		must(page, err)
		must(client.UpdatePage(ctx, page.ID, func(context.Context, bool) (PageWrite, error) { return lockWrite, nil }))
		must(client.SetPageInTrash(ctx, page.ID, true))
		must(client.SetPageInTrash(ctx, page.ID, false))
		must(client.MovePage(ctx, page.ID, home, unguarded))
		must(client.ReplaceBody(ctx, page.ID, func(context.Context) (string, error) { return "a", nil }))
		must(client.CreateDatabase(ctx, DatabaseWrite{Parent: DatabaseParent(home)}, ColumnWrites{"Name": {Definition: &Column{Type: "title"}}}))
		marked := 0
		for _, request := range site.Mock.Requests() {
			marked += bytes.Count(request.Body, []byte(`"notifications":{"mode":"silent"}`))
		}
		if marked != want.marked || site.Mock.Notifications() != want.notified {
			t.Errorf("silent %t: %d requests were marked and %d people notified", silent, marked, site.Mock.Notifications())
		}
	}
}
