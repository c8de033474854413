// Package body holds what the provider knows of a page's Markdown, so that a body lives beside
// child pages and databases and never deletes, renames or fights them. It is pure.
package body

import (
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// nearBlockLimit is a little under the 20,000 blocks or so that Notion returns.
const nearBlockLimit = 18_000

// Kind tells children apart.
type Kind string

// The kinds of child. An Unshared one is a page or database that the token cannot see.
const (
	Page     Kind = "page"
	Database Kind = "database"
	Folder   Kind = "folder"
	Unshared Kind = "unknown"
)

// Child is something in a body that has a life of its own. An unshared one has no title.
type Child struct {
	Kind  Kind
	ID    notion.ID
	Title string
}

// Body is a page's content as Notion returned it. The zero value is an empty page.
type Body struct {
	// signed and own keep their signatures. own lacks the children.
	signed, own string
	children    []reference
	// opaque blocks have no Markdown form, and cut ones are past Notion's limit.
	opaque, cut        []reference
	truncated, uploads bool
}

// Read takes in a reply.
func Read(reply *notion.Body) Body {
	doc := parse(reply.Markdown)
	b := Body{signed: reply.Markdown, uploads: doc.uploads}
	listed := map[notion.ID]bool{}
	for _, id := range reply.UnknownBlockIDs {
		parsed, _ := notion.ParseID(string(id))
		listed[parsed] = true
	}
	unshared := 0
	for _, tag := range doc.references {
		switch {
		case tag.Kind != Unshared:
			b.children = append(b.children, tag)
		case tag.ID == "" || !listed[tag.ID]:
			b.opaque = append(b.opaque, tag)
		case tag.namesChild() || (!tag.isBlockLink() && doc.blocks < nearBlockLimit):
			b.children, unshared = append(b.children, tag), unshared+1
		default:
			b.cut = append(b.cut, tag)
		}
	}
	b.truncated = unshared < len(listed) || (reply.Truncated && unshared == 0)
	b.own = without(reply.Markdown, b.children)
	return b
}

// Text is the whole body, without file signatures.
func (b Body) Text() string { return notion.StripSignatures(b.signed) }

// Own is Text without the children.
func (b Body) Own() string { return notion.StripSignatures(b.own) }

// Empty reports a body that holds nothing, or only children.
func (b Body) Empty() bool { return b.own == "" && !b.truncated }

// Truncated reports that Notion left out blocks for another reason than an unshared child.
func (b Body) Truncated() bool { return b.truncated }

// HasUploads reports files that Notion hosts, which cannot be put back once replaced.
func (b Body) HasUploads() bool { return b.uploads }

// Opaque counts the blocks with no Markdown form. A replacement deletes those whose tag it lacks.
func (b Body) Opaque() int { return len(b.opaque) }

// Children lists the children in their order.
func (b Body) Children() []Child {
	var children []Child
	for _, tag := range b.children {
		children = append(children, tag.Child)
	}
	return children
}

// Same reports configured texts that differ in a byte-order mark or line ends at most.
func Same(a, b string) bool { return property.CleanMarkdown(a) == property.CleanMarkdown(b) }

// without removes tags, and leaves the blocks around each one apart.
func without(source string, tags []reference) string {
	var out []byte
	done := 0
	for _, tag := range tags {
		if tag.start < done {
			continue
		}
		out, done = append(out, source[done:tag.start]...), tag.end
		for len(out) > 0 && slices.Contains([]byte(" \t\n"), out[len(out)-1]) {
			out = out[:len(out)-1]
		}
		if next := strings.TrimLeft(source[done:], " \t"); !strings.HasPrefix(next, "\n\n") && !strings.HasPrefix(strings.TrimSpace(next), "</") {
			out = append(out, '\n')
		}
	}
	return strings.TrimRight(strings.TrimLeft(string(out)+source[done:], "\n"), " \t\n")
}
