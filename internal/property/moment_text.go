package property

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// The values of date_order.
const (
	dayFirst   = "dmy"
	monthFirst = "mdy"
)

// writtenMoment is a day, a time or both as people write them, taken apart.
type writtenMoment struct {
	year, month, day int
	// orderOpen marks a day and month in numbers that could be either way round. They are held as if the day came first.
	orderOpen bool
	weekday   string
	// clock is "" for a whole day.
	clock, zone string
}

const (
	halfOfDay  = `上午|下午|午前|午後|오전|오후`
	offsetText = `[+-]\d\d?(?::?\d\d)?`
)

var (
	// timeOfDay matches the end of a text: a time, then perhaps a zone.
	timeOfDay = regexp.MustCompile(`(?i)(?:^|T|,? (?:at )?|(日|일))(?:(` + halfOfDay + `) ?)?(\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]\.?m\b\.?)?| ?([ap]\.?m\b\.?))` +
		` ?(\([\w/:+-]+\)|(?:GMT|UTC)?` + offsetText + `|[A-Z][\w/+-]*)?$`)
	// hoursOrOffset is 09:00-10:00, outside the ISO form.
	hoursOrOffset = regexp.MustCompile(`(?i) \d\d?(?::\d\d)?(?: ?[ap]m)?-\d\d?(?::\d\d)?$`)
	zoneOfDay     = regexp.MustCompile(` \((?:GMT|UTC)(?:` + offsetText + `)?\)$`)
	offsetZone    = regexp.MustCompile(`(?i)^(?:Z|GMT|UTC|(?:GMT|UTC)?([+-])(\d\d?)(?::?(\d\d))?)$`)
	weekday       = regexp.MustCompile(`(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? `)

	// Each form of a day says which of its groups hold the year, the month and the day.
	dayForms = []struct {
		pattern          *regexp.Regexp
		year, month, day int
		orderOpen        bool
	}{
		{regexp.MustCompile(`^(\d{4})(?:[-/]|\. ?)(\d\d?)(?:[-/]|\. ?)(\d\d?)\.?$`), 1, 2, 3, false},
		{regexp.MustCompile(`^(\d\d?)(?:[-/]|\. ?)(\d\d?)(?:[-/]|\. ?)(\d{4})$`), 3, 2, 1, true},
		{regexp.MustCompile(`^([[:alpha:]]+)\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})$`), 3, 1, 2, false},
		{regexp.MustCompile(`^(\d\d?)(?:st|nd|rd|th|\.)?[ -]([[:alpha:]]+)\.?,?[ -](\d{4})$`), 3, 2, 1, false},
		{regexp.MustCompile(`^(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일]$`), 1, 2, 3, false},
	}
)

// whole reads digits that a pattern has matched. None are 0.
func whole(digits string) int {
	number, _ := strconv.Atoi(digits)
	return number
}

// monthNumber reads digits, or an English name in full or cut short. It gives 0 for another word.
func monthNumber(text string) int {
	for month := time.January; month <= time.December && len(text) >= 3; month++ {
		if name := month.String(); len(text) <= len(name) && strings.EqualFold(text, name[:len(text)]) {
			return int(month)
		}
	}
	return whole(text)
}

func parseWrittenMoment(text string) (m writtenMoment, ok bool) {
	text = strings.Join(strings.Fields(text), " ")
	if parts := timeOfDay.FindStringSubmatch(text); parts != nil {
		hour := whole(parts[3])
		if half := strings.ToLower(parts[2] + parts[6] + parts[7]); half != "" {
			if hour > 12 || parts[2] != "" && half != parts[2] {
				return m, false
			}
			if hour %= 12; half[0] == 'p' || strings.Contains("下午 午後 오후", half) {
				hour += 12
			}
		}
		m.clock, m.zone = fmt.Sprintf("%02d:%02d:%02d", hour, whole(parts[4]), whole(parts[5])), strings.Trim(parts[8], "()")
		if text = strings.TrimSuffix(text, parts[0]) + parts[1]; text == "" {
			return m, true
		}
	} else {
		text = zoneOfDay.ReplaceAllString(text, "")
	}
	if parts := weekday.FindStringSubmatch(text); parts != nil {
		m.weekday, text = parts[1], text[len(parts[0]):]
	}
	for _, form := range dayForms {
		if parts := form.pattern.FindStringSubmatch(text); parts != nil {
			m.year, m.month, m.day, m.orderOpen = whole(parts[form.year]), monthNumber(parts[form.month]), whole(parts[form.day]), form.orderOpen
			return m, m.year > 0 && m.month > 0 && m.day > 0
		}
	}
	return m, false
}

