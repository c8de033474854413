package claims

import (
	"fmt"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

func errGathered(id notion.ID) error {
	return fmt.Errorf("the row %s matches a key of a notion_rows, but another resource holds it. Leave it out of one of them.\n\n"+
		"To hand a row to another notion_rows, first apply its removal with on_destroy = \"keep\", and then add it to the other.\n\n"+
		"If a notion_rows was renamed, add a moved block. To move rows from notion_page, forget those with a removed block that has destroy = false.\n\n"+
		"To replace a notion_rows, run terraform destroy -target=ADDRESS, and then apply. To keep it, run terraform untaint ADDRESS, or leave -replace out", id.URL())
}

func errEvicted(id notion.ID) error {
	return fmt.Errorf("a notion_rows with exclusive = true would trash the row %s, which another resource manages. Move the row into its data, or leave exclusive out", id.URL())
}

// List notes a page that a resource of many rows has in state.
func (p *Pages) List(id notion.ID) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.listed == nil {
		p.listed = map[notion.ID]bool{}
	}
	p.listed[id] = true
}

// Gather gives a page to a resource of many rows. A notion_page that is only refreshed does not stand in the
// way: some CLIs refresh what a removed block forgets. If it is planned too, whichever comes second fails.
func (p *Pages) Gather(id notion.ID) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.listed[id] || p.tenures[id] > InState {
		return errGathered(id)
	}
	p.set(id, Gathered)
	return nil
}

// Evict notes a page that is trashed for being in no resource, and fails if it is in one.
func (p *Pages) Evict(id notion.ID) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch p.tenures[id] {
	case 0, InState:
		p.set(id, Evicted)
	case Kept, Made, Adopted, Gathered:
		return errEvicted(id)
	case Doomed, Trashed, Evicted:
	}
	return nil
}

// Goes reports a page that this run trashes.
func (p *Pages) Goes(id notion.ID) bool {
	how := p.Tenure(id)
	return how == Doomed || how == Evicted || how == Trashed
}
