package notionmock

import (
	"cmp"
	"slices"
	"strings"

	"github.com/google/uuid"
)

// option is never changed once a column holds it.
type option struct {
	id, name, color, description string
	// group is set for a status.
	group string
}

func (o *option) render() object { return object{{"id", o.id}, {"name", o.name}, {"color", o.color}} }

var (
	statusGroups      = []string{"To-do", "In progress", "Complete"}
	statusGroupColors = []string{"gray", "blue", "green"}
)

func stockStatuses() []*option {
	return []*option{
		{id: uuid.NewString(), name: "Not started", color: "default", group: "To-do"},
		{id: uuid.NewString(), name: "In progress", color: "blue", group: "In progress"},
		{id: uuid.NewString(), name: "Done", color: "green", group: "Complete"},
	}
}

func (col *column) optionWithID(id string) *option {
	return firstWhere(col.options, func(o *option) bool { return o.id == id })
}

func optionNamed(options []*option, name string) *option {
	return firstWhere(options, func(o *option) bool { return strings.EqualFold(o.name, name) })
}

// heldOptions drops options that the schema has lost since. An empty status is its default.
func (col *column) heldOptions(stored []*option) []*option {
	var held []*option
	for _, o := range stored {
		if current := col.optionWithID(o.id); current != nil {
			held = append(held, current)
		}
	}
	if len(held) == 0 && col.defaultOption != nil {
		return []*option{col.defaultOption}
	}
	return held
}

// maxOptionName is disputed: the OpenAPI document allows 2,000.
const maxOptionName = 100

// readOption returns the column's own option, or a new one that it does not hold yet.
// Another name beside a known ID is ignored.
func (c *call) readOption(in input, col *column, newColor string) (read *option, isNew bool) {
	color := in.key("color").oneOfOr("", optionColors...)
	if id := in.key("id"); id.given {
		read = col.optionWithID(id.text())
	}
	if read == nil && in.key("id").given && !in.key("name").given {
		c.refuse("%s has no option with the ID %s.", col.name, in.key("id").text())
	}
	if read == nil || in.key("name").given {
		name := c.readOptionName(in.key("name"), col)
		if read = cmp.Or(read, optionNamed(col.options, name)); read == nil {
			name = c.respell(SpellOption, name)
			read = optionNamed(col.options, name)
		}
		if read == nil {
			return &option{id: uuid.NewString(), name: name, color: cmp.Or(color, newColor)}, true
		}
	}
	if color != "" && color != read.color {
		c.refuse("Cannot update color of %s option with name: %s.", col.kind, read.name)
	}
	return read, false
}

func (c *call) readOptionName(in input, col *column) string {
	limit := maxOptionName
	if c.asColleague {
		limit = maxTextLength
	}
	name := strings.TrimSpace(in.sizedText(1, limit))
	if name == "" {
		in.reject("more than spaces")
	}
	if strings.Contains(name, ",") {
		c.refuse("Invalid %s option, commas not allowed: %s", col.kind, name)
	}
	return name
}

// readChoices reads the options of a cell.
func (c *call) readChoices(items []input, col *column) []*option {
	var chosen []*option
	for _, item := range items {
		// The colour of an option that a row creates is Notion's to pick.
		color := optionColors[(len(col.options)+len(chosen)+1)%len(optionColors)]
		read, isNew := c.readOption(item.only("id", "name", "color", "description"), col, color)
		if isNew && col.kind == "status" {
			c.refuse("Invalid status option. Status option %q does not exist.", read.name)
		}
		if optionNamed(chosen, read.name) == nil {
			chosen = append(chosen, read)
		}
	}
	return chosen
}

// configureOptions takes the list as the whole list: options and descriptions left out are gone.
func (e *schemaEdit) configureOptions(col *column, in input) {
	list := in.only("options").key("options")
	if list.given {
		var options []*option
		for _, item := range list.list() {
			read := e.readSchemaOption(item, col)
			if optionNamed(options, read.name) != nil {
				e.refuse("Invalid %s options of %s: the name %q is used twice.", col.kind, col.name, read.name)
			}
			options = append(options, read)
		}
		col.options = options
	}
	if col.kind != "status" {
		return
	}
	if !list.given && len(col.options) == 0 {
		col.options = stockStatuses()
	}
	if col.defaultOption != nil {
		col.defaultOption = col.optionWithID(col.defaultOption.id)
	}
	if col.defaultOption == nil && len(col.options) > 0 {
		col.defaultOption = col.options[0]
	}
}

func (e *schemaEdit) readSchemaOption(in input, col *column) *option {
	found, _ := e.readOption(in, col, "default")
	read := *found
	read.description = in.key("description").nullableText(0, maxTextLength)
	if col.kind == "status" {
		in.only("id", "name", "color", "description", "group")
		read.group = in.key("group").oneOfOr(cmp.Or(read.group, statusGroups[0]), statusGroups...)
	} else {
		in.only("id", "name", "color", "description")
	}
	return &read
}

func renderOptionSettings(col *column) object {
	settings := object{{"options", renderEach(col.options, func(o *option) object {
		return o.render().with(field{"description", nullIfEmpty(o.description)})
	})}}
	if col.kind != "status" {
		return settings
	}
	var groups []object
	for i, name := range statusGroups {
		ids := []string{}
		for _, o := range col.options {
			if o.group == name {
				ids = append(ids, o.id)
			}
		}
		id := uuid.NewSHA1(uuid.MustParse(workspaceID), []byte(col.id+name)).String()
		groups = append(groups, object{{"id", id}, {"name", name}, {"color", statusGroupColors[i]}, {"option_ids", ids}})
	}
	settings = append(settings, field{"groups", groups})
	if col.defaultOption != nil {
		settings = append(settings, field{"default_option", col.defaultOption.name})
	}
	return settings
}

func firstWhere[T any](items []*T, matches func(*T) bool) *T {
	if at := slices.IndexFunc(items, matches); at >= 0 {
		return items[at]
	}
	return nil
}
