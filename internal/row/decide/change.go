// Package decide says what a change does to a cell, from the configuration, the
// record and what the cell holds. It is pure. A plan and its apply call the same
// decision, which is what keeps them in agreement.
package decide

import (
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// Case says how the configuration has changed for a cell.
type Case int

const (
	// Edited is a cell that was managed and still is. The diff shows all that goes.
	Edited Case = iota
	// Moved is Edited in a row that changes table, and may lose values on the way.
	Moved
	// Started is a cell that comes under management, or stops being additive. Only the receipt can show what it holds.
	Started
	// Dropped is a key that has left the configuration, and takes Terraform's own values with it.
	Dropped
	// Released is a key that has left the configuration, and takes nothing with it.
	Released
)

// Change is what one plan asks of one cell.
type Change struct {
	Case   Case
	Kind   *property.Kind
	Column notion.Column
	// Want is the configured value. In a dropped cell it is what other resources want there.
	Want property.Value
	// Prior is the value in state, which the diff shows.
	Prior    property.Value
	Additive bool
	// Initial marks a first value, which gives way to whatever the cell holds.
	Initial bool
	// Reclaimed marks a cell of a row that an earlier run made, and whose uploads state no longer remembers.
	Reclaimed bool
	Memory    Memory
}

// Unknown stands in Want for a single value that is not known until apply. Nothing satisfies it.
var Unknown = property.Value{unknown{}}

type unknown struct{}

func (unknown) Key() string    { return "\x00unknown" }
func (unknown) String() string { return "(known after apply)" }

// Decision is what a change does to what a cell holds.
type Decision struct {
	Write bool
	// Next is the value to write. Added holds the indexes of its new elements, which are not resolved yet.
	Next  property.Value
	Added []int

	// Lost holds other people's values that go, and that the diff shows.
	Lost property.Value
	// Overwritten holds the values that go, and that only the receipt can show.
	Overwritten property.Value
	// Stays counts the values that the diff shows going, but that are left.
	Stays int
	// Late holds what arrived after the plan, and is left for the next.
	Late property.Value
	// Missing holds files that are to be kept, but are not there.
	Missing property.Value

	// Memory is the change's, with what the decision has found out.
	Memory Memory
}

// Decide returns what to do with a cell that holds have.
func (c Change) Decide(have property.Value) Decision {
	if c.Initial && !c.Memory.IsEmpty(c.Kind, c.Column, have) {
		return Decision{Memory: c.Memory}
	}
	have = c.Memory.Recognize(have)
	c.Want, c.Prior = c.Memory.Respell(c.Want, have), c.Memory.Respell(c.Prior, have)
	if c.Kind.IsList() {
		return c.decideList(have)
	}
	return c.decideSingle(have)
}

// Look says how well the cell must be known before it is written.
type Look int

const (
	// Skip means that the last refresh already shows that there is nothing to write.
	Skip Look = iota
	// Blind means that the value is written whatever the cell holds.
	Blind
	// Reread means that a stale copy could cost someone their work.
	Reread
)

// Look returns what the change must know of its cell.
func (c Change) Look() Look {
	switch {
	case c.Case == Released, c.Case == Dropped && !c.Memory.holdsOwn():
		return Skip
	case c.Case == Dropped, c.Case == Moved:
		return Reread
	case c.seenAsWanted():
		return Skip
	case c.Case == Edited && !c.Kind.IsList() && !slices.ContainsFunc(c.Want, c.Memory.HasUploaded):
		return Blind
	}
	return Reread
}

func (c Change) seenAsWanted() bool {
	want, seen := c.Kind.Effective(c.Want, c.Column).Digests(), slices.Clone(c.Memory.Seen)
	if c.Kind.Shape == property.Set {
		slices.Sort(want)
		slices.Sort(seen)
	}
	return !c.Memory.Partial && slices.Equal(want, seen)
}

// DecideBlind is Decide for a change whose Look is Blind.
func (c Change) DecideBlind() Decision { return c.write(Decision{Memory: c.Memory}) }

// Removals returns Terraform's own values that state holds and the configuration no longer does.
func (c Change) Removals() (removed property.Value) {
	digests := c.Prior.Digests()
	for i, wanted := range c.Kind.Pair(c.Prior, c.Want) {
		if wanted == property.Unpaired && (c.Memory.wrote(digests[i]) || c.Memory.Spelt[digests[i]] != "") {
			removed = append(removed, c.Prior[i])
		}
	}
	return removed
}
