package row

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"
	"unicode"

	"github.com/notion-rows/terraform-provider-notion/internal/creation"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// BodyMemory is what is remembered of a page's body. Notion rewrites Markdown,
// so drift is measured against what was read back, not what was sent.
type BodyMemory struct {
	Written property.Digest `json:"written,omitempty"`
	Seen    property.Digest `json:"seen,omitempty"`
	// SubPages marks a body that a replacement must check for them.
	SubPages bool `json:"sub_pages,omitempty"`
	// Settled is an edit time whose minute was over when the body was read. While
	// the page still has it, the body cannot have changed.
	Settled time.Time `json:"settled,omitzero"`
}

// body is a page's content without file signatures.
type body struct {
	text      string
	hasHosted bool
}

var subPageTag = regexp.MustCompile(`(?m)^[ \t]*<(?:page|database) [^>]*?url="([^"]*)"[^>]*>(.*?)</(?:page|database)>[ \t]*\n?`)

func newBody(markdown string) body {
	text := notion.StripSignatures(markdown)
	return body{text, text != markdown}
}

// own leaves sub-pages out. Adding one, perhaps from the same configuration, is no edit of the text.
func (b body) own() string { return strings.TrimSpace(subPageTag.ReplaceAllString(b.text, "")) }

func (b body) digest() property.Digest { return property.DigestOf(b.own()) }

func (b body) memory() BodyMemory {
	return BodyMemory{Written: b.digest(), Seen: b.digest(), SubPages: subPageTag.MatchString(b.text)}
}

// checkSubPages fails if the replacement would delete a sub-page or database.
func (b body) checkSubPages(replacement string) error {
	var lost strings.Builder
	for _, tag := range subPageTag.FindAllStringSubmatch(b.text, -1) {
		id, _ := notion.ParseID(tag[1])
		if id == "" || !strings.Contains(strings.ReplaceAll(replacement, "-", ""), strings.ReplaceAll(string(id), "-", "")) {
			fmt.Fprintf(&lost, "  %s\n", strings.TrimSpace(tag[0]))
		}
	}
	if lost.Len() == 0 {
		return nil
	}
	return fmt.Errorf("replacing the body would delete these sub-pages, which the provider never does. Move them elsewhere in Notion, or add their lines to markdown:\n%s", &lost)
}

var markup = regexp.MustCompile("<[^>]*>|\\]\\([^)]*\\)|```.*|&\\w+;|\\[[xX]\\]")

// letters is what Notion's rewriting leaves alone.
func letters(markdown string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) {
			return r
		}
		return -1
	}, markup.ReplaceAllString(markdown, ""))
}

// CheckMarkdown fails for a body too large for one request.
func CheckMarkdown(markdown string) error {
	const envelope = 200
	if encoded, _ := notion.Encode(property.CleanMarkdown(markdown)); len(encoded)+envelope > notion.MaxRequestBytes {
		return fmt.Errorf("the body takes %d bytes, and Notion accepts %d in a request. Split it over several pages", len(encoded), notion.MaxRequestBytes)
	}
	return nil
}

// SameMarkdown reports bodies that differ in a byte-order mark or line ends at most.
func SameMarkdown(a, b string) bool { return property.CleanMarkdown(a) == property.CleanMarkdown(b) }

func bodyChanges(prior, want Row) bool {
	return want.Unknown.Markdown || (want.Markdown != nil && (prior.Markdown == nil || !SameMarkdown(*prior.Markdown, *want.Markdown)))
}

func (w *Manager) readBody(ctx context.Context, id notion.ID) (body, error) {
	reply, err := w.workspace.Client.Body(ctx, id)
	if err != nil {
		return body{}, fmt.Errorf("reading the page's body: %w", err)
	}
	return newBody(reply.Markdown), nil
}

func (w *Manager) cachedBody(ctx context.Context, id notion.ID) (body, error) {
	return w.bodies.Get(id, func() (body, error) { return w.readBody(ctx, id) })
}

func (w *Manager) refreshBody(ctx context.Context, page *workspace.Page, snapshot *Snapshot) error {
	memory := &snapshot.Record.Body
	if snapshot.Row.Markdown == nil {
		*memory = BodyMemory{Written: memory.Written}
		return nil
	}
	if memory.Settled.Equal(page.LastEditedTime) {
		return nil
	}
	settled := w.workspace.Client.ServerTime().After(page.LastEditedTime.Add(time.Minute + creation.ClockSlack))
	current, err := w.cachedBody(ctx, page.ID)
	if page.InTrash && (notion.IsNotFound(err) || notion.IsInvalid(err)) {
		return nil
	}
	if err != nil {
		return err
	}
	now := current.memory()
	if memory.Written == inheritedBody {
		memory.Written, memory.Seen = now.Seen, now.Seen
	}
	// Once state holds a colleague's text, it must follow Notion even back to Terraform's.
	if now.Seen != memory.Written || now.Seen != memory.Seen {
		snapshot.Row.Markdown = &current.text
	}
	now.Written = memory.Written
	if settled {
		now.Settled = page.LastEditedTime
	}
	*memory = now
	return nil
}

