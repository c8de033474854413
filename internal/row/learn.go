package row

import (
	"context"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

func (a *attempt) before(c *change) (value property.Value) {
	if a.page != nil {
		value, _ = a.page.Value(c.column.ID) // compose has read it
	}
	return value
}

// learnFromReply notes what a saved write made Terraform's own. It returns nil
// if the page can be had neither from the reply nor by reading it.
func (w *Manager) learnFromReply(ctx context.Context, a *attempt, reply *notion.Page) *workspace.Page {
	var page *workspace.Page
	if reply.Properties != nil {
		page = w.workspace.Remember(reply)
	} else if page, _ = w.workspace.ReadDirect(ctx, reply.ID); page == nil {
		a.assumeSaved()
		return nil
	}
	for c, m := range a.results {
		if !m.write {
			continue
		}
		if page.IsCut(c.column.ID) {
			page.SetWhole(c.column.ID, m.next)
		}
		after, _ := page.Value(c.column.ID)
		c.learn(m, a.before(c), after)
	}
	return page
}

// learnIfSaved looks for the traces of an attempt whose answer was lost, so
// that the next neither repeats an upload nor takes it for someone else's.
func (w *Manager) learnIfSaved(ctx context.Context, a *attempt, page *workspace.Page) {
	for c, m := range a.results {
		after, err := w.workspace.ReadColumn(ctx, page, c.column)
		if !m.write || err != nil {
			continue
		}
		if c.Kind.IsList() || (c.Kind.Key(after) != c.Kind.Key(a.before(c)) && looksLike(c.Kind, m.next, after)) {
			c.learn(m, a.before(c), after)
		}
	}
}

// assumeSaved claims what a write may have put there. The claim lapses if it did not.
func (a *attempt) assumeSaved() {
	if a == nil {
		return
	}
	for c, m := range a.results {
		digests := m.next.Digests()
		for _, i := range m.added {
			c.memory.addWrote(digests[i])
		}
	}
}

// looksLike reports whether got holds all that was sent, taking any hosted file of an upload's name for it.
func looksLike(kind *property.Kind, sent, got property.Value) bool {
	for i, paired := range kind.Pair(sent, got) {
		file, _ := property.FileOf(sent[i])
		found := paired != property.Unpaired
		for _, element := range got {
			hosted, _ := property.FileOf(element)
			found = found || (file.IsUpload() && hosted.IsHosted() && (!kind.IsList() || property.SameName(hosted.Name, file.String())))
		}
		if !found {
			return false
		}
	}
	return true
}
