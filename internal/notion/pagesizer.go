package notion

// pagesBeforeGrowth keeps a table that is slow for good from paying often for a timeout.
const pagesBeforeGrowth = 8

// pageSizer halves a query's pages when it times out, as Notion advises. It lets them
// grow again, since a short outage looks the same and must not slow a whole scan.
type pageSizer struct {
	now, most int
	inARow    int
}

func (p *pageSizer) timedOut() { p.now, p.inARow = max(p.now/2, 1), 0 }

func (p *pageSizer) answered() {
	if p.inARow++; p.inARow >= pagesBeforeGrowth {
		p.now, p.inARow = min(2*p.now, p.most), 0
	}
}
