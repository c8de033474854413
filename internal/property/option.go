package property

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// Notion's schema allows 2,000, and it is reported to refuse a new option of over 100.
const (
	sureOptionLength = 100
	maxOptionLength  = 2000
)

var (
	// SelectKind is a select column.
	SelectKind = register(Kind{
		Name: "select", ColumnTypes: []string{"select"},
		decode: decodeOne(func(o notion.Option) Value { return NewOptions(o.Name) }),
		encode: encodeOne(option.wire),
		text:   textForm{read: readOption},
	})
	// StatusKind is a status column. Emptied, it falls back to its default.
	StatusKind = register(Kind{
		Name: "status", ColumnTypes: []string{"status"},
		decode: SelectKind.decode,
		encode: SelectKind.encode,
		text:   SelectKind.text,
		unset: func(column notion.Column) Value {
			if column.Status == nil {
				return nil
			}
			return NewOptions(column.Status.DefaultOption)
		},
	})
	// MultiSelectKind is a multi-select column.
	MultiSelectKind = register(Kind{
		Name: "multi_select", ColumnTypes: []string{"multi_select"}, Shape: Set,
		decode:   decodeEach(func(o notion.Option) Element { return option(o.Name) }),
		encode:   encodeEach(option.wire),
		overflow: "Use fewer tags",
		text:     textForm{read: readOption, split: splitOptions},
	})
)

// NewOptions returns the named options, skipping blank names.
func NewOptions(names ...string) (value Value) {
	for _, name := range names {
		if strings.TrimSpace(name) != "" {
			value = append(value, option(name))
		}
	}
	return value
}

// OptionKey is the same for names that Notion takes for one option.
func OptionKey(name string) string { return fold(name) }

// OptionsOf returns a copy of a column's options, each with its group.
func OptionsOf(column notion.Column) (options []notion.Option) {
	if choices := column.Choices(); choices != nil {
		for _, option := range choices.Options {
			option.Group = choices.GroupOf(option)
			options = append(options, option)
		}
	}
	return options
}

// OptionNamed returns the index of the option with that name in any letter case, or -1.
func OptionNamed(options []notion.Option, name string) int {
	if i := slices.IndexFunc(options, func(o notion.Option) bool { return o.Name == name }); i >= 0 {
		return i
	}
	return slices.IndexFunc(options, func(o notion.Option) bool { return OptionKey(o.Name) == OptionKey(name) })
}

type option string

func (o option) Key() string    { return OptionKey(string(o)) }
func (o option) String() string { return string(o) }
func (o option) wire() any      { return object{"name": string(o)} }

func (o option) check() error {
	if strings.Contains(string(o), ",") {
		return fmt.Errorf("the option %q holds a comma, which Notion does not allow in an option's name. Leave it out or, in a multi-select, list the parts separately", string(o))
	}
	return CheckLength("an option's name", string(o), maxOptionLength)
}

func (o option) doubts() []string {
	return doubtIf(length(strings.TrimSpace(string(o))) > sureOptionLength,
		"an option's name is over 100 characters long, and Notion may refuse to create it. Shorten it, or use a text column")
}

// resolve takes the column's own spelling, so that no twin of an option is made.
func (o option) resolve(column notion.Column, resolver Resolver) (Element, error) {
	name := strings.TrimSpace(string(o))
	choices := column.Choices()
	if choices == nil {
		return option(name), nil
	}
	var names []string
	for _, choice := range choices.Options {
		if OptionKey(choice.Name) == o.Key() {
			return option(choice.Name), nil
		}
		names = append(names, choice.Name)
	}
	if column.Status != nil {
		return nil, fmt.Errorf("the column has no status %q, and a row cannot create one.%s Its options are %s. Use one of them, or add the status to the column first",
			name, Suggest(name, names), QuoteAll(names))
	}
	return option(name), resolver.NewOption(column, name)
}

// readOption takes the column's own spelling or, for a new option, the first that it has read.
func readOption(r *Reader, text string) (Value, error) {
	if r.options == nil {
		r.options = map[string]string{}
		for _, choice := range slices.Backward(OptionsOf(r.column)) {
			r.options[OptionKey(choice.Name)] = choice.Name
		}
	}
	key := OptionKey(text)
	name, known := r.options[key]
	switch {
	case strings.Contains(text, ","):
		return nil, errors.New("an option's name cannot hold a comma. Leave it out or, for several options in a cell, use a multi-select column")
	case !known && r.column.Status != nil:
		var names []string
		for _, choice := range r.column.Status.Options {
			names = append(names, choice.Name)
		}
		return nil, fmt.Errorf("the column has no such status, and a row cannot create one. Use one of %s, or add the status to the column first", QuoteAll(names))
	case !known:
		name = normalize(strings.TrimSpace(text))
		r.options[key] = name
	}
	return NewOptions(name), nil
}
