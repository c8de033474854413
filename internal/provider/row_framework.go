package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
)

// These serve a row through the framework. Terraform's calls take the shortcut in server.go
// unless they are faulty, and a test holds the two ways to the same answers.

var (
	_ resource.ResourceWithValidateConfig = (*rowResource)(nil)
	_ resource.ResourceWithModifyPlan     = (*rowResource)(nil)
)

func (r *rowResource) ValidateConfig(_ context.Context, req resource.ValidateConfigRequest, resp *resource.ValidateConfigResponse) {
	r.validate(objectOf(req.Config.Raw), &resp.Diagnostics)
}

func (r *rowResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	state := objectOf(req.State.Raw)
	resp.State.Raw, resp.Identity.Raw = r.value(r.refresh(ctx, state, resp.Private, &resp.Diagnostics)), idIdentity(state)
}

func (r *rowResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	state := objectOf(req.State.Raw)
	planned, replace := r.plan(ctx, state, objectOf(req.Plan.Raw), func() object { return objectOf(req.Config.Raw) }, resp.Private, &resp.Diagnostics)
	if resp.Plan.Raw, resp.Identity.Raw = r.value(planned), plannedIdentity(state, planned); replace {
		resp.RequiresReplace.Append(path.Root(r.replacing))
	}
}

func (r *rowResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	state := r.apply(ctx, nil, objectOf(req.Plan.Raw), resp.Private, &resp.Diagnostics)
	resp.State.Raw, resp.Identity.Raw = r.value(state), idIdentity(state)
}

func (r *rowResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	state := r.apply(ctx, objectOf(req.State.Raw), objectOf(req.Plan.Raw), resp.Private, &resp.Diagnostics)
	resp.State.Raw, resp.Identity.Raw = r.value(state), idIdentity(state)
}

func (r *rowResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	state := r.apply(ctx, objectOf(req.State.Raw), nil, resp.Private, &resp.Diagnostics)
	resp.State.Raw, resp.Identity.Raw = r.value(state), idIdentity(state)
}
