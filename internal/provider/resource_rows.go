package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/rows"
	"github.com/notion-rows/terraform-provider-notion/internal/run"
)

// rowsResource is notion_rows.
type rowsResource struct {
	configured
	rowForm
}

var (
	_ resource.ResourceWithConfigure      = (*rowsResource)(nil)
	_ resource.ResourceWithIdentity       = (*rowsResource)(nil)
	_ resource.ResourceWithImportState    = (*rowsResource)(nil)
	_ resource.ResourceWithModifyPlan     = (*rowsResource)(nil)
	_ resource.ResourceWithValidateConfig = (*rowsResource)(nil)
)

func newRowsResource() resource.Resource { return &rowsResource{rowForm: rowsForm} }

func (r *rowsResource) in(current *run.Run) shortcut {
	return &rowsResource{configured{current}, r.rowForm}
}

func (r *rowsResource) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = r.name
}

func (r *rowsResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = rowsSchema
}

func (r *rowsResource) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema = idIdentitySchema("The ID of the table's data source.")
}

func (r *rowsResource) ValidateConfig(_ context.Context, req resource.ValidateConfigRequest, resp *resource.ValidateConfigResponse) {
	r.validate(objectOf(req.Config.Raw), &resp.Diagnostics)
}

func (r *rowsResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	state := objectOf(req.State.Raw)
	resp.State.Raw, resp.Identity.Raw = r.value(r.refresh(ctx, state, resp.Private, &resp.Diagnostics)), idIdentity(state)
}

func (r *rowsResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	state := objectOf(req.State.Raw)
	planned, replace := r.plan(ctx, state, objectOf(req.Plan.Raw), func() object { return objectOf(req.Config.Raw) }, resp.Private, &resp.Diagnostics)
	if resp.Plan.Raw, resp.Identity.Raw = r.value(planned), plannedIdentity(state, planned); replace {
		resp.RequiresReplace.Append(path.Root(r.replacing))
	}
}

func (r *rowsResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	state := r.apply(ctx, nil, objectOf(req.Plan.Raw), resp.Private, &resp.Diagnostics)
	resp.State.Raw, resp.Identity.Raw = r.value(state), idIdentity(state)
}

func (r *rowsResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	state := r.apply(ctx, objectOf(req.State.Raw), objectOf(req.Plan.Raw), resp.Private, &resp.Diagnostics)
	resp.State.Raw, resp.Identity.Raw = r.value(state), idIdentity(state)
}

func (r *rowsResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	state := r.apply(ctx, objectOf(req.State.Raw), nil, resp.Private, &resp.Diagnostics)
	resp.State.Raw, resp.Identity.Raw = r.value(state), idIdentity(state)
}

func (r *rowsResource) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	id, ok := idToImport(req, &resp.Diagnostics)
	if !ok {
		return
	}
	imported, problems := r.run.Tables.Import(ctx, id)
	if report(&resp.Diagnostics, problems) {
		return
	}
	state := object{"id": text(imported.Parent), "parent": text(imported.Parent), "ids": idsValue(imported.IDs), "rows": gridValue(imported.Rows, tftypes.Value{})}
	resp.State.Raw, resp.Identity.Raw = r.value(state), idIdentity(state)
	saveRecord(ctx, resp.Private, imported.Record, &resp.Diagnostics)
}

// refresh returns the state unchanged on error.
func (r *rowsResource) refresh(ctx context.Context, state object, private privateData, diags *diag.Diagnostics) object {
	record := loadRecord[rows.Record](ctx, private, diags)
	if diags.HasError() {
		return state
	}
	now, drifted, problems := r.run.Tables.Refresh(ctx, readRowsState(state, record))
	if report(diags, withWayToDestroy(problems)) {
		return state
	}
	saveRecord(ctx, private, now.Record, diags)
	next := state.clone()
	next["overwrites"], next["displaced"] = null(stringMapType), textMapValue(now.Displaced())
	if drifted {
		next["rows"], next["ids"] = gridValue(now.Rows, state["rows"]), idsValue(now.IDs)
	}
	// State follows the file's bytes, so that saving it in another form is no change. Offline, they alone can tell of one.
	if digest := rows.Digest(now.Source); digest != "" && !r.run.Workspace.Offline() {
		next["source_sha256"] = text(digest)
	}
	return next
}

