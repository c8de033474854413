package property

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// matcher is how a column type is compared with one value that is given as text.
type matcher struct {
	operator string
	operand  func(text string, column notion.Column, resolver Resolver) (any, error)
}

var (
	matchText   = matcher{"equals", func(text string, _ notion.Column, _ Resolver) (any, error) { return text, nil }}
	matchOption = matcher{"equals", optionOperand}
	matchPerson = matcher{"contains", personOperand}
	matchMoment = matcher{"equals", momentOperand}

	matchers = map[string]matcher{
		"title": matchText, "rich_text": matchText, "url": matchText, "email": matchText, "phone_number": matchText,
		"select": matchOption, "status": matchOption, "multi_select": {"contains", optionOperand},
		"people": matchPerson, "created_by": matchPerson, "last_edited_by": matchPerson,
		"date": matchMoment, "created_time": matchMoment, "last_edited_time": matchMoment,
		"number":     {"equals", numberOperand},
		"checkbox":   {"equals", tickOperand},
		"relation":   {"contains", relatedOperand},
		UniqueIDType: {"equals", serialOperand},
	}
)

// Matching returns a filter for the rows whose cell is the value or, in a list, holds it. "" matches empty cells.
func Matching(column notion.Column, text string, resolver Resolver) (json.RawMessage, error) {
	match, ok := matchers[column.Type]
	if !ok {
		return nil, fmt.Errorf("%q is a column of type %s, which cannot be compared with one plain value. "+
			"Put the condition in filter if Notion has one for that type, or pick from pages with a for expression", column.Name, column.Type)
	}
	condition := object{"is_empty": true}
	// A checkbox has no is_empty.
	if text != "" || CheckboxKind.Fits(column) {
		operand, err := match.operand(text, column, resolver)
		if err != nil {
			return nil, fmt.Errorf("%q is a column of type %s: %w", column.Name, column.Type, err)
		}
		condition = object{match.operator: operand}
	}
	return notion.Encode(object{"property": column.Name, column.Type: condition})
}

func numberOperand(text string, _ notion.Column, _ Resolver) (any, error) {
	number, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsInf(number, 0) || math.IsNaN(number) {
		return nil, errors.New("the value is not a number. Write one such as 420.5 or, for a range, use filter")
	}
	return number, nil
}

func tickOperand(text string, _ notion.Column, _ Resolver) (any, error) {
	if text != "true" && text != "false" && text != "" {
		return nil, errors.New("the value must be true or false")
	}
	return text == "true", nil
}

func serialOperand(text string, column notion.Column, _ Resolver) (any, error) {
	example, digits := UniqueID{Number: new(Number(7))}, fold(text)
	if column.UniqueID != nil && column.UniqueID.Prefix != "" {
		example.Prefix = column.UniqueID.Prefix
		digits = strings.TrimPrefix(digits, fold(example.Prefix)+"-")
	}
	serial, err := strconv.ParseUint(digits, 10, 53)
	if err != nil {
		return nil, fmt.Errorf("the value is not one of its IDs. Write one such as %q", example)
	}
	return serial, nil
}

// optionOperand refuses an option that the column lacks: a slip would otherwise read as "no rows".
func optionOperand(text string, column notion.Column, _ Resolver) (any, error) {
	choices := column.Choices()
	if choices == nil {
		return text, nil
	}
	var names []string
	for _, choice := range choices.Options {
		if OptionKey(choice.Name) == OptionKey(text) {
			return choice.Name, nil
		}
		names = append(names, choice.Name)
	}
	return nil, fmt.Errorf("it has no option %q.%s Its options are [%s]. Name one of them or, for several, use filter", text, Suggest(text, names), QuoteAll(names))
}

func personOperand(text string, _ notion.Column, resolver Resolver) (any, error) {
	if strings.Contains(text, "@") {
		return resolver.UserID(strings.TrimSpace(text))
	}
	id, err := ParseOneID(strings.TrimPrefix(text, groupPrefix))
	if err != nil {
		return nil, person{}.check()
	}
	return id, nil
}

func relatedOperand(text string, _ notion.Column, _ Resolver) (any, error) {
	id, err := ParseOneID(text)
	if err != nil {
		return nil, fmt.Errorf("the value must be the related page's ID, not its title: %w", err)
	}
	return id, nil
}

func momentOperand(text string, _ notion.Column, _ Resolver) (any, error) {
	at, err := parseMoment(text, nil)
	if err != nil {
		return nil, errors.New(`the value must be a day, as in "2031-03-04", or a time with an offset, as in "2031-03-04T09:30:00Z". For a range, use filter`)
	}
	if at.wholeDay {
		return at.Format(time.DateOnly), nil
	}
	at, _ = inOneOffset(at, at)
	return at.Truncate(time.Minute).Format(time.RFC3339), nil
}
