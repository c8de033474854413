package row

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row/decide"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Terraform plans a resource again right before applying it. A direct read
// from that plan is as good as a new one for this long.
const freshFor = 2 * time.Second

// attempt is one try at writing an edit.
type attempt struct {
	write notion.PageWrite
	// page is what the write was decided from. It is nil if nothing had to be read.
	page      *workspace.Page
	decisions map[*change]decide.Decision
}

func mayWrite(c *change) bool { return c.Look() != decide.Skip }

// prepare binds and checks an edit for apply. With check_schema off, a column
// may have been added since the schema was read.
func (m *Manager) prepare(ctx context.Context, prior, want Row, parent notion.Parent, record Record) (e *edit, problems problem.List) {
	for _, again := range []bool{false, true} {
		if again {
			m.workspace.ForgetSchema(parent.DataSourceID)
		}
		schema, err := m.workspace.SchemaUnder(ctx, parent, want.ID)
		if problems.FailOn(err, problem.AtParent, "Cannot read the table's columns") {
			return nil, problems
		}
		if e, problems = m.newEdit(prior, want, schema, record); !problems.Failed() {
			problems = m.check(ctx, e)
		}
		if !problems.Failed() {
			return e, nil // the plan gave the warnings
		}
		if m.workspace.Options.CheckSchema {
			break
		}
	}
	return nil, problems
}

// writeCells applies an edit to an existing page. It returns the page if it read or wrote it.
func (m *Manager) writeCells(ctx context.Context, e *edit) (*workspace.Page, problem.List) {
	late := m.awaitTemplates(ctx, e)
	page, problems := m.writeNow(ctx, e)
	return page, append(late, problems...)
}

// writeNow is writeCells once no template is left to wait for.
func (m *Manager) writeNow(ctx context.Context, e *edit) (page *workspace.Page, problems problem.List) {
	id := e.want.ID
	if m.handOver(ctx, e); !m.needsWrite(ctx, e) {
		return nil, nil
	}
	uploaded, err := m.uploadAhead(ctx, e)
	if problems.FailOn(err, atRow, "Cannot upload a file") {
		return nil, problems
	}
	mayReuse := !uploaded
	if e.touches((*change).isTwoWay) {
		m.links.Lock()
		defer m.links.Unlock()
		mayReuse = false
	}

	var last *attempt
	reply, err := m.workspace.Client.UpdatePage(ctx, id, func(ctx context.Context, maybeSaved bool) (notion.PageWrite, error) {
		base, err := m.observe(ctx, e, mayReuse)
		if mayReuse = false; err != nil {
			return notion.PageWrite{}, err
		}
		if maybeSaved && base != nil {
			m.settleDoubt(ctx, last, base)
		}
		next, err := m.compose(ctx, e, base)
		if err != nil {
			return notion.PageWrite{}, err
		}
		last = next
		return last.write, nil
	})
	switch {
	case errors.Is(err, notion.ErrNothingToSend):
		page = last.page
	case err != nil:
		at, err := last.blame(m.explainRefusal(ctx, id, last, err))
		problems.Fail(at, "Cannot update "+lowerFirst(m.name(e.want)), e.schema.NameColumns(err.Error()))
		return nil, problems
	default:
		page, problems = m.learn(ctx, e, last, reply)
	}
	for _, c := range e.changes {
		problems = append(problems, c.warnOfSurprises(m.name(e.want), last.decisions[c])...)
	}
	return page, problems
}

func lowerFirst(heading string) string { return strings.ToLower(heading[:1]) + heading[1:] }

// needsWrite is false where what is known already shows that there is nothing to do.
// A copy that lags can only put a write off until the next plan.
func (m *Manager) needsWrite(ctx context.Context, e *edit) bool {
	page := m.workspace.Cached(e.want.ID)
	return e.touches(func(c *change) bool {
		if c.Case != decide.Started || page == nil {
			return mayWrite(c)
		}
		have, err := m.workspace.ReadColumn(ctx, page, c.Column)
		return err != nil || (mayWrite(c) && c.Decide(have).Write)
	})
}

// observe reads the row again, unless the edit only sets single values that are managed.
func (m *Manager) observe(ctx context.Context, e *edit, mayReuse bool) (*workspace.Page, error) {
	if !e.touches(func(c *change) bool { return c.Look() == decide.Reread }) {
		return nil, nil
	}
	if page := m.workspace.Cached(e.want.ID); mayReuse && page != nil && m.workspace.Client.Clock().Now().Sub(page.ReadAt) < freshFor {
		return page, nil
	}
	return m.workspace.ReadDirect(ctx, e.want.ID)
}

