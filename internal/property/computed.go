package property

import (
	"cmp"
	"encoding/json"
	"strconv"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// The column types whose values Notion works out.
const (
	FormulaType  = "formula"
	RollupType   = "rollup"
	UniqueIDType = "unique_id"
)

// Formula is a formula's result. A type other than the four, such as "unsupported", has no value.
type Formula struct {
	Type    string  `json:"type"`
	String  *string `json:"string"`
	Number  *Number `json:"number"`
	Boolean *bool   `json:"boolean"`
	Date    *Date   `json:"date"`
}

// DecodeFormula reads a formula's result. What it cannot read is left unset.
func DecodeFormula(payload json.RawMessage) Formula {
	wire := readResult(payload)
	return Formula{
		Type: wire.text("type"), String: resultField[string](wire, "string"), Number: resultField[Number](wire, "number"),
		Boolean: resultField[bool](wire, "boolean"), Date: resultField[Date](wire, "date"),
	}
}

// resultWire is a computed value, read field by field. Decoded whole, a field of a new shape would read as zero.
type resultWire map[string]json.RawMessage

func readResult(payload json.RawMessage) (wire resultWire) {
	_ = json.Unmarshal(payload, &wire) // what is no object has no fields
	return wire
}

func resultField[T any](wire resultWire, name string) (value *T) {
	if json.Unmarshal(wire[name], &value) != nil {
		return nil
	}
	return value
}

func (r resultWire) text(name string) string { return *cmp.Or(resultField[string](r, name), new("")) }

func (f Formula) strings() []string {
	switch {
	case f.String != nil:
		return []string{*f.String}
	case f.Number != nil:
		return []string{f.Number.String()}
	case f.Boolean != nil:
		return []string{strconv.FormatBool(*f.Boolean)}
	case f.Date != nil:
		return []string{f.Date.String()}
	}
	return nil
}

// Rollup is a rollup's result.
type Rollup struct {
	Type, Function string
	Number         *Number
	Date           *Date
	// Items holds an array's values: one for each text, and for each element of a list.
	Items []string
	// MayBeCut reports that Notion said so, or that an item is a list cut off in its turn.
	MayBeCut bool
}

// DecodeRollup reads a rollup's result. The property endpoint gives an array's items apart.
func DecodeRollup(payload json.RawMessage, items []notion.Property) Rollup {
	wire := readResult(payload)
	rollup := Rollup{Type: wire.text("type"), Function: wire.text("function"), Number: resultField[Number](wire, "number"), Date: resultField[Date](wire, "date")}
	rollup.MayBeCut = rollup.Type == "incomplete"
	if rollup.Type != "array" {
		return rollup
	}
	var array []notion.Property
	_ = json.Unmarshal(wire["array"], &array) // what cannot be read is left out
	rollup.Items = []string{}
	for _, item := range append(array, items...) {
		values := itemStrings(item)
		rollup.Items = append(rollup.Items, values...)
		rollup.MayBeCut = rollup.MayBeCut || item.HasMore || len(values) == cutOffAt
	}
	return rollup
}

func itemStrings(item notion.Property) (values []string) {
	switch item.Type {
	case FormulaType:
		return DecodeFormula(item.Payload).strings()
	case UniqueIDType:
		return []string{DecodeUniqueID(item.Payload).String()}
	case CheckboxKind.Name:
		return []string{string(item.Payload)}
	}
	kind := ForColumn(item.Type)
	if kind == nil {
		// Times are strings, and users have an ID.
		var text string
		var user idWire
		if json.Unmarshal(item.Payload, &text) == nil || json.Unmarshal(item.Payload, &user) == nil {
			if text += user.ID; text != "" {
				return []string{text}
			}
		}
		return nil
	}
	value, err := kind.Decode(item.Payload)
	if err != nil {
		// The property endpoint gives a list's elements one by one.
		value, _ = kind.DecodeItems([]notion.Property{item})
	}
	for _, element := range value {
		values = append(values, element.String())
	}
	return values
}

// UniqueID is a row's serial number.
type UniqueID struct {
	Prefix string  `json:"prefix"`
	Number *Number `json:"number"`
}

// DecodeUniqueID reads a unique ID. What it cannot read is left unset.
func DecodeUniqueID(payload json.RawMessage) UniqueID {
	wire := readResult(payload)
	return UniqueID{Prefix: wire.text("prefix"), Number: resultField[Number](wire, "number")}
}

// String returns the ID as Notion shows it, or "" if it has no number yet.
func (u UniqueID) String() string {
	switch {
	case u.Number == nil:
		return ""
	case u.Prefix == "":
		return u.Number.String()
	}
	return u.Prefix + "-" + u.Number.String()
}
