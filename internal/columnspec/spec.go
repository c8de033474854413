// Package columnspec says what a configured column is: its settings, their limits, and how they merge with Notion's. It is pure.
package columnspec

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// RelationType is the type of a column that links to another table's rows.
const RelationType = "relation"

const maxColumnDescriptionLength = 280

// Column is a column as a configuration or state spells it. What is nil is not managed.
type Column struct {
	Type                         string
	Description, RenamedFrom     *string
	Format, Prefix, Expression   *string
	DataSourceID, SyncedName     *string
	Relation, Property, Function *string
	Self                         *bool
	Options                      []Option
	// Unknown names the attributes that are not known until apply.
	Unknown []string
}

// Texts returns the optional strings under the names of their attributes.
func (c *Column) Texts() map[string]**string {
	return map[string]**string{
		"description": &c.Description, "renamed_from": &c.RenamedFrom, "format": &c.Format, "prefix": &c.Prefix, "expression": &c.Expression,
		"data_source_id": &c.DataSourceID, "synced_name": &c.SyncedName, "relation": &c.Relation, "property": &c.Property, "function": &c.Function,
	}
}

// Awaits reports an attribute that is not known until apply.
func (c Column) Awaits(attribute string) bool { return slices.Contains(c.Unknown, attribute) }

// IsSelf reports a relation that is declared to stay within its own table.
func (c Column) IsSelf() bool { return c.Self != nil && *c.Self }

// IsTwoWay reports a relation that names its far side.
func (c Column) IsTwoWay() bool { return orZero(c.SyncedName) != "" }

// Reads names the columns of its own table that a formula or rollup needs.
func (c Column) Reads() []string {
	if c.Relation != nil {
		return []string{*c.Relation}
	}
	return formulaReferences(orZero(c.Expression))
}

func orZero[T any](pointer *T) (value T) {
	if pointer != nil {
		value = *pointer
	}
	return value
}

type columnSettings struct{ required, optional []string }

func (s columnSettings) all() []string { return slices.Concat(s.required, s.optional) }

// creatableColumns holds each type that the API can make, bar the title.
var creatableColumns = map[string]columnSettings{
	"rich_text": {}, "checkbox": {}, "date": {}, "people": {}, "files": {}, "url": {}, "email": {}, "phone_number": {}, "place": {},
	"created_by": {}, "created_time": {}, "last_edited_by": {}, "last_edited_time": {},
	"number":              {optional: []string{"format"}},
	"select":              {optional: []string{"options"}},
	"multi_select":        {optional: []string{"options"}},
	"status":              {optional: []string{"options"}},
	property.UniqueIDType: {optional: []string{"prefix"}},
	RelationType:          {optional: []string{"data_source_id", "self", "synced_name"}},
	property.RollupType:   {required: []string{"relation", "property", "function"}},
	property.FormulaType:  {required: []string{"expression"}},
}

var (
	// Types lists the types that a column can be given.
	Types = slices.Sorted(maps.Keys(creatableColumns))
	// RollupFunctions lists what a rollup can work out.
	RollupFunctions = []string{
		"count", "count_values", "empty", "not_empty", "unique", "show_unique", "percent_empty", "percent_not_empty",
		"sum", "average", "median", "min", "max", "range", "earliest_date", "latest_date", "date_range",
		"checked", "unchecked", "percent_checked", "percent_unchecked", "count_per_group", "percent_per_group", "show_original",
	}
	// Notion adds currencies within an API version, so only the form is checked.
	numberFormat = regexp.MustCompile(`^[a-z]+(_[a-z]+)*$`)
)

// CanRetype reports whether Notion converts a column from one type to the other.
func CanRetype(from, to string) bool {
	return !slices.ContainsFunc([]string{"title", "place", "verification", property.UniqueIDType}, func(fixed string) bool { return fixed == from || fixed == to })
}

// Check finds what Notion would refuse in any table.
func (c Column) Check() error {
	if err := checkDescription(orZero(c.Description)); err != nil || c.Awaits("type") {
		return err
	}
	for _, check := range []func() error{c.checkType, c.checkPresence, c.checkRelation, c.checkValues, c.checkOptions} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

// Doubts returns a warning for each thing that Notion may refuse, in a column that passes Check.
func (c Column) Doubts() (doubts []string) {
	for i, spec := range c.Options {
		for _, doubt := range property.SelectKind.Doubts(property.NewOptions(spec.Name)) {
			doubts = append(doubts, fmt.Sprintf("options[%d]: %s", i, doubt))
		}
	}
	return doubts
}

func checkDescription(text string) error {
	return property.CheckLength("description", text, maxColumnDescriptionLength)
}

func (c Column) checkType() error {
	_, creatable := creatableColumns[c.Type]
	switch {
	case creatable:
		return nil
	case c.Type == "":
		return fmt.Errorf("the column needs a type, one of %s. Check the spelling of the key too: Terraform drops one that it does not know", strings.Join(Types, ", "))
	case c.Type == "title":
		return errors.New("a table has exactly one title column. Remove this entry, and name it with title_column. " +
			`To pass on a data source's columns, use { for name, c in ….columns : name => c if c.type != "title" }`)
	case c.Type == "button" || c.Type == "verification":
		return fmt.Errorf("the API cannot make a %s column. Remove this entry and add the column in Notion, where Terraform leaves it alone", c.Type)
	}
	return fmt.Errorf("there is no column type %q.%s Use one of %s", c.Type, property.Suggest(c.Type, Types), strings.Join(Types, ", "))
}

func (c Column) checkPresence() error {
	given := map[string]bool{"self": c.IsSelf(), "options": c.Options != nil}
	for name, text := range c.Texts() {
		given[name] = *text != nil
	}
	settings := creatableColumns[c.Type]
	allowed := append(settings.all(), "description", "renamed_from")
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if given[name] && !slices.Contains(allowed, name) {
			return fmt.Errorf("a %s column has no setting %s. It takes %s. Remove %[2]s, or change the type", c.Type, name, strings.Join(allowed, ", "))
		}
	}
	for _, name := range settings.required {
		if strings.TrimSpace(orZero(*c.Texts()[name])) == "" && !c.Awaits(name) {
			return fmt.Errorf("a %s column needs %s. Set it, and check its spelling: Terraform drops a key that it does not know", c.Type, name)
		}
	}
	return nil
}

func (c Column) checkRelation() error {
	switch {
	case c.Type != RelationType:
		return nil
	case c.IsSelf() && c.DataSourceID != nil:
		return errors.New("a relation has one target. Keep either self or data_source_id")
	case c.DataSourceID != nil:
		if _, err := property.ParseOneID(*c.DataSourceID); err != nil {
			return fmt.Errorf("data_source_id cannot be used: %w", err)
		}
	case !c.IsSelf() && !c.Awaits("self") && !c.Awaits("data_source_id"):
		return errors.New("a relation column needs data_source_id, or self = true. Set one, and check its spelling: Terraform drops a key that it does not know")
	}
	return nil
}

func (c Column) checkValues() error {
	switch {
	case c.Format != nil && !numberFormat.MatchString(*c.Format):
		return errors.New("the format must be one of Notion's names in lower case, such as number, number_with_commas, percent, dollar or euro")
	case c.Function != nil && !slices.Contains(RollupFunctions, *c.Function):
		return fmt.Errorf("there is no rollup function %q.%s Use one of %s", *c.Function, property.Suggest(*c.Function, RollupFunctions), strings.Join(RollupFunctions, ", "))
	case c.Expression != nil:
		return checkFormula(*c.Expression)
	}
	return nil
}