// compose decides each change, holds it to the receipt, and builds the request.
func (m *Manager) compose(ctx context.Context, e *edit, page *workspace.Page) (*attempt, error) {
	a := &attempt{page: page, decisions: map[*change]decide.Decision{}}
	before := map[*change]property.Value{}
	for _, c := range e.changes {
		if !mayWrite(c) {
			continue
		}
		d, have, err := m.decideNow(ctx, e, c, page)
		if err == nil && d.Write {
			err = m.encode(ctx, a, e.schema, c, d, have)
		}
		if err != nil {
			return nil, fmt.Errorf("nothing was written, because of %s: %w", e.where(c), err)
		}
		a.decisions[c], before[c], c.Memory = d, have, d.Memory
	}
	// Before it is sent, since another resource may read the result before this one has the answer.
	for c, d := range a.decisions {
		if d.Write && e.want.ID != "" {
			m.claims.Writes.Note(e.want.ID, c.Column, before[c], d.Next)
		}
	}
	return a, nil
}

func (m *Manager) decideNow(ctx context.Context, e *edit, c *change, page *workspace.Page) (d decide.Decision, have property.Value, err error) {
	if page == nil {
		return c.DecideBlind(), c.Prior, nil
	}
	if have, err = m.workspace.ReadColumn(ctx, page, c.Column); err != nil {
		return d, nil, err
	}
	if d = c.Decide(have); len(d.Overwritten) > 0 {
		entry, err := m.receiptEntry(ctx, e, c, have)
		if err != nil || entry != e.want.Overwrites[c.receiptKey()] {
			return d, nil, cmp.Or(err, errNotInReceipt)
		}
	}
	return d, have, c.checkWritable(d)
}

// uploadAhead keeps slow uploads out of the gap between a read and its write, and reports whether there were any.
func (m *Manager) uploadAhead(ctx context.Context, e *edit) (uploaded bool, _ error) {
	for _, c := range e.changes {
		for _, element := range c.cell.Value {
			if file, _ := property.FileOf(element); file.IsUpload() && !c.Memory.HasUploaded(file) {
				if _, err := m.workspace.Upload(ctx, file); err != nil {
					return false, fmt.Errorf("uploading %q for %s: %w", file.String(), e.where(c), err)
				}
				uploaded = true
			}
		}
	}
	return uploaded, nil
}

// encode puts a decision's value into the attempt's request.
func (m *Manager) encode(ctx context.Context, a *attempt, schema *workspace.Schema, c *change, d decide.Decision, have property.Value) error {
	have, attached := c.Memory.Recognize(have), map[string]int{}
	for i, element := range d.Next {
		if file, _ := property.FileOf(element); file.IsHosted() && !slices.Contains(d.Added, i) {
			attached[file.Fingerprint.SHA256]++
		}
	}
	attacher := m.workspace.Resolver(ctx)
	attacher.OnAttach = func(file property.File) (_ property.File, err error) {
		held := attached[file.Fingerprint.SHA256]
		attached[file.Fingerprint.SHA256]++
		// A file that is only renamed is sent back as it is.
		for _, element := range have {
			if hosted, _ := property.FileOf(element); held == 0 && c.Kind.IsList() && hosted.IsHosted() && file.Fingerprint.Matches(hosted.Fingerprint) {
				file.HostedURL = hosted.HostedURL
				return file, nil
			}
		}
		file.UploadID, err = m.workspace.UploadCopy(ctx, file, held)
		return file, err
	}
	resolved := slices.Clone(d.Next)
	for _, i := range d.Added {
		var err error
		if resolved[i], err = property.Resolve(resolved[i], c.Column, attacher); err != nil {
			return err
		}
	}
	payload, err := c.Kind.Encode(resolved)
	switch c.Column.ID {
	case property.IconID:
		a.write.Icon = payload
	case property.CoverID:
		a.write.Cover = payload
	case property.LockID:
		a.write.IsLocked = payload
	default:
		if a.write.Properties == nil {
			a.write.Properties = map[string]map[string]json.RawMessage{}
		}
		a.write.Properties[schema.WriteKey(c.Column)] = map[string]json.RawMessage{c.Column.Type: payload}
	}
	return err
}
