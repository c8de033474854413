package row

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row/decide"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// destination returns where the row belongs, and whether that means moving it. An unknown parent is taken for the present one.
func (m *Manager) destination(ctx context.Context, want Row, current notion.Parent) (_ workspace.Place, moves bool, _ error) {
	if want.Unknown.Parent {
		m.moves.Store(want.ID, notion.Parent{})
	}
	if to, moving := m.moves.Load(want.ID); want.CellsOnly && moving && to.(notion.Parent).ID() != "" && to.(notion.Parent).ID() != current.ID() {
		return workspace.Place{Parent: to.(notion.Parent)}, true, nil
	}
	if want.CellsOnly || want.Unknown.Parent || workspace.IsParent(want.Parent, current) {
		return workspace.Place{Parent: current}, false, nil
	}
	found, err := m.workspace.FindParent(ctx, want.Parent)
	if err == nil && found.Workspace {
		err = errors.New("the API cannot move a page to the top of the workspace. Move it in Notion, or name another parent")
	}
	if moves = err == nil && found.ID() != current.ID(); moves {
		m.moves.Store(want.ID, found.Parent)
	}
	return found, moves, err
}

// counterparts pairs a page's columns with those of the same name and type in another table. Relations must lead to the same table too.
func (m *Manager) counterparts(ctx context.Context, page *workspace.Page, target *workspace.Schema) map[notion.ColumnID]notion.ColumnID {
	pairs := map[notion.ColumnID]notion.ColumnID{notion.TitleID: notion.TitleID}
	for name, cell := range page.Properties {
		if column, ok := target.Named(name); ok && column.Type == cell.Type && !m.leadsElsewhere(ctx, page, cell.ID, column) {
			pairs[cell.ID] = column.ID
		}
	}
	return pairs
}

func (m *Manager) leadsElsewhere(ctx context.Context, page *workspace.Page, id notion.ColumnID, other notion.Column) bool {
	if other.Relation == nil || other.Relation.DataSourceID == "" {
		return false
	}
	source, err := m.workspace.SchemaUnder(ctx, page.Parent, "")
	if err != nil {
		return false // the plan still warns that a move may lose values
	}
	own := source.Original(id).Relation
	return own != nil && own.DataSourceID != other.Relation.DataSourceID
}

// hasRoom reports whether Notion could add the column to the target table, to hold a moved row's value.
func hasRoom(target *workspace.Schema, column notion.Column) bool {
	_, taken := target.Named(column.Name)
	return target.DataSourceID != "" && !taken
}

// addLeftBehind puts into the receipt other people's values for which the target has no place.
func (m *Manager) addLeftBehind(ctx context.Context, receipt Receipt, page *workspace.Page, target *workspace.Schema, record Record) error {
	kept := m.counterparts(ctx, page, target)
	for _, column := range workspace.SchemaOfPage(page.Page).Columns {
		have, err := m.workspace.ReadWhole(ctx, page, column.ID)
		if err != nil {
			return err
		}
		if len(have) == 0 || kept[column.ID] != "" || hasRoom(target, column) {
			continue
		}
		leaving := decide.Change{Kind: property.ForColumn(column.Type), Memory: record.Cells[column.ID]}
		receipt.add(column.Name+" (left behind by the move)", leaving.Entry(leaving.Memory.Foreign(have), func(element property.Element) string {
			return property.Readable(property.WithoutTitles(element))
		}))
	}
	return nil
}

