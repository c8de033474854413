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

var zones sync.Map // loading one parses its whole history

func loadZone(name string) (*time.Location, error) {
	if name == "" {
		return nil, nil
	}
	if zone, ok := zones.Load(name); ok {
		return zone.(*time.Location), nil
	}
	zone, err := time.LoadLocation(name)
	if err != nil || name == "Local" {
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

// clockChanges are the steps by which zones put their clocks back.
var clockChanges = []time.Duration{30 * time.Minute, time.Hour, 2 * time.Hour}

// inZone takes the first of two moments that share a time on the clock.
func inZone(local string, zone *time.Location) (moment, error) {
	parsed, err := time.ParseInLocation(localLayout, local, zone)
	if err != nil || parsed.Format(localLayout) != local {
		return moment{}, errors.New("is a time that the zone skips when its clocks go forward. Choose a time after the change")
	}
	for _, change := range clockChanges {
		if earlier := parsed.Add(-change); earlier.Format(localLayout) == local {
			parsed = earlier
		}
	}
	return moment{Time: parsed}, nil
}

// plainInZone reports whether Notion is sure to read the local time as this instant.
func (m moment) plainInZone() bool {
	for _, change := range clockChanges {
		if m.Add(change).Format(localLayout) == m.Format(localLayout) {
			return false
		}
	}
	_, offset := m.Zone()
	return offset%60 == 0
}

func (m moment) key() string {
	if m.wholeDay {
		return m.Format(time.DateOnly)
	}
	return m.minute()
}

func (m moment) minute() string { return m.UTC().Format("2006-01-02T15:04") }
