package body

import (
	"bytes"
	"cmp"
	"html"
	"regexp"
	"slices"
	"strings"
)

// tag is an opening or closing tag, under the name that Notion gives it.
type tag struct {
	name          string
	attrs         map[string]string
	closing, void bool
	// mayBeProse is set unless the tag has attributes, each with a value.
	mayBeProse bool
}

var (
	tagPattern       = regexp.MustCompile(`^<(/?)([A-Za-z][\w-]*)((?:\s+[\w:-]+(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s"'<>]+))?)*)\s*(/?)>`)
	attributePattern = regexp.MustCompile(`([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'<>]+))`)
	entityPattern    = regexp.MustCompile(`&#?[[:alnum:]]+;`)
	escapePattern    = regexp.MustCompile(`\\[[:punct:]]|` + entityPattern.String())

	blockTags = strings.Fields(`p h1 h2 h3 h4 hr ul ol li todo quote toggle callout columns column tabs tab table colgroup col tr td
		equation image file pdf video audio bookmark embed table-of-contents synced-block synced-block-reference meeting-notes
		meeting-notes-section-summary meeting-notes-section-notes meeting-notes-section-transcript`)
	// Notion removes these, and keeps what they hold.
	removedBlockTags  = strings.Fields(`div center section thead tbody`)
	removedInlineTags = strings.Fields(`sup sub small picture source`)
	styleTags         = strings.Fields(`b i s u code span a mention date`)

	renamed = map[string]string{
		"strong": "b", "em": "i", "del": "s", "strike": "s", "ins": "u", "kbd": "code", "blockquote": "quote", "h5": "h4", "h6": "h4", "th": "td",
		"details": "toggle", "summary": "p", "empty-block": "p", "table_of_contents": "table-of-contents",
		"synced_block": "synced-block", "synced_block_reference": "synced-block-reference", "mention-date": "date",
		"mention-page": "mention", "mention-database": "mention", "mention-user": "mention", "mention-data-source": "mention", "mention-agent": "mention",
	}
	renamedAttributes = map[string]string{"src": "source", "href": "url"}
	// htmlAttributes mean nothing to Notion.
	htmlAttributes = strings.Fields(`align valign id class style name title dir lang height`)
)

// readTag reads the tag that source starts with. The length is 0 where there is none.
func readTag(source []byte) (t tag, length int) {
	parts := tagPattern.FindSubmatch(source)
	if parts == nil {
		return tag{}, 0
	}
	name := strings.ToLower(string(parts[2]))
	t = tag{name: cmp.Or(renamed[name], name), attrs: map[string]string{}, closing: len(parts[1]) > 0}
	t.void = len(parts[4]) > 0 || name == "hr" || name == "col"
	t.mayBeProse = len(parts[3]) == 0 || len(bytes.TrimSpace(attributePattern.ReplaceAll(parts[3], nil))) > 0
	for _, pair := range attributePattern.FindAllStringSubmatch(string(parts[3]), -1) {
		key, value := strings.ToLower(pair[1]), entityPattern.ReplaceAllStringFunc(pair[2]+pair[3]+pair[4], html.UnescapeString)
		if value != "false" && !slices.Contains(htmlAttributes, key) {
			t.attrs[cmp.Or(renamedAttributes[key], key)] = value
		}
	}
	return t, len(parts[0])
}

func (t tag) isReference() bool {
	return slices.Contains([]Kind{Page, Database, Folder, Unshared}, Kind(t.name))
}

// address is the file or the site that a block's tag shows, if any.
func (t tag) address() string {
	if t.name == "bookmark" || t.name == "embed" {
		return cmp.Or(t.attrs["url"], t.attrs["source"])
	}
	return t.attrs["source"]
}

func (t tag) endsText() bool {
	return slices.Contains(blockTags, t.name) || slices.Contains(removedBlockTags, t.name)
}

// unescape works in one pass, so that `\&amp;` stays "&amp;".
func unescape(text string) string {
	return escapePattern.ReplaceAllStringFunc(text, func(found string) string {
		if found[0] == '\\' {
			return found[1:]
		}
		return html.UnescapeString(found)
	})
}
