package row

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Notion applies a template after it has answered the create, and gives no sign. So the page is read until it shows.
const (
	firstTemplatePause   = 2 * time.Second
	longestTemplatePause = 15 * time.Second
	longestTemplateWait  = 2 * time.Minute
)

var errTemplateLate = fmt.Errorf("it had not come after %.0f minutes", longestTemplateWait.Minutes())

// pace learns how long a template takes, so that most pages are read only once.
type pace struct {
	mu    sync.Mutex
	first time.Duration
}

func (p *pace) firstPause() time.Duration {
	p.mu.Lock()
	defer p.mu.Unlock()
	return max(p.first, firstTemplatePause)
}

// tooShort lengthens the first pause by a step, so that one slow page does not hold up all the rest.
func (p *pace) tooShort(pause time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.first = min(max(p.first, pause+2*firstTemplatePause), longestTemplatePause)
}

// pollUntilFilled returns the first copy of the page that shows its template. It returns what the template fills after a failure too.
func (m *Manager) pollUntilFilled(ctx context.Context, f *filling) (page *workspace.Page, fills []fill, err error) {
	clock := m.workspace.Client.Clock()
	page, first := f.first, m.fillings.pace.firstPause()
	for pause := first; ; pause = min(2*pause, longestTemplatePause) {
		if fills, err = m.fills(ctx, f.from, f.blank); err != nil || f.showsIn(page, fills) {
			return page, fills, err
		}
		if page != f.first {
			m.fillings.pace.tooShort(first)
		}
		if page.ReadAt.Sub(f.first.ReadAt) >= longestTemplateWait {
			return nil, fills, errTemplateLate
		}
		if err = clock.Sleep(ctx, page.ReadAt.Add(pause).Sub(clock.Now())); err != nil {
			return nil, fills, err
		}
		if page, err = m.workspace.ReadDirect(ctx, page.ID); err != nil {
			return nil, fills, err
		}
		if pause == longestTemplatePause {
			m.refreshTemplate(ctx, f)
		}
	}
}

// refreshTemplate is for a long wait, which may be for values that someone has since changed in the template.
func (m *Manager) refreshTemplate(ctx context.Context, f *filling) {
	if model, err := m.templatePage(ctx, f.from.id); err == nil && model.ReadAt.Before(f.first.ReadAt) {
		_, _ = m.workspace.ReadDirect(ctx, f.from.id) // the earlier copy will do
	}
}

// showsIn reports a copy that the template has reached. A colleague may edit the page before or after it,
// and may even pick one of its values. So it takes two of them, or one while no other cell is still blank.
func (f *filling) showsIn(page *workspace.Page, fills []fill) bool {
	if exact := slices.DeleteFunc(slices.Clone(fills), fill.varies); len(exact) > 0 {
		fills = exact
	}
	held, blank := 0, 0
	for _, given := range fills {
		have, _ := page.Value(given.column.ID)
		before, _ := f.first.Value(given.column.ID)
		switch {
		case len(given.within(have)) > 0, given.varies() && given.kind.Key(have) != given.kind.Key(before):
			held++
		case given.isBlank(have):
			blank++
		}
	}
	return held > 1 || (held == 1 && blank == 0)
}
