package property

import (
	"encoding/json"
	"regexp"
	"strconv"
	"strings"
)

// closers holds the bracket that closes each opening one.
var closers = map[byte]byte{'[': ']', '(': ')', '{': '}'}

// stringLiteral takes the comma after it too, which NumPy leaves out.
var stringLiteral = regexp.MustCompile(`^\s*('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")\s*,?\s*`)

// arrayItems reads a list of strings as JSON or Python writes it: ["Go", "Rust"] or ['Go', 'Rust'].
func arrayItems(text string) (items []string, ok bool) {
	if len(text) < 2 || closers[text[0]] == 0 || closers[text[0]] != text[len(text)-1] {
		return nil, false
	}
	for rest := strings.TrimSpace(text[1 : len(text)-1]); rest != ""; {
		found := stringLiteral.FindStringSubmatch(rest)
		if found == nil || len(items) > 10*MaxElements {
			return nil, false
		}
		item, ok := unquote(found[1])
		if !ok {
			return nil, false
		}
		items, rest = append(items, item), rest[len(found[0]):]
	}
	return items, true
}

func unquote(literal string) (text string, ok bool) {
	if json.Unmarshal([]byte(literal), &text) == nil {
		return text, true
	}
	var runes []rune
	for rest := literal[1 : len(literal)-1]; rest != ""; {
		r, _, tail, err := strconv.UnquoteChar(rest, literal[0])
		if err != nil {
			return "", false
		}
		runes, rest = append(runes, r), tail
	}
	return string(runes), true
}
