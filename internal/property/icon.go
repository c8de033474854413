package property

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/apparentlymart/go-textseg/v15/textseg"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// IconID and CoverID stand in for column IDs, so that both follow the rules of cells.
const (
	IconID  = "@icon"
	CoverID = "@cover"
)

// IconColors are those of Notion's own icons. The first is the default.
var IconColors = []string{"gray", "lightgray", "brown", "yellow", "orange", "green", "blue", "purple", "pink", "red"}

var (
	// IconKind is a page's icon.
	IconKind = register(pictureKind("icon", IconID, readIcon))
	// CoverKind is a page's cover.
	CoverKind = register(pictureKind("cover", CoverID, readPicture))
)

type iconElement interface {
	Element
	wire() object
}

func pictureKind(name string, id notion.ColumnID, read func(*Reader, string) (Value, error)) Kind {
	return Kind{
		Name: name, ColumnTypes: []string{string(id)}, Fixed: id,
		decode: decodeOne(func(wire iconWire) Value { return Value{wire.element()} }),
		encode: encodeOne(func(icon iconElement) any { return icon.wire() }),
		gist:   rewrittenIconKey,
		text:   textForm{read: read, show: iconText},
	}
}

// rewrittenIconKey is the key of what Notion makes of an icon or a cover.
func rewrittenIconKey(icon Element) string {
	switch icon := icon.(type) {
	case NativeIcon:
		icon.Name = cmp.Or(iconLabels[icon.slug()], icon.Name)
		return icon.Key()
	case Picture:
		return Picture{icon.rewritten()}.Key()
	}
	return icon.Key()
}

type iconWire struct {
	fileWire
	Type        string      `json:"type"`
	Emoji       Emoji       `json:"emoji"`
	CustomEmoji idWire      `json:"custom_emoji"`
	Icon        *NativeIcon `json:"icon"`
}

func (w iconWire) element() Element {
	switch file := w.file(); {
	case w.Emoji != "":
		return w.Emoji
	case w.CustomEmoji.ID != "":
		return CustomEmoji(w.CustomEmoji.ID)
	case w.Icon != nil:
		return *w.Icon
	case !file.IsKeepOnly():
		return Picture{file}
	}
	return foreignIcon(w.Type)
}

// Emoji is an icon made of one emoji.
type Emoji string

// Key implements Element. Keyboards differ on the variation selector.
func (e Emoji) Key() string    { return "emoji " + strings.ReplaceAll(string(e), "\uFE0F", "") }
func (e Emoji) String() string { return string(e) }
func (e Emoji) wire() object   { return object{"type": "emoji", "emoji": string(e)} }

var keycap = regexp.MustCompile(`^[0-9#*]\x{FE0F}?\x{20E3}$`)

func (e Emoji) check() error {
	// Keycaps and the information sign are the only emoji made of ordinary characters.
	rest := keycap.ReplaceAllString(string(e), "")
	if e == "" || strings.ContainsFunc(rest, func(r rune) bool { return r <= unicode.MaxASCII || (unicode.IsLetter(r) && r != 'ℹ') }) {
		return errors.New(`emoji must be the character itself, such as "🛒". For one of Notion's own icons, use name`)
	}
	return nil
}

func (e Emoji) doubts() []string {
	count, _ := textseg.TokenCount([]byte(e), textseg.ScanGraphemeClusters)
	return doubtIf(count > 1, "an icon is one emoji, and Notion may refuse several. Keep one")
}

// CustomEmoji is a workspace's own emoji, by ID.
type CustomEmoji string

// Key implements Element.
func (c CustomEmoji) Key() string    { return "custom " + string(idOf(string(c))) }
func (c CustomEmoji) String() string { return string(c) }

func (c CustomEmoji) readable() string { return "custom emoji " + string(idOf(string(c))) }

func (c CustomEmoji) wire() object {
	return object{"type": "custom_emoji", "custom_emoji": object{"id": idOf(string(c))}}
}

