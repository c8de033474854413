package claims

import (
	"slices"
	"sync"

	"github.com/notion-rows/terraform-provider-notion/internal/problem"
)

// Keys holds the cells that each resource's configuration names, including those that ignore_changes hides from its plan.
type Keys struct {
	mu    sync.Mutex
	named map[string][]problem.Location
}

// Note adds to the cells of the resources that have this fingerprint.
func (k *Keys) Note(fingerprint string, cells []problem.Location) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.named == nil {
		k.named = map[string][]problem.Location{}
	}
	for _, cell := range cells {
		if !slices.Contains(k.named[fingerprint], cell) {
			k.named[fingerprint] = append(k.named[fingerprint], cell)
		}
	}
}

// Of returns what has been noted.
func (k *Keys) Of(fingerprint string) []problem.Location {
	k.mu.Lock()
	defer k.mu.Unlock()
	return k.named[fingerprint]
}
