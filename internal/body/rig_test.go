package body_test

import (
	"context"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/body"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

// rig reads and writes bodies on the mock, through the real client.
type rig struct {
	*notiontest.Site
	t      *testing.T
	client *notion.Client
}

func newRig(t *testing.T, options notionmock.Options) rig {
	site := notiontest.NewMock(t, options)
	client, err := notion.New(notion.Config{Token: site.Token, BaseURL: site.URL})
	if err != nil {
		t.Fatal(err)
	}
	return rig{site, t, client}
}

func (r rig) read(page string) body.Body {
	r.t.Helper()
	reply, err := r.client.Body(r.t.Context(), notion.ID(page))
	if err != nil {
		r.t.Fatal(err)
	}
	return body.Read(reply)
}

func (r rig) try(page, configured string) (body.Body, error) {
	text, err := r.read(page).Replacement(configured)
	if err != nil {
		return body.Body{}, err
	}
	reply, err := r.client.ReplaceBody(r.t.Context(), notion.ID(page), func(context.Context) (string, error) { return text, nil })
	if err != nil {
		return body.Body{}, err
	}
	return body.Read(reply), nil
}

// apply writes a body, and requires it to settle.
func (r rig) apply(page, configured string) body.Body {
	r.t.Helper()
	written, err := r.try(page, configured)
	if err != nil {
		r.t.Fatalf("%q: %v", configured, err)
	}
	if !written.Says(configured) || written.Lost(configured) != nil || r.read(page).Digest() != written.Digest() {
		r.t.Fatalf("%q does not settle: it reads as %q, and lost the lines %v", configured, written.Text(), written.Lost(configured))
	}
	return written
}

func (r rig) rename(page, title string) { r.Edit(page, `"title":{"title":`+notiontest.Text(title)+`}`) }

func tagOf(page, title string) string {
	return `<page url="` + notion.ID(page).URL() + `">` + title + `</page>`
}

func readText(markdown string) body.Body { return body.Read(&notion.Body{Markdown: markdown}) }