func (c CustomEmoji) check() error {
	if _, err := ParseOneID(string(c)); err != nil {
		return errors.New("custom_emoji_id must be the emoji's ID, which Notion lists at /v1/custom_emojis")
	}
	return nil
}

// NativeIcon is one from Notion's gallery.
type NativeIcon struct {
	Name  string `json:"name"`
	Color string `json:"color,omitempty"`
}

// Key implements Element. The picker writes names with spaces and capitals.
func (n NativeIcon) Key() string {
	if n.Color == "" {
		n.Color = IconColors[0]
	}
	return compoundKey("native", n.slug(), n.Color)
}

func (n NativeIcon) slug() string {
	return strings.NewReplacer(" ", "-", "_", "-").Replace(fold(n.Name))
}

// iconLabels holds the labels in the picker that are known to read back under another name.
var iconLabels = map[string]string{"book-open": "book", "star-circle": "token", "paperclip": "attachment"}

func (n NativeIcon) accepts(have Element) bool { return rewrittenIconKey(n) == rewrittenIconKey(have) }

// Notion publishes no list of its icons, so only the form of a name can be doubted.
var iconSlug = regexp.MustCompile(`^[a-z0-9]+(-[a-z0-9]+)*$`)

func (n NativeIcon) doubts() []string {
	return doubtIf(!iconSlug.MatchString(n.slug()),
		`name does not look like one of Notion's own icons, such as "rocket", and Notion refuses one that it does not know. Take a name from its icon picker, or use emoji, url or source`)
}

func (n NativeIcon) String() string { return strings.TrimSpace(n.Color + " " + n.Name) }
func (n NativeIcon) wire() object   { return object{"type": "icon", "icon": n} }

func (n NativeIcon) check() error {
	if n.Color != "" && !slices.Contains(IconColors, n.Color) {
		return fmt.Errorf("color must be one of %s", strings.Join(IconColors, ", "))
	}
	return nil
}

// Picture is an icon or cover that is a link or an upload. Unlike a file in a column, it has no name.
type Picture struct{ File }

var galleryPath = regexp.MustCompile(`^/icons/(.+)_([a-z]+)\.svg$`)

// Key implements Element. Notion turns a link to its gallery into a native icon.
func (p Picture) Key() string {
	if link, err := url.Parse(p.URL); err == nil && isNotionHost(link.Host) {
		if parts := galleryPath.FindStringSubmatch(link.Path); parts != nil {
			return NativeIcon{Name: parts[1], Color: parts[2]}.Key()
		}
	}
	return p.origin()
}

func (p Picture) accepts(have Element) bool {
	other, ok := have.(Picture)
	return ok && (p.sameLink(other.File) || p.IsUpload() && p.Fingerprint.Matches(other.Fingerprint))
}

func (p Picture) readable() string { return cmp.Or(p.URL, p.File.readable()) }

func (p Picture) doubts() []string {
	return slices.Concat(
		doubtIf(p.URL != "" && defaultPorts[schemeOf(p.URL)] == "", "url is not http or https, and Notion may refuse it for a picture. Link to it on the web, or upload it with source"),
		doubtIf(slices.Contains(percentSign.FindAllString(p.URL, -1), "%"), "url holds a bare percent sign, and Notion may refuse it for a picture. Write it as %25"),
		doubtIf(p.IsUpload() && !slices.Contains(imageExtensions, extensionOf(p.UploadName())),
			"the file does not have the extension of an image, and Notion may refuse it for a picture. Use a PNG, JPEG, GIF, SVG or WebP file"))
}

func (p Picture) settlesFor(Element) bool { return false }
func (p Picture) check() error            { return p.checkURL() }

func (p Picture) resolve(column notion.Column, resolver Resolver) (Element, error) {
	file, err := p.File.resolve(column, resolver)
	if err != nil {
		return nil, err
	}
	return Picture{file.(File)}, nil
}

// foreignIcon is of a type that this version does not know.
type foreignIcon string

func (f foreignIcon) Key() string    { return "foreign " + string(f) }
func (f foreignIcon) String() string { return "icon of type " + string(f) }
