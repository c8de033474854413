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
	resp.State.Raw = r.value(r.refresh(ctx, objectOf(req.State.Raw), resp.Private, &resp.Diagnostics))
}

func (r *rowResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	planned, replace := r.plan(ctx, objectOf(req.State.Raw), objectOf(req.Plan.Raw), resp.Private, &resp.Diagnostics)
	if resp.Plan.Raw = r.value(planned); replace {
		resp.RequiresReplace.Append(path.Root(replacingAttribute))
	}
}

func (r *rowResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	resp.State.Raw = r.value(r.apply(ctx, nil, objectOf(req.Plan.Raw), resp.Private, &resp.Diagnostics))
}

func (r *rowResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	resp.State.Raw = r.value(r.apply(ctx, objectOf(req.State.Raw), objectOf(req.Plan.Raw), resp.Private, &resp.Diagnostics))
}

func (r *rowResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	resp.State.Raw = r.value(r.apply(ctx, objectOf(req.State.Raw), nil, resp.Private, &resp.Diagnostics))
}
