package property

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/currency"
)

// currencyCodes holds the currencies that each sign or word may stand for. Single letters are left out: they are units too.
var currencyCodes = func() map[string][]string {
	codes := map[string][]string{}
	for code, spellings := range map[string]string{
		"USD": "$ US$ $US", "CAD": "$ CA$ C$ $CA", "AUD": "$ AU$ A$", "NZD": "$ NZ$", "HKD": "$ HK$", "TWD": "$ NT$ 元", "SGD": "$ SG$ S$",
		"MXN": "$ MX$", "DOP": "$ RD$", "ARS": "$ AR$", "COP": "$ COL$", "CLP": "$ CLP$", "UYU": "$ $U", "BRL": "R$",
		"EUR": "€", "GBP": "£", "EGP": "£ E£", "CHF": "Fr.", "SEK": "kr kr.", "NOK": "kr kr.", "DKK": "kr kr.", "ISK": "kr kr.",
		"PLN": "zł", "CZK": "Kč", "HUF": "Ft", "RON": "lei", "BGN": "лв.", "RUB": "₽ руб.", "UAH": "₴ грн", "TRY": "₺", "ILS": "₪", "NGN": "₦",
		"JPY": "¥ JP¥ 円", "CNY": "¥ CN¥ 元", "KRW": "₩ 원", "INR": "₹ Rs Rs.", "PKR": "Rs Rs.", "LKR": "Rs Rs.", "NPR": "Rs Rs.",
		"IDR": "Rp", "MYR": "RM", "THB": "฿", "PHP": "₱", "VND": "₫",
	} {
		for spelling := range strings.FieldsSeq(spellings) {
			codes[spelling] = append(codes[spelling], code)
		}
	}
	return codes
}()

var (
	threeDecimals = strings.Fields("KWD BHD OMR JOD TND IQD LYD")
	// largeAmounts have units so small that nothing is priced in thousandths of one.
	largeAmounts = strings.Fields("KRW VND IDR CLP COP PYG")
	// pointCurrencies are written with a decimal point where they are at home.
	pointCurrencies = strings.Fields("USD GBP JPY CNY INR AUD CAD NZD HKD SGD TWD MXN MYR THB PHP ILS NGN")
)

func isCurrencyCode(text string) bool {
	_, err := currency.ParseISO(text)
	return err == nil && text == strings.ToUpper(text)
}

func isCurrency(text string) bool {
	// A cent is a hundredth of what the column counts.
	r, size := utf8.DecodeRuneInString(text)
	return size == len(text) && unicode.Is(unicode.Sc, r) && r != '¢' || currencyCodes[text] != nil || isCurrencyCode(text)
}

func codesOf(spelling string) []string {
	if codes := currencyCodes[spelling]; codes != nil {
		return codes
	}
	return []string{spelling}
}

func mayBeAmong(spelling string, codes []string) bool {
	return slices.ContainsFunc(codesOf(spelling), func(code string) bool { return slices.Contains(codes, code) })
}

func mustBeAmong(spelling string, codes []string) bool {
	return !slices.ContainsFunc(codesOf(spelling), func(code string) bool { return !slices.Contains(codes, code) })
}

// CommonCurrency returns the more exact of two spellings, and whether they may be one currency, as $ and USD may. An empty one fits any.
func CommonCurrency(a, b string) (exact string, same bool) {
	switch {
	case a == b || b == "":
		return a, true
	case a == "" || mustBeAmong(b, codesOf(a)):
		return b, true
	}
	return a, mayBeAmong(a, codesOf(b))
}

// hasThousands reports money whose one mark, before three digits, parts thousands.
// Unit prices have three decimals, so the doubt stays wherever the mark is a decimal one to those who write money that way: $3.499, 1,859 €.
func (f figure) hasThousands(commaInDoubt bool) bool {
	switch {
	case f.currency == "" || mayBeAmong(f.currency, threeDecimals):
		return false
	case mustBeAmong(f.currency, largeAmounts):
		return true
	case commaInDoubt || !strings.Contains(f.digits, ","):
		return false
	case f.currencyPlace == apartAfter && !isCurrencyCode(f.currency):
		return false
	case mayBeAmong(f.currency, pointCurrencies):
		return true
	}
	// English and Notion's export write any currency as €1,234 or EUR 1,234.
	return f.currencyPlace == closeBefore || f.currencyPlace == apartBefore && isCurrencyCode(f.currency)
}

// currencyPlace is where a currency stands beside the digits, and whether a space parts them.
type currencyPlace int

const (
	closeBefore currencyPlace = iota
	apartBefore
	closeAfter
	apartAfter
)

// placeOfCurrency is given the text on each side of the digits.
func placeOfCurrency(spelling, before, after string) currencyPlace {
	switch {
	case strings.Contains(before, spelling+" "):
		return apartBefore
	case strings.Contains(before, spelling):
		return closeBefore
	case strings.Contains(after, " "+spelling):
		return apartAfter
	}
	return closeAfter
}
