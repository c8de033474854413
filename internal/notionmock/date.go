package notionmock

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // The program has to know zones on a machine with no zone files.
)

// moment is a day, or a time to the minute in the offset that it was written with.
type moment struct {
	time    time.Time
	hasTime bool
}

func minuteOf(t time.Time) moment { return moment{time: t.Truncate(time.Minute), hasTime: true} }

func (m moment) String() string {
	if m.hasTime {
		return m.time.Format(offsetLayout)
	}
	return m.time.Format(time.DateOnly)
}

type dateRange struct {
	start moment
	end   *moment
}

// render never gives a zone: Notion turns it into an offset.
func (d *dateRange) render() object {
	if d == nil {
		return nil
	}
	var end any
	if d.end != nil {
		end = d.end.String()
	}
	return object{{"start", d.start.String()}, {"end", end}, {"time_zone", nil}}
}

func (d *dateRange) String() string {
	if d.end == nil {
		return d.start.String()
	}
	return d.start.String() + " → " + d.end.String()
}

func (d *dateRange) last() moment {
	if d.end == nil {
		return d.start
	}
	return *d.end
}

// readDate keeps the clock time of both ends, and puts them into the zone or else the start's offset.
// A day beside a time becomes midnight.
func readDate(in input) *dateRange {
	in.only("start", "end", "time_zone")
	zone := readZone(in.key("time_zone"))
	date := &dateRange{start: readMoment(in.key("start"), zone)}
	if in.key("end").hasValue() {
		date.end = new(readMoment(in.key("end"), zone))
	}
	switch {
	case date.start.hasTime || date.last().hasTime:
		if zone == nil {
			zone = keptOffset(date.start.time)
		}
		if date.start = date.start.onClockOf(zone); date.end != nil {
			*date.end = date.end.onClockOf(zone)
		}
	case zone != nil:
		in.key("start").reject("a date with a time when time_zone is given")
	}
	if date.last().time.Before(date.start.time) {
		in.call.refuse("Invalid date range at %s: start date must be before end date.", in.path)
	}
	return date
}

func (m moment) onClockOf(zone *time.Location) moment {
	t := m.time
	return moment{time: time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), 0, 0, zone), hasTime: true}
}

// partHourOffsets are those in use, in summer or winter, that are not whole hours.
var partHourOffsets = []string{
	"-09:30", "-03:30", "-02:30", "+03:30", "+04:30", "+05:30", "+05:45", "+06:30", "+08:45", "+09:30", "+10:30", "+12:45", "+13:45",
}

// keptOffset is UTC for an offset that no zone has.
func keptOffset(t time.Time) *time.Location {
	const hour = 3600
	_, offset := t.Zone()
	if (offset%hour == 0 && offset >= -12*hour && offset <= 14*hour) || slices.Contains(partHourOffsets, t.Format("-07:00")) {
		return time.FixedZone("", offset)
	}
	return time.UTC
}

// unlistedZone matches names that Go may load and that Notion's fixed list lacks.
var unlistedZone = regexp.MustCompile(`^(|Local|localtime|posixrules|(posix|right)/.*|Factory|America/Coyhaique)$`)

func readZone(in input) *time.Location {
	if !in.hasValue() {
		return nil
	}
	zone, err := time.LoadLocation(in.text())
	if err != nil || unlistedZone.MatchString(in.text()) {
		in.reject("an IANA time zone")
		return nil
	}
	return zone
}

// readMoment takes a time with no offset as UTC. Beside a zone, the only offset allowed is Z, or zero beside UTC.
func readMoment(in input, zone *time.Location) moment {
	dayText, clock, hasTime := strings.Cut(in.text(), "T")
	day, ok := parseDay(dayText)
	if ok && !hasTime {
		return moment{time: day}
	}
	for _, layout := range []string{"15:04:05", "15:04", "15:04:05Z07:00", "15:04Z07:00"} {
		t, err := time.ParseInLocation(time.DateOnly+"T"+layout, day.Format(time.DateOnly)+"T"+clock, time.UTC)
		if !ok || err != nil {
			continue
		}
		if _, offset := t.Zone(); zone != nil && strings.ContainsAny(clock, "+-") && (offset != 0 || zone != time.UTC) {
			in.reject("a time without a UTC offset when time_zone is given")
		}
		return minuteOf(t)
	}
	in.reject("a valid ISO 8601 date string")
	return moment{}
}

var weekDate = regexp.MustCompile(`^(\d{4})-W(\d\d)-([1-7])$`)

// parseDay reads a calendar date, an ordinal date or a week date.
func parseDay(text string) (time.Time, bool) {
	for _, layout := range []string{time.DateOnly, "2006-002"} {
		if day, err := time.Parse(layout, text); err == nil {
			return day, true
		}
	}
	parts := weekDate.FindStringSubmatch(text)
	if parts == nil {
		return time.Time{}, false
	}
	// The pattern admits digits only.
	year, _ := strconv.Atoi(parts[1])
	week, _ := strconv.Atoi(parts[2])
	weekday, _ := strconv.Atoi(parts[3])
	inFirstWeek := time.Date(year, time.January, 4, 0, 0, 0, 0, time.UTC)
	day := inFirstWeek.AddDate(0, 0, (week-1)*7+weekday-1-(int(inFirstWeek.Weekday())+6)%7)
	_, actual := day.ISOWeek()
	return day, actual == week
}
