package columnspec

import (
	"cmp"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// Change is what a merge needs beyond the two definitions.
type Change struct {
	// Target is the data source that a relation points to.
	Target notion.ID
	// DropOptions lists the IDs of the options to delete.
	DropOptions []string
	Reorder     bool
	// SameFormula reports that the expression means what Notion already holds.
	SameFormula bool
}

// Merge returns the column with the managed settings in place of its own, and all else as it was.
// For a new column, have holds a name alone.
func (c Column) Merge(have notion.Column, change Change) (next notion.Column, err error) {
	next = notion.Column{ID: have.ID, Name: have.Name, Type: c.Type, Description: keepIfSame(c.Description, have.Description, property.SameName)}
	switch c.Type {
	case "select":
		next.Select, err = c.mergeOptions(have, change)
	case "multi_select":
		next.MultiSelect, err = c.mergeOptions(have, change)
	case "status":
		next.Status, err = c.mergeOptions(have, change)
	case "number":
		next.Number = &notion.NumberSettings{Format: cmp.Or(orZero(c.Format), orZero(have.Number).Format, "number")}
	case property.UniqueIDType:
		next.UniqueID, err = c.mergePrefix(orZero(have.UniqueID).Prefix)
	case property.FormulaType:
		if next.Formula = have.Formula; !change.SameFormula {
			next.Formula = &notion.FormulaSettings{Expression: orZero(c.Expression)}
		}
	case property.RollupType:
		rollup := orZero(have.Rollup)
		rollup.Function = orZero(c.Function)
		rollup.RelationName, rollup.PropertyName = keepIfSame(c.Relation, rollup.RelationName, property.SameName), keepIfSame(c.Property, rollup.PropertyName, property.SameName)
		next.Rollup = &rollup
	case RelationType:
		next.Relation = c.mergeRelation(orZero(have.Relation), change.Target)
	}
	return next, err
}

var prefixForm = regexp.MustCompile(`^[A-Z][A-Z0-9-]{1,9}$`)

// mergePrefix checks only a prefix that would be written: one that the column has stays, whatever its form.
func (c Column) mergePrefix(have string) (*notion.UniqueIDSettings, error) {
	want := strings.ToUpper(orZero(c.Prefix))
	switch {
	case c.Prefix == nil || strings.EqualFold(want, have):
		want = have
	case want == "":
		return nil, fmt.Errorf("the column has the prefix %q, and the API cannot remove one. Remove it in Notion, or leave prefix out", have)
	case !prefixForm.MatchString(want):
		return nil, fmt.Errorf(`the prefix %q is not one that Notion takes. Use 2 to 10 characters: a letter, then letters, digits or hyphens, as in "SVC"`, *c.Prefix)
	}
	return &notion.UniqueIDSettings{Prefix: want}, nil
}

// mergeRelation keeps the name of a far side that exists, since only its own table can rename it.
func (c Column) mergeRelation(relation notion.RelationSettings, target notion.ID) *notion.RelationSettings {
	if relation.DataSourceID != target {
		relation = notion.RelationSettings{DataSourceID: target}
	}
	switch {
	case c.IsTwoWay() && relation.Dual == nil:
		relation.Dual = &notion.SyncedColumn{Name: *c.SyncedName}
	case c.SyncedName != nil && !c.IsTwoWay():
		relation.Dual = nil
	}
	return &relation
}

// Write returns what turns one definition into the other, or nil if they are the same.
func Write(have, next notion.Column) (*notion.ColumnWrite, error) {
	options := property.OptionsOf(next)
	sameOptions := have.Type == next.Type && slices.Equal(property.OptionsOf(have), options)
	settings := func(c notion.Column) notion.Column {
		c.Select, c.MultiSelect, c.Status = nil, nil, nil
		return c
	}
	switch {
	case sameOptions && reflect.DeepEqual(settings(have), settings(next)):
		return nil, nil
	case !sameOptions && len(options) > property.MaxElements:
		return nil, fmt.Errorf("the column would have %d options. A write must list them all, and Notion takes %d at most. Change its options in Notion, or use fewer", len(options), property.MaxElements)
	}
	return &notion.ColumnWrite{Definition: &next, KeepOptions: sameOptions}, nil
}

// keepIfSame returns what Notion holds, unless the configuration means something else.
func keepIfSame(want *string, have string, same func(a, b string) bool) string {
	if want == nil || same(*want, have) {
		return have
	}
	return *want
}

// followText returns the user's spelling for as long as it means what Notion holds.
func followText(spelt *string, have string, same func(a, b string) bool) *string {
	if spelt == nil || same(*spelt, have) {
		return spelt
	}
	return &have
}

func nilIfEmpty(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}

// Table is what a column's settings refer to.
type Table struct {
	ID      notion.ID
	Columns []notion.Column
}

// Follow returns the managed settings as Notion holds them.
func (c Column) Follow(have notion.Column, table Table, rewrite Rewrite) Column {
	c.Description = followText(c.Description, have.Description, property.SameName)
	if c.Type != have.Type {
		retyped, _ := Describe(have, table)
		retyped.Description, retyped.RenamedFrom, retyped.Options = c.Description, c.RenamedFrom, nil
		return retyped
	}
	rollup := orZero(have.Rollup)
	c.Options = c.followOptions(have)
	c.Format = followText(c.Format, orZero(have.Number).Format, property.SameName)
	c.Prefix = followText(c.Prefix, orZero(have.UniqueID).Prefix, strings.EqualFold)
	c.Function = followText(c.Function, rollup.Function, property.SameName)
	c.Relation = followText(c.Relation, rollup.RelationName, property.SameName)
	c.Property = followText(c.Property, rollup.PropertyName, property.SameName)
	if stored := orZero(have.Formula).Expression; c.Expression != nil && !rewrite.Same(table.FormulaKey(*c.Expression), table.FormulaKey(stored)) {
		c.Expression = new(table.spellFormula(stored))
	}
	if relation := have.Relation; relation != nil {
		c.SyncedName = followText(c.SyncedName, orZero(relation.Dual).Name, property.SameName)
		if !c.PointsTo(*relation, table.ID) {
			c.Self, c.DataSourceID = nil, new(string(relation.DataSourceID))
		}
	}
	return c
}

// PointsTo reports whether a relation in that table has the configured target.
func (c Column) PointsTo(relation notion.RelationSettings, table notion.ID) bool {
	if c.IsSelf() {
		return relation.DataSourceID == table
	}
	id, err := notion.ParseID(orZero(c.DataSourceID))
	return err == nil && (id == relation.DataSourceID || id == relation.DatabaseID)
}

// Describe spells a column as configuration would, and says why if that could not be written back.
func Describe(column notion.Column, table Table) (Column, error) {
	rollup := orZero(column.Rollup)
	spec := Column{
		Type: column.Type, Options: describeOptions(column),
		Format: nilIfEmpty(orZero(column.Number).Format), Prefix: nilIfEmpty(orZero(column.UniqueID).Prefix),
		Relation: nilIfEmpty(rollup.RelationName), Property: nilIfEmpty(rollup.PropertyName), Function: nilIfEmpty(rollup.Function),
		Expression: nilIfEmpty(table.spellFormula(orZero(column.Formula).Expression)),
	}
	if checkDescription(column.Description) == nil {
		spec.Description = nilIfEmpty(column.Description)
	}
	if relation := column.Relation; relation != nil && relation.DataSourceID == table.ID {
		// Both sides of a two-way relation are columns here, and naming each in the other would declare the pair twice.
		spec.Self = new(true)
	} else if relation != nil {
		spec.DataSourceID, spec.SyncedName = nilIfEmpty(string(relation.DataSourceID)), nilIfEmpty(orZero(relation.Dual).Name)
	}
	return spec, spec.Check()
}
