package property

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
	return kind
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
