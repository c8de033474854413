package database

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/columnspec"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// farSide returns the index of a two-way relation's column in the related table, whether it exists or is planned, or -1.
func (e *tableEdit) farSide(c *columnEdit, far *workspace.Schema) int {
	have := e.have(c).Relation
	return slices.IndexFunc(far.Columns, func(column notion.Column) bool {
		if have != nil && have.Dual != nil && have.DataSourceID == c.target {
			return column.ID.Is(string(have.Dual.ID))
		}
		// New tables have no ID yet, so only the name tells apart the far sides that they plan.
		back := column.Relation
		return back != nil && back.DataSourceID == e.live.DataSourceID && back.Dual != nil && *back.Dual == notion.SyncedColumn{Name: c.key} &&
			column.Name == *c.want.SyncedName
	})
}

func (m *Manager) checkFarSide(ctx context.Context, e *tableEdit, c *columnEdit) error {
	far, err := m.workspace.PlannedSchemaUnder(ctx, notion.Parent{DataSourceID: c.target}, "")
	if err != nil {
		return fmt.Errorf("the related table cannot be read. %s\n\n%w", workspace.SharingHelp, err)
	}
	other, taken := far.Named(*c.want.SyncedName)
	if own := e.farSide(c, far); taken && !far.Open && (own < 0 || far.Columns[own].ID != other.ID) {
		return fmt.Errorf("the related table already has a column %q, perhaps left by an earlier relation. Choose another synced_name, or delete that column in Notion", other.Name)
	}
	return nil
}

// expectFarSides lets rows of the related tables use the columns that two-way relations will give them.
func (m *Manager) expectFarSides(ctx context.Context, e *tableEdit) {
	for _, c := range e.columns {
		if !c.touched || c.target == "" || (!c.want.IsTwoWay() && !c.want.Awaits("synced_name")) {
			continue
		}
		unlock := m.workspace.LockPage(c.target)
		// A table that cannot be read has been reported already.
		if known, err := m.workspace.PlannedSchemaUnder(ctx, notion.Parent{DataSourceID: c.target}, ""); err == nil {
			far := *known
			far.Columns = slices.Clone(far.Columns)
			if !c.want.IsTwoWay() {
				far.Open = true
			} else {
				e.addFarSide(c, &far)
			}
			m.workspace.ExpectSchema(far)
		}
		unlock()
	}
}

// nameFarSide renames a relation's column in the related table. Notion may ignore the name that the relation was made with.
func (m *Manager) nameFarSide(ctx context.Context, e *tableEdit, c *columnEdit) error {
	defer m.workspace.LockPage(c.target)()
	var far *notion.DataSource
	reply, err := m.workspace.Client.UpdateColumns(ctx, c.target, func(ctx context.Context, _ bool) (notion.ColumnWrites, error) {
		var err error
		if far, err = m.workspace.Client.DataSource(ctx, c.target); err != nil {
			return nil, err
		}
		schema := workspace.SchemaOfDataSource(far)
		i := e.farSide(c, schema)
		switch {
		case i < 0:
			return nil, errors.New("the relation came out one-way. Make it two-way in Notion, or remove synced_name")
		case property.SameName(schema.Columns[i].Name, *c.want.SyncedName):
			return nil, nil
		}
		return notion.ColumnWrites{schema.WriteKey(schema.Columns[i]): {Name: *c.want.SyncedName}}, nil
	})
	if err == nil {
		far = reply
	}
	if far != nil {
		m.workspace.RememberSchema(far)
		// The near side holds the far one's name too.
		if schema := workspace.SchemaOfDataSource(far); e.farSide(c, schema) >= 0 && e.have(c).Relation.Dual != nil {
			e.have(c).Relation.Dual.Name = schema.Columns[e.farSide(c, schema)].Name
		}
	}
	if err != nil && !errors.Is(err, notion.ErrNothingToSend) {
		return fmt.Errorf("naming the far side of %s: %w", c.at(), err)
	}
	return nil
}

// addFarSide gives a planned table the column that the relation will have there.
func (e *tableEdit) addFarSide(c *columnEdit, far *workspace.Schema) {
	if i := e.farSide(c, far); i >= 0 {
		far.Columns[i].Name = *c.want.SyncedName
		return
	}
	far.Columns = append(far.Columns, notion.Column{Name: *c.want.SyncedName, Type: columnspec.RelationType,
		Relation: &notion.RelationSettings{DataSourceID: e.live.DataSourceID, Dual: &notion.SyncedColumn{Name: c.key}}})
}
