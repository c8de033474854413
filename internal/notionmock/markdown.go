package notionmock

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var (
	childTag   = regexp.MustCompile(`^\s*<(?:page|database|unknown) url="[^"]*([0-9a-f]{32})"`)
	hostedLink = regexp.MustCompile(regexp.QuoteMeta(hostedOrigin) + `[^\s)"<>]+`)
	// uploadLink is how a body takes an upload (unconfirmed).
	uploadLink = regexp.MustCompile(`file-upload://[0-9a-f-]{32,36}`)
)

func (c *call) readInitialBody(p *page) string {
	markdown, blocks := c.body.key("markdown"), c.body.key("children")
	if content := c.body.key("content"); content.given && blocks.given {
		content.reject("not present beside children")
	} else if content.given {
		blocks = content
	}
	version := c.body.key("markdown_version")
	version.oneOfOr("", "v1", "v2")
	switch {
	case blocks.given && (markdown.given || version.given):
		blocks.reject("not present beside markdown or markdown_version")
	case blocks.given:
		return c.readBlocks(blocks)
	case markdown.given:
		body, _ := c.parseBody(p, markdown.text())
		return body
	}
	return ""
}

func (p *page) takeTitleFromBody() {
	lines := strings.Split(p.body, "\n")
	inCode := false
	for i, line := range lines {
		inCode = inCode != fenceLine.MatchString(line)
		if heading, ok := strings.CutPrefix(line, "# "); ok && !inCode {
			p.cells[titleSlot] = &cell{text: plainSpans(heading)}
			p.body = strings.Join(slices.Delete(lines, i, i+1), "\n")
			return
		}
	}
}

// parseBody returns the text to store, and the children that it leaves out.
func (c *call) parseBody(p *page, text string) (body string, dropped []node) {
	text = uploadLink.ReplaceAllStringFunc(stripSignatures(text), func(link string) string {
		id, _ := canonicalID(strings.TrimPrefix(link, "file-upload://"))
		if file := c.attach(id); file != nil {
			return file.address
		}
		return link
	})
	body, err := normaliseMarkdown(text)
	if err != nil {
		c.refuse("Could not parse the markdown: %v.", err)
	}
	dropped = liveChildren(p)
	for line := range strings.SplitSeq(body, "\n") {
		dropped = without(dropped, c.childOn(line, p))
	}
	return body, dropped
}

func stripSignatures(text string) string { return hostedLink.ReplaceAllStringFunc(text, unsigned) }

// childOn returns the child of p that a line stands for, if any.
func (c *call) childOn(line string, p *page) node {
	if child := c.taggedOn(line); child != nil && child.container() == p {
		return child
	}
	return nil
}

func (c *call) taggedOn(line string) node {
	tag := childTag.FindStringSubmatch(line)
	if tag == nil {
		return nil
	}
	id, _ := canonicalID(tag[1])
	return c.objects[id]
}

// currentBody shows each child where the text has it, or else at the end.
func (c *call) currentBody(p *page) string {
	var lines []string
	unplaced := liveChildren(p)
	for line := range strings.Lines(p.body) {
		line = strings.TrimSuffix(line, "\n")
		if child := c.taggedOn(line); child == nil {
			lines = append(lines, line)
		} else if slices.Contains(unplaced, child) {
			lines, unplaced = append(lines, c.childLine(child)), without(unplaced, child)
		}
	}
	for _, child := range unplaced {
		lines = append(lines, c.childLine(child))
	}
	return strings.Join(lines, "\n")
}

func (c *call) childLine(child node) string {
	link := linkPrefix + undashed(idOf(child))
	if !c.canSee(child) {
		return `<unknown url="` + link + `"/>`
	}
	return fmt.Sprintf(`<%[1]s url="%s">%s</%[1]s>`, childKind(child), link, strings.ReplaceAll(c.plainText(titleOf(child)), "\n", " "))
}

func childKind(child node) string {
	if _, ok := child.(*database); ok {
		return "database"
	}
	return "page"
}

func (c *call) renderMarkdown(p *page, version string) object {
	text := c.currentBody(p)
	if version == "v1" {
		text = stylesInV1.Replace(text)
	}
	unknown := []string{}
	for _, child := range liveChildren(p) {
		if !c.canSee(child) {
			unknown = append(unknown, idOf(child))
		}
	}
	return object{
		{"object", "page_markdown"}, {"id", p.id}, {"markdown", hostedLink.ReplaceAllStringFunc(text, c.sign)},
		{"truncated", len(unknown) > 0}, {"unknown_block_ids", unknown},
	}
}

func (c *call) getMarkdown() object {
	p := c.findPage(c.path.key("page_id"))
	version := c.queryValue("markdown_version").oneOfOr("v1", "v1", "v2")
	c.queryValue("include_transcript").oneOfOr("", "true", "false")
	if c.failed() {
		return nil
	}
	return c.renderMarkdown(p, version)
}

func (c *call) updateMarkdown() object {
	commands := []string{"replace_content", "update_content", "insert_content", "replace_content_range"}
	c.body.key("type").oneOf(commands...)
	command, in := c.body.variant(commands, "markdown_version", "allow_async")
	version, async := c.body.key("markdown_version").oneOfOr("v1", "v1", "v2"), c.body.key("allow_async").booleanOr(false)
	p := c.findPage(c.path.key("page_id"))
	if c.failed() {
		return nil
	}
	c.requireLive(p)
	text := c.currentBody(p)
	if version == "v1" {
		text = stylesInV1.Replace(text)
	}
	body, dropped := c.parseBody(p, c.applyCommand(text, command, in))
	if !in.key("allow_deleting_content").booleanOr(false) && len(dropped) > 0 {
		c.refuseDeleting(dropped)
	}
	if c.failed() {
		return nil
	}
	c.edit(p)
	p.body = body
	c.trashAll(dropped)
	if async {
		return c.queueTask("PATCH /v1/pages/:page_id/markdown", c.renderMarkdown(p, version))
	}
	return c.renderMarkdown(p, version)
}

func (c *call) refuseDeleting(children []node) {
	var names strings.Builder
	for _, child := range children {
		title := "Untitled"
		if c.canSee(child) {
			title = cmp.Or(c.plainText(titleOf(child)), title)
		}
		fmt.Fprintf(&names, "\n- %s: %q (id: %s)", childKind(child), title, idOf(child))
	}
	c.refuse("This operation would delete %d child page(s) or database(s):%s\n"+
		"To proceed, either include them in the new content or set allow_deleting_content to true.", len(children), names.String())
}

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
		return text[:at] + "\n" + in.key("content").text() + "\n" + text[at:]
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
