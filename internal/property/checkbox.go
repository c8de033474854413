package property

import (
	"errors"
	"strings"
)

// LockID stands in for a column ID in a page's lock.
const LockID = "@locked"

var (
	// CheckboxKind is a checkbox column. Unticked is empty.
	CheckboxKind = register(ticked(Kind{Name: "checkbox", ColumnTypes: []string{"checkbox"}}))
	// LockKind is a page's lock against edits in the app.
	LockKind = register(ticked(Kind{Name: "locked", ColumnTypes: []string{LockID}, Fixed: LockID}))
)

func ticked(kind Kind) Kind {
	kind.decode = decodeOne(NewTick)
	kind.encode = func(value Value) any { return len(value) > 0 }
	kind.text = textForm{read: readTick, empty: "false"}
	return kind
}

func readTick(_ *Reader, text string) (Value, error) {
	switch strings.ToLower(text) {
	case "yes", "true", "1", "x":
		return NewTick(true), nil
	case "no", "false", "0":
		return nil, nil
	}
	return nil, errors.New("it is not a word for a checkbox. Write yes, true, 1 or x to tick it, and no, false, 0 or nothing to leave it")
}

// NewTick returns a checkbox's value.
func NewTick(on bool) Value {
	if on {
		return Value{tick{}}
	}
	return nil
}

type tick struct{}

func (tick) Key() string    { return "true" }
func (tick) String() string { return "true" }
func (tick) label() string  { return "true" }
