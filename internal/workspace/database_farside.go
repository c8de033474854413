package workspace

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// farSide returns the index of a two-way relation's column in the related table, whether it exists or is planned, or -1.
func (e *tableEdit) farSide(c *columnEdit, far *Schema) int {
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

func (w *Workspace) checkFarSide(ctx context.Context, e *tableEdit, c *columnEdit) error {
	far, err := w.plannedSchemaUnder(ctx, notion.Parent{DataSourceID: c.target}, "")
	if err != nil {
		return fmt.Errorf("the related table cannot be read. %s\n\n%w", SharingHelp, err)
	}
	other, taken := far.named(*c.want.SyncedName)
	if own := e.farSide(c, far); taken && !far.open && (own < 0 || far.Columns[own].ID != other.ID) {
		return fmt.Errorf("the related table already has a column %q, perhaps left by an earlier relation. Choose another synced_name, or delete that column in Notion", other.Name)
	}
	return nil
}

// expectFarSides lets rows of the related tables use the columns that two-way relations will give them.
func (w *Workspace) expectFarSides(ctx context.Context, e *tableEdit) {
	for _, c := range e.columns {
		if !c.touched || c.target == "" || (!c.want.IsTwoWay() && !c.want.Awaits("synced_name")) {
			continue
		}
		unlock := w.lockPage(c.target)
		// A table that cannot be read has been reported already.
		if known, err := w.plannedSchemaUnder(ctx, notion.Parent{DataSourceID: c.target}, ""); err == nil {
			far := *known
			far.Columns = slices.Clone(far.Columns)
			if !c.want.IsTwoWay() {
				far.open = true
			} else if i := e.farSide(c, &far); i >= 0 {
				far.Columns[i].Name = *c.want.SyncedName
			} else {
				far.Columns = append(far.Columns, notion.Column{Name: *c.want.SyncedName, Type: property.RelationType,
					Relation: &notion.RelationSettings{DataSourceID: e.live.DataSourceID, Dual: &notion.SyncedColumn{Name: c.key}}})
			}
			w.expectSchema(far)
		}
		unlock()
	}
}

// nameFarSide renames a relation's column in the related table. Notion may ignore the name that the relation was made with.
func (w *Workspace) nameFarSide(ctx context.Context, e *tableEdit, c *columnEdit) error {
	defer w.lockPage(c.target)()
	var far *notion.DataSource
	reply, err := w.client.UpdateColumns(ctx, c.target, func(ctx context.Context, _ bool) (notion.ColumnWrites, error) {
		var err error
		if far, err = w.client.DataSource(ctx, c.target); err != nil {
			return nil, err
		}
		schema := schemaOfDataSource(far)
		i := e.farSide(c, schema)
		switch {
		case i < 0:
			return nil, errors.New("the relation came out one-way. Make it two-way in Notion, or remove synced_name")
		case property.SameName(schema.Columns[i].Name, *c.want.SyncedName):
			return nil, nil
		}
		return notion.ColumnWrites{schema.writeKey(schema.Columns[i]): {Name: *c.want.SyncedName}}, nil
	})
	if err == nil {
		far = reply
	}
	if far != nil {
		w.rememberSchema(far)
	}
	if err != nil && !errors.Is(err, notion.ErrNothingToSend) {
		return fmt.Errorf("naming the far side of %s: %w", c.at(), err)
	}
	return nil
}
