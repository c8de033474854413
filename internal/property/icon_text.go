package property

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
)

const customEmojiPrefix = "custom_emoji:"

// iconText gives one of Notion's own icons as its link in the gallery, which Notion turns back into the icon.
func iconText(icon Element) string {
	switch icon := icon.(type) {
	case Picture:
		return icon.text()
	case CustomEmoji:
		return customEmojiPrefix + string(idOf(string(icon)))
	case NativeIcon:
		return fmt.Sprintf("%s/icons/%s_%s.svg", notionOrigin, icon.slug(), cmp.Or(icon.Color, IconColors[0]))
	}
	return icon.String()
}

func readIcon(r *Reader, text string) (Value, error) {
	if id, ok := strings.CutPrefix(text, customEmojiPrefix); ok {
		if CustomEmoji(id).check() != nil {
			return nil, errors.New("what follows custom_emoji: is not an ID. Give the emoji's ID, which Notion lists at /v1/custom_emojis")
		}
		return Value{CustomEmoji(id)}, nil
	}
	if Emoji(text).check() == nil {
		return Value{Emoji(text)}, nil
	}
	value, err := readPicture(r, text)
	if errors.Is(err, ErrNoFile) {
		err = errors.New("it is not an emoji, a link or the path of a file that exists. Write one such as 🛒, https://example.com/a.png or icons/a.png")
	}
	return value, err
}

func readPicture(r *Reader, text string) (Value, error) {
	file, err := r.readFile(text)
	return Value{Picture{file}}, err
}
