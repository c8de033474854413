package notionmock

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock/markdown"
)

// bodyWrite is a body that has been checked. Nothing changes until it is stored.
type bodyWrite struct {
	blocks   pageBody
	warnings []markdown.Warning
	// dropped holds the tags of the children and folders that the body leaves out.
	dropped []markdown.Block
}

func (c *call) readBody(p *page, text string, version markdown.Version) bodyWrite {
	blocks, warnings, err := markdown.Parse(stripSignatures(text), version)
	if err != nil {
		c.refuse("%v.", err)
	}
	hidden := c.viewBody(p).hidden
	blocks = markdown.Map(blocks, func(b markdown.Block) []markdown.Block {
		if b.Kind != "unknown" {
			return []markdown.Block{c.resolveLinks(b)}
		}
		// That such a tag keeps its block, and is refused where the page has none, is unconfirmed.
		kept, ok := hidden[b.Attrs["url"]]
		if !ok {
			c.refuse("An <unknown> tag must stand for a block of this page.")
		}
		return []markdown.Block{kept}
	})
	write := bodyWrite{blocks: blocks, warnings: warnings, dropped: referencesIn(c.currentBody(p))}
	var named []string
	for _, tag := range referencesIn(blocks) {
		id := addressedID(tag.Attrs["url"])
		at := slices.IndexFunc(write.dropped, func(b markdown.Block) bool { return b.Kind == tag.Kind && addressedID(b.Attrs["url"]) == id })
		switch {
		case at >= 0:
			write.dropped = slices.Delete(write.dropped, at, at+1)
		case tag.Kind == "page" && tag.Attrs["url"] == "":
			continue
		case slices.Contains(named, id) || !c.canMoveInto(p, tag):
			c.refuse("A <%s> tag names nothing that can be placed in this page.", tag.Kind)
		}
		named = append(named, id)
	}
	return write
}

func referencesIn(blocks []markdown.Block) (tags []markdown.Block) {
	for _, b := range blocks {
		if isChildTag(b) || b.Kind == "folder" {
			tags = append(tags, b)
		}
		tags = append(tags, referencesIn(b.Children)...)
	}
	return tags
}

// canMoveInto reports whether a tag may take a page or database from elsewhere.
// That it may not take a row, or take anything into a page being created, is unconfirmed.
func (c *call) canMoveInto(p *page, tag markdown.Block) bool {
	target := c.taggedBy(tag)
	if target == nil || c.objects[p.id] == nil || !c.canSee(target) || inTrash(target) || isWithin(p, target) {
		return false
	}
	_, isSource := target.(*dataSource)
	_, isRow := target.container().(*dataSource)
	return !isSource && !isRow && c.childTag(target).Kind == tag.Kind
}

func (c *call) resolveLinks(b markdown.Block) markdown.Block {
	if source, ok := b.Attrs["source"]; ok {
		b.Attrs = b.Attrs.With("source", c.resolveSource(source))
	}
	b.Spans = slices.Clone(b.Spans)
	for i := range b.Spans {
		s := &b.Spans[i]
		if s.Bare && addressedID(s.Link) != "" {
			s.Kind, s.Attrs, s.Text, s.Link = "mention", markdown.Attrs{"url": s.Link}, "", ""
		}
		if id := addressedID(s.Attrs["url"]); id != "" {
			s.Attrs = markdown.Attrs{"url": linkPrefix + undashed(id)}
		}
		if s.Link != "" {
			s.Link = c.resolveLink(s.Link)
		}
	}
	return b
}

// resolveSource takes an upload as a file-upload:// address (unconfirmed).
func (c *call) resolveSource(source string) string {
	if upload, ok := strings.CutPrefix(source, "file-upload://"); ok {
		id, _ := canonicalID(upload)
		if file := c.attach(id); file != nil {
			return file.address
		}
	} else if !strings.HasPrefix(source, "https://") && !strings.HasPrefix(source, "http://") {
		c.refuse("Invalid URL for a file or an image.")
	}
	return source
}

// resolveLink holds a body's links to the rules that were seen for rich text (unconfirmed).
func (c *call) resolveLink(link string) string {
	if parts := notionAddress.FindStringSubmatch(link); parts != nil {
		return linkPrefix + undashed(parts[1]) + parts[2] + parts[3]
	}
	parsed, err := url.Parse(link)
	switch {
	case strings.HasPrefix(link, "/p/"):
		return linkPrefix + strings.TrimPrefix(link, "/p/")
	case err == nil && (parsed.Scheme == "mailto" || parsed.Scheme == "tel"):
		return link
	case err != nil || parsed.Host == "" || slices.Contains([]string{"", "ftp", "file", "sms"}, parsed.Scheme),
		!strings.HasPrefix(parsed.Scheme, "http") && !strings.Contains(parsed.Host, "."):
		c.refuse("Invalid URL for link.")
		return link
	}
	parsed.Host, parsed.Path = strings.ToLower(parsed.Host), cmp.Or(parsed.Path, "/")
	parsed.RawQuery = strings.NewReplacer("+", "%20", "/", "%2F").Replace(parsed.RawQuery)
	return parsed.String()
}

func (c *call) refuseDeleting(tags []markdown.Block) {
	var names strings.Builder
	for _, tag := range tags {
		title := "Untitled"
		if c.canSee(c.taggedBy(tag)) {
			title = cmp.Or(tag.Title(), title)
		}
		fmt.Fprintf(&names, "\n- %s: %q (id: %s)", tag.Kind, title, addressedID(tag.Attrs["url"]))
	}
	c.refuse("This operation would delete %d child page(s) or database(s):%s\n"+
		"To proceed, either include them in the new content or set allow_deleting_content to true.", len(tags), names.String())
}

func (c *call) storeBody(p *page, write bodyWrite) {
	for _, tag := range write.dropped {
		c.trashAll([]node{c.taggedBy(tag)})
	}
	p.body = markdown.Map(write.blocks, func(b markdown.Block) []markdown.Block {
		if isChildTag(b) {
			b = c.storeChild(p, b)
		}
		return []markdown.Block{b}
	})
}

// storeChild makes or fetches the child that a tag stands for, and gives it the tag's title.
func (c *call) storeChild(p *page, tag markdown.Block) markdown.Block {
	child := c.taggedBy(tag)
	if child == nil {
		version := &pageVersion{since: c.now, edited: c.now, editedBy: c.actor, cells: map[slot]*cell{}}
		made := &page{entry: c.newEntry(), pageVersion: version, history: []*pageVersion{version}}
		c.objects[made.id], c.inOrder = made, append(c.inOrder, made)
		c.place(made, p)
		made.body, child = tag.Children[min(1, len(tag.Children)):], made
	}
	renamed, from := c.childTag(child).Title() != tag.Title(), child.container()
	switch child := child.(type) {
	case *page:
		if renamed {
			c.edit(child).cells[titleSlot] = &cell{text: plainSpans(tag.Title())}
		}
		if from != p {
			c.edit(child).parent = p
		}
	case *database:
		if child.parent = p; renamed {
			child.title = plainSpans(tag.Title())
		}
	}
	if from != p {
		c.leavePage(from, child)
		c.enterPage(p, child)
	}
	return c.childTag(child)
}
