package columnspec

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

const formulaString = `"(?:[^"\\]|\\.)*"`

var (
	formulaToken = regexp.MustCompile(`(?s)prop\(\s*(` + formulaString + `)\s*\)|\{\{notion:block_property:([^:}]+)[^}]*\}\}|` +
		`(\s+|/\*.*?\*/)|` + formulaString + `|\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|[\pL_][\pL\d_]*|[=!<>]=|&&|\|\||.`)
	formulaEscapes   = strings.NewReplacer(`"`, `\"`, `\`, `\\`, "\n", `\n`, "\t", `\t`)
	formulaUnescapes = strings.NewReplacer(`\"`, `"`, `\\`, `\`, `\n`, "\n", `\t`, "\t")
)

// term is one token of an expression. A reference to a column of the formula's own table has name or id.
type term struct {
	text, name, id string
	blank          bool
}

func scanFormula(expression string) (terms []term) {
	previous := ""
	for _, match := range formulaToken.FindAllStringSubmatch(expression, -1) {
		t := term{text: match[0], blank: match[3] != ""}
		// After a dot, a property belongs to a related page.
		if previous != "." {
			if t.id = match[2]; match[1] != "" {
				t.name = formulaUnescapes.Replace(match[1][1 : len(match[1])-1])
			}
		}
		if terms = append(terms, t); !t.blank {
			previous = t.text
		}
	}
	return terms
}

func formulaReferences(expression string) (names []string) {
	for _, t := range scanFormula(expression) {
		if t.name != "" && !slices.Contains(names, t.name) {
			names = append(names, t.name)
		}
	}
	return names
}

func checkFormula(expression string) error {
	unbalanced := errors.New("the brackets in expression do not match. Close each one that is opened")
	var closers []string
	for _, t := range scanFormula(expression) {
		switch t.text {
		case `"`:
			return errors.New("a string in expression is never closed. Add the closing quote")
		case "(":
			closers = append(closers, ")")
		case "[":
			closers = append(closers, "]")
		case ")", "]":
			if len(closers) == 0 || closers[len(closers)-1] != t.text {
				return unbalanced
			}
			closers = closers[:len(closers)-1]
		}
	}
	if len(closers) > 0 {
		return unbalanced
	}
	return nil
}

func (t Table) referent(reference term) (notion.Column, bool) {
	for _, column := range t.Columns {
		if (reference.name != "" && property.SameName(column.Name, reference.name)) || (reference.id != "" && column.ID.Is(reference.id)) {
			return column, true
		}
	}
	return notion.Column{}, false
}

// spellFormula puts names in place of the IDs that Notion stores.
func (t Table) spellFormula(expression string) string {
	var spelt strings.Builder
	for _, term := range scanFormula(expression) {
		if column, ok := t.referent(term); ok {
			term.text = `prop("` + formulaEscapes.Replace(column.Name) + `")`
		}
		spelt.WriteString(term.text)
	}
	return spelt.String()
}

// FormulaKey is the same for expressions that differ in spacing, comments,
// needless parentheses, or whether they give a column by name or by ID.
func (t Table) FormulaKey(expression string) property.Digest {
	var words []string
	for _, term := range scanFormula(expression) {
		if column, ok := t.referent(term); ok && column.ID != "" {
			words = append(words, "{{"+column.ID.Decoded()+"}}")
		} else if !term.blank {
			words = append(words, norm.NFC.String(term.text))
		}
	}
	return property.DigestOf(dropNeedlessParentheses(words)...)
}

// Rewrite pairs the key of an expression that was sent with that of what Notion
// made of it, which covers the rewrites that FormulaKey does not know.
// Its JSON is part of the state format.
type Rewrite struct {
	Sent   property.Digest `json:"sent"`
	Stored property.Digest `json:"stored"`
}

// Same reports whether the configured expression means what Notion holds.
func (r Rewrite) Same(configured, stored property.Digest) bool {
	return configured == stored || r == Rewrite{configured, stored}
}

// How tightly operators bind. Where the grammar is in doubt, parentheses are kept.
const (
	bindsNothing = iota
	bindsChoice
	bindsOr
	bindsAnd
	bindsComparison
	bindsSum
	bindsProduct
	bindsPower
	bindsPrefix
	bindsValue
)

var operatorBinding = map[string]int{
	"?": bindsChoice, ":": bindsChoice, "or": bindsOr, "||": bindsOr, "and": bindsAnd, "&&": bindsAnd,
	"==": bindsComparison, "!=": bindsComparison, "<": bindsComparison, "<=": bindsComparison, ">": bindsComparison, ">=": bindsComparison,
	"+": bindsSum, "-": bindsSum, "*": bindsProduct, "/": bindsProduct, "%": bindsProduct, "^": bindsPower,
}

func dropNeedlessParentheses(words []string) (kept []string) {
	var opened []int
	for i, word := range words {
		if word == "(" {
			opened = append(opened, len(kept))
		}
		if word == ")" && len(opened) > 0 {
			start := opened[len(opened)-1]
			opened = opened[:len(opened)-1]
			inner, right := loosestBinding(kept[start+1:]), bindingAfter(words[i+1:])
			// Sums and products group from the left.
			if inner > bindingBefore(kept[:start]) && (inner > right || (inner == right && (inner == bindsSum || inner == bindsProduct))) {
				kept = slices.Delete(kept, start, start+1)
				continue
			}
		}
		kept = append(kept, word)
	}
	return kept
}

func loosestBinding(words []string) int {
	loosest, depth := bindsValue, 0
	for _, word := range words {
		switch binding, isOperator := operatorBinding[word]; {
		case word == "(" || word == "[":
			depth++
		case word == ")" || word == "]":
			depth--
		case depth > 0:
		case word == ",":
			return bindsNothing
		case word == "not" || word == "!":
			loosest = min(loosest, bindsChoice)
		case isOperator:
			loosest = min(loosest, binding)
		}
	}
	return loosest
}

// bindingBefore is bindsValue after a function's name, whose parentheses always stay.
func bindingBefore(words []string) int {
	if len(words) == 0 || slices.Contains([]string{"(", "[", ","}, words[len(words)-1]) {
		return bindsNothing
	}
	last, earlier := words[len(words)-1], words[:len(words)-1]
	binding, isOperator := operatorBinding[last]
	switch {
	case last == "not" || last == "!":
		return bindsPrefix
	case !isOperator || (len(earlier) > 0 && earlier[len(earlier)-1] == "."):
		return bindsValue
	case bindingBefore(earlier) == bindsValue:
		return binding
	case last == "-":
		return bindsPrefix
	}
	return bindsValue // and(…), or(…)
}

func bindingAfter(words []string) int {
	if len(words) == 0 || slices.Contains([]string{")", "]", ","}, words[0]) {
		return bindsNothing
	}
	if binding, isOperator := operatorBinding[words[0]]; isOperator {
		return binding
	}
	return bindsPrefix
}
