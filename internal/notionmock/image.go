package notionmock

import (
	"cmp"
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/google/uuid"
)

// image is an icon or a cover. Exactly one field is set.
type image struct {
	fixed   object
	hosted  *hostedFile
	foreign json.RawMessage
}

var (
	iconColors   = []string{"gray", "lightgray", "brown", "yellow", "orange", "green", "blue", "purple", "pink", "red"}
	iconName     = regexp.MustCompile(`^[a-z0-9]+([_-][a-z0-9]+)*$`)
	iconsByLabel = map[string]string{"book-open": "book", "star-circle": "token", "paperclip": "attachment"}
	galleryLink  = regexp.MustCompile(`^https://(?:www\.notion\.so|app\.notion\.com)/icons/([^/]+)_([a-z]+)\.svg(?:\?.*)?$`)
)

// readIcon returns current if the key is absent, and nil for null.
func (c *call) readIcon(in input, current *image) *image {
	if !in.hasValue() {
		return unlessCleared(in, current)
	}
	switch kind, content := in.variant([]string{"emoji", "custom_emoji", "icon", "external", "file_upload"}); kind {
	case "emoji":
		if !looksLikeEmoji(content.text()) {
			content.reject("an emoji")
		}
		return &image{fixed: tagged(kind, content.text())}
	case "custom_emoji":
		if emoji := c.readCustomEmoji(content); emoji != nil {
			return &image{fixed: tagged(kind, emoji.render())}
		}
	case "icon":
		content.only("name", "color")
		return c.nativeIcon(c.readIconName(content.key("name")), content.key("color").oneOfOr("gray", iconColors...))
	case "external":
		link := c.readImageURL(content, "icon")
		if parts := galleryLink.FindStringSubmatch(link); parts != nil && slices.Contains(iconColors, parts[2]) {
			return c.nativeIcon(parts[1], parts[2])
		}
		return externalImage(link)
	case "file_upload":
		return c.readUploadedImage(content)
	}
	return nil
}

func (c *call) readCover(in input, current *image) *image {
	if !in.hasValue() {
		return unlessCleared(in, current)
	}
	kind, content := in.variant([]string{"external", "file_upload"})
	if kind == "external" {
		return externalImage(c.readImageURL(content, "cover"))
	}
	return c.readUploadedImage(content)
}

func unlessCleared(in input, current *image) *image {
	if in.isNull() {
		return nil
	}
	return current
}

func (c *call) readImageURL(in input, use string) string {
	if !isAbsoluteURL(in.key("url").text()) {
		c.refuse("Invalid page %s URL.", use)
	}
	return c.readExternalURL(in)
}

// SetIconNames makes these the only built-in icons. Notion publishes no list, so by default
// the mock takes every name that has the right form.
func (s *Server) SetIconNames(names ...string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.iconNames = names
}

// readIconName takes a label from the picker too.
func (c *call) readIconName(in input) string {
	name := strings.Join(strings.Fields(strings.ToLower(in.sizedText(1, 100))), "-")
	name = cmp.Or(iconsByLabel[name], name)
	if !iconName.MatchString(name) || (c.iconNames != nil && !slices.Contains(c.iconNames, name)) {
		in.reject("the name of a built-in icon")
	}
	return name
}

func (c *call) nativeIcon(name, color string) *image {
	return &image{fixed: tagged("icon", object{{"name", c.respell(SpellIcon, name)}, {"color", color}})}
}

func externalImage(link string) *image {
	return &image{fixed: tagged("external", object{{"url", link}})}
}

func (c *call) readUploadedImage(in input) *image {
	hosted := c.attach(in.only("id").key("id").id())
	if hosted != nil && !strings.HasPrefix(hosted.upload.contentType, "image/") {
		c.refuse("File upload %s has the content type %s, but an icon or cover must be an image.", hosted.upload.id, hosted.upload.contentType)
	}
	return &image{hosted: hosted}
}

// looksLikeEmoji stands in for Notion's list of emoji. It catches words, short codes and plain runs of emoji.
func looksLikeEmoji(text string) bool {
	const joiner, keycap, presentation = '\u200d', '\u20e3', '\ufe0f'
	symbols, allowed := 0, 1
	for _, r := range text {
		switch {
		case r == joiner:
			allowed++
		case r >= '🇦' && r <= '🇿':
			symbols, allowed = symbols+1, 2
		case unicode.In(r, unicode.Mark, unicode.Cf, unicode.Sk):
		case !strings.ContainsRune(text, keycap) && !strings.ContainsRune(text, presentation) &&
			(r <= unicode.MaxASCII || unicode.IsLetter(r)):
			return false
		default:
			symbols++
		}
	}
	return symbols >= 1 && symbols <= allowed
}

func (c *call) renderImage(i *image) any {
	switch {
	case i == nil:
		return nil
	case i.hosted != nil:
		return c.renderHosted(i.hosted)
	case i.foreign != nil:
		return i.foreign
	default:
		return i.fixed
	}
}

type customEmoji struct{ id, name string }

func (e *customEmoji) render() object {
	link := "https://s3-us-west-2.amazonaws.com/public.notion-static.com/" + e.id + "/emoji.png"
	return object{{"id", e.id}, {"name", e.name}, {"url", link}}
}

// AddCustomEmoji adds an emoji to the workspace.
func (s *Server) AddCustomEmoji(name string) (id string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	id = uuid.NewString()
	s.emojis = append(s.emojis, &customEmoji{id: id, name: name})
	return id
}

func (c *call) readCustomEmoji(in input) *customEmoji {
	id := in.only("id", "name", "url").key("id").id()
	for _, emoji := range c.emojis {
		if emoji.id == id {
			return emoji
		}
	}
	c.refuse("Could not find custom emoji with ID: %s.", id)
	return nil
}

func (c *call) listCustomEmojis() object {
	listed := slices.DeleteFunc(slices.Clone(c.emojis), func(e *customEmoji) bool {
		return c.query.Has("name") && e.name != c.query.Get("name")
	})
	shown, next := pageOf(c, listed, c.pagingFromQuery(maxPageSize), func(e *customEmoji) string { return e.id })
	// Alone among lists, this one has no key named after its type.
	return listEnvelope("custom_emoji", renderEach(shown, (*customEmoji).render), next)
}