// inheritedBody marks a body that another provider wrote. The next refresh takes what it finds for that text.
const inheritedBody property.Digest = "inherited"

// InheritedRecord returns the record for a page that comes from another provider's state.
func InheritedRecord() Record { return Record{Body: BodyMemory{Written: inheritedBody}} }

func bodySubject(id notion.ID) string { return "body " + string(id) }

func (w *Manager) planBody(ctx context.Context, prior, want Row, record Record) (problems problem.List) {
	memory, managed := record.Body, prior.Markdown != nil && record.Body.Seen != ""
	if !bodyChanges(prior, want) || (managed && memory.Seen == memory.Written && !memory.SubPages) {
		return nil
	}
	current, err := w.cachedBody(ctx, want.ID)
	if prior.InTrash && err != nil {
		return nil
	}
	if err == nil && want.Markdown != nil {
		err = current.checkSubPages(*want.Markdown)
	}
	if problems.FailOn(err, atMarkdown, "Cannot replace the page's body") {
		return problems
	}
	if !managed {
		w.notes.Leave(bodySubject(want.ID), []property.Digest{current.digest()})
	}
	if current.own() == "" || current.digest() == memory.Written || (want.Markdown != nil && current.digest() == newBody(*want.Markdown).digest()) {
		return nil
	}
	detail := "Applying replaces the body, with the edits made in Notion that the diff shows."
	if !managed {
		detail = fmt.Sprintf("Applying replaces the whole body, %d lines, which the diff cannot show. Read it at %s.", strings.Count(current.own(), "\n")+1, want.ID.URL())
		start, _, _ := strings.Cut(current.own(), "\n")
		if memory.Written == "" && want.Markdown != nil && !strings.Contains(letters(*want.Markdown), letters(start)) {
			detail += fmt.Sprintf(" It begins %.120q.", start)
		}
	}
	if current.hasHosted {
		detail += " It holds files uploaded to Notion, which cannot be restored."
	}
	problems.Warn(atMarkdown, fmt.Sprintf("Row %s: the body loses what Terraform did not write", want.ID),
		detail+" To keep it, put it in markdown, or leave markdown out.")
	return problems
}

var (
	errBodyEdited = errors.New("someone edited the body after the plan was made, so it was not replaced. Plan again to see their edit")
	errBodyUnseen = errors.New("the page has a body that the plan could not show")
)

// updateBody replaces the body if it is still what the plan saw.
func (w *Manager) updateBody(ctx context.Context, prior, want Row, record *Record) (problems problem.List) {
	shown := record.Body.Seen
	if noted, _ := w.notes.Take(bodySubject(want.ID)); (prior.Markdown == nil || shown == "") && len(noted) == 1 {
		shown = noted[0]
	} else if prior.Markdown == nil {
		shown = ""
	}
	markdown := property.CleanMarkdown(*want.Markdown)
	var current body
	err := w.writeBody(ctx, want.ID, markdown, record, &problems, func(ctx context.Context, maybeSaved bool) (err error) {
		if current, err = w.readBody(ctx, want.ID); err != nil {
			return err
		}
		untouched := current.digest() == shown || (shown == "" && current.own() == "")
		switch {
		case current.text == strings.TrimSpace(markdown), !untouched && maybeSaved && letters(current.text) == letters(markdown):
			return notion.ErrNothingToSend
		case untouched:
			return current.checkSubPages(markdown)
		case shown == "":
			return errBodyUnseen
		}
		return errBodyEdited
	})
	switch {
	case errors.Is(err, notion.ErrNothingToSend):
		record.Body = current.memory()
	case errors.Is(err, errBodyUnseen):
		record.Body = BodyMemory{}
		problems.Warn(atMarkdown, fmt.Sprintf("Row %s keeps its body for now", want.ID), err.Error()+", so it was left. The next plan shows it.")
	default:
		problems.FailOn(err, atMarkdown, "Cannot replace the page's body")
	}
	return problems
}

func (w *Manager) writeBody(ctx context.Context, id notion.ID, markdown string, record *Record, problems *problem.List, check func(context.Context, bool) error) error {
	reply, err := w.workspace.Client.ReplaceBody(ctx, id, markdown, check)
	if err != nil {
		return workspace.Advise(err, "url", "Notion takes only absolute links. Write each in full, as in https://example.com/docs/setup.md")
	}
	record.Body = newBody(reply.Markdown).memory()
	w.workspace.Forget(id)
	if len(reply.Warnings) > 0 {
		// Their messages quote the text, which may be sensitive.
		var codes []string
		for _, warning := range reply.Warnings {
			codes = append(codes, warning.Code)
		}
		problems.Warn(atMarkdown, fmt.Sprintf("Row %s: Notion changed part of the body", id),
			fmt.Sprintf("It reported %s. Check the page at %s", strings.Join(codes, ", "), id.URL()))
	}
	return nil
}
