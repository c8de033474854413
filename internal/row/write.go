package row

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Terraform plans a resource again right before applying it. A direct read
// from that plan is as good as a new one for this long.
const freshFor = 2 * time.Second

// attempt is one try at writing an edit.
type attempt struct {
	write notion.PageWrite
	// page is what the write was merged from, if anything had to be read.
	page    *workspace.Page
	results map[*change]merged
}

// prepare binds and checks an edit for apply. With check_schema off, a column
// may have been added since the schema was read.
func (w *Manager) prepare(ctx context.Context, prior, want Row, parent notion.Parent, record Record, recheck bool) (e *edit, problems problem.List) {
	for _, again := range []bool{false, true} {
		if again {
			w.workspace.ForgetSchema(parent.DataSourceID)
		}
		schema, err := w.workspace.SchemaUnder(ctx, parent, want.ID)
		if err != nil {
			return nil, problem.List{{At: problem.AtParent, Summary: "Cannot read the table's columns", Detail: problem.Sentence(err.Error())}}
		}
		if e, problems = newEdit(prior, want, schema, record, recheck); !problems.Failed() {
			problems = w.vet(ctx, e)
		}
		if !problems.Failed() {
			return e, nil // the plan gave the warnings
		}
		if w.workspace.Options.CheckSchema {
			break
		}
	}
	return nil, problems
}

