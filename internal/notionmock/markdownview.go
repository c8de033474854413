package notionmock

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"

	"github.com/google/uuid"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock/markdown"
)

const defaultBlockLimit = 20_000

var notionAddress = regexp.MustCompile(`^(?:https?://(?:www\.|app\.)?notion\.(?:so|com))?/(?:[^?#]*[/-])?` +
	`([0-9a-f]{32}|[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})(\?[^#]*)?(#.*)?$`)

// addressedID returns the ID that a link into Notion ends in, or "".
func addressedID(link string) string {
	parts := notionAddress.FindStringSubmatch(link)
	if parts == nil {
		return ""
	}
	return uuid.MustParse(parts[1]).String()
}

func isChildTag(b markdown.Block) bool { return b.Kind == "page" || b.Kind == "database" }

func (c *call) taggedBy(b markdown.Block) node { return c.objects[addressedID(b.Attrs["url"])] }

// currentBody has each child where the body places it, or else at the end.
func (c *call) currentBody(p *page) pageBody {
	unplaced := liveChildren(p)
	body := markdown.Map(p.body, func(b markdown.Block) []markdown.Block {
		if !isChildTag(b) {
			return []markdown.Block{b}
		}
		child := c.taggedBy(b)
		if !slices.Contains(unplaced, child) {
			return nil
		}
		unplaced = without(unplaced, child)
		return []markdown.Block{c.childTag(child)}
	})
	for _, child := range unplaced {
		body = append(body, c.childTag(child))
	}
	return body
}

func (c *call) childTag(child node) markdown.Block {
	attrs := markdown.Attrs{"url": linkPrefix + undashed(idOf(child))}
	db, ok := child.(*database)
	if !ok {
		return markdown.Titled("page", attrs, c.plainText(titleOf(child)))
	}
	attrs["inline"] = strconv.FormatBool(db.inline)
	if len(db.sources) > 0 {
		attrs["data-source-url"] = "collection://" + db.sources[0].id
	}
	return markdown.Titled("database", attrs, c.plainText(db.title))
}

// bodyView is a body as the caller may see it.
type bodyView struct {
	blocks  []markdown.Block
	unknown []string
	// hidden gives the block behind each <unknown> tag's url.
	hidden map[string]markdown.Block
}

// viewBody hides unshared children, and each top-level block past the limit. The form of their tags is unconfirmed.
func (c *call) viewBody(p *page) bodyView {
	view := bodyView{unknown: []string{}, hidden: map[string]markdown.Block{}}
	show := func(b markdown.Block) []markdown.Block {
		if b.Kind == "unknown" {
			view.hidden[b.Attrs["url"]] = b
		} else if isChildTag(b) && !c.canSee(c.taggedBy(b)) {
			view.hidden[b.Attrs["url"]], view.unknown = b, append(view.unknown, idOf(c.taggedBy(b)))
			b = markdown.Block{Kind: "unknown", Attrs: markdown.Attrs{"url": b.Attrs["url"]}}
		}
		b.Spans = c.titleMentions(b.Spans)
		return []markdown.Block{b}
	}
	room := cmp.Or(c.options.BlockLimit, defaultBlockLimit)
	for i, b := range c.currentBody(p) {
		if room -= b.Count(); room >= 0 || c.asColleague {
			view.blocks = append(view.blocks, markdown.Map([]markdown.Block{b}, show)...)
			continue
		}
		id := uuid.NewSHA1(uuid.MustParse(p.id), []byte(strconv.Itoa(i))).String()
		if isChildTag(b) {
			id = idOf(c.taggedBy(b))
		}
		tag := unknownBlock(p, id, "")
		view.blocks, view.unknown, view.hidden[tag.Attrs["url"]] = append(view.blocks, tag), append(view.unknown, id), b
	}
	return view
}

func (c *call) titleMentions(spans []markdown.Span) []markdown.Span {
	spans = slices.Clone(spans)
	for i, s := range spans {
		if target := c.visible(addressedID(s.Attrs["url"])); s.Kind == "mention" && target != nil {
			spans[i].Text = c.plainText(titleOf(target))
			if _, ok := target.(*database); ok {
				spans[i].Attrs = s.Attrs.With("type", "database")
			}
		}
	}
	return spans
}
