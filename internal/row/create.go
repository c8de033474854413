package row

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/creation"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row/decide"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Create makes a page, or takes over the one that want.ID names. Once a new page
// exists nothing is an error, since Terraform would taint it and then trash it.
func (m *Manager) Create(ctx context.Context, want Row) (out Outcome, problems problem.List) {
	if want.ID != "" {
		return m.takeOver(ctx, want)
	}
	parent, err := m.workspace.FindParent(ctx, want.Parent)
	if problems.FailOn(err, problem.AtParent, "Cannot use the parent") {
		return out, problems
	}
	e, problems := m.prepare(ctx, Row{}, want, parent.Parent, Record{Parent: parent.Parent})
	if problems.Failed() {
		return out, problems
	}
	from, late := m.findTemplate(ctx, parent.Parent, want.Template)
	if late.Failed() {
		return out, late
	}
	summary := "Cannot create " + lowerFirst(m.name(want))
	if problems.FailOn(m.checkFindable(ctx, e, from), atTemplate, summary) {
		return out, problems
	}
	late = append(late, m.awaitTemplates(ctx, e)...)
	if _, err := m.uploadAhead(ctx, e); problems.FailOn(err, atRow, "Cannot upload a file") {
		return out, problems
	}
	a, err := m.compose(ctx, e, workspace.NewPage(&notion.Page{}, time.Time{}))
	if problems.FailOn(err, atRow, summary) {
		return out, problems
	}
	lock := a.withoutLock()
	reply, err := m.createPage(ctx, parent.Parent, e, a, from)
	if at, err := a.blame(err); err != nil {
		problems.Fail(at, summary, e.schema.NameColumns(err.Error()))
		return out, problems
	}

	out.ID, want.ID = reply.ID, reply.ID
	page, problems := m.learn(ctx, e, a, reply)
	if page != nil {
		m.made.Store(out.ID, page)
		e.learnDefaults(page)
	}
	if page != nil && from != nil {
		var found problem.List
		page, found = m.finishTemplate(ctx, e, from, page)
		problems = append(problems, found...)
	}
	unfinished := func(at problem.Location, what, cause string) {
		problems.Warn(at, fmt.Sprintf("%s was made without its %s", m.name(want), what), "The next plan tries again. "+cause)
	}
	if change, changes := bodyChange(Row{}, want, Record{}); changes {
		var found problem.List
		if e.record.Body, found = m.writeBody(ctx, want, change); found.Failed() {
			unfinished(atMarkdown, "body", found[0].Detail)
		} else {
			problems = append(problems, found...)
		}
	}
	if !lock.write.Empty() {
		locked, err := m.workspace.Client.UpdatePage(ctx, out.ID, func(context.Context, bool) (notion.PageWrite, error) { return lock.write, nil })
		if err != nil {
			unfinished(problem.Location{Attribute: property.LockKind.Name}, "lock", err.Error())
		} else {
			var found problem.List
			page, found = m.learn(ctx, e, lock, locked)
			problems = append(problems, found...)
		}
	}
	return out, slices.Concat(late, problems, m.conclude(ctx, e, page, &out))
}

// takeOver starts managing a page that exists: as its owner by adoption, or for some cells only.
// After a failure no ID reaches state, so nothing is tainted and the next run takes it over again.
func (m *Manager) takeOver(ctx context.Context, want Row) (out Outcome, problems problem.List) {
	page, err := m.workspace.ReadBatched(ctx, want.ID, notion.Parent{})
	if problems.FailOn(workspace.ExplainMissingPage(err), atRow, "Cannot read the page") {
		return out, problems
	}
	if out, problems = m.Update(ctx, Row{}, want, firstRecord(page, want)); out.Facts == nil && !problems.Failed() {
		out.Record.observe(page)
		var found problem.List
		out.Facts, found = m.facts(ctx, want, page)
		problems = append(problems, found...)
	}
	return out, problems
}

// withoutLock moves the lock, which Notion does not take on create, to an attempt of its own.
func (a *attempt) withoutLock() *attempt {
	lock := &attempt{page: a.page, write: notion.PageWrite{IsLocked: a.write.IsLocked}, decisions: map[*change]decide.Decision{}}
	for c, d := range a.decisions {
		if c.Kind == property.LockKind {
			lock.decisions[c] = d
			delete(a.decisions, c)
		}
	}
	a.write.IsLocked = nil
	return lock
}

