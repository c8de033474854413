package lookup

import (
	"context"
	"fmt"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/body"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Page is a page as a data source gives it.
type Page struct {
	// Cells holds every cell, empty ones too.
	Cells []workspace.Cell
	// Markdown is the body, if that was asked for.
	Markdown *string
	Facts    *workspace.Facts
	// BodyTruncated reports that Notion left part of the body out.
	BodyTruncated bool
}

// Page reads a page directly. Look-ups keep out of the run's cache of
// pages: it may lag, and their copy must not replace the reply to a later write.
func (f *Finder) Page(ctx context.Context, id notion.ID, withBody bool) (found Page, problems problem.List) {
	const summary = "Cannot read the page"
	if f.workspace.Offline() {
		problems.FailOn(workspace.ErrOffline, problem.Location{}, summary)
		return found, problems
	}
	page, err := f.workspace.Client.Page(ctx, id)
	if err == nil {
		found, err = f.readFound(ctx, page, withBody, &problems)
	} else {
		err = workspace.ExplainMissingPage(err)
	}
	problems.FailOn(err, problem.Location{Attribute: "id"}, summary)
	return found, problems
}

func (f *Finder) readFound(ctx context.Context, page *notion.Page, withBody bool, problems *problem.List) (Page, error) {
	if page.Properties == nil {
		return Page{}, workspace.ErrPartialPage
	}
	copied := workspace.NewPage(page, time.Time{})
	cells, err := f.workspace.Describe(ctx, copied)
	found := Page{Cells: cells}
	if err == nil {
		var warnings problem.List
		found.Facts, warnings = f.workspace.Facts(ctx, copied)
		*problems = append(*problems, warnings...)
	}
	if err != nil || !withBody {
		return found, err
	}
	reply, err := f.workspace.Client.Body(ctx, page.ID)
	if err != nil {
		return found, fmt.Errorf("reading the body of page %s, for include_markdown: %w", page.ID, err)
	}
	found.Markdown, found.BodyTruncated = new(body.Read(reply).Text()), reply.Truncated
	if reply.Truncated {
		problems.Warn(problem.Location{Attribute: "include_markdown"}, fmt.Sprintf("Page %s: markdown is not the whole body", page.ID),
			"Notion leaves out blocks that are not shared with the connection, and those past about 20,000. Share them, or split the page: "+page.ID.URL())
	}
	return found, nil
}
