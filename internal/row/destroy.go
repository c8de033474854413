package row

import (
	"context"
	"errors"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/body"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row/decide"
	"github.com/notion-rows/terraform-provider-notion/internal/trash"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// PlanTrash names what goes to the Trash with a row. It returns the record for the apply.
func (m *Manager) PlanTrash(ctx context.Context, prior Row, record Record) (_ Record, problems problem.List) {
	if m.workspace.Offline() {
		return record, nil
	}
	defer m.claims.Pages.Busy()()
	if problems = m.bin.Doom(prior.ID, "row"); problems.Failed() || prior.InTrash {
		return record, problems
	}
	page, err := m.workspace.ReadBatched(ctx, prior.ID, record.Parent)
	if err != nil {
		return record, nil // the apply looks again, and tells a row that is gone from one that cannot be read
	}
	contents := m.bin.InPage(ctx, page, foreignParts(record))
	record = record.clone()
	record.observe(page)
	record.Warned, record.Shown = true, new(m.bin.ShownOfPage(ctx, page.ID))
	return record, contents.Goes(m.name(prior), prior.ID)
}

// foreignParts says which of the page's cells, and whether its body, Terraform did not write.
func foreignParts(record Record) trash.Foreign {
	return trash.Foreign{
		Body: func(have body.Body) bool { return !have.Matches(record.Body.Written) },
		Cell: func(column notion.Column, have property.Value) property.Value {
			memory := record.Cells[column.ID]
			if memory.IsEmpty(property.ForColumn(column.Type), column, have) {
				return nil
			}
			return memory.Foreign(have)
		},
	}
}

// Trash moves a page to the Trash. One that is there already, or gone, is no error. It names
// what went with it that no plan could: all of it in a replacement, and otherwise what came late.
func (m *Manager) Trash(ctx context.Context, prior Row, record Record) (problems problem.List) {
	var contents trash.Contents
	defer m.claims.Pages.Busy()()
	if !prior.InTrash && (!record.Warned || record.Shown != nil) {
		switch page, err := m.workspace.ReadBatched(ctx, prior.ID, record.Parent); {
		case err != nil || page.InTrash:
		case record.Warned:
			contents = m.bin.LateInPage(ctx, page, *record.Shown)
		default:
			contents = m.bin.InPage(ctx, page, foreignParts(record))
		}
	}
	name := m.name(prior)
	page, err := m.bin.TrashPage(ctx, prior.ID)
	if notion.IsNotFound(err) {
		if err = m.workspace.ExplainAbsence(ctx, record.Parent, prior.Parent, err); errors.Is(err, workspace.ErrGone) {
			return nil
		}
	}
	if problems.FailOn(err, atRow, name+" cannot be moved to the Trash") {
		return problems
	}
	if page != nil && record.Warned {
		contents = append(m.bin.InCells(ctx, page, func(column notion.Column, have property.Value) property.Value {
			return decide.Memory{Wrote: record.Cells[column.ID].Seen}.Foreign(have)
		}), contents...)
	}
	return contents.Went(name, prior.ID)
}

// PlanRelease is for a row that stays in Notion when its resource goes. No other may adopt it meanwhile.
func (m *Manager) PlanRelease(prior Row, record Record) (problems problem.List) {
	if m.workspace.Offline() || problems.FailOn(m.claims.Pages.Hold(prior.ID), atRow, "Two resources want one row") || prior.InTrash {
		return problems
	}
	return m.bin.PlanKeep(prior.ID, record.Parent)
}

// leaving returns a notion_page_properties as it is, with its keys following their columns, and as it is to be.
// Its keys are gone for certain, so a renamed column is no reason to spare their values.
func (m *Manager) leaving(ctx context.Context, prior Row, record Record) (_, want Row, _ Record) {
	want, record = prior, record.clone()
	want.Cells, want.Additive, want.Unknown = nil, nil, Unknowns{}
	schema, err := m.workspace.SchemaUnder(ctx, record.Parent, prior.ID)
	prior.Cells = slices.Clone(prior.Cells)
	for i := 0; err == nil && i < len(prior.Cells); i++ {
		if column, ok := schema.ByID(record.Columns[prior.Cells[i].Key]); ok {
			prior.Cells[i].Key = column.Name
		}
	}
	clear(record.Columns)
	return prior, want, record
}

// PlanLeave says which of a notion_page_properties's values stay when it is destroyed.
func (m *Manager) PlanLeave(ctx context.Context, prior Row, record Record) problem.List {
	if m.workspace.Offline() {
		return nil
	}
	prior, want, record := m.leaving(ctx, prior, record)
	_, problems := m.PlanUpdate(ctx, prior, want, record)
	return problems.Warnings()
}

// Leave takes out what a notion_page_properties wrote and is still there.
func (m *Manager) Leave(ctx context.Context, prior Row, record Record) problem.List {
	prior, want, record := m.leaving(ctx, prior, record)
	_, problems := m.Update(ctx, prior, want, record)
	if !problems.Failed() {
		return problems
	}
	_, err := m.workspace.ReadDirect(ctx, prior.ID)
	if notion.IsNotFound(err) && errors.Is(m.workspace.ExplainAbsence(ctx, record.Parent, "", err), workspace.ErrGone) {
		return nil
	}
	if err == nil && m.bin.Holds(ctx, prior.ID) {
		problems = nil
		problems.Warn(atRow, m.name(prior)+" keeps its values", "It is in the Trash, where it cannot be edited.")
	}
	return problems
}
