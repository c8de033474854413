package notion

import (
	"context"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

func TestReplaceBodyNeverDeletesASubPage(t *testing.T) {
	site, client := connectToSite(t, notionmock.Options{})
	replace := func(markdown string) error {
		_, err := client.ReplaceBody(t.Context(), ID(site.Page), func(context.Context) (string, error) { return markdown, nil })
		return err
	}
	if err := replace("First words"); err != nil {
		t.Fatal(err)
	}
	site.AddPage(site.Page, "Meeting notes")
	if err := replace("Other words"); !IsInvalid(err) || !strings.Contains(err.Error(), "Meeting notes") {
		t.Errorf("got %v, want a refusal that names the sub-page", err)
	}
	if body, err := client.Body(t.Context(), ID(site.Page)); err != nil || !strings.Contains(body.Markdown, "First words") {
		t.Errorf("got %+v, %v", body, err)
	}
}
