package notionmock

import (
	"cmp"
	"net/url"
	"slices"
	"strings"
)

const maxTextLength = 2000

var (
	optionColors = []string{"default", "gray", "brown", "orange", "yellow", "green", "blue", "purple", "pink", "red"}
	textColors   = withBackgrounds(optionColors)
	plainStyle   = style{color: "default"}
)

func withBackgrounds(colors []string) []string {
	all := slices.Clone(colors)
	for _, color := range colors {
		all = append(all, color+"_background")
	}
	return all
}

type style struct {
	bold, italic, strikethrough, underline, code bool
	color                                        string
}

type span struct {
	kind  string
	style style
	// content is the text, the equation, or a fixed mention's plain text.
	content string
	link    string
	mention *mention
}

type mention struct {
	kind   string
	user   *user
	target node
	// details is set for the kinds that read back the same for ever.
	details object
}

func plainSpans(text string) []span {
	return []span{{kind: "text", style: plainStyle, content: text}}
}

// readRichText merges neighbours of one style, and drops empty text (unconfirmed).
func (c *call) readRichText(in input) []span {
	var spans []span
	for _, item := range in.list() {
		next, last := c.readSpan(item), len(spans)-1
		switch {
		case next.kind == "text" && next.content == "":
		case last >= 0 && next.kind == "text" && spans[last].kind == "text" &&
			next.style == spans[last].style && next.link == spans[last].link:
			spans[last].content += next.content
		default:
			spans = append(spans, next)
		}
	}
	for i, s := range spans {
		if s.kind == "text" {
			spans[i].content = c.respell(SpellText, s.content)
		}
	}
	return spans
}

func (c *call) readSpan(in input) span {
	kind, content := in.variant([]string{"text", "mention", "equation"}, "annotations", "plain_text", "href")
	read := span{kind: kind, style: readStyle(in.key("annotations"))}
	switch kind {
	case "text":
		read.content = content.only("content", "link").key("content").sizedText(0, maxTextLength)
		if link := content.key("link"); link.hasValue() {
			read.link = c.readTextLink(link.only("url", "type").key("url"))
		}
	case "equation":
		read.content = content.only("expression").key("expression").sizedText(1, maxTextLength)
	case "mention":
		read.mention, read.content = c.readMention(content)
	}
	return read
}

func readStyle(in input) style {
	if !in.given {
		return plainStyle
	}
	in.only("bold", "italic", "strikethrough", "underline", "code", "color")
	return style{
		bold:          in.key("bold").booleanOr(false),
		italic:        in.key("italic").booleanOr(false),
		strikethrough: in.key("strikethrough").booleanOr(false),
		underline:     in.key("underline").booleanOr(false),
		code:          in.key("code").booleanOr(false),
		color:         in.key("color").oneOfOr("default", textColors...),
	}
}

func isAbsoluteURL(text string) bool {
	parsed, err := url.Parse(text)
	return err == nil && parsed.Scheme != "" && (parsed.Host != "" || !strings.HasPrefix(parsed.Scheme, "http"))
}

// readMentioned takes what is missing or not shared for a page that cannot be seen.
func (c *call) readMentioned(kind string, in input) *mention {
	switch id := in.id(); {
	case c.objects[id] == nil:
		return &mention{kind: "page", target: &page{entry: entry{id: id, purged: true}, pageVersion: &pageVersion{}}}
	case c.visible(id) == nil:
		return &mention{kind: "page", target: c.objects[id]}
	case kind == "page":
		return &mention{kind: kind, target: c.findPage(in)}
	default:
		return &mention{kind: kind, target: c.findDatabase(in)}
	}
}

func (c *call) readMention(in input) (read *mention, plainText string) {
	kind, content := in.variant([]string{"user", "page", "database", "date", "custom_emoji", "template_mention"})
	read = &mention{kind: kind}
	switch kind {
	case "user":
		read.user = c.readUser(content, "user")
	case "page", "database":
		read = c.readMentioned(kind, content.only("id").key("id"))
	case "date":
		date := readDate(content)
		read.details, plainText = date.render(), date.String()
	case "custom_emoji":
		if emoji := c.readCustomEmoji(content); emoji != nil {
			read.details, plainText = emoji.render(), ":"+emoji.name+":"
		}
	case "template_mention":
		template, choice := content.variant([]string{"template_mention_date", "template_mention_user"})
		word := choice.oneOf("today", "now", "me")
		read.details, plainText = tagged(template, word), "@"+word
	}
	return read, plainText
}

// renderRichText leaves the mentions after the first mentionLimit unfilled.
func (c *call) renderRichText(spans []span, mentionLimit int) []object {
	return renderEach(spans, func(s span) object {
		if s.mention != nil {
			mentionLimit--
		}
		return c.renderSpan(s, mentionLimit >= 0)
	})
}

func (c *call) renderSpan(s span, filled bool) object {
	var content object
	href := s.link
	switch s.kind {
	case "text":
		var link object
		if s.link != "" {
			link = object{{"url", s.link}}
		}
		content = object{{"content", s.content}, {"link", link}}
	case "equation":
		content = object{{"expression", s.content}}
	default:
		content = tagged(s.mention.kind, c.mentionDetails(s.mention, filled))
		if s.mention.target != nil {
			href = linkPrefix + undashed(idOf(s.mention.target))
		}
	}
	annotations := object{
		{"bold", s.style.bold}, {"italic", s.style.italic}, {"strikethrough", s.style.strikethrough},
		{"underline", s.style.underline}, {"code", s.style.code}, {"color", s.style.color},
	}
	return object{
		{"type", s.kind}, {s.kind, content}, {"annotations", annotations},
		{"plain_text", c.spanText(s, filled)}, {"href", nullIfEmpty(href)},
	}
}

func (c *call) mentionDetails(m *mention, filled bool) object {
	switch {
	case m.user != nil && filled:
		return c.renderUser(m.user)
	case m.user != nil:
		return m.user.reference()
	case m.target != nil:
		return object{{"id", idOf(m.target)}}
	case m.details != nil:
		return m.details
	default:
		return object{}
	}
}

func (c *call) spanText(s span, filled bool) string {
	switch m := s.mention; {
	case m == nil || (m.user == nil && m.target == nil):
		return s.content
	case m.user != nil && filled && c.access() != UsersForbidden && m.user.kind != formerMember:
		return "@" + m.user.name
	case m.user != nil:
		return "@Anonymous"
	case filled && c.canSee(m.target):
		return cmp.Or(literalText(titleOf(m.target)), "Untitled")
	default:
		return "Untitled"
	}
}

func (c *call) plainText(spans []span) string {
	if len(spans) == 1 {
		return c.spanText(spans[0], true)
	}
	var text strings.Builder
	for _, s := range spans {
		text.WriteString(c.spanText(s, true))
	}
	return text.String()
}

// literalText follows no mentions, as two titles may mention each other.
func literalText(spans []span) string {
	var text strings.Builder
	for _, s := range spans {
		text.WriteString(s.content)
	}
	return text.String()
}

func titleOf(n node) []span {
	switch titled := n.(type) {
	case *page:
		return titled.title()
	case *database:
		return titled.shownTitle()
	case *dataSource:
		return titled.title
	default:
		return nil
	}
}
