package row

import (
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// merged is what a change does to what a cell holds now.
type merged struct {
	// next is the value to write. Its elements at the indexes in added are not resolved yet.
	next  property.Value
	added []int
	write bool

	// foreign and unlisted are removed without the diff telling the whole story:
	// the first are other people's, the second Terraform's own but not in state.
	foreign, unlisted property.Value
	// stays counts the elements that the diff shows going, but which are left.
	stays int
	// late holds what arrived after the plan, and is left for the next.
	late property.Value
	// missing holds files that are to be kept but are not there.
	missing property.Value
}

func (c *change) merge(have property.Value) merged {
	have = c.memory.Recognize(have)
	if c.Kind.IsList() {
		return c.mergeList(have)
	}
	return c.mergeSingle(have)
}

func (c *change) mergeSingle(have property.Value) (m merged) {
	digests := have.Digests()
	fallback := c.Kind.Effective(nil, c.column).Digests()
	empty := len(have) == 0 || slices.Equal(digests, fallback) || (len(fallback) == 0 && digests[0] == c.memory.Default)
	own := len(have) > 0 && c.memory.wrote(digests[0])
	switch {
	case empty && len(c.Value) == 0:
		return m
	case c.dropped && (!own || c.keepValue || len(c.spared) > 0), c.keepValue && !empty:
		m.stays = 1
		return m
	case !c.Unknown && c.Kind.Satisfies(c.Value, have):
		// Going from formatted to plain text takes out Terraform's formatting, but nobody else's.
		if !own || c.prior == nil || c.prior.Kind == c.Kind || c.Kind.Key(c.Value) == c.Kind.Key(have) {
			c.keepFingerprint(c.Value[0], digests[0])
			return m
		}
	}
	if !own && !empty {
		m.foreign = have
	}
	return c.overwrite(m)
}

func (c *change) overwrite(m merged) merged {
	m.next, m.write = slices.Clone(c.Value), true
	if len(c.Value) > 0 {
		m.added = []int{0}
	}
	return m
}

// mergeList takes what is there now, less the removals that the plan showed, plus the additions.
func (c *change) mergeList(have property.Value) (m merged) {
	digests := have.Digests()
	pairs := c.pairShownFirst(c.Value, have, digests)
	var prior property.Value
	if c.prior != nil {
		prior = c.prior.Value
	}
	inState, spared := c.pairShownFirst(prior, have, digests), c.Kind.Pair(c.spared, have)

	var kept []int
	for h, element := range have {
		own, listed := c.memory.wrote(digests[h]), slices.Contains(inState, h)
		shown := slices.Contains(c.shown, digests[h]) && (listed || !c.diffOnly)
		ownOnly := c.additive || c.dropped
		switch {
		case slices.Contains(pairs, h):
			c.keepFingerprint(c.Value[slices.Index(pairs, h)], digests[h])
		case c.keepElements || slices.Contains(spared, h) || (ownOnly && (!own || !listed)):
			if listed {
				m.stays++
			}
		case !shown:
			m.late = append(m.late, element)
		default:
			if !own {
				m.foreign = append(m.foreign, element)
			} else if !listed {
				m.unlisted = append(m.unlisted, element)
			}
			continue
		}
		kept = append(kept, h)
	}
	c.arrange(&m, have, kept, pairs, c.Kind.Pair(c.Value, prior))
	return m
}

// arrange orders the result: as configured where Terraform owns a whole ordered list, else as it stands.
func (c *change) arrange(m *merged, have property.Value, kept, pairs, inPrior []int) {
	var order []int // indexes of have, or Unpaired for an addition
	place := func(h int) {
		if !slices.Contains(order, h) {
			order, m.next = append(order, h), append(m.next, have[h])
		}
	}
	if c.Kind.Shape != property.List || c.additive || c.keepElements {
		for _, h := range kept {
			place(h)
		}
	}
	for i, element := range c.Value {
		file, isFile := property.FileOf(element)
		switch {
		case pairs[i] != property.Unpaired:
			place(pairs[i])
		case isFile && file.IsKeepOnly():
			m.missing = append(m.missing, element)
		case inPrior[i] != property.Unpaired && !c.recheck:
			// Someone removed it after the plan, which showed no addition. The next will.
		case c.Kind.Shape == property.Set && c.Kind.Pair(c.Value[i:i+1], m.next)[0] != property.Unpaired:
		default:
			m.added = append(m.added, len(m.next))
			order, m.next = append(order, property.Unpaired), append(m.next, element)
		}
	}
	for _, h := range kept {
		place(h)
	}
	m.write = len(order) != len(have) || len(m.added) > 0 || !slices.IsSorted(order)
}

// pairShownFirst lets a name stand for the file that the plan saw, not a later one of that name.
func (c *change) pairShownFirst(want, have property.Value, digests []property.Digest) []int {
	var first, rest []int
	for h, digest := range digests {
		if slices.Contains(c.shown, digest) {
			first = append(first, h)
		} else {
			rest = append(rest, h)
		}
	}
	order := append(first, rest...)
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

// keepFingerprint follows a source_hash that changed while the bytes did not.
func (c *change) keepFingerprint(wanted property.Element, digest property.Digest) {
	if file, _ := property.FileOf(wanted); file.IsUpload() && file.Fingerprint.SHA256 != "" {
		c.memory.addUpload(digest, file.Fingerprint)
	}
}

// learn notes what Terraform owns, from a value that was sent and what the cell
// held before and after. Notion names an upload's result nowhere, so it is
// found as a hosted file of that name that was not there before.
func (c *change) learn(sent merged, before, after property.Value) {
	digests := after.Digests()
	if !c.Kind.IsList() {
		c.learnSingle(sent.next, after, digests)
		return
	}
	beforeDigests := before.Digests()
	taken := make([]bool, len(after))
	for i, element := range sent.next {
		file, _ := property.FileOf(element)
		for h, got := range after {
			hosted, _ := property.FileOf(got)
			uploaded := file.IsUpload() && hosted.IsHosted() && property.SameName(file.String(), hosted.Name) && !slices.Contains(beforeDigests, digests[h])
			if taken[h] || (!uploaded && got.Key() != element.Key()) {
				continue
			}
			taken[h] = true
			if slices.Contains(sent.added, i) {
				c.memory.addWrote(digests[h])
				c.keepFingerprint(element, digests[h])
			}
			break
		}
	}
}

func (c *change) learnSingle(sent, after property.Value, digests []property.Digest) {
	switch {
	case len(after) == 0:
	case len(sent) > 0:
		c.memory.Wrote = digests
		c.keepFingerprint(sent[0], digests[0])
	case c.Kind.HasDefault():
		c.memory.Default = digests[0]
	}
}
