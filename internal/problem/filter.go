package problem

import (
	"fmt"
	"sync"
)

// headedAlone is how many warnings of one group keep a summary of their own.
const headedAlone = 3

// Filter keeps a run's output short. Its zero value is ready, and it is safe for concurrent use.
type Filter struct {
	mu     sync.Mutex
	counts map[string]int
}

// Pass returns what is worth showing. Of the problems that share a cause it passes
// the first, and past the first few of a group it gives them one summary, which Terraform folds.
func (f *Filter) Pass(problems List) (shown List) {
	if len(problems) == 0 {
		return nil
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.counts == nil {
		f.counts = map[string]int{}
	}
	for _, p := range problems {
		key := fmt.Sprint(p.Warning, p.Cause, p.Group)
		f.counts[key]++
		switch count := f.counts[key]; {
		case p.Cause != "" && count > 1:
			continue
		case p.Group != "" && count > headedAlone:
			p.Summary, p.Detail = p.Group, p.Summary+".\n\n"+p.Detail
		}
		shown = append(shown, p)
	}
	return shown
}
