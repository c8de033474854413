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
	all   []problem.Location
}

// Note adds to the cells of the resources that have this nickname.
func (k *Keys) Note(nickname string, cells []problem.Location) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.named == nil {
		k.named = map[string][]problem.Location{}
	}
	k.named[nickname], k.all = union(k.named[nickname], cells), union(k.all, cells)
}

func union(known, more []problem.Location) []problem.Location {
	for _, cell := range more {
		if !slices.Contains(known, cell) {
			known = append(known, cell)
		}
	}
	return known
}

// Of returns what has been noted. A nickname that is not known has been changed by ignore_changes too, and may be any of them.
func (k *Keys) Of(nickname string) []problem.Location {
	k.mu.Lock()
	defer k.mu.Unlock()
	if named, known := k.named[nickname]; known {
		return named
	}
	return k.all
}
