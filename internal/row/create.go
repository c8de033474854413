package row

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/creation"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Create makes a page, or takes over the one that want.ID names. Once the page
// exists nothing is an error, since Terraform would taint it and then trash it.
func (w *Manager) Create(ctx context.Context, want Row) (out Outcome, problems problem.List) {
	if want.ID != "" {
		return w.takeOver(ctx, want)
	}
	parent, err := w.workspace.FindParent(ctx, want.Parent)
	if problems.FailOn(err, problem.AtParent, "Cannot use the parent") {
		return out, problems
	}
	e, problems := w.prepare(ctx, Row{}, want, parent.Parent, Record{Parent: parent.Parent}, false)
	if problems.Failed() || problems.FailOn(w.uploadAhead(ctx, e), problem.Location{}, "Cannot upload a file") {
		return out, problems
	}
	a, err := w.compose(ctx, e, workspace.NewPage(&notion.Page{}, time.Time{}))
	if problems.FailOn(err, problem.Location{}, "Cannot create the row") {
		return out, problems
	}
	// Notion takes no lock on create.
	lock := a.write.IsLocked
	a.write.IsLocked = nil
	answered := w.journalCreate(want, parent.DataSourceID)
	reply, err := w.createPage(ctx, parent.Parent, e, a)
	answered(reply, err)
	if at, err := a.blame(err); problems.FailOn(err, at, "Cannot create the row") {
		return out, problems
	}

	out.ID = reply.ID
	page := w.learnFromReply(ctx, a, reply)
	for _, c := range e.changes {
		c.warnOfSurprises(out.ID, a.results[c], page, &problems)
		if page != nil && len(c.Value) == 0 && c.Kind.HasDefault() {
			after, _ := page.Value(c.column.ID)
			c.learn(merged{}, nil, after)
		}
	}
	unfinished := func(at problem.Location, what string, err error) {
		problems.Warn(at, fmt.Sprintf("Row %s was made without its %s", out.ID, what), "The next plan tries again. "+err.Error())
	}
	if want.Markdown != nil {
		e.record.Body = body{}.memory()
		if markdown := property.CleanMarkdown(*want.Markdown); markdown != "" {
			if err := w.writeBody(ctx, out.ID, markdown, &e.record, &problems, func(context.Context, bool) error { return nil }); err != nil {
				e.record.Body = BodyMemory{}
				unfinished(atMarkdown, "body", err)
			}
		}
	}
	if lock != nil {
		locked, err := w.workspace.Client.UpdatePage(ctx, out.ID, func(context.Context, bool) (notion.PageWrite, error) {
			return notion.PageWrite{IsLocked: lock}, nil
		})
		if err != nil {
			unfinished(problem.Location{Attribute: property.LockKind.Name}, "lock", err)
		} else {
			page = w.learnFromReply(ctx, a, locked)
		}
	}
	return out, append(problems, w.conclude(ctx, e, page, &out)...)
}

// createPage makes exactly one page. If the reply was lost, the result has its ID alone.
func (w *Manager) createPage(ctx context.Context, parent notion.Parent, e *edit, a *attempt) (*notion.Page, error) {
	if e.touches(func(c *change) bool { return c.isTwoWay() && len(c.Value) > 0 }) {
		w.links.RLock()
		defer w.links.RUnlock()
	}
	var title property.Value
	if i := slices.IndexFunc(e.changes, func(c *change) bool { return c.column.ID == notion.TitleID }); i >= 0 {
		title = e.changes[i].Value
	}
	var reply *notion.Page
	id, err := w.creator.Once(ctx, &creation.Request{
		Noun: "row", Parent: parent, Title: creation.TitleGist(title), Detail: len(a.write.Properties),
		Send: func(ctx context.Context) (id notion.ID, err error) {
			if reply, err = w.workspace.Client.CreatePage(ctx, parent, a.write); err == nil {
				id = reply.ID
			}
			return id, err
		},
		Look: func(ctx context.Context, since time.Time) ([]creation.Candidate, error) {
			return w.recentPages(ctx, parent, title, since)
		},
		Matches: func(found creation.Candidate) bool { return a.produced(found.Page) },
	})
	if err == nil && reply == nil {
		reply = &notion.Page{ID: id}
	}
	return reply, err
}

// produced reports whether the page could be the result of this create.
func (a *attempt) produced(page *workspace.Page) bool {
	for c, m := range a.results {
		got, _ := page.Value(c.column.ID)
		if m.write && c.Kind != property.LockKind && !page.IsCut(c.column.ID) && !looksLike(c.Kind, m.next, got) {
			return false
		}
	}
	return true
}

// recentPages lists the pages with this title that were made under the parent in that minute or later.
func (w *Manager) recentPages(ctx context.Context, parent notion.Parent, title property.Value, since time.Time) ([]creation.Candidate, error) {
	var pages []*notion.Page
	switch {
	case parent.Workspace:
		return nil, errors.New("the API cannot list the top of the workspace")
	case parent.DataSourceID != "":
		var byTitle json.RawMessage
		if len(title) > 0 && !property.HasFormatting(title) {
			if words := title[0].String(); len(words) < 200 && words == strings.Join(strings.Fields(words), " ") {
				byTitle = notion.TitleEquals(words)
			}
		}
		var err error
		if pages, err = w.workspace.Client.Scan(parent.DataSourceID, notion.Query{Filter: notion.AllOf(notion.CreatedSince(since), byTitle)}).All(ctx); err != nil {
			return nil, err
		}
	default:
		blocks, err := w.workspace.Client.Children(ctx, parent.PageID)
		if err != nil {
			return nil, err
		}
		for _, block := range blocks {
			if block.ChildPage == nil || block.CreatedTime.Before(since.Truncate(time.Minute)) || w.creator.AccountedFor(parent, block.ID) {
				continue
			}
			page, err := w.workspace.Client.Page(ctx, block.ID)
			if err != nil {
				return nil, err
			}
			pages = append(pages, page)
		}
	}
	var found []creation.Candidate
	for _, page := range pages {
		copied := workspace.NewPage(page, time.Time{})
		if got, _ := copied.Value(notion.TitleID); creation.TitleGist(got) == creation.TitleGist(title) {
			found = append(found, creation.Candidate{ID: page.ID, Creator: page.CreatedBy.ID, Page: copied})
		}
	}
	return found, nil
}
