package provider

import (
	"context"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// apply returns the new state, which after an error holds as much as was done. Nil is no resource.
func (r *rowResource) apply(ctx context.Context, state, planned object, private privateData, diags *diag.Diagnostics) object {
	record := loadRecord[row.Record](ctx, private, diags)
	if diags.HasError() {
		return state
	}
	if planned == nil {
		if report(diags, r.destroy(ctx, state, record)) {
			return state
		}
		return nil
	}
	want := readRow(planned, nil)
	want.Overwrites = readReceipt(planned["overwrites"])
	if report(diags, r.run.Workspace.Fingerprint(want.Cells, true)) {
		return state
	}
	if state == nil {
		outcome, problems := r.run.Rows.Create(ctx, want)
		if r.reportApplied(diags, problems) {
			return nil
		}
		saveRecord(ctx, private, outcome.Record, diags)
		return settle(planned, object{"id": text(outcome.ID)}, outcome.Facts)
	}

	outcome, problems := r.run.Rows.Update(ctx, readState(state), want, record)
	saveRecord(ctx, private, outcome.Record, diags)
	if !r.reportApplied(diags, problems) {
		return settle(planned, state, outcome.Facts)
	}
	partial := state.clone()
	for name, done := range map[string]bool{"in_trash": outcome.Restored, "markdown": outcome.WroteBody, "parent": outcome.Moved} {
		if done {
			partial[name] = planned[name]
		}
	}
	return partial
}

// settle fills in what the plan left unknown: from the page if it was read, else from before.
func settle(planned, before object, facts *workspace.Facts) object {
	if facts != nil {
		before = factFields(facts)
	}
	settled := planned.clone()
	for name := range factAttributes {
		if !planned[name].IsKnown() {
			settled[name] = before[name]
		}
	}
	return settled
}

func (r *rowResource) destroy(ctx context.Context, state object, record row.Record) problem.List {
	switch {
	case r.cellsOnly:
		return r.run.Rows.Leave(ctx, readState(state), record)
	case destroyTrashes(state, record):
		return r.run.Rows.Trash(ctx, readState(state), record)
	}
	return nil
}

func destroyTrashes(state object, record row.Record) bool {
	return state.text("on_destroy") == trash || (!state.has("on_destroy") && !record.Adopted)
}

// reportApplied shortens the warnings alone. Each row that fails needs its error, or Terraform would take it for written.
func (r *rowResource) reportApplied(diags *diag.Diagnostics, problems problem.List) (failed bool) {
	return report(diags, slices.Concat(r.run.Problems.Pass(problems.Warnings()), problems.Errors()))
}
