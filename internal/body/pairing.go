package body

import (
	"maps"
	"slices"
)

// pairing matches the tags that leave no block behind. Notion drops one that has no partner,
// though it is mostly prose, as in "a<b and c>d" or "wrap it in a <span>".
type pairing struct {
	// unclosed holds the opening tags of each name. A pair may span paragraphs.
	unclosed map[string][]looseTag
	stray    []looseTag
}

type looseTag struct {
	tag
	extent
}

func (d *document) pair(t tag, at extent) {
	switch open := d.unclosed[t.name]; {
	case t.void:
		d.adaptAnchor(looseTag{t, at})
	case !t.closing:
		d.unclosed[t.name] = append(open, looseTag{t, at})
	case len(open) == 0:
		d.stray = append(d.stray, looseTag{t, at})
	default:
		d.unclosed[t.name] = open[:len(open)-1]
		d.adaptAnchor(open[len(open)-1], at)
	}
}

// settleUnpaired makes text of the tags that are left over, unless they are plainly markup.
func (d *document) settleUnpaired() {
	hasText := d.linesWithText()
	for _, loose := range slices.Concat(d.stray, slices.Concat(slices.Collect(maps.Values(d.unclosed))...)) {
		isLayout := (loose.closing || loose.endsText()) && !hasText[d.line(loose.start)]
		if isLayout || !loose.mayBeProse {
			d.adaptAnchor(loose)
		} else {
			d.writeAsText(loose.extent)
		}
	}
}

func (d *document) writeAsText(at extent) {
	d.escapeAt(at.start)
	d.warn(at.start, "What looks like a tag is not a whole one, so it is written as text. "+
		"If it is a tag, add what opens or closes it. If it is text, put a backslash before it.")
}

func (d *document) linesWithText() map[int]bool {
	lines := map[int]bool{}
	for _, s := range d.seen {
		lines[s.line] = lines[s.line] || !isBlank(s.span)
	}
	return lines
}
