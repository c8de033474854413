package notionmock

import (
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

func readDate(in input) *dateRange {
	in.only("start", "end", "time_zone")
	zone := readZone(in.key("time_zone"))
	date := &dateRange{start: readMoment(in.key("start"), zone)}
	if !in.key("end").hasValue() {
		return date
	}
	end := readMoment(in.key("end"), zone)
	date.end = &end
	if end.hasTime != date.start.hasTime {
		// Unconfirmed.
		in.call.refuse("Invalid date range at %s: start and end must both have a time, or neither.", in.path)
	}
	if end.time.Before(date.start.time) {
		in.call.refuse("Invalid date range at %s: start date must be before end date.", in.path)
	}
	return date
}

func readZone(in input) *time.Location {
	if !in.hasValue() {
		return nil
	}
	name := in.text()
	zone, err := time.LoadLocation(name)
	if err != nil || name == "" || name == "Local" {
		in.reject("an IANA time zone")
		return nil
	}
	return zone
}

// readMoment takes a time with neither offset nor zone as UTC.
func readMoment(in input, zone *time.Location) moment {
	text := in.text()
	if day, err := time.Parse(time.DateOnly, text); err == nil {
		if zone != nil {
			in.reject("a date with a time when time_zone is given")
		}
		return moment{time: day}
	}
	for _, layout := range []string{"2006-01-02T15:04:05", "2006-01-02T15:04"} {
		if t, err := time.ParseInLocation(layout+"Z07:00", text, time.UTC); err == nil {
			// A UTC time with the zone UTC is the one such pair that Notion was seen to accept.
			if _, offset := t.Zone(); zone != nil && (offset != 0 || zone != time.UTC) {
				in.reject("a time without a UTC offset when time_zone is given")
			}
			return minuteOf(t)
		}
		if t, err := time.Parse(layout, text); err == nil {
			if zone != nil {
				t = time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), 0, 0, zone)
			}
			return minuteOf(t)
		}
	}
	in.reject("a valid ISO 8601 date string")
	return moment{}
}
