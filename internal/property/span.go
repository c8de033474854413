package property

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// Notion documents the first limit, and has been seen to check the second.
const (
	sureEquationLength = 1000
	maxEquationLength  = 2000
)

// Colors are those of text and of options.
var Colors = []string{"default", "gray", "brown", "orange", "yellow", "green", "blue", "purple", "pink", "red"}

// Span is text, an equation or a mention, in one style.
type Span struct {
	Text, Equation             string
	UserID, PageID, DatabaseID string
	Date                       *Date
	Link                       string
	Style

	// shown is what a mention reads as in Notion.
	shown string
	// foreign counts the mentions that cannot be written, and are carried as words and a link.
	foreign int
}

// Style is a span's annotations.
type Style struct {
	Bold          bool   `json:"bold,omitempty"`
	Italic        bool   `json:"italic,omitempty"`
	Underline     bool   `json:"underline,omitempty"`
	Strikethrough bool   `json:"strikethrough,omitempty"`
	Code          bool   `json:"code,omitempty"`
	Color         string `json:"color,omitempty"`
}

func (s Style) canonical() Style {
	if s.Color == "default" || s.Color == "default_background" {
		s.Color = ""
	}
	return s
}

func (s Span) isMention() bool { return s.UserID+s.PageID+s.DatabaseID != "" || s.Date != nil }
func (s Span) isText() bool    { return s.Equation == "" && !s.isMention() }

func (s Span) styleKey() string {
	style := s.canonical()
	flags := []byte("-----")
	for i, on := range []bool{style.Bold, style.Italic, style.Underline, style.Strikethrough, style.Code} {
		if on {
			flags[i] = '+'
		}
	}
	return compoundKey(string(flags), style.Color, linkKey(s.Link))
}

func (s Span) key() string {
	date := ""
	if s.Date != nil {
		date = s.Date.Key()
	}
	words := normalize(strings.ReplaceAll(s.Text, "\r\n", "\n"))
	// A database is a page to a mention, and Notion may answer with either.
	return compoundKey(words, normalize(s.Equation), string(idOf(s.UserID)), string(idOf(s.PageID+s.DatabaseID)), date, s.styleKey())
}

func idOf(text string) notion.ID {
	if text == "" {
		return ""
	}
	id, err := notion.ParseID(text)
	if err != nil {
		return notion.ID(text)
	}
	return id
}

func (s Span) check() error {
	for name, id := range map[string]string{"user_id": s.UserID, "page_id": s.PageID, "database_id": s.DatabaseID} {
		if id == "" {
			continue
		}
		if _, err := ParseOneID(id); err != nil {
			return fmt.Errorf("%s is wrong: %w", name, err)
		}
	}
	if s.Color != "" && !slices.Contains(Colors, strings.TrimSuffix(s.Color, "_background")) {
		return fmt.Errorf("color must be one of %s, alone or followed by _background", strings.Join(Colors, ", "))
	}
	switch {
	case s.Link != "" && !s.isText():
		return errors.New("only text can have a link. Remove link, or give it a span of its own")
	case s.Link != "":
		return checkTextLink(s.Link)
	case s.Date != nil:
		return s.Date.check()
	}
	return CheckLength("equation", s.Equation, maxEquationLength)
}

func (s Span) doubts() []string {
	if s.Date != nil {
		return s.Date.doubts()
	}
	return slices.Concat(textLinkDoubts(s.Link),
		doubtIf(s.Link != "" && s.Text == "", "a span has a link and no text, so it is left out. Give it text, or remove it"),
		doubtIf(length(s.Equation) > sureEquationLength, "an equation is over 1000 characters long, and Notion may refuse it. If it does, split it in two"))
}

// traits lists what a span holds beyond its words.
func (s Span) traits() (traits []string) {
	style := s.canonical()
	for _, trait := range []struct {
		on   bool
		name string
	}{
		{s.Equation != "", "equation"}, {s.UserID != "", "person " + string(idOf(s.UserID))},
		{s.PageID+s.DatabaseID != "", "page " + string(idOf(s.PageID+s.DatabaseID))}, {s.Date != nil, "date " + cmp.Or(s.Date, &Date{}).readable()},
		{style.Bold, "bold"}, {style.Italic, "italic"}, {style.Underline, "underlined"}, {style.Strikethrough, "struck"}, {style.Code, "code"},
		{style.Color != "", style.Color}, {s.Link != "", "link " + s.Link},
	} {
		if trait.on {
			traits = append(traits, trait.name)
		}
	}
	return traits
}

func (s Span) wire() any {
	var wire object
	mention := func(kind string, target any) object {
		return object{"type": "mention", "mention": object{"type": kind, kind: target}}
	}
	switch {
	case s.Equation != "":
		wire = object{"type": "equation", "equation": object{"expression": s.Equation}}
	case s.UserID != "":
		wire = mention("user", object{"object": "user", "id": idOf(s.UserID)})
	case s.PageID != "":
		wire = mention("page", object{"id": idOf(s.PageID)})
	case s.DatabaseID != "":
		wire = mention("database", object{"id": idOf(s.DatabaseID)})
	case s.Date != nil:
		wire = mention("date", s.Date.wire())
	case s.Link != "":
		wire = object{"type": "text", "text": object{"content": s.Text, "link": object{"url": s.Link}}}
	default:
		wire = object{"type": "text", "text": object{"content": s.Text}}
	}
	if style := s.canonical(); style != (Style{}) {
		wire["annotations"] = style
	}
	return wire
}

type spanWire struct {
	PlainText string `json:"plain_text"`
	Href      string `json:"href"`
	Style     Style  `json:"annotations"`
	Text      *struct {
		Content string `json:"content"`
		Link    struct {
			URL string `json:"url"`
		} `json:"link"`
	} `json:"text"`
	Equation struct {
		Expression string `json:"expression"`
	} `json:"equation"`
	Mention struct {
		User     idWire `json:"user"`
		Page     idWire `json:"page"`
		Database idWire `json:"database"`
		Date     *Date  `json:"date"`
	} `json:"mention"`
}

type idWire struct {
	ID string `json:"id"`
}

func (w spanWire) span() Span {
	span := Span{
		Equation: w.Equation.Expression, Style: w.Style.canonical(),
		UserID: w.Mention.User.ID, PageID: w.Mention.Page.ID, DatabaseID: w.Mention.Database.ID,
	}
	if w.Mention.Date != nil {
		span.Date = new(w.Mention.Date.fromWire())
	}
	switch {
	case w.Text != nil:
		span.Text, span.Link = w.Text.Content, absoluteLink(w.Text.Link.URL)
	case span.isMention():
		span.shown = w.PlainText
	case span.isText():
		span.Text, span.Link, span.foreign = w.PlainText, absoluteLink(w.Href), 1
	}
	return span
}
