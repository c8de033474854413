package decide

import (
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// decideList says which tags, people, links or files are removed. Notion overwrites a whole
// list on every write, so this takes what is there, less what the plan showed going, plus the additions.
func (c Change) decideList(have property.Value) Decision {
	d := Decision{Memory: c.Memory}
	// A people column may read as the row's creator while it is empty.
	if c.Memory.IsEmpty(c.Kind, c.Column, have) && !slices.Contains(c.Kind.Pair(c.Want, have), 0) {
		have = nil
	}
	digests := have.Digests()
	wanted, inState := c.pair(c.Want, have, digests), c.pair(c.Prior, have, digests)

	var kept []int
	for h, element := range have {
		own := c.Memory.wrote(digests[h])
		inDiff, seen := slices.Contains(inState, h), c.Memory.saw(digests[h])
		stays := true
		switch {
		case slices.Contains(wanted, h): // configured
			d.Memory.noteUpload(c.Want[slices.Index(wanted, h)], digests[h])
		case c.Reclaimed && slices.ContainsFunc(c.Want, func(upload property.Element) bool { return property.IsUploadOf(upload, element) }): // replaced, as the receipt shows
			stays, d.Overwritten = false, append(d.Overwritten, element)
		case c.Case == Released, (c.Case == Dropped || c.Additive) && (!own || !inDiff): // not Terraform's to take
			if inDiff {
				d.Stays++
			}
		case seen && inDiff: // removed, as the diff shows
			if stays = false; !own {
				d.Lost = append(d.Lost, element)
			}
		case seen && c.Case == Started: // removed, as the receipt shows
			stays, d.Overwritten = false, append(d.Overwritten, element)
		default: // came after the plan
			d.Late = append(d.Late, element)
		}
		if stays {
			kept = append(kept, h)
		}
	}
	return c.arrange(d, have, kept, wanted)
}

// arrange adds what is missing, and orders the result: as configured where Terraform owns a whole ordered list, else as it stands.
func (c Change) arrange(d Decision, have property.Value, kept, wanted []int) Decision {
	var order []int // indexes of have, or Unpaired for an addition
	place := func(indexes ...int) {
		for _, h := range indexes {
			if !slices.Contains(order, h) {
				order, d.Next = append(order, h), append(d.Next, have[h])
			}
		}
	}
	leaving := c.Case == Dropped || c.Case == Released
	if c.Kind.Shape != property.List || c.Additive || leaving {
		place(kept...)
	}
	inPrior := c.Kind.Pair(c.Want, c.Prior)
	for i, element := range c.Want {
		file, isFile := property.FileOf(element)
		switch {
		case leaving:
		case wanted[i] != property.Unpaired:
			place(wanted[i])
		case isFile && file.IsKeepOnly():
			d.Missing = append(d.Missing, element)
		case inPrior[i] != property.Unpaired && c.Case != Moved:
			// Someone removed it after the plan, which showed no addition. The next will.
		case c.Kind.Shape == property.Set && c.Kind.Pair(c.Want[i:i+1], d.Next)[0] != property.Unpaired:
		default:
			d.Added = append(d.Added, len(d.Next))
			order, d.Next = append(order, property.Unpaired), append(d.Next, element)
		}
	}
	place(kept...)
	d.Write = len(order) != len(have) || len(d.Added) > 0 || !slices.IsSorted(order)
	return d
}

// pair lets a name stand for the file that the plan saw, not for a later one of that name.
func (c Change) pair(want, have property.Value, digests []property.Digest) []int {
	var seen, rest []int
	for h, digest := range digests {
		if slices.Contains(c.Memory.Seen, digest) {
			seen = append(seen, h)
		} else {
			rest = append(rest, h)
		}
	}
	order := append(seen, rest...)
	sorted := make(property.Value, len(order))
	for i, h := range order {
		sorted[i] = have[h]
	}
	pairs := c.Kind.Pair(want, sorted)
	for i, paired := range pairs {
		if paired != property.Unpaired {
			pairs[i] = order[paired]
		}
	}
	return pairs
}