// planMove returns the page and its record as the target table will hold them. Notion does not
// say what a move does with values, so it warns of both things that may happen.
func (m *Manager) planMove(ctx context.Context, want Row, target *workspace.Schema, record Record, receipt Receipt) (_ *workspace.Page, _ Record, problems problem.List) {
	page, err := m.workspace.ReadBatched(ctx, want.ID, record.Parent)
	if problems.FailOn(err, atRow, "Cannot read the row") {
		return nil, record, problems
	}
	bound, _ := bind(want, target, record)
	newIDs := m.counterparts(ctx, page, target)
	bare := *page.Page
	bare.Properties = nil
	moved := workspace.NewPage(&bare, m.workspace.Client.Clock().Now())
	var stranded, added []string
	for _, column := range workspace.SchemaOfPage(page.Page).Columns {
		value, err := m.workspace.ReadWhole(ctx, page, column.ID)
		if problems.FailOn(err, atRow, "Cannot read the row") {
			return nil, record, problems
		}
		id, ok := newIDs[column.ID]
		if ok {
			moved.Cells[id] = notion.Property{ID: id, Type: column.Type}
			moved.SetWhole(id, value)
		} else if hasRoom(target, column) {
			added = append(added, column.Name)
		}
		rewritten := id == notion.TitleID || slices.ContainsFunc(bound, func(b binding) bool {
			keepsOthers := (b.additive || b.Kind == property.FilesKind) && record.Cells[column.ID].HoldsForeign()
			return b.column.ID == id && !keepsOthers
		})
		if len(value) > 0 && !rewritten && (ok || hasRoom(target, column)) {
			stranded = append(stranded, column.Name)
		}
	}
	if !want.CellsOnly && problems.FailOn(m.addLeftBehind(ctx, receipt, page, target, record), atRow, "Cannot read the row") {
		return nil, record, problems
	}
	if len(added) > 0 && !want.CellsOnly {
		problems.Warn(problem.AtParent, "Moving a row may add "+property.QuoteAll(added)+" to its new table",
			"The new table has no such columns, and Notion may add them to hold the row's values. Delete them in Notion afterwards if they are not wanted.")
	}
	if len(stranded) > 0 && !want.CellsOnly {
		problems.Warn(problem.AtParent, fmt.Sprintf("%s: moving may lose %s", m.name(want), property.QuoteAll(stranded)),
			"These columns hold values that the configuration does not supply. Notion may drop them when the page leaves its table, "+
				"and a file uploaded to Notion cannot be restored. To be sure of keeping them, copy them into the configuration.")
	}
	if !want.CellsOnly && !page.InTrash {
		problems = append(problems, m.bin.LinksTo(ctx, page).Breaks(m.name(want))...)
	}
	if want.Unknown.Parent {
		return nil, record, problems
	}
	if want.CellsOnly {
		return moved, record.followOwner(target), problems
	}
	return moved, record.renumber(newIDs), problems
}

// move puts the page under its new parent, and has the record follow its columns. A notion_page_properties's owner has moved it already.
func (m *Manager) move(ctx context.Context, want Row, parent notion.Parent, target *workspace.Schema, record Record) (Record, error) {
	if want.CellsOnly {
		return record.followOwner(target), nil
	}
	var before *workspace.Page
	var after *notion.Page
	losesOnlyWhatWasShown := func(ctx context.Context) error {
		page, err := m.workspace.ReadDirect(ctx, want.ID)
		if err != nil || (before != nil && page.Parent.ID() == parent.ID()) { // an earlier attempt was saved
			return err
		}
		lost := Receipt{}
		before, err = page, m.addLeftBehind(ctx, lost, page, target, record)
		for key, entry := range lost {
			if want.Overwrites[key] != entry {
				return errNotInReceipt
			}
		}
		return err
	}
	err := m.bin.WhileRestored(ctx, record.Parent, func() (err error) {
		after, err = m.workspace.Client.MovePage(ctx, want.ID, parent, losesOnlyWhatWasShown)
		return err
	})
	if notion.IsInvalid(err) && before != nil {
		// An earlier attempt may have been saved.
		if now, readErr := m.workspace.Client.Page(ctx, want.ID); readErr == nil && now.Parent.ID() == parent.ID() {
			after, err = now, nil
		}
	}
	if err == nil && after.Properties != nil && after.Parent.ID() != parent.ID() {
		err = errors.New("Notion answered with success, but the page is where it was. Apply again, or move it in Notion") //nolint:staticcheck // a name
	}
	if err != nil {
		return record, m.explainRefusal(ctx, want.ID, nil, err)
	}
	m.workspace.Forget(want.ID)
	if after.Properties != nil {
		m.workspace.Remember(after)
	}
	return record.renumber(m.counterparts(ctx, before, target)), nil
}
