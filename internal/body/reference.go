package body

import (
	"regexp"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// reference is a tag that stands for something that Markdown cannot spell out: a child, or an <unknown> block.
type reference struct {
	Child
	extent
	attrs map[string]string
}

var (
	referenceEdge = regexp.MustCompile(`\\.|</?(?:page|database|folder|unknown)\b>?`)
	titleMarkup   = regexp.MustCompile(`\\.|<br\s*/?>|</?(?:b|i|s|u|code|span|mention)\b[^>]*>`)
)

// readReference reads the tag at start, with its title and its closing tag. The title
// is not parsed as Markdown, so no title can hide a child.
func readReference(source []byte, start int) (reference, bool) {
	t, length := readTag(source[start:])
	if length == 0 || t.closing || !t.isReference() {
		return reference{}, false
	}
	tag := reference{Child{Kind: Kind(t.name)}, extent{start, start + length}, t.attrs}
	address, fragment, _ := strings.Cut(t.attrs["url"], "#")
	if tag.ID, _ = notion.ParseID(fragment); tag.ID == "" || tag.Kind != Unshared {
		tag.ID, _ = notion.ParseID(address)
	}
	for at := tag.end; !t.void; {
		edge := referenceEdge.FindIndex(source[at:])
		if edge == nil {
			return reference{}, false
		}
		if found := string(source[at+edge[0] : at+edge[1]]); found == "</"+t.name+">" {
			tag.Title, tag.end = plainTitle(string(source[tag.end:at+edge[0]])), at+edge[1]
			break
		} else if found[0] != '\\' {
			return reference{}, false
		}
		at += edge[1]
	}
	return tag, true
}

func plainTitle(markup string) string {
	return unescape(titleMarkup.ReplaceAllStringFunc(strings.TrimSpace(markup), func(found string) string {
		switch {
		case found[0] == '\\':
			return found
		case strings.HasPrefix(found, "<br"):
			return "\n"
		}
		return ""
	}))
}

// isBlockLink tells a link to a place in a page from a link to a page.
func (r reference) isBlockLink() bool { return strings.Contains(r.attrs["url"], "#") }

func (r reference) namesChild() bool {
	kind := strings.TrimPrefix(r.attrs["alt"], "child_")
	return kind == string(Page) || kind == string(Database)
}

// key is the same for every tag of one child or block.
func (r reference) key() string {
	if r.ID == "" {
		return string(r.Kind) + " " + r.attrs["url"] + " " + r.attrs["alt"]
	}
	return string(r.ID)
}
