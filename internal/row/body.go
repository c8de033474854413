package row

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/body"
	"github.com/notion-rows/terraform-provider-notion/internal/creation"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row/decide"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// inheritedBody marks a body that another provider wrote. The next refresh takes what it finds for that text.
const inheritedBody property.Digest = "inherited"

// InheritedRecord returns the record for a page that comes from another provider's state.
func InheritedRecord() Record { return Record{Body: decide.BodyMemory{Written: inheritedBody}} }

// bodyChange returns what the plan asks of the body, and false if it asks nothing.
func bodyChange(prior, want Row, record Record) (change decide.BodyChange, changes bool) {
	change = decide.BodyChange{Case: decide.Edited, Want: want.Markdown, Memory: record.Body}
	if prior.Markdown == nil || record.Body.Seen == "" {
		change.Case = decide.Started
	}
	return change, want.Unknown.Markdown || (want.Markdown != nil && (prior.Markdown == nil || !body.Same(*prior.Markdown, *want.Markdown)))
}

func (m *Manager) readBody(ctx context.Context, id notion.ID) (body.Body, error) {
	reply, err := m.workspace.Client.Body(ctx, id)
	if err != nil {
		return body.Body{}, fmt.Errorf("reading the page's body: %w", err)
	}
	return body.Read(reply), nil
}

func (m *Manager) cachedBody(ctx context.Context, id notion.ID) (body.Body, error) {
	return m.bodies.Get(id, func() (body.Body, error) { return m.readBody(ctx, id) })
}

func (m *Manager) refreshBody(ctx context.Context, page *workspace.Page, snapshot *Snapshot) error {
	memory := &snapshot.Record.Body
	if snapshot.Row.Markdown == nil {
		*memory = decide.BodyMemory{Written: memory.Written}
		return nil
	}
	if memory.Settled.Equal(page.LastEditedTime) {
		return nil
	}
	settled := m.workspace.Client.ServerTime().After(page.LastEditedTime.Add(time.Minute + creation.ClockSlack))
	have, err := m.cachedBody(ctx, page.ID)
	if page.InTrash && (notion.IsNotFound(err) || notion.IsInvalid(err)) {
		return nil
	}
	if err != nil {
		return err
	}
	now := decide.OwnBody(have)
	// A write whose answer was lost may have been saved.
	unchanged := memory.Written == inheritedBody || (have.Matches(memory.Written) && have.Matches(memory.Seen)) || (memory.Seen == "" && have.Says(*snapshot.Row.Markdown))
	// Once state holds a colleague's text, it must follow Notion even back to Terraform's.
	if !unchanged {
		snapshot.Row.Markdown = new(have.Own())
	}
	if !unchanged && !have.Matches(memory.Written) {
		now.Written = memory.Written
	}
	if settled {
		now.Settled = page.LastEditedTime
	}
	*memory = now
	return nil
}

// previewBody decides the body as the apply would now. It reads one only if that may be someone else's, or should hold a child.
func (m *Manager) previewBody(ctx context.Context, prior Row, e *edit) (d decide.BodyDecision, problems problem.List) {
	const summary = "Cannot replace the page's body"
	change, changes := bodyChange(prior, e.want, e.record)
	if !changes {
		return d, nil
	}
	var have body.Body
	markdown := *cmp.Or(change.Want, new(""))
	memory := change.Memory
	if own := change.Case == decide.Edited && memory.Seen == memory.Written && !memory.Truncated; e.want.ID != "" && (!own || len(have.Absent(markdown)) > 0) {
		var err error
		if have, err = m.cachedBody(ctx, e.want.ID); (prior.InTrash && err != nil) || problems.FailOn(err, atMarkdown, summary) {
			return d, problems
		}
		d = change.Decide(have)
	}
	if lines := have.Absent(markdown); len(lines) > 0 {
		problems.Warn(atMarkdown, m.name(e.want)+": the body names a child that the page does not hold", fmt.Sprintf(
			"The tag on line %d is left out, since Notion would move that page here. Take it out, or write a link in its place.", lines[0]))
	}
	_, err := have.Replacement(markdown)
	problems.FailOn(err, atMarkdown, summary)
	return d, problems
}

var errBodyEdited = errors.New("someone edited the body after the plan was made, so it was not replaced. Plan again to see their edit")

// writeBody replaces the body if it is still what the plan showed. It reads it again before each attempt.
func (m *Manager) writeBody(ctx context.Context, want Row, change decide.BodyChange) (_ decide.BodyMemory, problems problem.List) {
	var have body.Body
	_, justMade := m.made.Load(want.ID)
	reply, err := m.workspace.Client.ReplaceBody(ctx, want.ID, func(ctx context.Context) (markdown string, err error) {
		if !justMade {
			have, err = m.readBody(ctx, want.ID)
		}
		switch d := change.Decide(have); {
		case err != nil:
			return "", err
		case !d.Write:
			return "", notion.ErrNothingToSend
		case d.Late:
			return "", errBodyEdited
		case d.Entry != "" && d.Entry != want.Overwrites[bodyKey]:
			return "", errNotInReceipt
		}
		justMade = false
		return have.Replacement(*want.Markdown)
	})
	if errors.Is(err, notion.ErrNothingToSend) {
		return decide.OwnBody(have), nil
	}
	err = workspace.Advise(err, "url", "Notion takes only absolute links. Write each in full, as in https://example.com/docs/setup.md")
	if problems.FailOn(err, atMarkdown, m.name(want)+": the body cannot be replaced") {
		return change.Memory, problems
	}
	name := m.name(want)
	m.workspace.Forget(want.ID)
	return learnBody(name, want, reply)
}

// learnBody takes Notion's answer for its spelling of the body, unless something is missing from it.
func learnBody(name string, want Row, reply *notion.Body) (_ decide.BodyMemory, problems problem.List) {
	have := body.Read(reply)
	memory := decide.OwnBody(have)
	if lost := have.Lost(*want.Markdown); len(lost) > 0 {
		// With nothing seen, the next refresh puts Notion's text in state. It is drift, but no one else's work.
		memory.Seen = ""
		problems.Warn(atMarkdown, name+": Notion did not take the whole body", fmt.Sprintf(
			"It answered with success, but lacks a word, link or file of %s. The next plan shows the difference. Write that part another way, or take it out: %s",
			nameLines(lost), want.ID.URL()))
	} else if len(reply.Warnings) > 0 {
		// Their messages quote the text, which may be sensitive.
		var codes []string
		for _, warning := range reply.Warnings {
			codes = append(codes, warning.Code)
		}
		problems.Warn(atMarkdown, name+": Notion changed part of the body", fmt.Sprintf("It reported %s. Check the page at %s", strings.Join(slices.Compact(codes), ", "), want.ID.URL()))
		problems[0].Group = "Notion changed part of more bodies"
	}
	return memory, problems
}

func nameLines(lines []int) string {
	if len(lines) == 1 {
		return fmt.Sprint("line ", lines[0])
	}
	return fmt.Sprintf("%d lines, from line %d on", len(lines), lines[0])
}
