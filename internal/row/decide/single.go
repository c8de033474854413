package decide

import (
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// decideSingle says whether a cell that holds one value is overwritten.
func (c Change) decideSingle(have property.Value) Decision {
	d := Decision{Memory: c.Memory}
	if c.Memory.IsEmpty(c.Kind, c.Column, have) {
		if len(c.Want) == 0 || c.Case == Dropped || c.Case == Released || c.Kind.Satisfies(c.Want, have) {
			return d
		}
		return c.write(d)
	}
	digest := have.Digests()[0]
	own := c.Memory.wrote(digest)
	switch {
	case c.Case == Released, c.Case == Dropped && (!own || len(c.Want) > 0):
		d.Stays = 1
		return d
	case c.Case == Moved && c.Kind.Key(c.Want) == c.Kind.Key(c.Prior):
		// The plan does not change it, so it is only put back if the move lost it.
		return d
	case c.Kind.Satisfies(c.Want, have) && (!own || !c.unformats(have)):
		d.Memory.noteUpload(c.Want[0], digest)
		return d
	case own:
	case c.Case == Started:
		d.Overwritten = have
	default:
		d.Lost = have
	}
	return c.write(d)
}

// unformats reports plain text in place of formatted. That takes out Terraform's formatting, but nobody else's.
func (c Change) unformats(have property.Value) bool {
	return c.Case == Started && property.HasFormatting(have) && !property.HasFormatting(c.Want)
}

func (c Change) write(d Decision) Decision {
	d.Next, d.Write = slices.Clone(c.Want), true
	if len(c.Want) > 0 {
		d.Added = []int{0}
	}
	return d
}
