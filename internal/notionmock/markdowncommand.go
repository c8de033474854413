package notionmock

import (
	"regexp"
	"strings"
)

var hostedLink = regexp.MustCompile(regexp.QuoteMeta(hostedOrigin) + `[^\s)"<>]+`)

func stripSignatures(text string) string { return hostedLink.ReplaceAllStringFunc(text, unsigned) }

func (c *call) applyCommand(text, command string, in input) string {
	switch command {
	case "replace_content":
		return in.only("new_str", "allow_deleting_content").key("new_str").text()
	case "update_content":
		for _, update := range in.only("content_updates", "allow_deleting_content").key("content_updates").list() {
			text = c.applyUpdate(text, update.only("old_str", "new_str", "replace_all_matches"))
		}
		return text
	case "replace_content_range":
		start, end := c.locateRange(text, in.only("content", "content_range", "allow_deleting_content").key("content_range"))
		return text[:start] + in.key("content").text() + text[end:]
	default:
		at := c.insertionPoint(text, in.only("content", "position", "after"))
		return text[:at] + "\n\n" + in.key("content").text() + "\n\n" + text[at:]
	}
}

func (c *call) applyUpdate(text string, in input) string {
	old := stripSignatures(in.key("old_str").sizedText(1, unlimited))
	switch matches := strings.Count(text, old); {
	case matches == 0:
		c.refuse("No matches found for %q.", old)
	case matches > 1 && !in.key("replace_all_matches").booleanOr(false):
		c.refuse("Found %d matches for %q. Set replace_all_matches, or give a longer old_str.", matches, old)
	}
	return strings.ReplaceAll(text, old, in.key("new_str").text())
}

// locateRange finds a selection written as "first words...last words".
func (c *call) locateRange(text string, in input) (start, end int) {
	first, last, _ := strings.Cut(stripSignatures(in.sizedText(1, unlimited)), "...")
	before, rest, foundFirst := strings.Cut(text, first)
	between, _, foundLast := strings.Cut(rest, last)
	if !foundFirst || !foundLast {
		c.refuse("No matches found for %q.", in.text())
		return 0, 0
	}
	return len(before), len(before) + len(first) + len(between) + len(last)
}

func (c *call) insertionPoint(text string, in input) int {
	anchor := in.key("after")
	if position := in.key("position"); position.given {
		switch position.only("type", "anchor").key("type").oneOf("start", "end", "after_content") {
		case "start":
			return 0
		case "after_content":
			anchor = position.key("anchor")
		}
	}
	if !anchor.given {
		return len(text)
	}
	_, end := c.locateRange(text, anchor)
	restOfLine, _, _ := strings.Cut(text[end:], "\n")
	return end + len(restOfLine)
}
