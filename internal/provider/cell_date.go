package provider

import (
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

var (
	dateAttributes = map[string]schema.Attribute{
		"start":     optionalText("Required. A day (`2031-03-04`), a time with an offset (`2031-03-04T09:30:00Z`), or a time without one beside `time_zone`."),
		"end":       optionalText("The end of a range, in the same form as `start`."),
		"time_zone": optionalText("An IANA zone such as `Europe/Berlin`, for times that have no offset."),
	}
	dateType = terraformType(typeOfAttributes(dateAttributes))

	verificationAttributes = map[string]schema.Attribute{
		"state": optionalText("Required. `verified` or `unverified`."),
		"start": optionalText("When the verification begins: a day, or a time with an offset. Defaults to when it is written."),
		"end":   optionalText("When it expires. Unset, it never does."),
	}
)

func readDate(fields object) (property.Date, error) {
	date := property.Date{Start: fields.text("start"), End: fields.text("end"), TimeZone: fields.text("time_zone")}
	if !fields.has("start") {
		return date, errors.New("a date needs start. Check its spelling or, to empty the cell, set the whole date to null")
	}
	return date, nil
}

func dateFields(date property.Date) object {
	return object{"start": text(date.Start), "end": text(date.End), "time_zone": text(date.TimeZone)}
}

func dateValue(date *property.Date) tftypes.Value {
	if date == nil {
		return null(dateType)
	}
	return dateFields(*date).value(dateType)
}

func readDateCell(fields object) (property.Value, error) {
	date, err := readDate(fields)
	return property.NewDate(date), err
}

func writeDateCell(value property.Value) object {
	if len(value) == 0 {
		return nil
	}
	return dateFields(value[0].(property.Date))
}

func readVerification(fields object) (property.Value, error) {
	return property.NewVerification(property.Verification{State: fields.text("state"), Start: fields.text("start"), End: fields.text("end")}), nil
}

func writeVerification(value property.Value) object {
	if len(value) == 0 {
		return object{"state": text(property.Unverified)}
	}
	verification := value[0].(property.Verification)
	return object{"state": text(verification.State), "start": text(verification.Start), "end": text(verification.End)}
}
