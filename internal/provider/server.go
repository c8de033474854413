package provider

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/run"
)

// server answers the calls that Terraform makes for every row, and passes all
// others to the framework. The framework walks the schema for each value of each
// call and keeps each call's context to the end of the run: on a thousand rows,
// that is most of the provider's time and memory. On one value of many rows, its time grows with their square.
type server struct {
	frameworkServer
	provider *notionProvider
	served   map[string]shortcut
}

// shortcut is a resource that works on plain objects, and so needs nothing of the framework.
type shortcut interface {
	form() rowForm
	// in returns the resource as it is in a run, which is nil during validation.
	in(*run.Run) shortcut
	validate(config object, diags *diag.Diagnostics)
	refresh(ctx context.Context, state object, private privateData, diags *diag.Diagnostics) object
	// plan decodes the configuration only if it needs it.
	plan(ctx context.Context, state, proposed object, config func() object, private privateData, diags *diag.Diagnostics) (planned object, replace bool)
	apply(ctx context.Context, state, planned object, private privateData, diags *diag.Diagnostics) object
}

type frameworkServer interface {
	tfprotov6.ProviderServer
	tfprotov6.ListResourceServer
}

// importedKey is the private key by which the framework marks a resource from its import until its first read.
const importedKey = ".import_before_read"

// NewServer returns the provider, speaking protocol 6.
func NewServer(settings Settings) tfprotov6.ProviderServer {
	p := &notionProvider{settings: settings}
	s := &server{providerserver.NewProtocol6(p)().(frameworkServer), p, map[string]shortcut{}}
	for _, create := range p.Resources(context.Background()) {
		if r, ok := create().(shortcut); ok {
			s.served[r.form().name] = r
		}
	}
	return s
}

// rowCall is one call about a row.
type rowCall struct {
	shortcut
	rowForm
	diags diag.Diagnostics
}

// rowCall returns nil for any other type of resource.
func (s *server) rowCall(typeName string) *rowCall {
	r, ok := s.served[typeName]
	if !ok {
		return nil
	}
	return &rowCall{shortcut: r.in(s.provider.run.Load()), rowForm: r.form()}
}

func (s *server) ValidateResourceConfig(ctx context.Context, req *tfprotov6.ValidateResourceConfigRequest) (*tfprotov6.ValidateResourceConfigResponse, error) {
	if call := s.rowCall(req.TypeName); call != nil {
		if config := call.decode(req.Config); !call.diags.HasError() && call.fitsSchema(config) {
			call.validate(config, &call.diags)
			return &tfprotov6.ValidateResourceConfigResponse{Diagnostics: protocolDiagnostics(call.diags)}, nil
		}
	}
	return s.frameworkServer.ValidateResourceConfig(ctx, req)
}

// fitsSchema makes the checks that Terraform leaves to the framework, which then words the error.
func (f rowForm) fitsSchema(config object) bool {
	for name, attribute := range f.schema.Attributes {
		if set := config.has(name); (attribute.IsRequired() && !set) || (set && !attribute.IsRequired() && !attribute.IsOptional()) {
			return false
		}
	}
	return true
}

func (s *server) UpgradeResourceState(ctx context.Context, req *tfprotov6.UpgradeResourceStateRequest) (*tfprotov6.UpgradeResourceStateResponse, error) {
	if call := s.rowCall(req.TypeName); call != nil && req.Version == call.schema.Version && req.RawState != nil {
		if state, err := req.RawState.Unmarshal(call.wireType); err == nil {
			return &tfprotov6.UpgradeResourceStateResponse{UpgradedState: call.encodeValue(state), Diagnostics: protocolDiagnostics(call.diags)}, nil
		}
		// The framework has no place for this, so here alone the two ways differ.
		if state, ok := unmovedDelizePage(req.RawState.JSON); ok && !call.cellsOnly {
			return &tfprotov6.UpgradeResourceStateResponse{UpgradedState: call.encode(state), Diagnostics: protocolDiagnostics(call.diags)}, nil
		}
	}
	return s.frameworkServer.UpgradeResourceState(ctx, req)
}

func (s *server) ReadResource(ctx context.Context, req *tfprotov6.ReadResourceRequest) (*tfprotov6.ReadResourceResponse, error) {
	call := s.rowCall(req.TypeName)
	if call == nil {
		return s.frameworkServer.ReadResource(ctx, req)
	}
	state, private := call.decode(req.CurrentState), call.decodePrivate(req.Private)
	if !call.isSound(state, req.CurrentIdentity) {
		return s.frameworkServer.ReadResource(ctx, req)
	}
	delete(private, importedKey)
	resp := &tfprotov6.ReadResourceResponse{NewState: req.CurrentState, NewIdentity: call.encodeIdentity(idIdentity(state))}
	if next := call.refresh(ctx, state, private, &call.diags); !next.equal(state) {
		resp.NewState = call.encode(next)
	}
	resp.Private = call.encodePrivate(private)
	resp.Diagnostics = protocolDiagnostics(call.diags)
	return resp, nil
}

