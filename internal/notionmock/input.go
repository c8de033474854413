package notionmock

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/google/uuid"
)

// input is one JSON value of a request. Its readers fail the call in Notion's words.
type input struct {
	call  *call
	path  string
	raw   any
	given bool
}

// maxQuoted is how much of a value a message shows.
const maxQuoted = 55

func (in input) reject(expected string) {
	was := "undefined"
	if in.given {
		was = string(appendMarshalled(nil, in.raw))
	}
	if runes := []rune(was); len(runes) > maxQuoted {
		was = string(runes[:maxQuoted]) + "..."
	}
	in.rejectPart("", expected, was)
}

func (in input) rejectPart(part, expected, was string) {
	root, _, _ := strings.Cut(in.path, ".")
	in.call.refuse("%s failed validation: %s%s should be %s, instead was `%s`.", root, in.path, part, expected, was)
}

func (in input) isNull() bool { return in.given && in.raw == nil }

// hasValue is false for a key that is absent or null.
func (in input) hasValue() bool { return in.raw != nil }

func (in input) key(name string) input {
	fields, _ := in.raw.(map[string]any)
	raw, given := fields[name]
	return input{call: in.call, path: in.path + "." + name, raw: raw, given: given}
}

func (in input) keys() []string {
	fields, ok := in.raw.(map[string]any)
	if !ok {
		in.reject("an object")
	}
	return slices.Sorted(maps.Keys(fields))
}

// only checks that this is an object with no keys but these.
func (in input) only(allowed ...string) input {
	for _, name := range in.keys() {
		if !slices.Contains(allowed, name) {
			in.key(name).reject("not present")
		}
	}
	return in
}

// variant reads a union: exactly one of kinds as a key, a "type" that agrees if it is given, and any of others.
func (in input) variant(kinds []string, others ...string) (kind string, content input) {
	for _, name := range in.keys() {
		switch {
		case kind == "" && slices.Contains(kinds, name):
			kind = name
		case name != "type" && !slices.Contains(others, name):
			in.key(name).reject("not present")
		}
	}
	if kind == "" {
		in.reject("an object with one of `" + strings.Join(kinds, "`, `") + "`")
	} else if stated := in.key("type"); stated.given {
		stated.oneOf(kind)
	}
	return kind, in.key(kind)
}

func (in input) text() string {
	text, ok := in.raw.(string)
	if !ok {
		in.reject("a string")
	}
	return text
}

// sizedText counts UTF-16 units, as JavaScript does.
func (in input) sizedText(least, most int) string {
	text, length := in.text(), 0
	for _, r := range text {
		length += utf16.RuneLen(r)
	}
	if length < least {
		in.rejectPart(".length", fmt.Sprintf("≥ `%d`", least), fmt.Sprint(length))
	} else if length > most {
		in.rejectPart(".length", fmt.Sprintf("≤ `%d`", most), fmt.Sprint(length))
	}
	return text
}

// nullableText is "" for a key that is absent or null.
func (in input) nullableText(least, most int) string {
	if !in.hasValue() {
		return ""
	}
	return in.sizedText(least, most)
}

func (in input) oneOf(choices ...string) string {
	text, _ := in.raw.(string)
	if !slices.Contains(choices, text) {
		in.reject("`\"" + strings.Join(choices, "\"`, `\"") + "\"`")
		return ""
	}
	return text
}

func (in input) oneOfOr(fallback string, choices ...string) string {
	if !in.given {
		return fallback
	}
	return in.oneOf(choices...)
}

func (in input) number() float64 {
	number, ok := in.raw.(float64)
	if !ok {
		in.reject("a number")
	}
	if number == 0 {
		return 0 // JavaScript writes -0 as 0.
	}
	return number
}

func (in input) integer(least, most int) int {
	number := in.number()
	if number != math.Trunc(number) || number < float64(least) || number > float64(most) {
		in.reject(fmt.Sprintf("an integer from `%d` to `%d`", least, most))
		return least
	}
	return int(number)
}

func (in input) boolean() bool {
	truth, ok := in.raw.(bool)
	if !ok {
		in.reject("a boolean")
	}
	return truth
}

func (in input) booleanOr(fallback bool) bool {
	if !in.given {
		return fallback
	}
	return in.boolean()
}

func (in input) mustBeTrue() {
	if !in.boolean() {
		in.reject("`true`")
	}
}

const maxListLength = 100

// list holds every array of a request to 100 elements. People in the app have no such limit.
func (in input) list() []input {
	elements, ok := in.raw.([]any)
	if !ok {
		in.reject("an array")
	}
	if len(elements) > maxListLength && !in.call.asColleague {
		in.rejectPart(".length", fmt.Sprintf("≤ `%d`", maxListLength), fmt.Sprint(len(elements)))
		return nil
	}
	items := make([]input, len(elements))
	for i, raw := range elements {
		items[i] = input{call: in.call, path: fmt.Sprintf("%s[%d]", in.path, i), raw: raw, given: true}
	}
	return items
}

// id returns the dashed, lower-case form.
func (in input) id() string {
	id, ok := canonicalID(in.text())
	if !ok {
		in.reject("a valid uuid")
	}
	return id
}

// canonicalID accepts a UUID with or without dashes. Notion checks its variant bits too.
func canonicalID(text string) (string, bool) {
	parsed, err := uuid.Parse(text)
	if err != nil || (len(text) != 32 && len(text) != 36) || parsed.Variant() != uuid.RFC4122 {
		return "", false
	}
	return parsed.String(), true
}
