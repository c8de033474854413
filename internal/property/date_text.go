package property

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"
)

// text is in UTC, since Notion keeps no zone and one instant must have one text.
func (d Date) text() string {
	start, end, err := d.parse()
	switch {
	case err != nil:
		return d.readable()
	case start.key() == end.key():
		return start.text()
	}
	return start.text() + rangeArrow + end.text()
}

func (m moment) text() string {
	if m.wholeDay {
		return m.Format(time.DateOnly)
	}
	if year := m.UTC().Year(); year >= 1 && year <= 9999 {
		m.Time = m.UTC()
	}
	return m.Truncate(time.Minute).Format(time.RFC3339)
}

var (
	isoDay = regexp.MustCompile(`^\d{4}-\d\d-\d\d$`)
	// A bare slash or dash parts a range only between ISO dates.
	rangeSigns = strings.NewReplacer("->", "→", "~", "→", "〜", "→", " - ", "→", " — ", "→", " to ", "→")
	isoRange   = regexp.MustCompile(`^(\d{4}-\d\d-\d\d[^/]*?)(?:/|--?)(\d{4}-\d\d-\d\d[^/]*)$`)
	serial     = regexp.MustCompile(`^\d{5}(?:[.,]\d+)?$`)

	errNotADate = errors.New("it is not a date in a form that can be read. Write it as 2031-03-04 or 2031-03-04 09:30, with a year of four digits. " +
		"If it means no value, empty the cell or add the word to empty")
)

// parseEnds takes apart a date or the two ends of a range.
func parseEnds(text string) ([]writtenMoment, error) {
	text = narrow(text)
	ends := strings.SplitN(rangeSigns.Replace(text), "→", 3)
	if parts := isoRange.FindStringSubmatch(text); len(ends) == 1 && parts != nil {
		ends = parts[1:]
	}
	if strings.Contains(text, "-") && hoursOrOffset.MatchString(text) {
		return nil, errors.New(`what follows the time could be its end or its offset from UTC. Write "09:00 → 10:00" for a range, and "09:00 GMT-10" for an offset`)
	}
	moments := make([]writtenMoment, len(ends))
	for i, end := range ends {
		var ok bool
		if moments[i], ok = parseWrittenMoment(end); !ok || len(ends) > 2 || !moments[0].hasDay() {
			if serial.MatchString(text) {
				return nil, errors.New("it looks like a spreadsheet's serial number, whose first day differs between programs. Format the column as dates, and save the file again")
			}
			return nil, errNotADate
		}
	}
	return moments, nil
}

// yearLast spares most dates the work of being read twice.
var yearLast = regexp.MustCompile(`[-/.] *\d{4}`)

func dateClue(text string) Clue {
	if !yearLast.MatchString(narrow(text)) {
		return Clue{}
	}
	ends, _ := parseEnds(text) // what is no date says nothing
	return clueOfEnds(ends)
}

func clueOfEnds(ends []writtenMoment) (clue Clue) {
	for _, end := range ends {
		if end.orderOpen && end.month != end.day {
			clue = Clue{Setting: DateOrderSetting, Answer: cmp.Or(clue.Answer, end.onlyOrder())}
		}
	}
	return clue
}

func (n Notation) readDate(text string) (Date, error) {
	if isoDay.MatchString(text) {
		if _, err := time.Parse(time.DateOnly, text); err == nil {
			return Date{Start: text}, nil
		}
	}
	ends, err := parseEnds(text)
	if err != nil {
		return Date{}, err
	}
	clue := clueOfEnds(ends)
	if clue.Setting != "" && clue.Answer == "" && n.DateOrder == "" {
		ambiguity := &Ambiguity{message: `the day or the month could come first, and no other date settles which. Set date_order to "dmy" or "mdy"`}
		for i, order := range []string{dayFirst, monthFirst} {
			var days []string
			for _, end := range ends {
				if end.hasDay() {
					days = append(days, end.inOrder(order).calendarDay().Format("2 January 2006"))
				}
			}
			ambiguity.Readings[i] = strings.Join(days, " to ")
		}
		return Date{}, ambiguity
	}
	if clue.Answer != "" && n.DateOrder != "" && clue.Answer != n.DateOrder {
		return Date{}, fmt.Errorf("it cannot be read in the order %q. Write the column's dates in one way, and check date_order", n.DateOrder)
	}
	return n.dateOf(ends, cmp.Or(n.DateOrder, clue.Answer))
}

func (n Notation) dateOf(ends []writtenMoment, order string) (Date, error) {
	first, last := ends[0].inOrder(order), ends[len(ends)-1].inOrder(order)
	if !last.hasDay() {
		last.year, last.month, last.day = first.year, first.month, first.day
	}
	// Notion's export names the zone once.
	first.zone, last.zone = cmp.Or(first.zone, last.zone), cmp.Or(last.zone, first.zone)
	start, startZone, err := first.moment(n.TimeZone)
	if err != nil {
		return Date{}, err
	}
	end, endZone, err := last.moment(n.TimeZone)
	if err != nil {
		return Date{}, err
	}
	date, layout := Date{}, time.RFC3339
	switch {
	case start.wholeDay != end.wholeDay:
		return date, errors.New("one end of the range has a time and the other has none. Give both a time, or neither")
	case end.Before(start.Time):
		return date, errors.New("the range ends before it starts. Swap its ends, or give the end its own day")
	case start.wholeDay:
		layout = time.DateOnly
	case startZone != "" && startZone == endZone:
		date.TimeZone, layout = startZone, localLayout
	case start.offset()%60 != 0 || end.offset()%60 != 0:
		start.Time, end.Time = start.UTC(), end.UTC()
	}
	if date.Start = start.Format(layout); len(ends) > 1 {
		date.End = end.Format(layout)
	}
	return date, nil
}
