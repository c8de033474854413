package provider

import (
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/identityschema"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
)

// A resource's identity is its id. It is always taken from state, since a CLI that stores no identity sends none.

var idIdentityType = terraformType(idIdentitySchema("").Type())

func idIdentitySchema(description string) identityschema.Schema {
	return identityschema.Schema{Attributes: map[string]identityschema.Attribute{
		"id": identityschema.StringAttribute{RequiredForImport: true, Description: description},
	}}
}

// idIdentity gives null for a state or plan that has no ID yet.
func idIdentity(fields object) tftypes.Value {
	if fields.text("id") == "" {
		return null(idIdentityType)
	}
	return object{"id": fields["id"]}.value(idIdentityType)
}

// plannedIdentity is the state's, even where the plan fails or destroys. Only a new resource takes the plan's.
func plannedIdentity(state, planned object) tftypes.Value {
	if state == nil {
		return idIdentity(planned)
	}
	return idIdentity(state)
}

// idToImport takes any spelling, as the import's ID or as its identity.
func idToImport(req resource.ImportStateRequest, diags *diag.Diagnostics) (_ notion.ID, ok bool) {
	spelt := req.ID
	if spelt == "" && req.Identity != nil {
		spelt = objectOf(req.Identity.Raw).text("id")
	}
	id, err := notion.ParseID(spelt)
	if err != nil {
		diags.AddError("Invalid import ID", problem.Sentence(err.Error()))
	}
	return id, err == nil
}
