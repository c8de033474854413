package provider

import (
	"context"
	"errors"
	"fmt"
	"maps"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// rowResource is notion_page and, as a guest, notion_page_properties.
type rowResource struct {
	configured
	rowForm
}

// rowForm is what tells the two resources apart.
type rowForm struct {
	name     string
	guest    bool
	schema   schema.Schema
	wireType tftypes.Type
}

var (
	pageForm           = rowForm{"notion_page", false, pageSchema, terraformType(pageSchema.Type())}
	pagePropertiesForm = rowForm{"notion_page_properties", true, pagePropertiesSchema, terraformType(pagePropertiesSchema.Type())}

	_ resource.ResourceWithConfigure      = (*rowResource)(nil)
	_ resource.ResourceWithValidateConfig = (*rowResource)(nil)
	_ resource.ResourceWithModifyPlan     = (*rowResource)(nil)
	_ resource.ResourceWithImportState    = (*rowResource)(nil)
	_ resource.ResourceWithMoveState      = (*rowResource)(nil)
)

func newPageResource() resource.Resource           { return &rowResource{rowForm: pageForm} }
func newPagePropertiesResource() resource.Resource { return &rowResource{rowForm: pagePropertiesForm} }

func (r *rowResource) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = r.name
}

func (r *rowResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = r.schema
}

func (r *rowResource) ValidateConfig(_ context.Context, req resource.ValidateConfigRequest, resp *resource.ValidateConfigResponse) {
	resp.Diagnostics.Append(validateRow(objectOf(req.Config.Raw))...)
}

func (r *rowResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	record := loadRecord[workspace.Record](ctx, req.Private, &resp.Diagnostics)
	state, proposed := objectOf(req.State.Raw), objectOf(req.Plan.Raw)
	switch {
	case resp.Diagnostics.HasError():
	case proposed == nil:
		r.planDestroy(ctx, state, record, &resp.Diagnostics)
	case state == nil:
		resp.Plan.Raw = r.planCreate(ctx, proposed, &resp.Diagnostics).value(r.wireType)
	default:
		planned, replace := r.planUpdate(ctx, state, proposed, record, &resp.Diagnostics)
		if resp.Plan.Raw = planned.value(r.wireType); replace {
			resp.RequiresReplace.Append(path.Root("page_id"))
		}
	}
}

func (r *rowResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	planned := objectOf(req.Plan.Raw)
	want := readRow(planned, nil)
	if report(&resp.Diagnostics, r.workspace.Fingerprint(&want, true)) {
		return
	}
	outcome, problems := r.workspace.Create(ctx, want)
	if report(&resp.Diagnostics, problems) {
		return
	}
	resp.State.Raw = settle(planned, object{"id": text(outcome.ID)}, outcome.Facts).value(r.wireType)
	saveRecord(ctx, resp.Private, outcome.Record, &resp.Diagnostics)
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

func (r *rowResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	record := loadRecord[workspace.Record](ctx, req.Private, &resp.Diagnostics)
	if resp.Diagnostics.HasError() {
		return
	}
	state := r.refresh(ctx, objectOf(req.State.Raw), &record, &resp.Diagnostics)
	if state == nil {
		resp.State.RemoveResource(ctx)
		return
	}
	resp.State.Raw = state.value(r.wireType)
	saveRecord(ctx, resp.Private, record, &resp.Diagnostics)
}

// refresh returns nil for a page that is gone, and the state unchanged on error.
func (r *rowResource) refresh(ctx context.Context, state object, record *workspace.Record, diags *diag.Diagnostics) object {
	prior := readState(state)
	snapshot, err := r.workspace.Refresh(ctx, prior, *record)
	switch {
	case errors.Is(err, workspace.ErrGone):
		diags.AddWarning(fmt.Sprintf("Row %s is gone", prior.ID),
			"Its parent can be read and it cannot, so it was deleted for good or moved out of the connection's reach. If it is still configured, it is made again.")
		return nil
	case err != nil:
		diags.AddError(fmt.Sprintf("Cannot refresh row %s", prior.ID), workspace.Sentence(err.Error()))
		return state
	}
	*record = snapshot.Record
	return writeSnapshot(state, snapshot)
}

func writeSnapshot(state object, snapshot workspace.Snapshot) object {
	next := writeRow(state, snapshot.Row)
	if snapshot.Facts != nil {
		maps.Copy(next, factFields(snapshot.Facts))
	}
	return next
}

func (r *rowResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	record := loadRecord[workspace.Record](ctx, req.Private, &resp.Diagnostics)
	state, planned := objectOf(req.State.Raw), objectOf(req.Plan.Raw)
	want := readRow(planned, nil)
	if report(&resp.Diagnostics, r.workspace.Fingerprint(&want, true)) {
		return
	}
	outcome, problems := r.workspace.Update(ctx, readState(state), want, record)
	next := settle(planned, state, outcome.Facts)
	if report(&resp.Diagnostics, problems) {
		next = state.clone()
		for name, done := range map[string]bool{"in_trash": outcome.Restored, "markdown": outcome.WroteBody, "parent": outcome.Moved} {
			if done {
				next[name] = planned[name]
			}
		}
	}
	resp.State.Raw = next.value(r.wireType)
	saveRecord(ctx, resp.Private, outcome.Record, &resp.Diagnostics)
}

func (r *rowResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	record := loadRecord[workspace.Record](ctx, req.Private, &resp.Diagnostics)
	state := objectOf(req.State.Raw)
	switch onDestroy := state.text("on_destroy"); {
	case resp.Diagnostics.HasError():
	case r.guest:
		report(&resp.Diagnostics, r.workspace.Leave(ctx, readState(state), record))
	case onDestroy == trash || (onDestroy == "" && !record.Adopted):
		report(&resp.Diagnostics, r.workspace.Trash(ctx, readState(state), record))
	}
}

func (r *rowResource) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	id, err := notion.ParseID(req.ID)
	if err != nil {
		resp.Diagnostics.AddError("Invalid import ID", workspace.Sentence(err.Error()))
		return
	}
	snapshot, problems := r.workspace.Import(ctx, id, r.guest)
	if report(&resp.Diagnostics, problems) {
		return
	}
	state := writeSnapshot(object{}, snapshot)
	if r.guest {
		state["page_id"] = text(id)
	}
	resp.State.Raw = state.value(r.wireType)
	saveRecord(ctx, resp.Private, snapshot.Record, &resp.Diagnostics)
}
