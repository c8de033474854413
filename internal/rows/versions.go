package rows

import (
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// versions returns a row as state holds it and as the data wants it.
func (c *change) versions(i int) (prior, want row.Row, record row.Record) {
	was := c.pairs[i].was
	if was == "" {
		return prior, c.wanted(i, nil), record
	}
	before := c.held.cells(was)
	want = c.wanted(i, before)
	// What is left out here comes under management anew if the data names it, and the receipt shows what it holds.
	prior, record = c.held.row(was, slices.DeleteFunc(before, func(cell heldCell) bool {
		return cell.unreadable || cell.initial || c.isInitial(cell.column.ID) || c.isSetAside(cell.header)
	}))
	return prior, want, record
}

// isSetAside reports a header in state whose column has been renamed, and is not in the data under its new name.
// Its absence is no order to empty it: the header may be there still, and stand for a new column.
func (c *change) isSetAside(header string) bool {
	return slices.Contains(c.held.renamed, header) &&
		!slices.ContainsFunc(c.data.Columns, func(column table.Column) bool { return column.ID == c.held.columns[header].ID })
}

func (c *change) isInitial(id notion.ColumnID) bool {
	for at, initial := range c.initial {
		if initial && c.data.Columns[at].ID == id {
			return true
		}
	}
	return false
}

// wanted leaves out the first values that are empty or have been given. A related row that has no ID yet is an unknown part of its cell.
func (c *change) wanted(i int, before []heldCell) row.Row {
	want := row.Row{
		ID: c.pairs[i].id, Listed: true, Parent: string(c.parent.DataSourceID), Template: c.config.Template,
		Additive: c.additive, KeepRemoved: c.config.KeepRemoved, Cells: make([]workspace.Cell, 0, len(c.data.Columns)),
	}
	for at, given := range c.data.Rows[i].Cells {
		column := c.data.Columns[at]
		cell := newCell(column, given.Value)
		if cell.Unknown = given.Unknown; column.Kind == property.RelationKind && slices.ContainsFunc(cell.Value, isPending) {
			cell.Value, cell.Unknown = slices.DeleteFunc(slices.Clone(cell.Value), isPending), true
		}
		if c.initial[at] {
			isKey := want.ID == "" && slices.Contains(c.data.Key, at)
			if _, done := givenAlready(before, column); done || (len(cell.Value) == 0 && !cell.Unknown && !isKey) {
				continue
			}
			// Part of a first value would count as given, so it waits for all of its links.
			if want.Initial = append(want.Initial, cell.Key); cell.Unknown {
				cell.Value = nil
			}
		}
		if given.Managed {
			want.Cells = append(want.Cells, cell)
		}
	}
	return want
}

func isPending(element property.Element) bool {
	_, pending := property.PendingTitle(element)
	return pending
}
