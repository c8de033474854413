package property

// The columns that hold one unformatted string. The limit for e-mail and phone
// is 200 in Notion's prose and 100 in its schema.
var (
	URLKind   = register(contactKind("url", NewURL))
	EmailKind = register(contactKind("email", NewAddress))
	PhoneKind = register(contactKind("phone_number", NewAddress))
)

const (
	maxURLLength     = 2000
	maxAddressLength = 100
)

func contactKind(name string, value func(string) Value) Kind {
	return Kind{
		Name: name, ColumnTypes: []string{name}, FreeText: true,
		decode: decodeOne(value),
		encode: encodeOne(func(c contact) any { return c.text }),
		text:   textForm{read: func(_ *Reader, text string) (Value, error) { return value(text), nil }},
	}
}

// NewURL returns a URL column's value.
func NewURL(text string) Value { return newContact(text, maxURLLength) }

// NewAddress returns an e-mail or phone column's value.
func NewAddress(text string) Value { return newContact(text, maxAddressLength) }

// Notion refuses "", so it is written as null.
func newContact(text string, limit int) Value {
	if text == "" {
		return nil
	}
	return Value{contact{text, limit}}
}

type contact struct {
	text  string
	limit int
}

func (c contact) Key() string    { return normalize(c.text) }
func (c contact) String() string { return c.text }

func (c contact) check() error { return CheckLength("the value", c.text, c.limit) }
