// Package formula is a small part of Notion's formula language.
//
// Any expression with balanced brackets and known properties compiles. One that goes
// beyond what is implemented evaluates to an Unsupported value.
package formula

import (
	"slices"
	"strings"
	"time"
)

// Reference is a property as an expression names it: by Name in prop("..."), or by ID as Notion stores it.
type Reference struct{ Name, ID string }

// Expression is a compiled formula.
type Expression struct {
	tokens []token
	// root is nil if the parser does not know the syntax.
	root *node
}

// Compile binds the expression's properties to the IDs that resolve gives.
func Compile(text string, resolve func(Reference) (id string, ok bool)) (*Expression, error) {
	tokens, err := scan(text, resolve)
	if err != nil {
		return nil, err
	}
	significant := slices.DeleteFunc(slices.Clone(tokens), func(t token) bool { return t.kind == spaceToken })
	return &Expression{tokens: tokens, root: parse(significant)}, nil
}

// Format writes the expression as Notion returns it: evenly spaced, with parentheses
// around every nested operation and nowhere else. spell writes a property.
func (e *Expression) Format(spell func(id string) string) string {
	if e.root != nil {
		return e.root.format(spell)
	}
	var text strings.Builder
	for _, t := range e.tokens {
		if t.kind == propertyToken {
			text.WriteString(spell(t.text))
		} else {
			text.WriteString(t.text)
		}
	}
	return text.String()
}

// Evaluate computes the expression for one row.
func (e *Expression) Evaluate(now time.Time, property func(id string) Value) Value {
	if e.root == nil {
		return Value{}
	}
	return evaluator{now: now, property: property}.evaluate(e.root)
}

func (n *node) format(spell func(id string) string) string {
	operand := func(i int) string {
		inner := n.operands[i]
		if inner.kind == binaryNode || inner.kind == ternaryNode || (inner.kind == unaryNode && n.kind == methodNode) {
			return "(" + inner.format(spell) + ")"
		}
		return inner.format(spell)
	}
	list := func(items []*node) string {
		formatted := make([]string, len(items))
		for i, item := range items {
			formatted[i] = item.format(spell)
		}
		return strings.Join(formatted, ", ")
	}
	switch n.kind {
	case propertyNode:
		return spell(n.text)
	case unaryNode:
		if n.text == "not" {
			return "not " + operand(0)
		}
		return n.text + operand(0)
	case binaryNode:
		return operand(0) + " " + n.text + " " + operand(1)
	case ternaryNode:
		return operand(0) + " ? " + operand(1) + " : " + operand(2)
	case callNode:
		return n.text + "(" + list(n.operands) + ")"
	case methodNode:
		return operand(0) + "." + n.text + "(" + list(n.operands[1:]) + ")"
	default:
		return n.text
	}
}
