package claims

import (
	"context"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// patience is how long a run must be idle before a page counts as one that Terraform will not get to.
const patience = 2 * time.Second

// Busy marks a job on some page that may have to wait for Notion. Call done when it ends.
func (p *Pages) Busy() (done func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.busy++
	return func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.busy--
		p.lastActive = time.Now()
	}
}

// Await waits while other resources make progress, and reports whether the page's tenure became the one awaited.
// It waits for Terraform and not for Notion, so it goes by the real clock.
func (p *Pages) Await(ctx context.Context, id notion.ID, awaited func(Tenure) bool) bool {
	for began := time.Now(); ctx.Err() == nil; time.Sleep(patience / 100) {
		p.mu.Lock()
		done, idle := awaited(p.tenures[id]), p.busy == 0 && min(time.Since(began), time.Since(p.lastActive)) > patience
		p.mu.Unlock()
		if done || idle {
			return done
		}
	}
	return false
}
