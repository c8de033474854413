package property

import (
	"errors"
	"math"
	"strconv"
)

// NumberKind is a number column. Zero is a value, not emptiness.
var NumberKind = register(Kind{
	Name: "number", ColumnTypes: []string{"number"},
	decode: decodeOne(func(n float64) Value { return Value{Number(n)} }),
	encode: encodeOne(func(n Number) any { return float64(n) }),
})

// Number has the precision that Notion keeps.
type Number float64

// Key implements Element.
func (n Number) Key() string { return n.String() }

func (n Number) String() string {
	if n == 0 { // -0 too
		return "0"
	}
	return strconv.FormatFloat(float64(n), 'f', -1, 64)
}

func (n Number) label() string { return n.String() }

func (n Number) check() error {
	if math.IsInf(float64(n), 0) {
		return errors.New("the number is too large for Notion, whose numbers end near 1.8e308. Keep it in a text column")
	}
	return nil
}
