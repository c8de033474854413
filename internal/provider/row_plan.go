package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
	"github.com/notion-rows/terraform-provider-notion/internal/body"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
)

// plan returns the planned state, nil to destroy, and whether the resource must be replaced.
func (r *rowResource) plan(ctx context.Context, state, proposed object, _ func() object, private privateData, diags *diag.Diagnostics) (planned object, replace bool) {
	record := loadRecord[row.Record](ctx, private, diags)
	var problems problem.List
	switch {
	case diags.HasError():
		return proposed, false
	case proposed == nil:
		record, problems = r.planDestroy(ctx, state, record)
		saveRecord(ctx, private, record, diags)
	case state == nil:
		planned, problems = r.planCreate(ctx, proposed)
	default:
		planned, replace, problems = r.planUpdate(ctx, state, proposed, record)
		problems = withWayToDestroy(problems)
	}
	report(diags, r.run.Problems.Pass(problems))
	return planned, replace
}

// planCreate returns the plan for a new resource. Its computed values are unknown, bar those set here.
func (r *rowResource) planCreate(ctx context.Context, proposed object) (planned object, problems problem.List) {
	planned = proposed.clone()
	for name := range factAttributes {
		planned[name] = unknown(proposed[name].Type())
	}
	want := readRow(planned, nil)
	if problems = r.run.Workspace.Fingerprint(want.Cells, false); problems.Failed() {
		return planned, problems
	}
	plan, problems := r.run.Rows.PlanCreate(ctx, want)
	planned["upload_hashes"], planned["overwrites"] = uploadHashes(want), receiptValue(plan.Overwrites)
	if id := want.ID + plan.Adopts; id != "" {
		planned["id"] = text(id)
	} else if !want.CellsOnly && len(want.AdoptBy) == 0 && !want.Unknown.AdoptBy && !maySetVerification(planned) {
		planned["verified_by"] = null(tftypes.String)
	}
	if !want.CellsOnly {
		planned["in_trash"] = tftypes.NewValue(tftypes.Bool, false)
	}
	if !want.CellsOnly && plan.Schema != nil {
		planned["data_source_id"] = text(plan.Schema.DataSourceID)
	}
	return planned, problems
}

func maySetVerification(planned object) bool {
	return !planned["properties"].IsKnown() || objectOf(planned["properties"]).has(property.VerificationKind.Name)
}

// planUpdate returns the plan for an existing resource, and whether it must be replaced.
func (r *rowResource) planUpdate(ctx context.Context, state, proposed object, record row.Record) (planned object, replace bool, problems problem.List) {
	planned = proposed.clone()
	for name := range factAttributes {
		planned[name] = state[name]
	}
	planned["upload_hashes"], planned["overwrites"] = state["upload_hashes"], state["overwrites"]
	prior, want := readState(state), readRow(planned, nil)
	if want.ID != prior.ID {
		return planned, true, r.run.Rows.PlanLeave(ctx, prior, record)
	}
	if problems = r.run.Workspace.Fingerprint(want.Cells, false); problems.Failed() {
		return planned, false, problems
	}
	plan, problems := r.run.Rows.PlanUpdate(ctx, prior, want, record)

	planned["upload_hashes"] = uploadHashes(want)
	if want.CellsOnly {
		planned["page_id"] = state["page_id"]
	} else {
		planned["in_trash"] = tftypes.NewValue(tftypes.Bool, false)
		if plan.Stays {
			planned["parent"] = state["parent"]
		}
		if prior.Markdown != nil && want.Markdown != nil && body.Same(*prior.Markdown, *want.Markdown) {
			planned["markdown"] = state["markdown"]
		}
	}
	if !planned.equal(state) || plan.Rebinds {
		// Without a refresh, the last apply's receipt is still in state. Clearing it would be a change of its own.
		if len(plan.Overwrites) > 0 {
			planned["overwrites"] = receiptValue(plan.Overwrites)
		}
		for _, name := range changingFacts(state, planned, plan) {
			planned[name] = unknown(state[name].Type())
		}
	}
	return planned, false, problems
}

// changingFacts names the computed values that an update may change. The rest
// stay known, so that what depends on them is not planned as changing too.
func changingFacts(state, planned object, plan row.Plan) []string {
	names := []string{"last_edited_time", "last_edited_by"}
	if _, cellsOnly := state["page_id"]; cellsOnly && state.flag("in_trash") {
		names = append(names, "in_trash")
	}
	if !plan.Stays {
		return append(names, "data_source_id", "unique_id", "url", "public_url", "verified_by", property.FormulaType, property.RollupType)
	}
	// A colleague's new column does not count: one made after the plan would make the plan inconsistent.
	for _, name := range []string{property.FormulaType, property.RollupType} {
		if len(objectOf(state[name])) > 0 || plan.Schema == nil || plan.Schema.Gains(name) {
			names = append(names, name)
		}
	}
	if !plan.SameTitle {
		names = append(names, "url")
	}
	if !plan.SameTitle && state.has("public_url") {
		names = append(names, "public_url")
	}
	prefixes := map[string]string{}
	for name, value := range objectOf(state["unique_id"]) {
		prefixes[name] = objectOf(value).text("prefix")
	}
	if plan.Schema != nil && !plan.Schema.KeepsUniqueIDs(prefixes) {
		names = append(names, "unique_id")
	}
	before, after := objectOf(state["properties"])["verification"], objectOf(planned["properties"])["verification"]
	if !planned["properties"].IsKnown() || !sameValue(before, after) {
		names = append(names, "verified_by")
	}
	return names
}

func (r *rowResource) planDestroy(ctx context.Context, state object, record row.Record) (_ row.Record, problems problem.List) {
	switch prior := readState(state); {
	case r.cellsOnly:
		return record, r.run.Rows.PlanLeave(ctx, prior, record)
	case destroyTrashes(state, record):
		return r.run.Rows.PlanTrash(ctx, prior, record)
	default:
		if problems = r.run.Rows.PlanRelease(prior, record); !state.has("on_destroy") {
			problems.Warn(problem.Location{}, "An adopted row stays in Notion", fmt.Sprintf("%s was there before this resource, so Terraform only lets go of it. To trash it, apply on_destroy = %q first.",
				problem.Heading("Row", state.text("title"), string(prior.ID)), trash))
		}
		return record, problems
	}
}

func receiptValue(receipt row.Receipt) tftypes.Value {
	if len(receipt) == 0 {
		return null(stringMapType)
	}
	entries := object{}
	for key, entry := range receipt {
		entries[key] = text(entry)
	}
	return entries.value(stringMapType)
}

func readReceipt(value tftypes.Value) row.Receipt {
	receipt := row.Receipt{}
	for key, entry := range objectOf(value) {
		receipt[key] = as[string](entry)
	}
	return receipt
}
