package database

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// reviewTable checks an edit and names what it destroys. It returns the columns as the apply will leave them.
func (m *Manager) reviewTable(ctx context.Context, prior, want Database, record Record, live *workspace.Schema) (*tableEdit, *workspace.Schema, problem.List) {
	e, problems := newTableEdit(prior, want, record, live)
	if problems.Failed() {
		return e, live, problems
	}
	planned := e.renamed()
	for i, column := range planned.Columns {
		c := e.keyed(column.Name)
		if c == nil || c.want.Awaits("type") {
			continue
		}
		summary := fmt.Sprintf("Cannot set column %q", c.key)
		if err := m.findTarget(ctx, e, c); err != nil {
			problems = append(problems, m.workspace.Checked(nil, problem.List{{At: c.at(), Summary: summary, Detail: problem.Sentence("data_source_id cannot be used: " + err.Error())}})...)
			c.want.Unknown = append(slices.Clip(c.want.Unknown), "data_source_id")
		}
		if !c.touched {
			continue
		}
		next, _, err := e.merge(c, planned)
		if problems.FailOn(err, c.at(), summary) {
			continue
		}
		e.reviewLoss(c, next, &problems)
		planned.LostOptions[c.id], _ = e.droppedOptions(c)
		if c.want.Awaits("options") { // rows are then not checked against any
			next.Select, next.MultiSelect, next.Status = nil, nil, nil
		}
		planned.Columns[i] = next
	}
	for _, c := range e.columns {
		if c.touched && c.want.IsSelf() && c.want.IsTwoWay() {
			e.addFarSide(c, planned)
		}
	}
	e.reviewDrops(&problems)
	e.reviewUnknowns(&problems)
	if !problems.Failed() && !want.awaits("columns", "title_column") {
		for _, c := range e.columns {
			var found problem.List
			found.FailOn(m.checkReferences(ctx, e, c, planned), c.at(), fmt.Sprintf("Cannot set column %q", c.key))
			problems = append(problems, m.workspace.Checked(nil, found)...)
		}
	}
	return e, planned, problems
}

func (e *tableEdit) keyed(key string) *columnEdit {
	if i := slices.IndexFunc(e.columns, func(c *columnEdit) bool { return c.key == key }); i >= 0 {
		return e.columns[i]
	}
	return nil
}

// renamed returns the table with its planned names, but the definitions that it has now.
func (e *tableEdit) renamed() *workspace.Schema {
	planned := &workspace.Schema{DataSourceID: e.live.DataSourceID, DatabaseID: e.live.DatabaseID, LostOptions: map[notion.ColumnID][]notion.Option{}}
	for _, column := range e.live.Columns {
		if column.ID == notion.TitleID {
			column.Name = e.titleName()
		}
		if e.holder(column.ID) == nil && !slices.ContainsFunc(e.deletes, func(gone notion.Column) bool { return gone.ID == column.ID }) {
			planned.Columns = append(planned.Columns, column)
		}
	}
	for _, c := range e.columns {
		planned.Columns = append(planned.Columns, e.have(c))
	}
	slices.SortFunc(planned.Columns, func(a, b notion.Column) int { return cmp.Compare(a.Name, b.Name) })
	return planned
}

// findTarget works out which data source a relation points to, if that is known yet.
func (m *Manager) findTarget(ctx context.Context, e *tableEdit, c *columnEdit) error {
	switch have := e.have(c).Relation; {
	case c.want.IsSelf():
		c.target = e.live.DataSourceID
	case c.want.DataSourceID == nil:
	case have != nil && c.want.PointsTo(*have, e.live.DataSourceID):
		c.target = have.DataSourceID
	default:
		found, err := m.workspace.FindParent(ctx, *c.want.DataSourceID)
		if err == nil && found.DataSourceID == "" {
			err = errors.New("it stands for a page. Use the ID or link of a data source, or of a database that has one")
		}
		if err == nil {
			_, err = m.bin.SchemaToJoin(ctx, found)
		}
		c.target = found.DataSourceID
		return err
	}
	return nil
}

// checkReferences finds what a column needs and will not have.
func (m *Manager) checkReferences(ctx context.Context, e *tableEdit, c *columnEdit, planned *workspace.Schema) error {
	for _, name := range c.want.Reads() {
		_, had := e.live.Named(name)
		if _, has := planned.Named(name); !has && (had || c.touched) {
			return missingColumn("the table", name, planned)
		}
	}
	switch {
	case c.want.Relation != nil:
		return m.checkRollup(ctx, e, c, planned)
	case !c.touched:
	case c.want.Type == property.UniqueIDType:
		for _, other := range planned.Columns {
			if other.Type == c.want.Type && other.Name != c.key {
				return fmt.Errorf("a table can have one unique_id column, and this one has %q. To take that one over, set renamed_from = %[1]q", other.Name)
			}
		}
	case c.want.IsTwoWay() && c.target != "":
		return m.checkFarSide(ctx, e, c)
	}
	return nil
}

func missingColumn(where, name string, schema *workspace.Schema) error {
	return fmt.Errorf("it reads the column %q, which %s will not have.%s Its columns will be %s. Use one of them, or add the column",
		name, where, property.Suggest(name, schema.Names()), property.QuoteAll(schema.Names()))
}

func (m *Manager) checkRollup(ctx context.Context, e *tableEdit, c *columnEdit, planned *workspace.Schema) error {
	relation, _ := planned.Named(*c.want.Relation)
	through := e.keyed(*c.want.Relation)
	if c.want.Property == nil || (through != nil && len(through.want.Unknown) > 0) {
		return nil
	}
	if relation.Relation == nil && (c.touched || (through != nil && through.touched)) {
		return fmt.Errorf("a rollup reads through a relation, and %q is a %s column. Set relation to the name of a relation column", relation.Name, relation.Type)
	}
	if relation.Relation == nil {
		return nil
	}
	related, before := planned, e.live
	if target := relation.Relation.DataSourceID; target != planned.DataSourceID {
		// An unchanged rollup is at risk only from what this run does to the other table.
		if (!c.touched && !m.workspace.Planned(target)) ||
			(through != nil && through.want.IsTwoWay() && *through.want.SyncedName == *c.want.Property) {
			return nil
		}
		var err error
		if before, err = m.workspace.LiveSchema(ctx, target); err == nil {
			related, err = m.workspace.PlannedSchemaUnder(ctx, notion.Parent{DataSourceID: target}, "")
		}
		if err != nil {
			return fmt.Errorf("the related table cannot be read. %s\n\n%w", workspace.SharingHelp, err)
		}
	}
	_, had := before.Named(*c.want.Property)
	switch read, has := related.Named(*c.want.Property); {
	case related.Open:
	case !has && (had || c.touched):
		return missingColumn("the related table", *c.want.Property, related)
	case read.Type == property.RollupType && c.touched:
		return fmt.Errorf("%q is a rollup too, and Notion cannot roll up a rollup. Set property to another column", read.Name)
	}
	return nil
}