// learnDefaults notes what a new page holds in the cells that are to be empty.
func (e *edit) learnDefaults(page *workspace.Page) {
	for _, c := range e.changes {
		if after, _ := page.Value(c.Column.ID); len(c.Want) == 0 {
			c.Memory = c.Learn(decide.Decision{Memory: c.Memory}, decide.Answer{After: after, Creator: page.CreatedBy.ID}).Memory
		}
	}
}

// createPage makes exactly one page. If the reply was lost, the result has its ID alone.
func (m *Manager) createPage(ctx context.Context, parent notion.Parent, e *edit, a *attempt, from *template) (*notion.Page, error) {
	if e.touches(func(c *change) bool { return c.isTwoWay() && len(c.Want) > 0 }) {
		m.links.RLock()
		defer m.links.RUnlock()
	}
	var title property.Value
	if i := slices.IndexFunc(e.changes, func(c *change) bool { return c.Column.ID == notion.TitleID }); i >= 0 {
		title = e.changes[i].Want
	}
	if from != nil {
		a.write.Template = &from.choice
	}
	who, _ := m.identity(ctx, e) // the plan has reported a fault
	var reply *notion.Page
	id, err := m.creator.Once(ctx, &creation.Request{
		Noun: "row", Parent: parent, Title: creation.TitleGist(title), Key: who.key(), Detail: len(a.write.Properties),
		Send: func(ctx context.Context) (id notion.ID, err error) {
			if reply, err = m.workspace.Client.CreatePage(ctx, parent, a.write); err == nil {
				id = reply.ID
			}
			return id, err
		},
		Look: func(ctx context.Context, since time.Time) ([]creation.Candidate, error) {
			gists := []string{creation.TitleGist(title)}
			if from != nil && len(title) == 0 {
				given, err := m.templateTitle(ctx, from)
				if err != nil {
					return nil, err
				}
				gists = append(gists, creation.TitleGist(given))
			}
			return m.recentPages(ctx, parent, title, gists, since)
		},
		Matches: func(found creation.Candidate) creation.Match { return m.match(ctx, a, found.Page) },
	})
	if err == nil && reply == nil {
		reply = &notion.Page{ID: id}
	}
	return reply, err
}

// match says whether the page could be the result of the attempt.
func (m *Manager) match(ctx context.Context, a *attempt, page *workspace.Page) creation.Match {
	match := creation.Exact
	for c, d := range a.decisions {
		if !d.Write {
			continue
		}
		if lesson := m.lesson(ctx, a, c, page); len(lesson.Refused) > 0 {
			return creation.NoMatch
		} else if lesson.Respelt {
			match = creation.Loose
		}
	}
	return match
}

// recentPages lists the pages that have one of these gists for a title, and were made under the parent in that minute or later.
// Notion may respell a title, so no filter can be trusted to find it.
func (m *Manager) recentPages(ctx context.Context, parent notion.Parent, title property.Value, gists []string, since time.Time) ([]creation.Candidate, error) {
	var pages []*notion.Page
	switch client := m.workspace.Client; {
	case parent.Workspace:
		return nil, errors.New("the API cannot list the top of the workspace")
	case parent.DataSourceID != "":
		var err error
		if pages, err = client.Scan(parent.DataSourceID, notion.Query{Filter: notion.CreatedSince(since)}).All(ctx); err != nil {
			return nil, err
		}
	default:
		blocks, err := client.Children(ctx, parent.PageID)
		if err != nil {
			return nil, err
		}
		for _, block := range blocks {
			if block.ChildPage == nil || block.CreatedTime.Before(since.Truncate(time.Minute)) || m.creator.AccountedFor(parent, block.ID) {
				continue
			}
			page, err := client.Page(ctx, block.ID)
			if err != nil {
				return nil, err
			}
			pages = append(pages, page)
		}
	}
	var found []creation.Candidate
	for _, page := range pages {
		copied := workspace.NewPage(page, time.Time{})
		candidate := creation.Candidate{ID: page.ID, Creator: page.CreatedBy.ID, Page: copied}
		if got, _ := copied.Value(notion.TitleID); slices.Contains(gists, creation.TitleGist(got)) {
			found = append(found, candidate)
		} else if len(got) > 0 && len(title) > 0 && property.ResemblesTitle(title[0], got[0]) {
			candidate.Respelt = creation.TitleGist(got)
			found = append(found, candidate)
		}
	}
	return found, nil
}
