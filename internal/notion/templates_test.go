package notion

import (
	"fmt"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

func TestTemplatesAreListedAndApplied(t *testing.T) {
	site, client := connectToSite(t, notionmock.Options{})
	table := site.AddTable("Rows", "")
	for i := range 101 {
		site.Mock.AddTemplate(table.ID, fmt.Sprint("T", i), i == 1)
	}
	templates, err := client.Templates(t.Context(), ID(table.ID))
	if err != nil || len(templates) != 101 || templates[0].IsDefault || !templates[1].IsDefault || templates[100].Name != "T100" {
		t.Fatalf("got %v, %v", templates, err)
	}
	for want, choice := range map[string]*TemplateChoice{"": nil, "T1": {}, "T100": {ID: templates[100].ID}} {
		page, err := client.CreatePage(t.Context(), Parent{DataSourceID: ID(table.ID)}, PageWrite{Template: choice})
		if err != nil {
			t.Fatal(err)
		}
		site.Mock.Advance(notionmock.DefaultTemplateDelay)
		if got := site.Row(string(page.ID)).Title; got != want {
			t.Errorf("the row is titled %q, want %q", got, want)
		}
	}
}

func TestOtherJSONIsNoEmptyListOfTemplates(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		r.answer(200, `{"status":"ok"}`)
		_, err := r.Templates(r.ctx, r.page)
		r.wantError(err, "not Notion's")
	})
}
