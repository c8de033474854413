package formula

import (
	"strconv"
	"strings"
	"time"
)

// Kind is the type of a Value.
type Kind int

// The zero Kind is Unsupported, which spreads to any result that depends on it.
const (
	Unsupported Kind = iota
	Number
	Text
	Boolean
	Date
	List
)

// Value is an operand or a result.
type Value struct {
	Kind Kind
	// Empty marks a missing number, which counts as 0, or a missing date.
	Empty   bool
	Number  float64
	Text    string
	Boolean bool
	Time    time.Time
	HasTime bool
	Items   []string
}

func number(n float64) Value { return Value{Kind: Number, Number: n} }
func text(s string) Value    { return Value{Kind: Text, Text: s} }
func boolean(b bool) Value   { return Value{Kind: Boolean, Boolean: b} }
func instant(t time.Time) Value {
	return Value{Kind: Date, Time: t.Truncate(time.Minute), HasTime: true}
}

// String is the value as format() gives it.
func (v Value) String() string {
	switch {
	case v.Empty:
		return ""
	case v.Kind == Number:
		return strconv.FormatFloat(v.Number, 'f', -1, 64)
	case v.Kind == Boolean:
		return strconv.FormatBool(v.Boolean)
	case v.Kind == Date && v.HasTime:
		return v.Time.Format("January 2, 2006 3:04 PM")
	case v.Kind == Date:
		return v.Time.Format("January 2, 2006")
	case v.Kind == List:
		return strings.Join(v.Items, ",")
	default:
		return v.Text
	}
}

func (v Value) truthy() bool {
	return v.Boolean || v.Number != 0 || v.Text != "" || len(v.Items) > 0 || (v.Kind == Date && !v.Empty)
}
