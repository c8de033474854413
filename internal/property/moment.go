package property

import (
	"errors"
	"regexp"
	"sync"
	"time"
	_ "time/tzdata" // Windows and slim containers have no zone data
)

const localLayout = "2006-01-02T15:04:05"

var momentPattern = regexp.MustCompile(`^\s*(\d{4}-\d\d-\d\d)(?:[Tt ](\d\d:\d\d)(?:(:\d\d)(?:\.\d+)?)?([Zz]|[+-](?:[01]\d|2[0-3]):?[0-5]\d)?)?\s*$`)

// moment is a calendar day or an instant.
type moment struct {
	time.Time
	wholeDay bool
}

// zoneName shuts out the other files in a machine's zone folder, such as "localtime" and "right/UTC".
var zoneName = regexp.MustCompile(`^[A-Z][\w+-]*(/[A-Z][\w+-]*)*$`)

var zones sync.Map // loading one parses its whole history

func loadZone(name string) (*time.Location, error) {
	if name == "" {
		return nil, nil
	}
	if zone, ok := zones.Load(name); ok {
		return zone.(*time.Location), nil
	}
	zone, err := time.LoadLocation(name)
	if err != nil || name == "Local" || !zoneName.MatchString(name) {
		return nil, errors.New(`time_zone is not a zone's name. Use one from the IANA database, such as "Europe/Berlin" or "UTC"`)
	}
	zones.Store(name, zone)
	return zone, nil
}

// parseMoment's errors read on from the attribute's name.
func parseMoment(text string, zone *time.Location) (moment, error) {
	parts := momentPattern.FindStringSubmatch(text)
	if parts == nil {
		return moment{}, errors.New(`is not an ISO 8601 date. Write year-month-day, as in "2031-03-04" or "2031-03-04T09:30:00Z"`)
	}
	day, clock, seconds, offset := parts[1], parts[2], parts[3], parts[4]
	wholeDay := clock == ""
	if wholeDay {
		clock = "00:00"
	}
	if seconds == "" {
		seconds = ":00"
	}
	local := day + "T" + clock + seconds
	parsed, err := time.Parse(localLayout, local)
	switch {
	case err != nil || parsed.Year() < 1:
		return moment{}, errors.New("names a day or time that does not exist. Check that it is year-month-day, with hours from 00 to 23")
	case wholeDay && zone != nil:
		return moment{}, errors.New("is a plain date, which has no time zone. Remove time_zone, or add a time")
	case wholeDay:
		return moment{parsed, true}, nil
	case offset != "" && zone != nil:
		return moment{}, errors.New("has an offset, and time_zone is set too. Keep one of them")
	case offset == "" && zone == nil:
		return moment{}, errors.New(`has a time but no offset or zone, and Notion would take it as UTC. ` +
			`Add an offset, as in "2031-03-04T09:30:00Z" or "2031-03-04T09:30:00+01:00", or in a date set time_zone = "Europe/Berlin"`)
	case zone != nil:
		return inZone(local, zone)
	case len(offset) > 1:
		parsed, err = time.Parse(localLayout+"-0700", local+offset[:3]+offset[len(offset)-2:])
	}
	return moment{Time: parsed}, err
}

// inZone takes the first of two moments that share a time on the clock.
func inZone(local string, zone *time.Location) (moment, error) {
	parsed, err := time.ParseInLocation(localLayout, local, zone)
	if err != nil || parsed.Format(localLayout) != local {
		return moment{}, errors.New("is a time that the zone skips when its clocks go forward. Choose a time after the change")
	}
	if year := parsed.UTC().Year(); year < 1 || year > 9999 {
		return moment{}, errors.New("falls outside the years 1 to 9999 in UTC. Use a plain date, or an offset in place of time_zone")
	}
	if earlier, ok := twin(parsed, -24*time.Hour); ok {
		parsed = earlier
	}
	return moment{Time: parsed}, nil
}

// twin finds another instant that shows the same time on the clock, under the offset that holds so far away.
func twin(instant time.Time, away time.Duration) (time.Time, bool) {
	_, offset := instant.Zone()
	_, otherOffset := instant.Add(away).Zone()
	other := instant.Add(time.Duration(offset-otherOffset) * time.Second)
	return other, offset != otherOffset && other.Format(localLayout) == instant.Format(localLayout)
}

// repeats reports a time that the zone's clocks show again after they go back.
func (m moment) repeats() bool {
	_, repeats := twin(m.Time, 24*time.Hour)
	return repeats
}

func (m moment) offset() int {
	_, seconds := m.Zone()
	return seconds
}

// plainInZone reports whether Notion is sure to read the local time as this instant.
func (m moment) plainInZone() bool { return !m.repeats() && m.offset()%60 == 0 }

func (m moment) key() string {
	if m.wholeDay {
		return m.Format(time.DateOnly)
	}
	return m.minute()
}

func (m moment) minute() string { return m.UTC().Format("2006-01-02T15:04") }
