package workspace

import (
	"context"
	"fmt"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// FoundPage is a page as a data source gives it.
type FoundPage struct {
	// Row holds every cell, empty ones too, and the body if that was asked for.
	Row   Row
	Facts *Facts
	// BodyTruncated reports that Notion left part of the body out.
	BodyTruncated bool
}

// LookUpPage reads a page directly. Look-ups keep out of the run's cache of
// pages: it may lag, and their copy must not replace the reply to a later write.
func (w *Workspace) LookUpPage(ctx context.Context, id notion.ID, withBody bool) (found FoundPage, problems Problems) {
	const summary = "Cannot read the page"
	if w.Offline() {
		problems.failOn(ErrOffline, Location{}, summary)
		return found, problems
	}
	page, err := w.client.Page(ctx, id)
	if err == nil {
		found, err = w.readFound(ctx, page, withBody, &problems)
	} else {
		err = explainMissingPage(err)
	}
	problems.failOn(err, Location{Attribute: "id"}, summary)
	return found, problems
}

func (w *Workspace) readFound(ctx context.Context, page *notion.Page, withBody bool, problems *Problems) (FoundPage, error) {
	if page.Properties == nil {
		return FoundPage{}, errPartialPage
	}
	snapshot, err := w.describe(ctx, newView(page, time.Time{}))
	found := FoundPage{Row: snapshot.Row, Facts: snapshot.Facts}
	if err != nil || !withBody {
		return found, err
	}
	reply, err := w.client.Body(ctx, page.ID)
	if err != nil {
		return found, fmt.Errorf("reading the body of page %s, for include_markdown: %w", page.ID, err)
	}
	found.Row.Markdown, found.BodyTruncated = new(newBody(reply.Markdown).text), reply.Truncated
	if reply.Truncated {
		problems.warn(Location{Attribute: "include_markdown"}, fmt.Sprintf("Page %s: markdown is not the whole body", page.ID),
			"Notion leaves out blocks that are not shared with the connection, and those past about 20,000. Share them, or split the page: "+page.ID.URL())
	}
	return found, nil
}
