package property

import (
	"errors"
	"math"
	"math/big"
	"strconv"
)

// NumberKind is a number column. Zero is a value, not emptiness.
var NumberKind = register(Kind{
	Name: "number", ColumnTypes: []string{"number"},
	decode: decodeOne(func(n float64) Value { return Value{Number(n)} }),
	encode: encodeOne(func(n Number) any { return float64(n) }),
	text:   textForm{read: readNumber, clue: numberClue},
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

// NumberDoubt returns a warning if Notion, which keeps a float64, would hold a number that is visibly another, or else "".
// The tail of a long fraction, such as a third, is not missed.
func NumberDoubt(exact *big.Float) string {
	nearest, _ := exact.Float64()
	switch {
	case nearest == 0 && exact.Sign() != 0:
		return "the number is too close to zero for Notion, which would hold 0. Keep it in a text column"
	case math.Abs(nearest) < 1e12 || math.IsInf(nearest, 0):
		return ""
	}
	// What counts is the decimal that Notion shows: no float64 is exactly 1e30, yet that reads back the same.
	shown, _, _ := big.ParseFloat(Number(nearest).String(), 10, max(exact.Prec(), 53), big.ToNearestEven)
	if lost, _ := shown.Sub(shown, exact).Float64(); math.Abs(lost) < 0.005 {
		return ""
	}
	return "the number has more digits than Notion keeps, which is about 15, so its last digits would change. Round it, or keep it in a text column"
}
