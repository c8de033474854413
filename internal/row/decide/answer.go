package decide

import (
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// Answer is a cell before and after a write.
type Answer struct {
	// Before holds the digests of what was there.
	Before []property.Digest
	After  property.Value
	// Creator made the page. A people column may fall back to them.
	Creator notion.ID
}

// Lesson is what the answer to a write shows.
type Lesson struct {
	// Memory owns what Notion took, and knows how Notion spells it.
	Memory Memory
	// Added holds the new elements, as Notion spells them.
	Added property.Value
	// Respelt reports that some are not exactly as they were sent.
	Respelt bool
	// Refused holds the elements that were sent and that the cell lacks.
	Refused property.Value
	// Left holds the elements that were not sent and that the cell has.
	Left property.Value
}

// Taken reports that the cell holds what was sent and no more, in some spelling.
func (l Lesson) Taken() bool { return len(l.Refused)+len(l.Left) == 0 }

// Learn compares what the decision sent with Notion's answer.
func (c Change) Learn(d Decision, answer Answer) Lesson {
	lesson, digests := Lesson{Memory: d.Memory}, answer.After.Digests()
	if len(d.Next) == 0 && len(answer.After) == 1 && (c.Kind.HasDefault() || answer.After[0].Key() == string(answer.Creator)) {
		lesson.Memory.Default = digests[0]
		if lesson.Memory.IsEmpty(c.Kind, c.Column, answer.After) {
			return lesson
		}
		lesson.Memory = d.Memory
	}

	exact := c.Kind.Pair(d.Next, answer.After)
	found := slices.Clone(exact)
	// Notion names an upload's result nowhere, so it is found as a file of that name that was not there before.
	for _, stands := range []func(sent, got property.Element) bool{property.IsUploadOf, property.KeepsMeaning} {
		for _, i := range d.Added {
			for h, got := range answer.After {
				// What was there before may only show that the write was ignored.
				isNew := !slices.Contains(answer.Before, digests[h])
				if found[i] == property.Unpaired && !slices.Contains(found, h) && stands(d.Next[i], got) && (isNew || property.SameWords(d.Next[i], got)) {
					found[i] = h
				}
			}
		}
	}

	wanted := c.Want.Digests()
	for i, h := range found {
		switch {
		case h == property.Unpaired:
			lesson.Refused = append(lesson.Refused, d.Next[i])
		case slices.Contains(d.Added, i):
			if !c.Kind.IsList() {
				lesson.Memory.Wrote = nil
			}
			lesson.Added = append(lesson.Added, answer.After[h])
			lesson.Memory.Own(digests[h])
			lesson.Memory.noteUpload(d.Next[i], digests[h])
			if exact[i] == property.Unpaired && !property.IsUploadOf(d.Next[i], answer.After[h]) {
				sent := wanted[c.Kind.Pair(d.Next[i:i+1], c.Want)[0]]
				lesson.Memory.Spelt, lesson.Respelt = with(lesson.Memory.Spelt, sent, digests[h]), true
			}
		}
	}
	for h, got := range answer.After {
		if !slices.Contains(found, h) {
			lesson.Left = append(lesson.Left, got)
		}
	}
	return lesson
}
