package formula

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"
)

type evaluator struct {
	now      time.Time
	property func(id string) Value
}

func (e evaluator) evaluate(n *node) Value {
	switch n.kind {
	case propertyNode:
		return e.property(n.text)
	case stringNode:
		return text(unquote(n.text))
	case numberNode:
		return toNumber(text(n.text))
	case wordNode:
		if n.text != "true" && n.text != "false" {
			return Value{}
		}
		return boolean(n.text == "true")
	}
	if n.text == "if" && len(n.operands) == 3 {
		return e.choose(n.operands[0], n.operands[1], n.operands[2])
	}
	arguments := make([]Value, len(n.operands))
	for i, operand := range n.operands {
		if arguments[i] = e.evaluate(operand); arguments[i].Kind == Unsupported {
			return Value{}
		}
	}
	return e.apply(n.text, arguments)
}

func (e evaluator) choose(condition, then, otherwise *node) Value {
	switch holds := e.evaluate(condition); {
	case holds.Kind == Unsupported:
		return Value{}
	case holds.truthy():
		return e.evaluate(then)
	default:
		return e.evaluate(otherwise)
	}
}

func (e evaluator) apply(name string, arguments []Value) Value {
	switch count := len(arguments); {
	case name == "and" || name == "&&":
		return boolean(!slices.ContainsFunc(arguments, func(v Value) bool { return !v.truthy() }))
	case name == "or" || name == "||":
		return boolean(slices.ContainsFunc(arguments, Value.truthy))
	case count == 0 && name == "now":
		return instant(e.now)
	case count == 0 && name == "today":
		return Value{Kind: Date, Time: e.now.Truncate(24 * time.Hour)}
	case count == 1:
		return applyToOne(name, arguments[0])
	case count == 2:
		return applyToTwo(name, arguments[0], arguments[1])
	case count == 3 && arguments[0].Kind == Date:
		return applyToDate(name, arguments[0], arguments[1], strings.TrimSuffix(arguments[2].Text, "s"))
	default:
		return Value{}
	}
}

var (
	numberFunctions = map[string]func(float64) float64{
		"-": func(n float64) float64 { return 0 - n }, "abs": math.Abs, "ceil": math.Ceil, "floor": math.Floor, "sqrt": math.Sqrt,
		"round": func(n float64) float64 { return math.Floor(n + 0.5) },
	}
	textFunctions = map[string]func(string) string{"upper": strings.ToUpper, "lower": strings.ToLower, "trim": strings.TrimSpace}
	arithmetic    = map[string]func(a, b float64) float64{
		"+": func(a, b float64) float64 { return a + b }, "-": func(a, b float64) float64 { return a - b },
		"*": func(a, b float64) float64 { return a * b }, "/": func(a, b float64) float64 { return a / b },
		"%": math.Mod, "^": math.Pow, "min": math.Min, "max": math.Max,
	}
	// comparisons lists the results of cmp.Compare that satisfy each operator.
	comparisons = map[string][]int{"==": {0}, "!=": {-1, 1}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}
)

func applyToOne(name string, v Value) Value {
	switch {
	case name == "not" || name == "!" || name == "empty":
		return boolean(!v.truthy())
	case name == "format":
		return text(v.String())
	case name == "toNumber":
		return toNumber(v)
	case name == "length" && v.Kind == List:
		return number(float64(len(v.Items)))
	case name == "length" && v.Kind == Text:
		return number(float64(len(utf16.Encode([]rune(v.Text)))))
	case name == "fromTimestamp" && v.Kind == Number:
		date := instant(time.UnixMilli(int64(v.Number)).UTC())
		date.Empty = v.Empty
		return date
	case v.Kind == Number && numberFunctions[name] != nil:
		return number(numberFunctions[name](v.Number))
	case v.Kind == Text && textFunctions[name] != nil:
		return text(textFunctions[name](v.Text))
	case v.Kind == Date:
		return datePart(name, v)
	default:
		return Value{}
	}
}

func toNumber(v Value) Value {
	switch {
	case v.Boolean:
		return number(1)
	case v.Kind == Boolean:
		return number(0)
	case v.Kind == Date && !v.Empty:
		return number(float64(v.Time.UnixMilli()))
	}
	parsed, err := strconv.ParseFloat(v.String(), 64)
	if err != nil {
		return Value{Kind: Number, Empty: true}
	}
	return number(parsed)
}

func applyToTwo(name string, a, b Value) Value {
	switch {
	case comparisons[name] != nil:
		return compare(name, a, b)
	case a.Kind == Number && b.Kind == Number && arithmetic[name] != nil:
		return number(arithmetic[name](a.Number, b.Number))
	case name == "+" && (a.Kind == Text || b.Kind == Text):
		return text(a.String() + b.String())
	case name == "contains":
		return boolean(strings.Contains(a.String(), b.String()))
	case name == "includes" && a.Kind == List:
		return boolean(slices.Contains(a.Items, b.String()))
	case name == "join" && a.Kind == List:
		return text(strings.Join(a.Items, b.String()))
	default:
		return Value{}
	}
}

func compare(operator string, a, b Value) Value {
	if a.Kind != b.Kind || (a.Kind == Date && a.Empty != b.Empty) {
		return boolean(operator == "!=")
	}
	order := cmp.Compare(a.String(), b.String())
	if a.Kind == Number || a.Kind == Date {
		order = cmp.Compare(toNumber(a).Number, toNumber(b).Number)
	}
	return boolean(slices.Contains(comparisons[operator], order))
}
