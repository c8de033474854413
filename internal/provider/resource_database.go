package provider

import (
	"context"
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/database"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// databaseResource is notion_database.
type databaseResource struct{ configured }

var (
	_ resource.ResourceWithConfigure      = (*databaseResource)(nil)
	_ resource.ResourceWithValidateConfig = (*databaseResource)(nil)
	_ resource.ResourceWithModifyPlan     = (*databaseResource)(nil)
	_ resource.ResourceWithIdentity       = (*databaseResource)(nil)
	_ resource.ResourceWithImportState    = (*databaseResource)(nil)
)

func newDatabaseResource() resource.Resource { return &databaseResource{} }

func (r *databaseResource) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = "notion_database"
}

func (r *databaseResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = databaseSchema
}

func (r *databaseResource) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema = idIdentitySchema("The database's ID. An import takes its link, or the ID of one of its data sources, too.")
}

func (r *databaseResource) ValidateConfig(_ context.Context, req resource.ValidateConfigRequest, resp *resource.ValidateConfigResponse) {
	config, diags := objectOf(req.Config.Raw), &resp.Diagnostics
	want := readDatabase(config, func(cell workspace.Cell, err error) {
		if err == nil {
			err = cell.Kind.Check(cell.Value)
		}
		reportInvalid(diags, cell.Location(), err)
		reportDoubts(diags, cell.Location(), cell.Kind.Doubts(cell.Value)...)
	})
	checkText(config, "parent", workspace.CheckParent, diags)
	checkText(config, "on_remove", orKeep(deleteRemoved), diags)
	checkText(config, "on_destroy", orKeep(trash), diags)
	report(diags, database.Check(want))
}

// wanted converts a plan, and hashes its uploads.
func (r *databaseResource) wanted(planned object, applying bool, diags *diag.Diagnostics) (_ database.Database, ok bool) {
	want := readDatabase(planned, nil)
	return want, !report(diags, r.run.Workspace.Fingerprint(want.Pictures, applying))
}

func (r *databaseResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	record := loadRecord[database.Record](ctx, req.Private, &resp.Diagnostics)
	state, proposed := objectOf(req.State.Raw), objectOf(req.Plan.Raw)
	resp.Identity.Raw = idIdentity(state)
	if proposed == nil {
		if prior := readDatabaseState(state); state.text("on_destroy") != keep {
			record, problems := r.run.Databases.PlanTrash(ctx, prior, record)
			report(&resp.Diagnostics, problems)
			saveRecord(ctx, resp.Private, record, &resp.Diagnostics)
		} else if !prior.InTrash {
			report(&resp.Diagnostics, r.run.Bin.PlanKeep(prior.ID, record.Parent))
		}
		return
	}
	want, ok := r.wanted(proposed, false, &resp.Diagnostics)
	if !ok {
		return
	}
	planned := proposed.clone()
	planned["in_trash"], planned["upload_hashes"] = tftypes.NewValue(tftypes.Bool, false), uploadHashes(row.Row{Cells: want.Pictures})
	if state == nil {
		report(&resp.Diagnostics, r.run.Databases.PlanCreate(ctx, want))
		planned["column_ids"] = plannedColumnIDs(planned, nil)
		resp.Plan.Raw = planned.value(databaseWireType)
		return
	}
	plan, problems := r.run.Databases.PlanUpdate(ctx, readDatabaseState(state), want, record)
	report(&resp.Diagnostics, withWayToDestroy(problems))
	planned["id"], planned["data_source_id"], planned["url"] = state["id"], state["data_source_id"], state["url"]
	if plan.Stays {
		planned["parent"] = state["parent"]
	}
	if !plan.Stays || !sameValue(planned["title"], state["title"]) {
		planned["url"] = unknown(tftypes.String)
	}
	if planned["column_ids"] = state["column_ids"]; !planned.equal(state) {
		planned["column_ids"] = plannedColumnIDs(planned, plan.ColumnIDs)
	}
	resp.Plan.Raw = planned.value(databaseWireType)
}

func (r *databaseResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	planned := objectOf(req.Plan.Raw)
	want, ok := r.wanted(planned, true, &resp.Diagnostics)
	if !ok {
		return
	}
	made, problems := r.run.Databases.Create(ctx, want)
	if report(&resp.Diagnostics, problems) {
		return
	}
	state := writeDatabase(planned, made.Database)
	resp.State.Raw, resp.Identity.Raw = state.value(databaseWireType), idIdentity(state)
	saveRecord(ctx, resp.Private, made.Record, &resp.Diagnostics)
}

func (r *databaseResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	record := loadRecord[database.Record](ctx, req.Private, &resp.Diagnostics)
	if resp.Diagnostics.HasError() {
		return
	}
	state := objectOf(req.State.Raw)
	prior := readDatabaseState(state)
	resp.Identity.Raw = idIdentity(state)
	switch snapshot, err := r.run.Databases.Refresh(ctx, prior, record); {
	case errors.Is(err, workspace.ErrGone):
		resp.Diagnostics.AddWarning(prior.Name()+" is gone",
			"Its parent can be read and it cannot, so it was deleted for good or moved out of the connection's reach. If it is still configured, it is made again.")
		resp.State.RemoveResource(ctx)
	case err != nil:
		report(&resp.Diagnostics, withWayToDestroy(problem.List{{Summary: prior.Name() + " cannot be refreshed", Detail: problem.Sentence(err.Error())}}))
	default:
		resp.State.Raw = writeDatabase(state, snapshot.Database).value(databaseWireType)
		saveRecord(ctx, resp.Private, snapshot.Record, &resp.Diagnostics)
	}
}

func (r *databaseResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	record := loadRecord[database.Record](ctx, req.Private, &resp.Diagnostics)
	state, planned := objectOf(req.State.Raw), objectOf(req.Plan.Raw)
	resp.Identity.Raw = idIdentity(state)
	want, ok := r.wanted(planned, true, &resp.Diagnostics)
	if !ok {
		return
	}
	outcome, problems := r.run.Databases.Update(ctx, readDatabaseState(state), want, record)
	next := writeDatabase(planned, outcome.Database)
	if planned["url"].IsKnown() {
		next["url"] = planned["url"]
	}
	if report(&resp.Diagnostics, problems) {
		// The next refresh tells whether the pictures were written. A flag counts only once an apply has succeeded with it.
		for _, name := range []string{"icon", "cover", "upload_hashes", "allow_data_loss", "on_remove", "on_destroy"} {
			next[name] = state[name]
		}
	}
	resp.State.Raw = next.value(databaseWireType)
	saveRecord(ctx, resp.Private, outcome.Record, &resp.Diagnostics)
}

func (r *databaseResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	record := loadRecord[database.Record](ctx, req.Private, &resp.Diagnostics)
	if state := objectOf(req.State.Raw); !resp.Diagnostics.HasError() && state.text("on_destroy") != keep {
		report(&resp.Diagnostics, r.run.Databases.Trash(ctx, readDatabaseState(state), record))
	}
}

func (r *databaseResource) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	id, ok := idToImport(req, &resp.Diagnostics)
	if !ok {
		return
	}
	snapshot, problems := r.run.Databases.Import(ctx, id)
	if report(&resp.Diagnostics, problems) {
		return
	}
	state := writeDatabase(object{}, snapshot.Database)
	resp.State.Raw, resp.Identity.Raw = state.value(databaseWireType), idIdentity(state)
	saveRecord(ctx, resp.Private, snapshot.Record, &resp.Diagnostics)
}
