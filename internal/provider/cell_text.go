package provider

import (
	"errors"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

var (
	spanAttributes = map[string]schema.Attribute{
		"text":          optionalText("Words."),
		"equation":      optionalText("A KaTeX expression."),
		"user_id":       optionalText("The ID of a user to mention."),
		"page_id":       optionalText("The ID or link of a page to mention."),
		"database_id":   optionalText("The ID or link of a database to mention."),
		"date":          schema.SingleNestedAttribute{Optional: true, MarkdownDescription: "A date to mention.", Attributes: dateAttributes},
		"link":          optionalText("An absolute URL that `text` links to."),
		"bold":          optionalFlag("Whether the span is bold."),
		"italic":        optionalFlag("Whether the span is italic."),
		"underline":     optionalFlag("Whether the span is underlined."),
		"strikethrough": optionalFlag("Whether the span is struck through."),
		"code":          optionalFlag("Whether the span is shown as code."),
		"color":         optionalText("One of `" + strings.Join(property.Colors, "`, `") + "`, alone or followed by `_background`."),
	}
	spanContents = []string{"text", "equation", "user_id", "page_id", "database_id", "date"}
	spanType     = terraformType(typeOfAttributes(spanAttributes))

	formattedTextAttributes = map[string]schema.Attribute{
		"spans": schema.ListNestedAttribute{Optional: true, NestedObject: schema.NestedAttributeObject{Attributes: spanAttributes},
			MarkdownDescription: "Required. The pieces of the text in order, each with one of `" + strings.Join(spanContents, "`, `") + "`."},
	}
)

// readEach reads the known objects of the one list that a value holds. Terraform
// drops a misspelt key without a word, so a missing list must not mean an empty one.
func readEach[T any](fields object, name string, read func(object) (T, error)) (all []T, err error) {
	if !fields.has(name) {
		return nil, fmt.Errorf("%[1]s is missing. Write { %[1]s = [...] } or, to empty the cell, null", name)
	}
	for i, element := range elementsOf(fields[name]) {
		if !element.IsFullyKnown() {
			continue
		}
		one, readErr := read(objectOf(element))
		if readErr != nil {
			err = errors.Join(err, fmt.Errorf("%s[%d]: %w", name, i, readErr))
		}
		all = append(all, one)
	}
	return all, err
}

func exactlyOne(fields object, names ...string) error {
	if found := fields.set(names...); len(found) > 1 {
		return fmt.Errorf("%s are set together. Keep one of them", strings.Join(found, " and "))
	} else if len(found) == 0 {
		return fmt.Errorf("one of %s must be set. Check the spelling, since Terraform drops a key that it does not know", strings.Join(names, ", "))
	}
	return nil
}

func readFormattedText(fields object) (property.Value, error) {
	spans, err := readEach(fields, "spans", readSpan)
	return property.NewFormattedText(spans), err
}

func readSpan(fields object) (property.Span, error) {
	span := property.Span{
		Text: fields.text("text"), Equation: fields.text("equation"), Link: fields.text("link"),
		UserID: fields.text("user_id"), PageID: fields.text("page_id"), DatabaseID: fields.text("database_id"),
		Style: property.Style{
			Bold: fields.flag("bold"), Italic: fields.flag("italic"), Underline: fields.flag("underline"),
			Strikethrough: fields.flag("strikethrough"), Code: fields.flag("code"), Color: fields.text("color"),
		},
	}
	if fields.has("date") {
		date, _ := readDate(objectOf(fields["date"])) // the span's check reports a missing start
		span.Date = &date
	}
	return span, exactlyOne(fields, spanContents...)
}

func writeFormattedText(value property.Value) object {
	if len(value) == 0 {
		return nil
	}
	return spansObject(value[0].(property.Text).Spans)
}

func spansObject(spans []property.Span) object {
	elements := make([]tftypes.Value, len(spans))
	for i, span := range spans {
		elements[i] = object{
			"text": text(span.Text), "equation": text(span.Equation), "link": text(span.Link), "date": dateValue(span.Date),
			"user_id": text(span.UserID), "page_id": text(span.PageID), "database_id": text(span.DatabaseID),
			"bold": flag(span.Bold), "italic": flag(span.Italic), "underline": flag(span.Underline),
			"strikethrough": flag(span.Strikethrough), "code": flag(span.Code), "color": text(span.Color),
		}.value(spanType)
	}
	return object{"spans": tftypes.NewValue(tftypes.List{ElementType: spanType}, elements)}
}
