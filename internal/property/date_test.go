package property_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

var writtenDates = []struct{ start, zone, sent, read string }{
	{"2031-03-04", "", `{"start":"2031-03-04"}`, "2031-03-04"},
	{"2031-03-04T09:30:45Z", "", `{"start":"2031-03-04T09:30:45Z"}`, "2031-03-04T09:30:00.000+00:00"},
	{" 2031-03-04 09:30-0330", "", `{"start":"2031-03-04T09:30:00-03:30"}`, "2031-03-04T09:30:00.000-03:30"},
	{"2031-07-01T09:30:00", "Europe/Lisbon", `{"start":"2031-07-01T09:30:00","time_zone":"Europe/Lisbon"}`, "2031-07-01T09:30:00.000+01:00"},
	{"2031-07-01T09:30:00", "Etc/GMT+5", `{"start":"2031-07-01T09:30:00","time_zone":"Etc/GMT+5"}`, "2031-07-01T09:30:00.000-05:00"},
	// A time that the clock shows twice is the first, and is sent so that Notion need not choose.
	{"2031-10-26T02:30", "Europe/Berlin", `{"start":"2031-10-26T00:30:00Z"}`, "2031-10-26T00:30:00.000+00:00"},
	{"2031-11-02T01:30", "America/New_York", `{"start":"2031-11-02T05:30:00Z"}`, "2031-11-02T05:30:00.000+00:00"},
	{"2031-04-06T01:45", "Australia/Lord_Howe", `{"start":"2031-04-05T14:45:00Z"}`, "2031-04-05T14:45:00.000+00:00"},
	{"2018-03-11T02:00", "Antarctica/Casey", `{"start":"2018-03-10T15:00:00Z"}`, "2018-03-10T15:00:00.000+00:00"},
}

func TestDatesOnTheWire(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	for _, c := range writtenDates {
		have := s.roundTrip(t, property.DateKind, date(c.start, "", c.zone))
		if !strings.Contains(s.lastWrite(), c.sent) || have[0] != (property.Date{Start: c.read}) {
			t.Errorf("%s %s: sent %s and read %s", c.start, c.zone, s.lastWrite(), have)
		}
	}
}

var wrongDates = []struct{ start, end, zone, want string }{
	{"2031-03-04T09:30:00", "", "", `"2031-03-04T09:30:00+01:00", or in a date set time_zone`},
	{"03/04/2031", "", "", "start is not an ISO 8601 date"},
	{"", "2031-03-04", "", "start is not"},
	{"2031-03-04", secret, "", "end is not"},
	{"2031-02-29", "", "", "does not exist"},
	{"2031-03-04T24:00Z", "", "", "does not exist"},
	{"2031-03-04", "2031-03-03", "", "end is before start"},
	{"2031-03-04T09:00Z", "2031-03-04T09:30+01:00", "", "end is before start"},
	{"2031-03-04", "2031-03-05T09:00Z", "", "both a time, or neither"},
	{"2031-03-04", "", "Europe/Lisbon", "plain date"},
	{"2031-03-04T09:30Z", "", "Europe/Lisbon", "Keep one"},
	{"2031-03-30T02:30", "", "Europe/Berlin", "skips"},
	{"0001-01-01T00:00", "", "Asia/Tokyo", "years 1 to 9999"},
	{"1800-01-01T00:00", "9999-12-31T23:59", "America/New_York", "years 1 to 9999"},
	{"2031-03-04T09:30", "", secret, "IANA"},
	{"2031-03-04T09:30", "", "Local", "IANA"},
	{"2031-03-04T09:30", "", "localtime", "IANA"},
	{"2031-03-04T09:30", "", "Europe//Lisbon", "IANA"},
}

func TestWrongDatesAreRefusedWithTheCause(t *testing.T) {
	for _, c := range wrongDates {
		wantRefusal(t, property.DateKind, date(c.start, c.end, c.zone), c.want)
	}
}

func FuzzDate(f *testing.F) {
	for _, c := range writtenDates {
		f.Add(c.start, "", c.zone)
		f.Add(c.start, c.start, c.zone)
	}
	for _, c := range wrongDates {
		f.Add(c.start, c.end, c.zone)
	}
	f.Fuzz(func(t *testing.T, start, end, zone string) {
		value := date(start, end, zone)
		key := property.DateKind.Key(value)
		if property.DateKind.Check(value) != nil || len(value) == 0 {
			return
		}
		payload, err := property.DateKind.Encode(value)
		var sent property.Date
		if err != nil || json.Unmarshal(payload, &sent) != nil {
			t.Fatalf("sent %s, %v", payload, err)
		}
		if err := property.DateKind.Check(one(sent)); err != nil || sent.Key() != key || (sent.End == "") != (end == "") {
			t.Errorf("%q was sent as %s: %v", key, payload, err)
		}
	})
}

// Notion gives the end's clock time the start's offset, drops an offset that no zone has, and refuses a zone that is not on its list.
func TestDatesAreSentInAFormThatNotionKeeps(t *testing.T) {
	for sent, value := range map[string]property.Value{
		`{"start":"2031-03-29T09:00:00+01:00","end":"2031-03-31T08:00:00+01:00"}`:                 date("2031-03-29T09:00+01:00", "2031-03-31T09:00+02:00", ""),
		`{"start":"2031-03-29T10:00:00","end":"2031-03-31T10:00:00","time_zone":"Europe/Berlin"}`: date("2031-03-29T10:00", "2031-03-31T10:00", "Europe/Berlin"),
		`{"start":"2031-03-04T14:30:00Z"}`:                                                        date("2031-03-04T09:00-05:30", "", ""),
		`{"start":"2031-03-03T18:00:00Z"}`:                                                        date("2031-03-04T09:00+15:00", "", ""),
		`{"start":"2031-01-04T11:30:00Z"}`:                                                        date("2031-01-04T09:00-02:30", "", ""), // in use in summer only
		`{"start":"2031-03-04T09:00:00+05:45"}`:                                                   date("2031-03-04T09:00+05:45", "", ""),
		`{"start":"2031-07-04T09:00:00-03:00"}`:                                                   date("2031-07-04T09:00", "", "America/Coyhaique"),
		`{"start":"2031-07-04T09:00:00Z"}`:                                                        date("2031-07-04T09:00", "", "Factory"),
	} {
		for kind, value := range map[*property.Kind]property.Value{property.DateKind: value, property.FormattedTextKind: spans(property.Span{Date: new(value[0].(property.Date))})} {
			if payload, err := kind.Encode(value); err != nil || kind.Check(value) != nil || !strings.Contains(string(payload), sent) {
				t.Errorf("sent %s, %v, want %s", payload, err, sent)
			}
		}
		if !property.DateKind.Satisfies(value, decoded(t, property.DateKind, sent)) {
			t.Errorf("%s is another date than %s", sent, value)
		}
	}
	payload, err := property.VerificationKind.Encode(verified("2031-03-04T09:00Z", "2032-03-04T09:00+02:00"))
	if err != nil || !strings.Contains(string(payload), `"end":"2032-03-04T07:00:00Z"`) {
		t.Errorf("a verification was sent as %s, %v", payload, err)
	}
}
