package workspace

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// Create makes a page, or takes over the one that want.ID names. Once the page
// exists nothing is an error, since Terraform would taint it and then trash it.
func (w *Workspace) Create(ctx context.Context, want Row) (out Outcome, problems Problems) {
	if want.ID != "" {
		return w.takeOver(ctx, want)
	}
	parent, err := w.findParent(ctx, want.Parent)
	if problems.failOn(err, atParent, "Cannot use the parent") {
		return out, problems
	}
	e, problems := w.prepare(ctx, Row{}, want, parent.Parent, Record{Parent: parent.Parent}, false)
	if problems.Failed() || problems.failOn(w.uploadAhead(ctx, e), Location{}, "Cannot upload a file") {
		return out, problems
	}
	a, err := w.compose(ctx, e, newView(&notion.Page{}, time.Time{}))
	if problems.failOn(err, Location{}, "Cannot create the row") {
		return out, problems
	}
	// Notion takes no lock on create.
	lock := a.write.IsLocked
	a.write.IsLocked = nil
	answered := w.journalCreate(want, parent.DataSourceID)
	reply, err := w.createPage(ctx, parent.Parent, e, a)
	answered(reply, err)
	if at, err := a.blame(err); problems.failOn(err, at, "Cannot create the row") {
		return out, problems
	}

	out.ID = reply.ID
	page := w.learnFromReply(ctx, a, reply)
	for _, c := range e.changes {
		c.warnOfSurprises(out.ID, a.results[c], page, &problems)
		if page != nil && len(c.Value) == 0 && c.Kind.HasDefault() {
			after, _ := page.value(c.column.ID)
			c.learn(merged{}, nil, after)
		}
	}
	unfinished := func(at Location, what string, err error) {
		problems.warn(at, fmt.Sprintf("Row %s was made without its %s", out.ID, what), "The next plan tries again. "+err.Error())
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
		locked, err := w.client.UpdatePage(ctx, out.ID, func(context.Context, bool) (notion.PageWrite, error) {
			return notion.PageWrite{IsLocked: lock}, nil
		})
		if err != nil {
			unfinished(Location{Attribute: property.LockKind.Name}, "lock", err)
		} else {
			page = w.learnFromReply(ctx, a, locked)
		}
	}
	return out, append(problems, w.conclude(ctx, e, page, &out)...)
}

// createPage makes exactly one page. If the reply was lost, the result has its ID alone.
func (w *Workspace) createPage(ctx context.Context, parent notion.Parent, e *edit, a *attempt) (*notion.Page, error) {
	if e.touches(func(c *change) bool { return c.isTwoWay() && len(c.Value) > 0 }) {
		w.links.RLock()
		defer w.links.RUnlock()
	}
	var title property.Value
	if i := slices.IndexFunc(e.changes, func(c *change) bool { return c.column.ID == notion.TitleID }); i >= 0 {
		title = e.changes[i].Value
	}
	var reply *notion.Page
	id, err := w.createOnce(ctx, &creation{
		noun: "row", parent: parent, title: titleGist(title), detail: len(a.write.Properties),
		send: func(ctx context.Context) (id notion.ID, err error) {
			if reply, err = w.client.CreatePage(ctx, parent, a.write); err == nil {
				id = reply.ID
			}
			return id, err
		},
		look: func(ctx context.Context, since time.Time) ([]candidate, error) {
			return w.recentPages(ctx, parent, title, since)
		},
		matches: func(found candidate) bool { return a.produced(found.page) },
	})
	if err == nil && reply == nil {
		reply = &notion.Page{ID: id}
	}
	return reply, err
}

// titleGist is the same for titles that Notion might turn into each other.
func titleGist(title property.Value) string {
	var words strings.Builder
	for _, element := range title {
		for _, span := range element.(property.Text).Spans {
			words.WriteString(span.Text)
		}
	}
	return property.OptionKey(strings.Join(strings.Fields(words.String()), ""))
}

// produced reports whether the page could be the result of this create.
func (a *attempt) produced(page *view) bool {
	for c, m := range a.results {
		got, _ := page.value(c.column.ID)
		if m.write && c.Kind != property.LockKind && !page.isCut(c.column.ID) && !looksLike(c.Kind, m.next, got) {
			return false
		}
	}
	return true
}

// recentPages lists the pages with this title that were made under the parent in that minute or later.
func (w *Workspace) recentPages(ctx context.Context, parent notion.Parent, title property.Value, since time.Time) ([]candidate, error) {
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
		if pages, err = w.client.Scan(parent.DataSourceID, notion.Query{Filter: notion.AllOf(notion.CreatedSince(since), byTitle)}).All(ctx); err != nil {
			return nil, err
		}
	default:
		blocks, err := w.client.Children(ctx, parent.PageID)
		if err != nil {
			return nil, err
		}
		for _, block := range blocks {
			if block.ChildPage == nil || block.CreatedTime.Before(since.Truncate(time.Minute)) || w.accountedFor(parent, block.ID) {
				continue
			}
			page, err := w.client.Page(ctx, block.ID)
			if err != nil {
				return nil, err
			}
			pages = append(pages, page)
		}
	}
	var found []candidate
	for _, page := range pages {
		copied := newView(page, time.Time{})
		if got, _ := copied.value(notion.TitleID); titleGist(got) == titleGist(title) {
			found = append(found, candidate{id: page.ID, creator: page.CreatedBy.ID, page: copied})
		}
	}
	return found, nil
}
