package property

import (
	"errors"
	"fmt"
	"strings"
	"time"
)

// rangeArrow joins the ends of a range, as in Notion.
const rangeArrow = " → "

// DateKind is a date column.
var DateKind = register(Kind{
	Name: "date", ColumnTypes: []string{"date"},
	decode: decodeOne(func(d Date) Value { return Value{d.fromWire()} }),
	encode: encodeOne(func(d Date) any { return d.wire() }),
	text: textForm{
		read: func(r *Reader, text string) (Value, error) {
			date, err := r.notation.readDate(text)
			return Value{date}, err
		},
		show: func(date Element) string { return date.(Date).text() },
		clue: dateClue,
	},
})

// Date is a day or an instant, or a range of either.
type Date struct {
	Start    string `json:"start"`
	End      string `json:"end,omitempty"`
	TimeZone string `json:"time_zone,omitempty"`
}

// NewDate returns a date column's value, which is empty without a start or an end.
func NewDate(date Date) Value {
	if date.Start == "" && date.End == "" {
		return nil
	}
	return Value{date}
}

// fromWire drops a zone that comes beside an offset, which could not be written back.
func (d Date) fromWire() Date {
	if _, err := parseMoment(d.Start, nil); err == nil {
		d.TimeZone = ""
	}
	return d
}

func (d Date) parse() (start, end moment, err error) {
	zone, err := loadZone(d.TimeZone)
	if err != nil {
		return start, end, err
	}
	if start, err = parseMoment(d.Start, zone); err != nil {
		return start, end, fmt.Errorf("start %w", err)
	}
	if d.End == "" {
		return start, start, nil
	}
	switch end, err = parseMoment(d.End, zone); {
	case err != nil:
		err = fmt.Errorf("end %w", err)
	case start.wholeDay != end.wholeDay:
		err = errors.New("one of start and end has a time and the other has none. Give both a time, or neither")
	case end.Before(start.Time):
		err = errors.New("end is before start. Swap them, or leave end out")
	}
	return start, end, err
}

// Key implements Element. Notion keeps instants to the minute, and no zone.
func (d Date) Key() string {
	start, end, err := d.parse()
	if err != nil {
		return compoundKey(d.Start, d.End, d.TimeZone)
	}
	return compoundKey(start.key(), end.key())
}

func (d Date) String() string { return strings.TrimSuffix(d.Start+"/"+d.End, "/") }

func (d Date) readable() string {
	shown := d.Start
	if d.End != "" {
		shown += rangeArrow + d.End
	}
	if d.TimeZone != "" {
		shown += " (" + d.TimeZone + ")"
	}
	return shown
}

func (d Date) check() error {
	if start, end, err := d.parse(); err != nil || start.Year() > 1 && end.Year() < 9999 {
		return err
	}
	if _, _, err := d.wire().parse(); err != nil {
		return errors.New("the date falls outside the years 1 to 9999 once both ends have an offset that Notion keeps. Use plain dates, or times in UTC")
	}
	return nil
}

func (d Date) doubts() []string {
	if d.TimeZone == "" {
		return nil
	}
	start, end, err := d.parse()
	return doubtIf(err == nil && (start.repeats() || end.repeats()),
		"the zone's clocks show that time twice as they go back, and the first is taken. To choose, give an offset in place of time_zone")
}

func (d Date) wire() Date {
	start, end, _ := d.parse() // checked before any write
	layout := time.RFC3339
	switch {
	case start.wholeDay:
		layout = time.DateOnly
	case d.TimeZone == "":
		start, end = inOneOffset(start, end)
	case !start.plainInZone() || !end.plainInZone():
		d.TimeZone, start.Time, end.Time = "", start.UTC(), end.UTC()
	case notionKnowsZone(d.TimeZone):
		layout = localLayout
	default:
		d.TimeZone = ""
		start, end = inOneOffset(start, end)
	}
	d.Start = start.Format(layout)
	if d.End != "" {
		d.End = end.Format(layout)
	}
	return d
}
