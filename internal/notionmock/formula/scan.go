package formula

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

type tokenKind int

const (
	spaceToken tokenKind = iota
	// propertyToken holds a property's ID as its text.
	propertyToken
	stringToken
	numberToken
	wordToken
	symbolToken
)

type token struct {
	kind tokenKind
	text string
}

const (
	quoted   = `"(?:[^"\\]|\\.)*"`
	maxDepth = 200
)

var (
	namedProperty  = regexp.MustCompile(`^prop\(\s*(` + quoted + `)\s*\)`)
	storedProperty = regexp.MustCompile(`^\{\{notion:block_property:([^:}]+):[^}]*\}\}`)
	tokenPatterns  = []struct {
		kind    tokenKind
		pattern *regexp.Regexp
	}{
		{spaceToken, regexp.MustCompile(`^(?:\s+|(?s:/\*.*?\*/))`)},
		{stringToken, regexp.MustCompile(`^` + quoted)},
		{numberToken, regexp.MustCompile(`^\d+(?:\.\d+)?(?:[eE][-+]?\d+)?`)},
		{wordToken, regexp.MustCompile(`^[A-Za-z_]\w*`)},
		{symbolToken, regexp.MustCompile(`^(?:[=!<>]=|&&|\|\||(?s:.))`)},
	}
	escapes = strings.NewReplacer(`\"`, `"`, `\\`, `\`, `\n`, "\n", `\t`, "\t")
)

func unquote(literal string) string { return escapes.Replace(literal[1 : len(literal)-1]) }

func scan(text string, resolve func(Reference) (string, bool)) ([]token, error) {
	var tokens []token
	for text != "" {
		reference, written := leadingReference(text)
		// After a dot, a property belongs to a related page and not to this schema.
		if written == "" || (len(tokens) > 0 && tokens[len(tokens)-1].text == ".") {
			next := leadingToken(text)
			tokens, text = append(tokens, next), text[len(next.text):]
			continue
		}
		id, ok := resolve(reference)
		if !ok {
			return nil, fmt.Errorf("%s is not a property that it can use", written)
		}
		tokens, text = append(tokens, token{propertyToken, id}), text[len(written):]
	}
	return tokens, checkBalance(tokens)
}

func leadingReference(text string) (reference Reference, written string) {
	if match := namedProperty.FindStringSubmatch(text); match != nil {
		return Reference{Name: unquote(match[1])}, match[0]
	}
	if match := storedProperty.FindStringSubmatch(text); match != nil {
		return Reference{ID: match[1]}, match[0]
	}
	return Reference{}, ""
}

func leadingToken(text string) token {
	for _, candidate := range tokenPatterns {
		if match := candidate.pattern.FindString(text); match != "" {
			return token{candidate.kind, match}
		}
	}
	return token{symbolToken, text[:1]}
}

func checkBalance(tokens []token) error {
	var expected []string
	for _, t := range tokens {
		if t.kind != symbolToken {
			continue
		}
		switch t.text {
		case `"`:
			return errors.New("a string is never closed")
		case "(":
			expected = append(expected, ")")
		case "[":
			expected = append(expected, "]")
		case ")", "]":
			if len(expected) == 0 || expected[len(expected)-1] != t.text {
				return fmt.Errorf("unexpected %s", t.text)
			}
			expected = expected[:len(expected)-1]
		}
		if len(expected) > maxDepth {
			return errors.New("it is nested too deeply")
		}
	}
	if len(expected) > 0 {
		return fmt.Errorf("expected %s", expected[len(expected)-1])
	}
	return nil
}