func (m writtenMoment) hasDay() bool { return m.year > 0 }

// onlyOrder returns "" if the day and month fit either way round.
func (m writtenMoment) onlyOrder() string {
	switch {
	case m.day > 12:
		return dayFirst
	case m.month > 12:
		return monthFirst
	}
	return ""
}

func (m writtenMoment) inOrder(order string) writtenMoment {
	if m.orderOpen && order == monthFirst {
		m.month, m.day = m.day, m.month
	}
	return m
}

func (m writtenMoment) calendarDay() time.Time {
	return time.Date(m.year, time.Month(m.month), m.day, 0, 0, 0, 0, time.UTC)
}

// moment also returns the name of the zone whose clock time it is, or "" if it has an offset or no time.
func (m writtenMoment) moment(usualZone string) (_ moment, zoneName string, _ error) {
	day := m.calendarDay()
	local := day.Format(time.DateOnly) + "T" + cmp.Or(m.clock, "00:00:00")
	clock, err := time.Parse(localLayout, local)
	switch {
	case err != nil || day.Day() != m.day || int(day.Month()) != m.month:
		return moment{}, "", errors.New("it names a day or time that does not exist. Check the day of the month, and that hours run from 00 to 23")
	case m.weekday != "" && !strings.EqualFold(m.weekday, day.Weekday().String()[:3]):
		return moment{}, "", errors.New("that date falls on another day of the week. Correct one of the two, or leave the weekday out")
	case m.clock == "":
		return moment{day, true}, "", nil
	}
	if parts := offsetZone.FindStringSubmatch(m.zone); parts != nil {
		if whole(parts[2]) > 23 || whole(parts[3]) > 59 {
			return moment{}, "", errors.New("its offset from UTC does not exist. Write one such as +01:00")
		}
		offset := whole(parts[1]+"1") * (whole(parts[2])*3600 + whole(parts[3])*60)
		return moment{Time: clock.Add(-time.Duration(offset) * time.Second).In(time.FixedZone("", offset))}, "", nil
	}
	return m.inNamedZone(local, usualZone)
}

// inNamedZone takes an abbreviation only if the usual zone goes by it then: CST and IST each stand for three zones.
func (m writtenMoment) inNamedZone(local, name string) (moment, string, error) {
	abbreviation := m.zone
	if strings.Contains(m.zone, "/") {
		name, abbreviation = m.zone, ""
	}
	zone, err := loadZone(name)
	switch {
	case err != nil:
		return moment{}, "", errors.New(`its zone is not in the IANA database. Name one such as "Europe/Berlin", or give an offset such as +01:00`)
	case zone == nil && abbreviation == "":
		return moment{}, "", errors.New(`it has a time but no zone. Set time_zone, as in "Europe/Berlin" or "UTC", or add an offset such as +01:00`)
	}
	errAbbreviation := errors.New("its zone is an abbreviation, which can stand for several. Set time_zone to the zone that goes by it on that day, or give an offset such as +01:00")
	if zone == nil {
		return moment{}, "", errAbbreviation
	}
	at, err := inZone(local, zone)
	if err != nil {
		return moment{}, "", fmt.Errorf("it %w", err)
	}
	if then, _ := at.Zone(); abbreviation != "" && !strings.EqualFold(abbreviation, then) {
		return moment{}, "", errAbbreviation
	}
	return at, name, nil
}