// plan returns the planned state, nil to destroy, and whether the resource must be replaced.
func (r *rowsResource) plan(ctx context.Context, state, proposed object, configured func() object, private privateData, diags *diag.Diagnostics) (planned object, replace bool) {
	var record rows.Record
	if state != nil {
		record = loadRecord[rows.Record](ctx, private, diags)
	}
	prior := readRowsState(state, record)
	if diags.HasError() {
		return proposed, false
	}
	if proposed == nil {
		record, problems := r.run.Tables.PlanDestroy(ctx, prior)
		report(diags, problems)
		saveRecord(ctx, private, record, diags)
		return nil, false
	}

	config := readRowsConfig(proposed)
	planned = proposed.clone()
	for name, attribute := range rowsSchema.Attributes {
		if state != nil && attribute.IsComputed() && (name != "rows" || proposed.has("source")) {
			planned[name] = state[name]
		}
	}
	if prior.Stays(config.Parent) {
		planned["parent"] = state["parent"]
	}
	if r.run.Workspace.Offline() && planned.equal(state) && rows.Digest(config.Source) == state.text("source_sha256") {
		return state, false
	}
	// Validation refuses rows beside a source, so only ignore_changes can have put them there.
	ignored := state != nil && proposed.has("source") && configured().has("rows")
	if ignored && planned.equal(state) {
		return state, false
	}
	plan, problems := r.run.Tables.Plan(ctx, config, prior)
	if state != nil {
		problems = withWayToDestroy(problems)
	}
	if report(diags, problems) || plan.Replaces {
		return planned, plan.Replaces
	}
	if writeRowsPlan(planned, plan); ignored && !sameValue(planned["rows"], state["rows"]) {
		diags.AddAttributeError(path.Root("rows"), "This change would write rows that are in ignore_changes",
			"The file and the table differ, and any update makes the table follow the file. Undo the change, or take rows out of ignore_changes. To give a column a first value and then leave it to people, list it in initial.")
	}

	// Without a refresh, the last apply's receipt is still in state. It is no change.
	same := planned.equal(state)
	if same && !plan.Acts {
		return state, false
	}
	if planned["overwrites"] = receiptValue(plan.Overwrites); same && sameValue(planned["overwrites"], state["overwrites"]) {
		planned["displaced"] = unknown(stringMapType) // a header has come to stand for another column, which no diff shows
	}
	return planned, false
}

func writeRowsPlan(planned object, plan rows.Plan) {
	planned["id"], planned["source_sha256"], planned["displaced"] = text(plan.Table), text(plan.Digest), null(stringMapType)
	planned["ids"], planned["upload_hashes"] = idsValue(plan.IDs), textMapValue(plan.Uploads)
	if plan.Rows != nil {
		planned["rows"] = textGridValue(plan.Rows)
	}
	if plan.Table == "" {
		planned["id"] = unknown(tftypes.String)
	}
	if !planned["source"].IsKnown() {
		planned["source_sha256"] = unknown(tftypes.String)
	}
	if plan.Blind || (!planned.has("source") && !planned["rows"].IsFullyKnown()) {
		planned["upload_hashes"] = unknown(stringMapType)
	}
	if plan.Blind {
		planned["ids"] = unknown(stringMapType)
	}
	if plan.Blind && planned.has("source") {
		planned["rows"] = unknown(tftypes.DynamicPseudoType)
	}
}

// apply returns the new state, which after an error holds as much as was done. Nil is no resource.
func (r *rowsResource) apply(ctx context.Context, state, planned object, private privateData, diags *diag.Diagnostics) object {
	var record rows.Record
	if state != nil {
		record = loadRecord[rows.Record](ctx, private, diags)
	}
	if diags.HasError() {
		return state
	}
	var next rows.State
	var problems problem.List
	if prior := readRowsState(state, record); planned == nil {
		next, problems = r.run.Tables.Destroy(ctx, prior)
	} else {
		next, problems = r.run.Tables.Apply(ctx, readRowsConfig(planned), prior, rows.Plan{
			Blind: !planned["ids"].IsKnown(), IDs: idsOf(planned["ids"]), Overwrites: readReceipt(planned["overwrites"]),
			Digest: planned.text("source_sha256"), Uploads: textMapOf(planned["upload_hashes"]),
		})
	}
	failed := report(diags, problems)
	// A new resource that fails would be tainted, and its rows trashed. With no state, the next run finds them by their keys.
	if (failed && state == nil) || (!failed && planned == nil) {
		return nil
	}
	saveRecord(ctx, private, next.Record, diags)

	result := state.clone()
	if !failed {
		result = planned.clone()
		result["id"], result["upload_hashes"] = text(next.Record.Table.DataSourceID), textMapValue(next.Uploads)
	} else if planned != nil && next.Uploads != nil {
		result["renamed_from"] = planned["renamed_from"] // state has the new keys, even for the rows that failed
	}
	result["ids"], result["displaced"] = idsValue(next.IDs), textMapValue(next.Displaced())
	if failed {
		result["rows"] = gridValue(next.Rows, state["rows"], planned["rows"])
	} else if !planned["rows"].IsKnown() {
		result["rows"] = textGridValue(next.Rows)
	}
	return result
}
