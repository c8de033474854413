package notionmock

import (
	"maps"
	"slices"
	"strings"
	"time"
)

func negate(test valueTest) valueTest { return func(v value) bool { return !test(v) } }

// readOperator handles what conditions share: the emptiness operators, and that a
// "does_not_" operator is the opposite of what build returns, so that it matches empty cells.
func readOperator(in input, operators []string, build func(operator string, operand input) valueTest) valueTest {
	operator, operand := in.variant(slices.Concat(operators, []string{"is_empty", "is_not_empty"}))
	switch operator {
	case "":
		return nil
	case "is_empty":
		operand.mustBeTrue()
		return value.isEmpty
	case "is_not_empty":
		operand.mustBeTrue()
		return negate(value.isEmpty)
	case "does_not_equal":
		return negate(build("equals", operand))
	case "does_not_contain":
		return negate(build("contains", operand))
	default:
		return build(operator, operand)
	}
}

// equalsNothing reports an "equals" with an empty text or list, which keeps every row.
func equalsNothing(in input) bool {
	operand := in.key("equals").raw
	list, isList := operand.([]any)
	return (operand == "" || (isList && len(list) == 0)) && len(in.keys()) == 1
}

func anyValue(value) bool { return true }

// readTextCondition ignores case.
func (c *call) readTextCondition(in input) valueTest {
	if equalsNothing(in) {
		in.key("equals").text()
		return anyValue
	}
	operators := []string{"equals", "does_not_equal", "contains", "does_not_contain", "starts_with", "ends_with"}
	return readOperator(in, operators, func(operator string, operand input) valueTest {
		matches := map[string]func(text, part string) bool{
			"equals": strings.EqualFold, "contains": strings.Contains, "starts_with": strings.HasPrefix, "ends_with": strings.HasSuffix,
		}[operator]
		wanted := strings.ToLower(operand.text())
		return func(v value) bool { return matches(strings.ToLower(c.textOf(v)), wanted) }
	})
}

var numberOperators = map[string]func(have, wanted float64) bool{
	"equals":                   func(have, wanted float64) bool { return have == wanted },
	"greater_than":             func(have, wanted float64) bool { return have > wanted },
	"less_than":                func(have, wanted float64) bool { return have < wanted },
	"greater_than_or_equal_to": func(have, wanted float64) bool { return have >= wanted },
	"less_than_or_equal_to":    func(have, wanted float64) bool { return have <= wanted },
}

func readNumberCondition(in input) valueTest {
	operators := append(slices.Sorted(maps.Keys(numberOperators)), "does_not_equal")
	return readOperator(in, operators, func(operator string, operand input) valueTest {
		wanted, holds := operand.number(), numberOperators[operator]
		return func(v value) bool { return v.number != nil && holds(*v.number, wanted) }
	})
}

func readCheckboxCondition(in input) valueTest {
	operator, operand := in.variant([]string{"equals", "does_not_equal"})
	wanted := operand.boolean() == (operator == "equals")
	return func(v value) bool { return v.checked == wanted }
}

// readOptionCondition refuses a name that the column lacks (unconfirmed). A status also matches by its group.
func (c *call) readOptionCondition(in input, col *column, operators ...string) valueTest {
	if col.kind != "multi_select" && equalsNothing(in) {
		return anyValue
	}
	return readOperator(in, operators, func(_ string, operand input) valueTest {
		names := []input{operand}
		if _, isList := operand.raw.([]any); isList {
			names = operand.list()
		}
		wanted := map[string]bool{}
		for _, item := range names {
			name := item.text()
			if named := optionNamed(col.options, name); named != nil {
				wanted[named.id] = true
			} else if col.kind == "status" && slices.Contains(statusGroups, name) {
				wanted[name] = true
			} else {
				c.refuse("%s option %q not found for property %q.", col.kind, name, col.name)
			}
		}
		return func(v value) bool {
			return slices.ContainsFunc(v.options, func(o *option) bool { return wanted[o.id] || wanted[o.group] })
		}
	})
}

func (c *call) readPeopleCondition(in input) valueTest {
	return readOperator(in, []string{"contains", "does_not_contain"}, func(_ string, operand input) valueTest {
		wanted := c.actor
		if operand.text() != "me" {
			wanted = c.usersByID[operand.id()]
		}
		return func(v value) bool { return slices.Contains(v.people, wanted) }
	})
}

func readRelationCondition(in input) valueTest {
	return readOperator(in, []string{"contains", "does_not_contain"}, func(_ string, operand input) valueTest {
		wanted := operand.id()
		return func(v value) bool {
			return slices.ContainsFunc(v.related, func(p *page) bool { return p.id == wanted })
		}
	})
}

func (c *call) readVerificationCondition(in input) valueTest {
	operator, operand := in.variant([]string{"status", "does_not_equal"})
	wanted := operand.oneOf("verified", "expired", "none")
	if wanted == "none" {
		wanted = "unverified"
	}
	return func(v value) bool { return (c.verificationState(&v.cell) == wanted) == (operator == "status") }
}

type calendarStep struct{ years, months, days int }

func (step calendarStep) from(day time.Time) time.Time {
	return day.AddDate(step.years, step.months, step.days)
}

var (
	relativeDays = map[string]calendarStep{
		"today": {}, "tomorrow": {days: 1}, "yesterday": {days: -1},
		"one_week_ago": {days: -7}, "one_week_from_now": {days: 7},
		"one_month_ago": {months: -1}, "one_month_from_now": {months: 1},
	}
	relativeSpans = map[string]calendarStep{
		"past_week": {days: -7}, "past_month": {months: -1}, "past_year": {years: -1},
		"next_week": {days: 7}, "next_month": {months: 1}, "next_year": {years: 1},
	}
)

func (c *call) readDateCondition(in input) valueTest {
	operators := append(slices.Sorted(maps.Keys(relativeSpans)), "this_week", "equals", "before", "after", "on_or_before", "on_or_after")
	return readOperator(in, operators, func(operator string, operand input) valueTest {
		from, until := c.readPeriod(operator, operand)
		return func(v value) bool {
			if v.date == nil {
				return false
			}
			early, late := v.date.start.time.Before(from), !v.date.start.time.Before(until)
			switch operator {
			case "before":
				return early
			case "after":
				return late
			case "on_or_before":
				return !late
			case "on_or_after":
				return !early
			default:
				return !early && !late
			}
		}
	})
}

// readPeriod turns an operand into whole UTC days, or the one minute that holds a time.
func (c *call) readPeriod(operator string, operand input) (from, until time.Time) {
	const day = 24 * time.Hour
	today := c.now.Truncate(day)
	if operator == "this_week" {
		operand.only()
		monday := today.AddDate(0, 0, -(int(today.Weekday())+6)%7)
		return monday, monday.Add(7 * day)
	}
	if span, ok := relativeSpans[operator]; ok {
		operand.only()
		if far := span.from(today); far.After(today) {
			return today, far.Add(day)
		}
		return span.from(today), today.Add(day)
	}
	if step, ok := relativeDays[operand.text()]; ok {
		return step.from(today), step.from(today).Add(day)
	}
	at := readMoment(operand, nil)
	if at.hasTime {
		return at.time, at.time.Add(time.Minute)
	}
	return at.time, at.time.Add(day)
}
