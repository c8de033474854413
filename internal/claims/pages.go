// Package claims knows which resource holds which page or cell in this run.
package claims

import (
	"errors"
	"fmt"
	"sync"

	"github.com/notion-rows/terraform-provider-notion/internal/notes"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

const heldSubject = "held"

// Tenure is how a page came to belong to a resource in this run.
type tenure int

const (
	inState tenure = iota + 1
	// kept and doomed are pages in state whose plan is known.
	Kept
	Doomed
	made
	adopted
	Trashed
)

// Pages keeps one page from belonging to two resources. Terraform plans them
// in any order, so whichever comes second reports the clash.
type Pages struct {
	notes *notes.Notes

	mu      sync.Mutex
	pages   map[notion.ID]tenure
	keys    map[string]bool
	noting  bool
	earlier map[notion.ID]bool
	// spared holds, for a page, something under it that is destroyed with on_destroy = "keep".
	spared map[notion.ID]notion.ID
}

func ErrHeld(id notion.ID) error {
	return fmt.Errorf("row %s matches adopt_by in a new resource, but another resource instance holds it, and destroying or replacing that one could trash it.\n\n"+
		"If the resource or its for_each key was renamed, say so with a moved block:\n  moved {\n    from = OLD_ADDRESS\n    to   = NEW_ADDRESS\n  }\n\n"+
		"If they are meant to be two rows, or a row is being replaced, make their adopt_by columns differ or leave adopt_by out for this run", id)
}

func (o *Pages) set(id notion.ID, how tenure) {
	if o.pages == nil {
		o.pages = map[notion.ID]tenure{}
	}
	o.pages[id] = how
}

func (o *Pages) Tenure(id notion.ID) tenure {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.pages[id]
}

func (o *Pages) Holds(id notion.ID) bool { return o.Tenure(id) != 0 }
func (o *Pages) Made(id notion.ID) bool  { return o.Tenure(id) == made }

// Hold notes a page that is in state.
func (o *Pages) Hold(id notion.ID) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	switch o.pages[id] {
	case adopted:
		return ErrHeld(id)
	case 0:
		o.set(id, inState)
		if o.noting {
			o.notes.Add(heldSubject, property.Digest(id))
		}
	}
	return nil
}

// Decide notes that a page in state is kept or doomed, and fails if it is both.
func (o *Pages) Decide(id notion.ID, fate tenure) error {
	if err := o.Hold(id); err != nil {
		return err
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	switch before := o.pages[id]; {
	case before == inState:
		o.set(id, fate)
	case (before == Kept || before == Doomed) && before != fate:
		return fmt.Errorf("two resource instances hold row %s, and destroying one would trash it for the other. Forget the one that is going with: terraform state rm ADDRESS", id)
	}
	return nil
}

// Spare notes something that is to outlive its resource, and fails if its page is doomed.
func (o *Pages) Spare(id, page notion.ID) error {
	o.mu.Lock()
	if o.spared == nil {
		o.spared = map[notion.ID]notion.ID{}
	}
	o.spared[page] = id
	o.mu.Unlock()
	return o.CheckSpared(page)
}

func (o *Pages) CheckSpared(page notion.ID) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	if id := o.spared[page]; id != "" && o.pages[page] == Doomed {
		return fmt.Errorf(`%s has on_destroy = "keep", but would go to the Trash with its parent page %s, which this run destroys. `+
			`First move it to another parent, or apply on_destroy = "keep" to that page too`, id, page)
	}
	return nil
}

func (o *Pages) NoteMade(id notion.ID) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.set(id, made)
}

func (o *Pages) NoteTrashed(id notion.ID) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.set(id, Trashed)
}

func (o *Pages) Adopt(id notion.ID) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.pages[id] != 0 {
		return ErrHeld(id)
	}
	o.set(id, adopted)
	return nil
}

// Reserve notes the adopt_by values of a new resource.
func (o *Pages) Reserve(key string) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.keys[key] {
		return errors.New("another new resource has the same values in its adopt_by columns, so they do not identify one row. Make the values differ, or add a column to adopt_by")
	}
	if o.keys == nil {
		o.keys = map[string]bool{}
	}
	o.keys[key] = true
	return nil
}

// StartNoting leaves the held pages for the apply, which hears only of resources that change.
func (o *Pages) StartNoting() {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.noting {
		return
	}
	o.noting, o.earlier = true, map[notion.ID]bool{}
	noted, _ := o.notes.Take(heldSubject)
	for _, id := range noted {
		o.earlier[notion.ID(id)] = true
	}
	var held []property.Digest
	for id := range o.pages {
		held = append(held, property.Digest(id))
	}
	o.notes.Add(heldSubject, held...)
}

// HeldAtPlan reports, during apply, a page that was in state when the plan was made.
func (o *Pages) HeldAtPlan(id notion.ID) bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.earlier[id]
}

// New returns the claims of a run that has only begun.
func New(n *notes.Notes) *Pages { return &Pages{notes: n} }
