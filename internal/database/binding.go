package database

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/columnspec"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

var errChangedSincePlan = errors.New("the column was added, deleted, renamed or retyped in Notion since Terraform last read the table, so the plan does not cover it. Plan again, with a refresh")

// tableEdit is the difference between two versions of a table. Plan and apply
// both work from one, which is what keeps them in agreement.
type tableEdit struct {
	prior, want Database
	record      Record
	// live is the latest copy of the table. For one that is yet to be made, it has a title column alone.
	live    *workspace.Schema
	columns []*columnEdit
	// deletes and releases hold the dropped columns.
	deletes, releases []notion.Column
}

// columnEdit is a configured column and the one in Notion that it stands for.
type columnEdit struct {
	key  string
	want columnspec.Column
	// prior is the column in state, and zero if it was not managed.
	prior columnspec.Column
	// id is empty until the column exists.
	id     notion.ColumnID
	target notion.ID
	// touched marks a column that the plan changes. No other is written.
	touched bool
	// written marks a column that has its planned definition.
	written bool
}

func (c *columnEdit) at() problem.Location { return atColumn(c.key) }

// newTableEdit finds the column that each key stands for, and those that no key does any more.
func newTableEdit(prior, want Database, record Record, live *workspace.Schema) (e *tableEdit, problems problem.List) {
	e = &tableEdit{prior: prior, want: want, record: record.clone(), live: live}
	for _, key := range want.columnKeys() {
		e.columns = append(e.columns, &columnEdit{key: key, want: want.Columns[key]})
	}
	if live.DataSourceID != "" {
		e.bindRenames(&problems)
		e.bindRest(&problems)
	}
	title, _ := live.ByID(notion.TitleID)
	renames := !property.SameName(title.Name, e.titleName()) ||
		slices.ContainsFunc(e.columns, func(c *columnEdit) bool { return c.id != "" && prior.ColumnIDs[c.key] != c.id })
	for _, key := range prior.columnKeys() {
		e.follow(key, &problems)
	}
	for _, c := range e.columns {
		// After a rename, the same words may refer to another column.
		c.touched = !reflect.DeepEqual(c.prior, c.want) || (renames && len(c.want.Reads()) > 0)
	}
	e.checkNames(&problems)
	return e, problems
}

func (e *tableEdit) holder(id notion.ColumnID) *columnEdit {
	if i := slices.IndexFunc(e.columns, func(c *columnEdit) bool { return c.id == id }); i >= 0 && id != "" {
		return e.columns[i]
	}
	return nil
}

// take binds the key to the column, if it has none and no other key has this one.
func (e *tableEdit) take(c *columnEdit, column notion.Column) bool {
	free := c.id == "" && column.ID != "" && column.ID != notion.TitleID && e.holder(column.ID) == nil
	if free {
		c.id = column.ID
	}
	return free
}

// lastNamed finds a column by a name that it had under Terraform.
func (e *tableEdit) lastNamed(name string) notion.Column {
	for _, column := range e.live.Columns {
		if e.record.Columns[column.ID].wasNamed(name) {
			return column
		}
	}
	return notion.Column{}
}

// renameDone reports a renamed_from that has had its effect.
func (e *tableEdit) renameDone(c *columnEdit) bool {
	return c.want.RenamedFrom != nil && slices.Contains(e.record.Renames, renameDigest(*c.want.RenamedFrom, c.key))
}

func (e *tableEdit) bindRenames(problems *problem.List) {
	for _, c := range e.columns {
		from := c.want.RenamedFrom
		if from == nil || e.renameDone(c) {
			continue
		}
		old, found := e.live.Named(*from)
		_, renamed := e.live.Named(c.key)
		switch {
		case old.ID == notion.TitleID:
			problems.Fail(c.at(), fmt.Sprintf("Column %q is the title column", *from), "rename it with title_column, and remove this entry")
		case found:
			e.take(c, old)
		case !renamed && !e.take(c, e.lastNamed(*from)):
			problems.Fail(c.at(), fmt.Sprintf("No column %q to rename", *from), fmt.Sprintf(
				"renamed_from names no column of the table.%s Its columns are %s. Correct it, or remove it to make a new column",
				property.Suggest(*from, e.live.Names()), property.QuoteAll(e.live.Names())))
		}
	}
}

func (e *tableEdit) bindRest(problems *problem.List) {
	for _, c := range e.columns {
		column, _ := e.live.ByID(e.prior.ColumnIDs[c.key])
		e.take(c, column)
	}
	for _, c := range e.columns {
		column, _ := e.live.Named(c.key)
		e.take(c, column)
	}
	for _, c := range e.columns {
		if column := e.lastNamed(c.key); e.take(c, column) {
			problems.Warn(c.at(), fmt.Sprintf("Column %q gets its name %q back", column.Name, c.key),
				"It was renamed in Notion. Applying renames it in place, and no value is lost. To keep the new name, change the key")
		}
	}
}

