package claims

import (
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// Tenure is how a page or database came to belong to a resource in this run.
type Tenure int

// The tenures. Kept and Doomed are in state, and their plan is known.
const (
	InState Tenure = iota + 1
	Kept
	Doomed
	Made
	Adopted
	Trashed
	// Gathered is taken over by a resource of many rows, and Evicted is trashed by one that allows no others.
	Gathered
	Evicted
)

// Pages keeps one page or database from belonging to two resources. Terraform plans them
// in any order, so whichever comes second reports the clash.
type Pages struct {
	mu      sync.Mutex
	tenures map[notion.ID]Tenure
	keys    map[string]bool
	// listed holds the pages that a resource of many rows has in state.
	listed map[notion.ID]bool
	// spared holds, for a page or database, something under it that is to stay.
	spared map[notion.ID]notion.ID
	// trashed holds what this run has trashed, or is trying to.
	trashed map[property.Digest]notion.ID
	// busy counts the jobs that are under way, and lastActive is when one last ended or a tenure changed.
	busy       int
	lastActive time.Time
}

// ErrKeptTwice means that two resource instances manage one page, which is no danger while both stay.
var ErrKeptTwice = errors.New("two resource instances hold it")

// ErrHeld says that a row which matches adopt_by belongs to another resource.
func ErrHeld(id notion.ID) error {
	return fmt.Errorf("row %s matches adopt_by in a new resource, but another resource instance holds it, or the one that this replaces.\n\n"+
		"To replace the resource, run terraform destroy -target=ADDRESS, and then apply. To keep it, run terraform untaint ADDRESS, or leave -replace out.\n\n"+
		"If the resource or its for_each key was renamed, say so with a moved block:\n  moved {\n    from = OLD_ADDRESS\n    to   = NEW_ADDRESS\n  }\n\n"+
		"If they are meant to be two rows, make their adopt_by columns differ", id.URL())
}

func (p *Pages) set(id notion.ID, how Tenure) {
	if p.tenures == nil {
		p.tenures = map[notion.ID]Tenure{}
	}
	p.tenures[id], p.lastActive = how, time.Now()
}

// Tenure is zero for what no resource is known to hold.
func (p *Pages) Tenure(id notion.ID) Tenure {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.tenures[id]
}

// Holds reports that a resource of this run has the page.
func (p *Pages) Holds(id notion.ID) bool { return p.Tenure(id) != 0 }

// Hold notes a page that is in state.
func (p *Pages) Hold(id notion.ID) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch p.tenures[id] {
	case Adopted:
		return ErrHeld(id)
	case 0:
		p.set(id, InState)
	}
	return nil
}

// Decide notes that a page in state is Kept or Doomed, and fails if it is both.
func (p *Pages) Decide(id notion.ID, fate Tenure) error {
	if err := p.Hold(id); err != nil {
		return err
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	switch before := p.tenures[id]; {
	case before == InState:
		p.set(id, fate)
	case before == Gathered:
		return errGathered(id)
	case before == Evicted && fate == Kept:
		return errEvicted(id)
	case before == Kept && fate == Kept:
		return ErrKeptTwice
	case (before == Kept || before == Doomed) && before != fate:
		return fmt.Errorf("two resource instances hold %s, and destroying one would trash it for the other. Forget the one that is going with: terraform state rm ADDRESS", id.URL())
	}
	return nil
}

// Spare notes something that is to stay in Notion, and fails if its parent is doomed.
func (p *Pages) Spare(id, parent notion.ID) error {
	p.mu.Lock()
	if p.spared == nil {
		p.spared = map[notion.ID]notion.ID{}
	}
	p.spared[parent] = id
	p.mu.Unlock()
	return p.CheckSpared(parent)
}

// CheckSpared fails if the parent is doomed, and something under it is to stay.
func (p *Pages) CheckSpared(parent notion.ID) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if id := p.spared[parent]; id != "" && p.tenures[parent] == Doomed {
		return fmt.Errorf(`what is at %s is still configured, was adopted or has on_destroy = "keep", but would go to the Trash with its parent %s, which this run destroys. `+
			`First move it to another parent, or apply on_destroy = "keep" to the parent too, or remove what is under it with on_destroy = "trash"`, id.URL(), parent.URL())
	}
	return nil
}

// NoteMade notes what this run has created.
func (p *Pages) NoteMade(id notion.ID) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.set(id, Made)
}

// Adopt gives a page that no resource holds to a new one.
func (p *Pages) Adopt(id notion.ID) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.tenures[id] != 0 {
		return ErrHeld(id)
	}
	p.set(id, Adopted)
	return nil
}

// Reserve notes the adopt_by values of a new resource.
func (p *Pages) Reserve(key string) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.keys[key] {
		return errors.New("another new resource has the same values in its adopt_by columns, so they do not identify one row. Make the values differ, or add a column to adopt_by")
	}
	if p.keys == nil {
		p.keys = map[string]bool{}
	}
	p.keys[key] = true
	return nil
}

// Trash runs send, which trashes the page, unless this run has adopted it. From then on none can.
func (p *Pages) Trash(id notion.ID, send func() error) error {
	if err := p.Hold(id); err != nil {
		return err
	}
	if p.Tenure(id) == Gathered {
		return errGathered(id)
	}
	defer p.Busy()()
	p.mu.Lock()
	if p.trashed == nil {
		p.trashed = map[property.Digest]notion.ID{}
	}
	p.trashed[property.DigestOf(string(id))] = id
	p.mu.Unlock()
	err := send()
	p.mu.Lock()
	defer p.mu.Unlock()
	if err == nil {
		p.set(id, Trashed)
	}
	return err
}

// TrashedAmong returns the pages with these digests that this run has trashed, or is trying to.
func (p *Pages) TrashedAmong(digests []property.Digest) (ids []notion.ID) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, digest := range digests {
		if id, ok := p.trashed[digest]; ok {
			ids = append(ids, id)
		}
	}
	return ids
}
