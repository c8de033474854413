package columnspec

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// Option is one choice of a column. What is nil is not managed.
type Option struct {
	Name                      string
	Color, Description, Group *string
}

// stockStatuses are what Notion gives a status column that names none.
var stockStatuses = []notion.Option{
	{Name: "Not started", Color: "default", Group: "To-do"},
	{Name: "In progress", Color: "blue", Group: "In progress"},
	{Name: "Done", Color: "green", Group: "Complete"},
}

func (c Column) checkOptions() error {
	for i, spec := range c.Options {
		err := spec.check(c.Type)
		if first := c.optionIndex(spec.Name); err == nil && first < i {
			err = fmt.Errorf("options[%d] has the same name, and Notion ignores letter case. Remove one", first)
		}
		if err != nil {
			return fmt.Errorf("options[%d]: %w", i, err)
		}
	}
	return nil
}

func (o Option) check(columnType string) error {
	switch {
	case strings.TrimSpace(o.Name) == "":
		return errors.New("an option needs a name. Set it, and check its spelling: Terraform drops a key that it does not know")
	case o.Color != nil && !slices.Contains(property.Colors, *o.Color):
		return fmt.Errorf("color must be one of %s", strings.Join(property.Colors, ", "))
	case o.Group != nil && columnType != "status":
		return errors.New("only the options of a status column have a group. Remove it")
	case o.Group != nil && !slices.Contains(notion.StatusGroups, *o.Group):
		return fmt.Errorf("group must be one of %s. The API cannot add others", property.QuoteAll(notion.StatusGroups))
	}
	return property.SelectKind.Check(property.NewOptions(o.Name))
}

func (c Column) optionIndex(name string) int {
	return slices.IndexFunc(c.Options, func(o Option) bool { return property.OptionKey(o.Name) == property.OptionKey(name) })
}

// HasOption reports whether the option is among those named.
func (c Column) HasOption(name string) bool { return c.optionIndex(name) >= 0 }

// Reorders reports whether the options that both versions name have changed places.
func (c Column) Reorders(prior Column) bool {
	var places []int
	for _, spec := range prior.Options {
		if i := c.optionIndex(spec.Name); i >= 0 {
			places = append(places, i)
		}
	}
	return !slices.IsSorted(places)
}

// mergeOptions returns the whole list to write: Notion deletes what a write leaves out.
func (c Column) mergeOptions(have notion.Column, change Change) (*notion.OptionSettings, error) {
	options := slices.DeleteFunc(property.OptionsOf(have), func(o notion.Option) bool { return slices.Contains(change.DropOptions, o.ID) })
	if have.Type != c.Type {
		// Notion may carry values over to the new type, if their options are still there.
		for i := range options {
			options[i].ID, options[i].Group = "", ""
		}
	}
	// Going backwards puts each new option before the one that follows it in the configuration.
	before := len(options)
	for _, spec := range slices.Backward(c.Options) {
		i := property.OptionNamed(options, spec.Name)
		if i < 0 {
			i, options = before, slices.Insert(options, before, notion.Option{Name: strings.TrimSpace(spec.Name), Color: orZero(spec.Color)})
		}
		o := &options[i]
		if spec.Color != nil && *spec.Color != o.Color {
			return nil, fmt.Errorf("the option %q is %s, and the API cannot change an option's colour. Recolour it in Notion, or set color = %[2]q, or leave color out", o.Name, o.Color)
		}
		o.Description, o.Group, before = *cmp.Or(spec.Description, &o.Description), *cmp.Or(spec.Group, &o.Group), i
	}
	if change.Reorder {
		c.reorder(options)
	}
	settings := &notion.OptionSettings{Options: options}
	switch {
	case c.Type != "status":
		return settings, nil
	case len(options) == 0 && have.Type == c.Type:
		return nil, errors.New(`a status column needs at least one option. Keep one, or set on_remove = "keep" to let go of them`)
	case len(options) == 0:
		settings.Options = stockStatuses
	}
	if settings.DefaultOption = orZero(have.Status).DefaultOption; property.OptionNamed(settings.Options, settings.DefaultOption) < 0 {
		settings.DefaultOption = settings.Options[0].Name
	}
	return settings, nil
}

// reorder sorts the named options among the places that they hold. Other people's stay put.
func (c Column) reorder(options []notion.Option) {
	named := slices.DeleteFunc(slices.Clone(options), func(o notion.Option) bool { return !c.HasOption(o.Name) })
	slices.SortStableFunc(named, func(a, b notion.Option) int { return c.optionIndex(a.Name) - c.optionIndex(b.Name) })
	for i := range options {
		if c.HasOption(options[i].Name) {
			options[i], named = named[0], named[1:]
		}
	}
}

// followOptions keeps the configured order, since people drag options about.
func (c Column) followOptions(have notion.Column) []Option {
	if c.Options == nil {
		return nil
	}
	live, followed := property.OptionsOf(have), []Option{}
	for _, spec := range c.Options {
		if i := property.OptionNamed(live, spec.Name); i >= 0 {
			spec.Color = followText(spec.Color, live[i].Color, property.SameName)
			spec.Description = followText(spec.Description, live[i].Description, property.SameName)
			spec.Group = followText(spec.Group, live[i].Group, property.SameName)
			followed = append(followed, spec)
		}
	}
	return followed
}

// describeOptions leaves out those that could not be written back.
func describeOptions(column notion.Column) []Option {
	var described Column
	for _, o := range property.OptionsOf(column) {
		spec := Option{Name: o.Name, Description: nilIfEmpty(o.Description), Group: nilIfEmpty(o.Group)}
		if slices.Contains(property.Colors, o.Color) {
			spec.Color = &o.Color
		}
		if spec.check(column.Type) == nil && !described.HasOption(o.Name) {
			described.Options = append(described.Options, spec)
		}
	}
	return described.Options
}
