package provider

import (
	"context"
	"maps"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/run"
)

// rowResource is notion_page and notion_page_properties, which owns cells only.
type rowResource struct {
	configured
	rowForm
}

// rowForm is what tells the resources of rows apart.
type rowForm struct {
	name      string
	cellsOnly bool
	schema    *schema.Schema
	wireType  tftypes.Type
	// replacing is the attribute whose change replaces the resource.
	replacing string
}

func (f rowForm) form() rowForm { return f }

func (r *rowResource) in(current *run.Run) shortcut {
	return &rowResource{configured{current}, r.rowForm}
}

var (
	pageForm           = rowForm{"notion_page", false, &pageSchema, terraformType(pageSchema.Type()), ""}
	pagePropertiesForm = rowForm{"notion_page_properties", true, &pagePropertiesSchema, terraformType(pagePropertiesSchema.Type()), "page_id"}

	_ resource.ResourceWithConfigure   = (*rowResource)(nil)
	_ resource.ResourceWithIdentity    = (*rowResource)(nil)
	_ resource.ResourceWithImportState = (*rowResource)(nil)
	_ resource.ResourceWithMoveState   = (*rowResource)(nil)
)

func newPageResource() resource.Resource           { return &rowResource{rowForm: pageForm} }
func newPagePropertiesResource() resource.Resource { return &rowResource{rowForm: pagePropertiesForm} }

func (r *rowResource) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = r.name
}

func (r *rowResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = *r.schema
}

func (r *rowResource) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema = idIdentitySchema("The page's ID. An import takes its link too.")
}

func (r *rowResource) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	id, ok := idToImport(req, &resp.Diagnostics)
	if !ok {
		return
	}
	snapshot, problems := r.run.Rows.Import(ctx, id, r.cellsOnly)
	if report(&resp.Diagnostics, r.run.Problems.Pass(problems)) {
		return
	}
	state := writeSnapshot(object{}, snapshot)
	if r.cellsOnly {
		state["page_id"] = text(id)
	}
	resp.State.Raw, resp.Identity.Raw = state.value(r.wireType), idIdentity(state)
	saveRecord(ctx, resp.Private, snapshot.Record, &resp.Diagnostics)
}

// refresh returns nil for a page that is gone, and the state unchanged on error.
func (r *rowResource) refresh(ctx context.Context, state object, private privateData, diags *diag.Diagnostics) object {
	record := loadRecord[row.Record](ctx, private, diags)
	if diags.HasError() {
		return state
	}
	snapshot, problems := r.run.Rows.Refresh(ctx, readState(state), record)
	report(diags, r.run.Problems.Pass(withWayToDestroy(problems)))
	switch {
	case snapshot.Gone:
		return nil
	case problems.Failed():
		return state
	}
	saveRecord(ctx, private, snapshot.Record, diags)
	return writeSnapshot(state, snapshot)
}

// value gives null for nil.
func (f rowForm) value(fields object) tftypes.Value {
	if fields == nil {
		return null(f.wireType)
	}
	return fields.value(f.wireType)
}

func writeSnapshot(state object, snapshot row.Snapshot) object {
	next := writeRow(state, snapshot.Row)
	next["overwrites"] = null(stringMapType) // other people's values leave state again
	if snapshot.Facts != nil {
		maps.Copy(next, factFields(snapshot.Facts))
	}
	return next
}
