package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
)

// plan returns the planned state, nil to destroy, and whether the resource must be replaced.
func (r *rowResource) plan(ctx context.Context, state, proposed object, private privateData, diags *diag.Diagnostics) (planned object, replace bool) {
	record := loadRecord[row.Record](ctx, private, diags)
	switch {
	case diags.HasError():
		return proposed, false
	case proposed == nil:
		r.planDestroy(ctx, state, record, diags)
		return nil, false
	case state == nil:
		return r.planCreate(ctx, proposed, diags), false
	}
	return r.planUpdate(ctx, state, proposed, record, diags)
}

// planCreate returns the plan for a new resource. Its computed values are unknown, bar those set here.
func (r *rowResource) planCreate(ctx context.Context, proposed object, diags *diag.Diagnostics) object {
	planned := proposed.clone()
	for name := range factAttributes {
		planned[name] = unknown(proposed[name].Type())
	}
	want := readRow(planned, nil)
	if report(diags, r.run.Workspace.Fingerprint(want.Cells, false)) {
		return planned
	}
	planned["upload_hashes"] = uploadHashes(want)
	plan, problems := r.run.Rows.PlanCreate(ctx, want)
	report(diags, problems)
	if id := want.ID + plan.Adopts; id != "" {
		planned["id"] = text(id)
	}
	if !want.Guest {
		planned["in_trash"] = tftypes.NewValue(tftypes.Bool, false)
	}
	return planned
}

// planUpdate returns the plan for an existing resource, and whether it must be replaced.
func (r *rowResource) planUpdate(ctx context.Context, state, proposed object, record row.Record, diags *diag.Diagnostics) (planned object, replace bool) {
	planned = proposed.clone()
	for name := range factAttributes {
		planned[name] = state[name]
	}
	prior, want := readState(state), readRow(planned, nil)
	if want.ID != prior.ID {
		report(diags, r.run.Rows.PlanDestroy(ctx, prior, record, false))
		return planned, true
	}
	if report(diags, r.run.Workspace.Fingerprint(want.Cells, false)) {
		return planned, false
	}
	plan, problems := r.run.Rows.PlanUpdate(ctx, prior, want, record)
	report(diags, problems)

	planned["upload_hashes"] = uploadHashes(want)
	if want.Guest {
		planned["page_id"] = state["page_id"]
	} else {
		planned["in_trash"] = tftypes.NewValue(tftypes.Bool, false)
		if plan.Stays {
			planned["parent"] = state["parent"]
		}
		if prior.Markdown != nil && want.Markdown != nil && row.SameMarkdown(*prior.Markdown, *want.Markdown) {
			planned["markdown"] = state["markdown"]
		}
	}
	if !planned.equal(state) || plan.Rebinds {
		for _, name := range changingFacts(state, planned, plan) {
			planned[name] = unknown(state[name].Type())
		}
	}
	return planned, false
}

// changingFacts names the computed values that an update may change. The rest
// stay known, so that what depends on them is not planned as changing too.
func changingFacts(state, planned object, plan row.Plan) []string {
	names := []string{"last_edited_time", "last_edited_by", "formula", "rollup"}
	if _, guest := state["page_id"]; guest {
		names = append(names, "in_trash")
	}
	if !plan.Stays {
		return append(names, "data_source_id", "unique_id", "url", "public_url", "verified_by")
	}
	if !plan.SameTitle {
		names = append(names, "url", "public_url")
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

func (r *rowResource) planDestroy(ctx context.Context, state object, record row.Record, diags *diag.Diagnostics) {
	prior := readState(state)
	report(diags, r.run.Rows.PlanDestroy(ctx, prior, record, destroyTrashes(state, record)))
	if record.Adopted && !state.has("on_destroy") {
		diags.AddWarning("An adopted row stays in Notion",
			fmt.Sprintf("Terraform did not make row %s, so it only lets go of it. To trash it, apply on_destroy = %q first.", prior.ID, trash))
	}
}