func (s *server) PlanResourceChange(ctx context.Context, req *tfprotov6.PlanResourceChangeRequest) (*tfprotov6.PlanResourceChangeResponse, error) {
	call := s.rowCall(req.TypeName)
	if call == nil {
		return s.frameworkServer.PlanResourceChange(ctx, req)
	}
	state, private := call.decode(req.PriorState), call.decodePrivate(req.PriorPrivate)
	proposed := state
	if !sameBytes(req.PriorState, req.ProposedNewState) {
		proposed = call.decode(req.ProposedNewState)
	}
	if !call.isSound(state, req.PriorIdentity) {
		return s.frameworkServer.PlanResourceChange(ctx, req)
	}
	planned, replace := call.plan(ctx, state, proposed, func() object { return call.decode(req.Config) }, private, &call.diags)
	resp := &tfprotov6.PlanResourceChangeResponse{PlannedState: req.PriorState, PlannedPrivate: req.PriorPrivate, PlannedIdentity: call.encodeIdentity(plannedIdentity(state, planned))}
	if !planned.equal(state) {
		resp.PlannedState = call.encode(planned)
	}
	if planned == nil {
		resp.PlannedPrivate = call.encodePrivate(private)
	}
	if replace {
		resp.RequiresReplace = append(resp.RequiresReplace, tftypes.NewAttributePath().WithAttributeName(call.replacing))
	}
	resp.Diagnostics = protocolDiagnostics(call.diags)
	return resp, nil
}

func (s *server) ApplyResourceChange(ctx context.Context, req *tfprotov6.ApplyResourceChangeRequest) (*tfprotov6.ApplyResourceChangeResponse, error) {
	call := s.rowCall(req.TypeName)
	if call == nil {
		return s.frameworkServer.ApplyResourceChange(ctx, req)
	}
	state, planned, private := call.decode(req.PriorState), call.decode(req.PlannedState), call.decodePrivate(req.PlannedPrivate)
	if !call.isSound(state, req.PlannedIdentity) {
		return s.frameworkServer.ApplyResourceChange(ctx, req)
	}
	if state == nil {
		clear(private) // in a replacement it is the old resource's
	}
	if state = call.apply(ctx, state, planned, private, &call.diags); state == nil {
		clear(private)
	}
	resp := &tfprotov6.ApplyResourceChangeResponse{NewState: call.encode(state), Private: call.encodePrivate(private), NewIdentity: call.encodeIdentity(idIdentity(state))}
	resp.Diagnostics = protocolDiagnostics(call.diags)
	return resp, nil
}

// isSound reports a call that has been decoded, and whose identity, if it has one, is its state's. The framework judges any other.
func (c *rowCall) isSound(state object, identity *tfprotov6.ResourceIdentityData) bool {
	if state != nil && identity != nil && identity.IdentityData != nil {
		stored, err := identity.IdentityData.Unmarshal(idIdentityType)
		if err != nil || (!stored.IsNull() && objectOf(stored).text("id") != state.text("id")) {
			return false
		}
	}
	return !c.diags.HasError()
}

func sameBytes(a, b *tfprotov6.DynamicValue) bool {
	return a != nil && b != nil && bytes.Equal(a.MsgPack, b.MsgPack) && bytes.Equal(a.JSON, b.JSON)
}

func (c *rowCall) check(err error) {
	if err != nil {
		c.diags.AddError("Cannot exchange "+c.name+" with Terraform", "This is a bug in the provider. Please report it: "+err.Error())
	}
}

// decode gives nil for null.
func (c *rowCall) decode(encoded *tfprotov6.DynamicValue) object {
	if encoded == nil {
		return nil
	}
	value, err := encoded.Unmarshal(c.wireType)
	c.check(err)
	return objectOf(value)
}

func (c *rowCall) encode(fields object) *tfprotov6.DynamicValue {
	return c.encodeValue(c.value(fields))
}

func (c *rowCall) encodeValue(value tftypes.Value) *tfprotov6.DynamicValue {
	encoded, err := tfprotov6.NewDynamicValue(c.wireType, value)
	c.check(err)
	return &encoded
}

func (c *rowCall) encodeIdentity(identity tftypes.Value) *tfprotov6.ResourceIdentityData {
	encoded, err := tfprotov6.NewDynamicValue(idIdentityType, identity)
	c.check(err)
	return &tfprotov6.ResourceIdentityData{IdentityData: &encoded}
}

func (c *rowCall) decodePrivate(encoded []byte) privateMap {
	var private privateMap
	if len(encoded) > 0 {
		c.check(json.Unmarshal(encoded, &private))
	}
	for key, value := range private {
		if !json.Valid(value) {
			c.check(fmt.Errorf("the private key %q does not hold JSON", key))
		}
	}
	if private == nil {
		return privateMap{}
	}
	return private
}

func (c *rowCall) encodePrivate(private privateMap) []byte {
	if len(private) == 0 {
		return nil
	}
	encoded, err := json.Marshal(private)
	c.check(err)
	return encoded
}