// follow settles what becomes of a column that is in state.
func (e *tableEdit) follow(key string, problems *problem.List) {
	id := e.prior.ColumnIDs[key]
	column, exists := e.live.ByID(id)
	c := e.holder(id)
	_, configured := e.want.Columns[key]
	switch {
	case id == "":
	case (!exists && configured) || (c != nil && !property.SameName(column.Name, key) && !property.SameName(column.Name, c.key)):
		problems.Fail(atColumn(key), fmt.Sprintf("Column %q has changed in Notion", key), errChangedSincePlan.Error())
	case c != nil:
		c.prior = e.prior.Columns[key]
	case !exists || e.dropsUnknown():
	case !e.want.KeepRemoved && e.madeAsIs(key, column):
		e.deletes = append(e.deletes, column)
	default:
		e.releases = append(e.releases, column)
	}
}

// madeAsIs reports a column that Terraform made, and that nobody has renamed or retyped since.
func (e *tableEdit) madeAsIs(key string, column notion.Column) bool {
	memory := e.record.Columns[column.ID]
	return memory.Made && memory.Name == property.DigestOf(key) && property.SameName(column.Name, key) &&
		memory.Shape == shapeOf(column) && memory.Shape == e.record.Seen[column.ID]
}

// dropsUnknown reports that a key which seems to be gone may turn out to be renamed, or let go.
func (e *tableEdit) dropsUnknown() bool {
	return e.want.awaits("columns", "on_remove") || slices.ContainsFunc(e.columns, func(c *columnEdit) bool { return c.want.Awaits("renamed_from") })
}

func (e *tableEdit) titleName() string {
	if e.want.TitleColumn != nil {
		return *e.want.TitleColumn
	}
	title, _ := e.live.ByID(notion.TitleID)
	return title.Name
}

// checkNames finds a name that two columns would share.
func (e *tableEdit) checkNames(problems *problem.List) {
	wanted := map[string]problem.Location{}
	for _, c := range e.columns {
		wanted[c.key] = c.at()
		if property.SameName(c.key, e.titleName()) && !e.want.awaits("title_column") {
			problems.Fail(c.at(), fmt.Sprintf("Column %q is the title column", c.key),
				"the title column has this name and needs no entry here. Remove the entry, or give the title column another name with title_column")
		}
	}
	wanted[e.titleName()] = atTitleColumn
	for _, name := range slices.Sorted(maps.Keys(wanted)) {
		if other, ok := e.live.Named(name); ok && other.ID != notion.TitleID && e.holder(other.ID) == nil && !e.dropsUnknown() {
			detail := "another column cannot be renamed to it. Rename or delete that one in an earlier apply"
			if c := e.keyed(name); c != nil && c.want.RenamedFrom != nil {
				detail += " or, if the rename is long done, remove renamed_from"
			}
			problems.Fail(wanted[name], fmt.Sprintf("There is already a column %q", name), detail)
		}
	}
}

// have returns the column as Notion holds it, under its planned name.
func (e *tableEdit) have(c *columnEdit) notion.Column {
	column, _ := e.live.ByID(c.id)
	column.Name = c.key
	return column
}

// droppedOptions sorts the options that have left the configuration into those to delete and those to let go.
func (e *tableEdit) droppedOptions(c *columnEdit) (deleted, released []notion.Option) {
	if c.want.Awaits("options") || e.want.awaits("on_remove") || e.want.KeepRemoved {
		return nil, nil
	}
	for _, option := range property.OptionsOf(e.have(c)) {
		switch {
		case !c.prior.HasOption(option.Name) || c.want.HasOption(option.Name):
		case slices.Contains(e.record.Columns[c.id].MadeOptions, option.ID):
			deleted = append(deleted, option)
		default:
			released = append(released, option)
		}
	}
	return deleted, released
}

// merge returns the column's next definition, and what to send for it if anything.
// names is the table in which the configured expression is read.
func (e *tableEdit) merge(c *columnEdit, names *workspace.Schema) (notion.Column, *notion.ColumnWrite, error) {
	have := e.have(c)
	change := columnspec.Change{Target: c.target, Reorder: c.want.Reorders(c.prior)}
	deleted, _ := e.droppedOptions(c)
	for _, option := range deleted {
		change.DropOptions = append(change.DropOptions, option.ID)
	}
	if have.Formula != nil && c.want.Expression != nil {
		change.SameFormula = e.record.Columns[c.id].Formula.Same(names.Table().FormulaKey(*c.want.Expression), e.live.Table().FormulaKey(have.Formula.Expression))
	}
	next, err := c.want.Merge(have, change)
	if err != nil || len(c.want.Unknown) > 0 {
		return next, nil, err
	}
	if c.id != "" && shapeOf(next) != shapeOf(have) && e.record.Seen[c.id] != shapeOf(have) {
		return next, nil, errChangedSincePlan
	}
	write, err := columnspec.Write(have, next)
	return next, write, err
}
