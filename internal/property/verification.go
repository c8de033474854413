package property

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// The states that can be written.
const (
	Verified   = "verified"
	Unverified = "unverified"
)

// VerificationKind is a wiki's verification column. Unverified is empty.
var VerificationKind = register(Kind{
	Name: "verification", ColumnTypes: []string{"verification"},
	decode: decodeOne(func(wire verificationWire) Value {
		switch wire.State {
		case Unverified, "":
			return nil
		case "expired": // the passing of time, not an edit
			wire.State = Verified
		}
		return Value{Verification{State: wire.State, Start: wire.Date.Start, End: wire.Date.End}}
	}),
	encode: func(value Value) any {
		if len(value) == 0 {
			return object{"state": Unverified}
		}
		return value[0].(Verification).wire()
	},
	gist: func(element Element) string { return element.(Verification).gist() },
	text: textForm{read: readVerification, show: func(element Element) string { return element.(Verification).text() }, empty: Unverified},
})

type verificationWire struct {
	State      string      `json:"state"`
	Date       Date        `json:"date"`
	VerifiedBy notion.User `json:"verified_by"`
}

// VerifiedBy returns who verified the page, if the property says.
func VerifiedBy(p notion.Property) notion.ID {
	var wire verificationWire
	if ForColumn(p.Type) != VerificationKind || json.Unmarshal(p.Payload, &wire) != nil {
		return ""
	}
	return wire.VerifiedBy.ID
}

// Verification without a start begins when it is written; without an end it lasts.
type Verification struct {
	State, Start, End string
}

// NewVerification returns a verification column's value.
func NewVerification(v Verification) Value {
	if v == (Verification{State: Unverified}) {
		return nil
	}
	return Value{v}
}

// Notion wants full timestamps here, so a plain date is midnight in UTC.
func instantKey(text string) string {
	if parsed, err := parseMoment(text, nil); err == nil {
		return parsed.minute()
	}
	return text
}

// Key implements Element.
func (v Verification) Key() string {
	return compoundKey(v.State, instantKey(v.Start), instantKey(v.End))
}

func (v Verification) String() string {
	return strings.TrimSuffix(v.State+" until "+v.End, " until ")
}

func (v Verification) readable() string {
	shown := v.State
	if v.Start != "" {
		shown += " from " + v.Start
	}
	if v.End != "" {
		shown += " until " + v.End
	}
	return shown
}

func (v Verification) accepts(have Element) bool {
	return v.Start == "" && v.gist() == have.(Verification).gist()
}

// gist leaves out the start, which Notion may choose.
func (v Verification) gist() string { return compoundKey(v.State, instantKey(v.End)) }

func (v Verification) check() error {
	if v.State == Unverified {
		return errors.New(`an unverified page has no dates. Remove start and end, or set state = "verified"`)
	}
	if v.State != Verified {
		return errors.New(`state must be "verified" or "unverified". A verification expires by itself at its end`)
	}
	start, err := parseMoment(v.Start, nil)
	if v.Start != "" && err != nil {
		return fmt.Errorf("start %w", err)
	}
	end, err := parseMoment(v.End, nil)
	if v.End != "" && err != nil {
		return fmt.Errorf("end %w", err)
	}
	if v.End != "" && end.Before(start.Time) {
		return errors.New("end is before start. Swap them, or leave start out")
	}
	return nil
}

//nolint:unparam // the signature is shared with elements that can fail
func (v Verification) resolve(_ notion.Column, resolver Resolver) (Element, error) {
	if end, err := parseMoment(v.End, nil); err == nil && v.Start == "" {
		v.Start = v.End
		if now := resolver.Now(); now.Before(end.Time) {
			v.Start = now.UTC().Format(time.RFC3339)
		}
	}
	return v, nil
}

func (v Verification) wire() any {
	start, err := parseMoment(v.Start, nil)
	if err != nil {
		return object{"state": Verified}
	}
	date := Date{Start: start.Format(time.RFC3339)}
	if end, err := parseMoment(v.End, nil); err == nil {
		date.End = end.Format(time.RFC3339)
	}
	return object{"state": Verified, "date": date.wire()}
}

func (v Verification) text() string {
	for _, end := range []*string{&v.Start, &v.End} {
		if at, err := parseMoment(*end, nil); err == nil {
			*end = strings.TrimSuffix(moment{Time: at.Time}.text(), "T00:00:00Z")
		}
	}
	return v.readable()
}

var verificationText = regexp.MustCompile(`(?i)^verified(?: from (.+?))?(?: until (.+))?$`)

func readVerification(r *Reader, text string) (Value, error) {
	parts := verificationText.FindStringSubmatch(text)
	switch {
	case strings.EqualFold(text, Unverified):
		return nil, nil
	case parts == nil:
		return nil, errors.New(`it is not a verification. Write "unverified", "verified" or "verified until 2031-03-04"`)
	}
	for i, end := range parts[1:] {
		if end == "" {
			continue
		}
		date, err := r.notation.readDate(end)
		if err != nil {
			return nil, err
		}
		if date.End != "" {
			return nil, errors.New(`a verification cannot start or end in a range. Write "verified from 2031-03-04 until 2032-03-04"`)
		}
		parts[i+1] = date.text()
	}
	return Value{Verification{State: Verified, Start: parts[1], End: parts[2]}}, nil
}
