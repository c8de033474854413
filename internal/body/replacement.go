package body

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var listMarker = regexp.MustCompile(`[^>\s]`)

// Replacement returns the text that makes the page's own content what configured says, and leaves each child as it is.
// A child stands where configured first names it, or else at the end. A tag for anything that the
// page does not hold is left out, since Notion would move that page here.
func (b Body) Replacement(configured string) (string, error) {
	doc := parseConfigured(configured).adapted()
	unplaced := map[string]reference{}
	for _, tag := range slices.Concat(b.children, b.opaque, b.cut) {
		unplaced[tag.key()] = tag
	}
	var edits []edit
	for _, tag := range doc.references {
		text := ""
		if present, ok := unplaced[tag.key()]; ok {
			text = b.tagText(present, listMarker.ReplaceAllString(string(doc.before(tag.start)), " "))
			delete(unplaced, tag.key())
		}
		edits = append(edits, edit{tag.extent, text})
	}
	blocks := []string{strings.TrimRight(edited(doc.source, edits), "\n")}
	for _, tag := range b.children {
		if _, ok := unplaced[tag.key()]; ok {
			blocks = append(blocks, b.tagText(tag, ""))
		}
	}
	text := strings.TrimLeft(strings.Join(blocks, "\n\n"), "\n")
	kept := keysOf(parse(text).references)
	for _, tag := range b.children {
		if !kept[tag.key()] {
			return "", fmt.Errorf("the body would delete its child %s, which the provider never does. "+
				"Close every code fence and tag in markdown, or move the child elsewhere in Notion", tag.ID.URL())
		}
	}
	return text, nil
}

// tagText is the tag as Notion wrote it, so that its title and settings are written back unchanged.
func (b Body) tagText(tag reference, indent string) string {
	lines := strings.Split(b.signed[tag.start:tag.end], "\n")
	last := lines[len(lines)-1]
	oldIndent := last[:len(last)-len(strings.TrimLeft(last, " \t>"))]
	for i := 1; i < len(lines); i++ {
		lines[i] = indent + strings.TrimPrefix(lines[i], oldIndent)
	}
	return strings.Join(lines, "\n")
}

// Absent returns the lines of configured whose tag names a child or block that the page does not hold. Replacement leaves those out.
func (b Body) Absent(configured string) (lines []int) {
	doc, held := parseConfigured(configured), keysOf(slices.Concat(b.children, b.opaque, b.cut))
	for _, tag := range doc.references {
		if !held[tag.key()] {
			lines = append(lines, doc.line(tag.start))
		}
	}
	return lines
}

func keysOf(tags []reference) map[string]bool {
	keys := map[string]bool{}
	for _, tag := range tags {
		keys[tag.key()] = true
	}
	return keys
}