// writeCells applies an edit to an existing page. It returns the page if it read or wrote it.
func (w *Manager) writeCells(ctx context.Context, e *edit) (page *workspace.Page, problems problem.List) {
	id := e.want.ID
	for _, c := range e.changes {
		if c.Kind.IsList() && c.memory.Cut {
			shown, _ := w.notes.Take(shownSubject(id, c.column.ID))
			c.shown = slices.Concat(c.shown, shown)
		}
	}
	if w.handOver(ctx, e); !e.touches((*change).mayWrite) {
		return nil, nil
	}
	uploads := e.touches(func(c *change) bool { return len(c.newUploads()) > 0 })
	if problems.FailOn(w.uploadAhead(ctx, e), problem.Location{}, "Cannot upload a file") {
		return nil, problems
	}
	twoWay := e.touches((*change).isTwoWay)
	if twoWay {
		w.links.Lock()
		defer w.links.Unlock()
	}

	var last *attempt
	reply, err := w.workspace.Client.UpdatePage(ctx, id, func(ctx context.Context, maybeSaved bool) (notion.PageWrite, error) {
		base, err := w.pageToMerge(ctx, e, last == nil && !twoWay && !uploads)
		if err != nil {
			return notion.PageWrite{}, err
		}
		if maybeSaved && base != nil {
			w.learnIfSaved(ctx, last, base)
		}
		next, err := w.compose(ctx, e, base)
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
		at, err := last.blame(w.explainRefusal(ctx, id, err))
		problems.Fail(at, "Cannot update the row", err.Error())
		last.assumeSaved()
		return nil, problems
	default:
		page = w.learnFromReply(ctx, last, reply)
	}
	for _, c := range e.changes {
		c.warnOfSurprises(id, last.results[c], page, &problems)
	}
	return page, problems
}

func (c *change) isTwoWay() bool { return c.column.Relation != nil && c.column.Relation.Dual != nil }

// mayWrite is false where the last read already shows that there is nothing to do.
func (c *change) mayWrite() bool {
	if c.dropped {
		return !c.keepValue && slices.ContainsFunc(c.memory.Seen, c.memory.wrote)
	}
	if c.recheck || c.diffOnly || c.memory.Cut {
		return true
	}
	want := c.Kind.Effective(c.Value, c.column).Digests()
	seen := slices.Clone(c.memory.Seen)
	if c.Kind.Shape == property.Set {
		slices.Sort(want)
		slices.Sort(seen)
	}
	return !slices.Equal(want, seen)
}

// needsValue is true where a single cell's present value decides whether to write.
func (c *change) needsValue() bool {
	upload := slices.ContainsFunc(c.Value, func(e property.Element) bool { f, _ := property.FileOf(e); return f.IsUpload() })
	newlyManaged := c.prior == nil || c.prior.Kind != c.Kind
	return c.mayWrite() && (upload || (newlyManaged && c.memory.holdsForeign()))
}

// mustReread is true where a lagging copy could cost someone their work: in a list, or a value that is spared if it is theirs.
func (c *change) mustReread() bool {
	return c.mayWrite() && (c.Kind.IsList() || c.dropped || c.keepValue || c.recheck || c.diffOnly)
}

// pageToMerge reads the row again if it must. Otherwise a shared query will do, and mostly nothing is needed.
func (w *Manager) pageToMerge(ctx context.Context, e *edit, mayReuse bool) (*workspace.Page, error) {
	if e.touches((*change).mustReread) {
		if page := w.workspace.Cached(e.want.ID); mayReuse && page != nil && w.workspace.Client.Clock().Now().Sub(page.ReadAt) < freshFor {
			return page, nil
		}
		return w.workspace.ReadDirect(ctx, e.want.ID)
	}
	if !e.touches((*change).needsValue) {
		return nil, nil
	}
	if !mayReuse {
		return w.workspace.ReadDirect(ctx, e.want.ID)
	}
	return w.readAsSeen(ctx, e)
}

// readAsSeen trusts a query's answer only if it agrees with the last refresh.
func (w *Manager) readAsSeen(ctx context.Context, e *edit) (*workspace.Page, error) {
	page, err := w.workspace.ReadBatched(ctx, e.want.ID, e.record.Parent.DataSourceID)
	if err != nil || page.Direct() || e.agreesWith(page) {
		return page, err
	}
	return w.workspace.ReadDirect(ctx, e.want.ID)
}

func (e *edit) agreesWith(page *workspace.Page) bool {
	return !e.touches(func(c *change) bool {
		value, _ := page.Value(c.column.ID)
		return !c.memory.Cut && !slices.Equal(value.Digests(), c.memory.Seen)
	})
}

// uploadAhead keeps slow uploads out of the gap between a merge's read and its write.
func (w *Manager) uploadAhead(ctx context.Context, e *edit) error {
	for _, c := range e.changes {
		for _, file := range c.newUploads() {
			if _, err := w.workspace.Upload(ctx, file); err != nil {
				return fmt.Errorf("uploading %q for %s: %w", file.String(), c.Location(), err)
			}
		}
	}
	return nil
}

func (c *change) newUploads() (files []property.File) {
	for _, element := range c.Value {
		if file, _ := property.FileOf(element); file.IsUpload() && !c.hasUploaded(file) {
			files = append(files, file)
		}
	}
	return files
}

// compose merges each change with the page, or without one writes single values outright.
func (w *Manager) compose(ctx context.Context, e *edit, page *workspace.Page) (*attempt, error) {
	a := &attempt{page: page, results: map[*change]merged{}}
	for _, c := range e.changes {
		if !c.mayWrite() {
			continue
		}
		var have property.Value
		m := c.overwrite(merged{})
		if page != nil {
			var err error
			if have, err = w.workspace.ReadColumn(ctx, page, c.column); err != nil {
				return nil, err
			}
			m = c.merge(have)
		}
		if m.write {
			payload, err := w.encode(ctx, c, m, c.memory.Recognize(have))
			if err != nil {
				return nil, fmt.Errorf("nothing was written, because of %s: %w", c.Location(), err)
			}
			a.set(e.schema, c.column, payload)
		}
		a.results[c] = m
	}
	return a, nil
}

func (w *Manager) encode(ctx context.Context, c *change, m merged, have property.Value) (json.RawMessage, error) {
	if err := c.Kind.CheckCount(len(m.next)); err != nil {
		return nil, err
	}
	attacher := w.workspace.Resolver(ctx)
	attacher.OnAttach = func(file property.File) (_ property.File, err error) {
		// A file that is only renamed is sent back as it is.
		for _, element := range have {
			if hosted, _ := property.FileOf(element); c.Kind.IsList() && file.Fingerprint.Matches(hosted.Fingerprint) {
				file.HostedURL = hosted.HostedURL
				return file, nil
			}
		}
		file.UploadID, err = w.workspace.Upload(ctx, file)
		return file, err
	}
	resolved := slices.Clone(m.next)
	for _, i := range m.added {
		var err error
		if resolved[i], err = property.Resolve(resolved[i], c.column, attacher); err != nil {
			return nil, err
		}
	}
	return c.Kind.Encode(resolved)
}

func (a *attempt) set(schema *workspace.Schema, column notion.Column, payload json.RawMessage) {
	switch column.ID {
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
		a.write.Properties[schema.WriteKey(column)] = map[string]json.RawMessage{column.Type: payload}
	}
}
