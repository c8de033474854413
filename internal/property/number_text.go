package property

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// narrow gives digits, signs and spaces their ASCII forms, and drops the marks that set the direction of text.
func narrow(text string) string {
	if utf8.RuneCountInString(text) == len(text) {
		return text
	}
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case r == '−' || r == '–' || r == '‐' || r == '‑':
			return '-'
		case r == '’':
			return '\''
		case unicode.Is(unicode.Cf, r):
			return -1
		}
		return r
	}, width.Fold.String(text)))
}

// figure is a number as people write it, taken apart.
type figure struct {
	// digits still has its decimal mark and its separators.
	digits            string
	exponent          int
	negative, percent bool
	currency          string
	currencyPlace     currencyPlace
}

var (
	figureParts = regexp.MustCompile(`^(\D*?)([.,]?\d(?:[\d.,' ]*\d)?)(?:[eE]([+-]?\d{1,4}))?(\D*)$`)
	// signs lists what may stand before and after the digits, once the currency is gone, and whether it negates them.
	signs = map[[2]string]bool{{"", ""}: false, {"+", ""}: false, {"-", ""}: true, {"", "-"}: true, {"(", ")"}: true}
)

// affix parts the signs and brackets on one side of the digits from the unit there.
func affix(text string) (sign, unit string) {
	unit = strings.Trim(text, " +-()")
	return strings.ReplaceAll(strings.Replace(text, unit, "", 1), " ", ""), unit
}

func parseFigure(text string) (f figure, ok bool) {
	if text = narrow(text); strings.Trim(text, "0123456789.") == "" {
		return figure{digits: text}, true
	}
	parts := figureParts.FindStringSubmatch(text)
	if parts == nil {
		// Accountants write zero as a dash beside the currency.
		sign, unit := affix(text)
		return figure{digits: "0", currency: unit}, sign == "-" && isCurrency(unit)
	}
	if isCurrency(strings.TrimLeft(parts[1], " +-(")+".") && parts[2][0] == '.' { // Rs.500
		parts[1], parts[2] = parts[1]+".", parts[2][1:]
	}
	signBefore, before := affix(parts[1])
	signAfter, after := affix(parts[4])
	f.digits = parts[2]
	f.exponent, _ = strconv.Atoi(parts[3]) // none is 0
	f.negative, ok = signs[[2]string{signBefore, signAfter}]
	switch unit := before + after; {
	case before != "" && after != "":
		return f, false
	case unit == "%":
		f.percent = true
	case unit != "":
		f.currency, ok = unit, ok && isCurrency(unit)
		f.currencyPlace = placeOfCurrency(unit, parts[1], parts[4])
	}
	return f, ok
}

// grouped allows threes, and India's twos before the last three.
var grouped = regexp.MustCompile(`^(?:[1-9]\d{0,2}(?:_\d{3})+|[1-9]\d?(?:_\d\d)+_\d{3})$`)

// plain returns the figure as strconv reads it, or "" if it cannot have that decimal mark.
func (f figure) plain(mark string) string {
	whole, fraction, _ := strings.Cut(f.digits, mark)
	if at := strings.IndexAny(whole, ".,' "); at >= 0 {
		separator := whole[at : at+1]
		if f.exponent != 0 || !grouped.MatchString(strings.ReplaceAll(whole, separator, "_")) {
			return ""
		}
		whole = strings.ReplaceAll(whole, separator, "")
	}
	if whole+fraction == "" || strings.ContainsAny(fraction, ".,' ") {
		return ""
	}
	if f.negative {
		whole = "-" + whole
	}
	// Moving the point is exact, and dividing by 100 is not.
	if f.percent {
		f.exponent -= 2
	}
	return whole + "." + fraction + "e" + strconv.Itoa(f.exponent)
}

func numberClue(text string) Clue {
	f, ok := parseFigure(text)
	if !ok {
		return Clue{}
	}
	clue := Clue{Currency: f.currency}
	if withPoint, withComma := f.plain("."), f.plain(","); withPoint != withComma {
		switch clue.Setting = DecimalMarkSetting; {
		case withComma == "":
			clue.Answer = "."
		case withPoint == "":
			clue.Answer = ","
		case mustBeAmong(f.currency, largeAmounts):
			// The one mark parts thousands, so the other is the decimal one.
			if clue.Answer = "."; strings.Contains(f.digits, ".") {
				clue.Answer = ","
			}
		}
	}
	return clue
}

var errNotANumber = errors.New("it is not a number. Write one such as 1234.5, with no unit but a currency or %. If it means no value, empty the cell or add the word to empty")

func readNumber(r *Reader, text string) (Value, error) {
	f, ok := parseFigure(text)
	withPoint, withComma := f.plain("."), f.plain(",")
	switch mark := r.notation.DecimalMark; {
	case strings.HasPrefix(text, "#"):
		return nil, errors.New("it is a spreadsheet's error, not a number. Mend the formula or widen the column, and save the file again")
	case !ok || withPoint+withComma == "":
		return nil, errNotANumber
	case mark != "" && f.plain(mark) == "":
		return nil, fmt.Errorf("it cannot be read with %q as the decimal mark. Write the column's numbers in one way, and check decimal_mark", mark)
	case mark != "":
		return exactNumber(f.plain(mark))
	case withPoint == "" || withComma == "" || withPoint == withComma:
		return exactNumber(cmp.Or(withPoint, withComma))
	case f.hasThousands(r.notation.CommaInDoubt):
		f.digits = strings.NewReplacer(".", "", ",", "").Replace(f.digits)
		return exactNumber(f.plain("."))
	case strings.Contains(f.digits, ".") && !r.notation.PointInDoubt:
		return exactNumber(withPoint)
	}
	ambiguity := &Ambiguity{message: `its mark could part thousands or decimals, and no other number settles which. Set decimal_mark to "." or ","`}
	for i, plain := range []string{withPoint, withComma} {
		number, _ := strconv.ParseFloat(plain, 64) // it has six digits at most
		ambiguity.Readings[i] = Number(number).String()
	}
	return nil, ambiguity
}

// maxDigits leaves room for any float64 written out, and bounds the work of reading one exactly.
const maxDigits = 1200

func exactNumber(plain string) (Value, error) {
	number, _ := strconv.ParseFloat(plain, 64) // one out of range is infinite, which check refuses
	if magnitude := math.Abs(number); magnitude == 0 || magnitude >= 1e12 {
		exact, _, err := big.ParseFloat(plain[:min(len(plain), maxDigits)], 10, 1100, big.ToNearestEven)
		if err != nil || len(plain) > maxDigits {
			return nil, errNotANumber
		}
		if doubt := NumberDoubt(exact); doubt != "" {
			return nil, errors.New(doubt)
		}
	}
	return Value{Number(number)}, nil
}
