package formula

import (
	"math"
	"time"
)

var (
	fixedUnits = map[string]time.Duration{"minute": time.Minute, "hour": time.Hour, "day": 24 * time.Hour, "week": 7 * 24 * time.Hour}
	monthUnits = map[string]int{"month": 1, "quarter": 3, "year": 12}
)

func datePart(name string, date Value) Value {
	t := date.Time
	part, ok := map[string]int{"minute": t.Minute(), "hour": t.Hour(), "date": t.Day(), "month": int(t.Month()), "year": t.Year()}[name]
	switch {
	case !ok:
		return Value{}
	case date.Empty:
		return Value{Kind: Number, Empty: true}
	default:
		return number(float64(part))
	}
}

func applyToDate(name string, date, operand Value, unit string) Value {
	switch {
	case fixedUnits[unit] == 0 && monthUnits[unit] == 0:
		return Value{}
	case name == "dateAdd" && operand.Kind == Number:
		return shift(date, int(operand.Number), unit)
	case name == "dateSubtract" && operand.Kind == Number:
		return shift(date, -int(operand.Number), unit)
	case name == "dateBetween" && operand.Kind == Date:
		return between(date, operand, unit)
	default:
		return Value{}
	}
}

func shift(date Value, count int, unit string) Value {
	if length := fixedUnits[unit]; length != 0 {
		date.Time = date.Time.Add(time.Duration(count) * length)
		date.HasTime = date.HasTime || (count != 0 && length <= time.Hour)
	} else {
		date.Time = addMonths(date.Time, count*monthUnits[unit])
	}
	return date
}

// addMonths stops at the end of a shorter month, where AddDate would run into the next.
func addMonths(t time.Time, months int) time.Time {
	shifted := t.AddDate(0, months, 0)
	if shifted.Day() != t.Day() {
		return shifted.AddDate(0, 0, -shifted.Day())
	}
	return shifted
}

// between counts the whole units from b to a.
func between(a, b Value, unit string) Value {
	switch {
	case a.Empty || b.Empty:
		return Value{Kind: Number, Empty: true}
	case a.Time.Before(b.Time):
		return number(0 - between(b, a, unit).Number)
	case fixedUnits[unit] != 0:
		return number(math.Floor(float64(a.Time.Unix()-b.Time.Unix()) / fixedUnits[unit].Seconds()))
	}
	months := (a.Time.Year()-b.Time.Year())*12 + int(a.Time.Month()-b.Time.Month())
	if addMonths(b.Time, months).After(a.Time) {
		months--
	}
	return number(float64(months / monthUnits[unit]))
}
