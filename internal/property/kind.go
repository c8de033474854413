// Package property says what a value is: its wire form, its text form, its meaning
// and its limits, one file for each type or family. It does no I/O.
package property

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// MaxElements is the most that Notion takes in one list.
const MaxElements = 100

// cutOffAt is where a page's reply stops listing relations, people and mentions.
const cutOffAt = 25

// Shape says how many elements a value has, and whether their order matters.
type Shape int

// The shapes.
const (
	Single Shape = iota
	Set
	List
)

// Kind is one way to write a cell. Most match one column type; text has several.
type Kind struct {
	// Name is the attribute that holds this kind.
	Name string
	// ColumnTypes lists the column types that take it.
	ColumnTypes []string
	// Fixed is set where the attribute needs no key: title, icon, cover and lock.
	Fixed notion.ColumnID
	Shape Shape
	// FreeText marks values that people edit in part, so that what they leave
	// may still hold Terraform's secrets.
	FreeText bool

	decode func(json.RawMessage) (Value, error)
	encode func(Value) any
	// mayBeCut is for values that Notion cuts off without saying so.
	mayBeCut func(Value) bool
	// unset returns what the column holds once emptied, if that is not nothing.
	unset func(notion.Column) Value
	// gist replaces the key where values with different keys satisfy each other.
	gist func(Element) string
	// overflow says what to do about too many elements.
	overflow string
	text     textForm
}

var kinds []*Kind

func register(kind Kind) *Kind {
	kinds = append(kinds, &kind)
	return &kind
}

// ForColumn returns the usual kind for a column type, or nil if none can write it.
func ForColumn(columnType string) *Kind {
	for _, kind := range kinds {
		if len(kind.ColumnTypes) == 1 && kind.ColumnTypes[0] == columnType {
			return kind
		}
	}
	return nil
}

// Fits reports whether the kind can be written to the column.
func (k *Kind) Fits(column notion.Column) bool { return slices.Contains(k.ColumnTypes, column.Type) }

// IsList reports a kind whose elements are merged with other people's.
func (k *Kind) IsList() bool { return k.Shape != Single }

// Decode reads the payload that Notion sent.
func (k *Kind) Decode(payload json.RawMessage) (Value, error) {
	if len(payload) == 0 || string(payload) == "null" {
		return nil, nil
	}
	value, err := k.decode(payload)
	if err != nil {
		return nil, fmt.Errorf("reading a %s value from Notion: %w", k.Name, err)
	}
	return value, nil
}

// DecodeItems reads a list that the property endpoint gave an element at a time.
func (k *Kind) DecodeItems(items []notion.Property) (Value, error) {
	payloads := make([]json.RawMessage, len(items))
	for i, item := range items {
		payloads[i] = item.Payload
	}
	joined, err := json.Marshal(payloads)
	if err != nil {
		return nil, err
	}
	return k.Decode(joined)
}

// Encode returns the payload that writes a resolved value.
func (k *Kind) Encode(value Value) (json.RawMessage, error) { return notion.Encode(k.encode(value)) }

// MayBeCut reports whether Notion may have left elements out without saying so.
func (k *Kind) MayBeCut(value Value) bool { return k.mayBeCut != nil && k.mayBeCut(value) }

// HasDefault reports a kind whose column may hold something once emptied.
func (k *Kind) HasDefault() bool { return k.unset != nil }

// Effective returns what the column holds once the value is written.
func (k *Kind) Effective(value Value, column notion.Column) Value {
	if len(value) == 0 && k.HasDefault() {
		return k.unset(column)
	}
	return value
}

// Check finds what Notion would refuse in any column. Its errors never quote
// text, which may be sensitive.
func (k *Kind) Check(value Value) error {
	if err := k.CheckCount(len(value)); err != nil {
		return err
	}
	for _, element := range value {
		if checker, ok := element.(interface{ check() error }); ok {
			if err := checker.check(); err != nil {
				return err
			}
		}
	}
	return nil
}

// Doubts returns a warning for each thing that Notion may refuse or would alter, in a value that passes Check.
// None quotes text, which may be sensitive.
func (k *Kind) Doubts(value Value) (doubts []string) {
	for _, element := range value {
		if doubter, ok := element.(interface{ doubts() []string }); ok {
			for _, doubt := range doubter.doubts() {
				if !slices.Contains(doubts, doubt) {
					doubts = append(doubts, doubt)
				}
			}
		}
	}
	return doubts
}

func doubtIf(doubtful bool, doubt string) []string {
	if doubtful {
		return []string{doubt}
	}
	return nil
}

// CheckCount fails for a list too long to write.
func (k *Kind) CheckCount(count int) error {
	if count > MaxElements {
		return fmt.Errorf("the list would hold %d elements, and Notion takes %d at most in one write. %s", count, MaxElements, k.overflow)
	}
	return nil
}

func decodeOne[W any](convert func(W) Value) func(json.RawMessage) (Value, error) {
	return func(payload json.RawMessage) (Value, error) {
		var wire W
		if err := json.Unmarshal(payload, &wire); err != nil {
			return nil, err
		}
		return convert(wire), nil
	}
}

func decodeEach[W any](convert func(W) Element) func(json.RawMessage) (Value, error) {
	return decodeOne(func(wires []W) (value Value) {
		for _, wire := range wires {
			value = append(value, convert(wire))
		}
		return value
	})
}

// encodeOne writes an empty value as null.
func encodeOne[E Element](convert func(E) any) func(Value) any {
	return func(value Value) any {
		if len(value) == 0 {
			return nil
		}
		return convert(value[0].(E))
	}
}

func encodeEach[E Element](convert func(E) any) func(Value) any {
	return func(value Value) any {
		wires := make([]any, len(value))
		for i, element := range value {
			wires[i] = convert(element.(E))
		}
		return wires
	}
}

// object is a JSON object on its way out.
type object = map[string]any
