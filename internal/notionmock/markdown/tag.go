package markdown

import (
	"cmp"
	"html"
	"maps"
	"regexp"
	"slices"
	"strings"
)

type tag struct {
	name          string
	attrs         Attrs
	closing, void bool
}

var (
	tagStart  = regexp.MustCompile(`^<(/?)([A-Za-z][\w-]*)((?:\s+[\w:-]+(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s"'<>]+))?)*)\s*(/?)>`)
	attribute = regexp.MustCompile(`([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'<>]+))`)
	entity    = regexp.MustCompile(`&(?:#\d+|#[xX][[:xdigit:]]+|[[:alnum:]]+);`)

	blockTags = strings.Fields(`p h1 h2 h3 h4 ul ol li todo quote toggle callout columns column tabs tab table colgroup col tr th td
		equation image file pdf video audio bookmark embed table-of-contents synced-block synced-block-reference meeting-notes
		meeting-notes-section-summary meeting-notes-section-notes meeting-notes-section-transcript page database folder unknown`)
	inlineTags = strings.Fields(`b i s u code span br mention date`)

	oldTags = map[string]string{
		"details": "toggle", "summary": "p", "empty-block": "p", "table_of_contents": "table-of-contents",
		"synced_block": "synced-block", "synced_block_reference": "synced-block-reference", "mention-date": "date",
		"mention-page": "mention", "mention-database": "mention", "mention-user": "mention", "mention-data-source": "mention", "mention-agent": "mention",
	}
	// htmlTags gives what each is turned into. What "" and " " held is kept, and " " parts it from its neighbours.
	htmlTags = map[string]string{
		"strong": "b", "em": "i", "del": "s", "strike": "s", "ins": "u", "kbd": "code", "a": "a", "img": "image", "hr": Divider,
		"blockquote": "quote", "h5": "h4", "h6": "h4", "sup": "", "sub": "", "small": "", "picture": "", "source": "",
		"div": " ", "center": " ", "section": " ", "thead": " ", "tbody": " ",
	}
	// attrOrder lists the attributes that Notion keeps, as it writes them.
	attrOrder = strings.Fields(`url source data-source-url view-url inline type alt heading checked icon ratio width
		fit-page-width header-row header-column start end start-time end-time time-zone color`)
)

// readTag reads the tag that text starts with. Its length is 0 if there is none.
func readTag(text []byte) (t tag, length int) {
	parts := tagStart.FindSubmatch(text)
	if parts == nil {
		return tag{}, 0
	}
	t = tag{name: strings.ToLower(string(parts[2])), attrs: Attrs{}, closing: len(parts[1]) > 0}
	t.void = len(parts[4]) > 0 || t.name == "img" || t.name == "hr" || t.name == "col"
	for _, pair := range attribute.FindAllStringSubmatch(string(parts[3]), -1) {
		name := strings.ToLower(pair[1])
		name = cmp.Or(map[string]string{"src": "source", "href": "url"}[name], name)
		if slices.Contains(attrOrder, name) {
			t.attrs[name] = entity.ReplaceAllStringFunc(pair[2]+pair[3]+pair[4], html.UnescapeString)
		}
	}
	return t, len(parts[0])
}

// current returns the tag's name in v2, and the warning that it earns.
func (t tag) current() (name, warning string) {
	if name, ok := oldTags[t.name]; ok {
		return name, "deprecated_tag"
	}
	if name, ok := htmlTags[t.name]; ok {
		return name, "html_tag_autofix"
	}
	if slices.Contains(blockTags, t.name) || slices.Contains(inlineTags, t.name) {
		return t.name, ""
	}
	return t.name, "unsupported_tag"
}

func (t tag) partsBlocks() bool {
	name, _ := t.current()
	return name == " " || (t.name == "hr") || (t.name != "img" && slices.Contains(blockTags, name))
}

func openTag(name string, attrs Attrs) string {
	text := "<" + name
	for _, key := range slices.SortedFunc(maps.Keys(attrs), func(a, b string) int { return slices.Index(attrOrder, a) - slices.Index(attrOrder, b) }) {
		text += " " + key + `="` + strings.ReplaceAll(attrs[key], `"`, "&quot;") + `"`
	}
	return text
}
