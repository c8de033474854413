package provider_test

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
	"golang.org/x/sync/errgroup"

	"github.com/notion-rows/terraform-provider-notion/internal/provider"
)

// driver makes Terraform's calls for notion_page resources without Terraform:
// ten at a time, with a new provider for each plan and each apply. It is for
// tests with thousands of rows or hundreds of runs.
type driver struct {
	t   *testing.T
	lab *lab
	// arguments are further members of the provider's JSON configuration.
	arguments string
	schemas   *tfprotov6.GetProviderSchemaResponse
	pageType  tftypes.Type

	mu    sync.Mutex
	state map[string]instance
}

type instance struct {
	value   tftypes.Value
	private []byte
}

// pages maps a resource's name to its configuration as JSON.
type pages = map[string]string

// outcome holds the diagnostics of a plan or an apply.
type outcome struct{ warnings, errors []string }

type savedPlan struct {
	outcome
	config    pages
	refreshed map[string]instance
	// changes holds the planned value of each resource that changes.
	changes map[string]tftypes.Value
	// private holds what the plan of each resource left. Only a destroy gets it back.
	private map[string][]byte
}

func (l *lab) driver() *driver {
	d := &driver{t: l.t, lab: l, state: map[string]instance{}}
	d.schemas = must(provider.NewServer(l.settings).GetProviderSchema(l.t.Context(), &tfprotov6.GetProviderSchemaRequest{}))
	d.pageType = d.schemas.ResourceSchemas["notion_page"].ValueType()
	return d
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func encode(value tftypes.Value) *tfprotov6.DynamicValue {
	return new(must(tfprotov6.NewDynamicValue(value.Type(), value)))
}

func fromJSON(typ tftypes.Type, text string) tftypes.Value {
	if text == "" {
		return tftypes.NewValue(typ, nil)
	}
	return must((&tfprotov6.RawState{JSON: []byte(text)}).Unmarshal(typ))
}

func fieldsOf(value tftypes.Value) (fields map[string]tftypes.Value) {
	if err := value.As(&fields); err != nil {
		panic(err)
	}
	return maps.Clone(fields)
}

func (d *driver) start(ctx context.Context) tfprotov6.ProviderServer {
	server := provider.NewServer(d.lab.settings)
	must(server.GetProviderSchema(ctx, &tfprotov6.GetProviderSchemaRequest{}))
	config := fromJSON(d.schemas.Provider.ValueType(), fmt.Sprintf(`{"token":%q,"base_url":%q%s}`, d.lab.Token, d.lab.URL, d.arguments))
	if resp := must(server.ConfigureProvider(ctx, &tfprotov6.ConfigureProviderRequest{Config: encode(config)})); len(resp.Diagnostics) > 0 {
		d.t.Fatal(resp.Diagnostics[0].Detail)
	}
	return server
}

// hear notes the diagnostics, and reports whether any is an error.
func (d *driver) hear(o *outcome, diagnostics []*tfprotov6.Diagnostic) (failed bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, diagnostic := range diagnostics {
		if text := diagnostic.Summary + ": " + diagnostic.Detail; diagnostic.Severity == tfprotov6.DiagnosticSeverityWarning {
			o.warnings = append(o.warnings, text)
		} else {
			o.errors, failed = append(o.errors, text), true
		}
	}
	return failed
}

// walk visits the names in a fixed order that has nothing to do with the table's.
func walk(ctx context.Context, names []string, visit func(name string)) {
	slices.Sort(names)
	names = slices.Compact(names)
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	var workers errgroup.Group
	workers.SetLimit(10)
	for _, name := range names {
		workers.Go(func() error {
			if ctx.Err() == nil {
				visit(name)
			}
			return nil
		})
	}
	_ = workers.Wait()
}

func (d *driver) planOne(ctx context.Context, server tfprotov6.ProviderServer, configJSON string, prior instance) *tfprotov6.PlanResourceChangeResponse {
	config := fromJSON(d.pageType, configJSON)
	if prior.value.IsNull() {
		prior.value = fromJSON(d.pageType, "")
	}
	proposed := propose(d.schemas.ResourceSchemas["notion_page"], config, prior.value)
	return must(server.PlanResourceChange(ctx, &tfprotov6.PlanResourceChangeRequest{
		TypeName: "notion_page", Config: encode(config), PriorState: encode(prior.value), ProposedNewState: encode(proposed), PriorPrivate: prior.private,
	}))
}

func (d *driver) plan(config pages) *savedPlan {
	ctx := d.t.Context()
	server, plan := d.start(ctx), &savedPlan{config: config, refreshed: map[string]instance{}, changes: map[string]tftypes.Value{}, private: map[string][]byte{}}
	walk(ctx, slices.AppendSeq(slices.Collect(maps.Keys(config)), maps.Keys(d.state)), func(name string) {
		prior := d.state[name]
		if !prior.value.IsNull() {
			read := must(server.ReadResource(ctx, &tfprotov6.ReadResourceRequest{TypeName: "notion_page", CurrentState: encode(prior.value), Private: prior.private}))
			if d.hear(&plan.outcome, read.Diagnostics) {
				return
			}
			prior = instance{must(read.NewState.Unmarshal(d.pageType)), read.Private}
		}
		resp := d.planOne(ctx, server, config[name], prior)
		if d.hear(&plan.outcome, resp.Diagnostics) {
			return
		}
		planned := must(resp.PlannedState.Unmarshal(d.pageType))
		// Sets in state and in JSON may differ in order, which Equal ignores.
		same := planned.IsNull() == prior.value.IsNull() && (planned.IsNull() || (planned.IsFullyKnown() && planned.Equal(prior.value)))
		d.mu.Lock()
		defer d.mu.Unlock()
		if !prior.value.IsNull() {
			plan.refreshed[name] = prior
		}
		if !same {
			plan.changes[name], plan.private[name] = planned, resp.PlannedPrivate
		}
	})
	return plan
}

func (d *driver) apply(ctx context.Context, plan *savedPlan) (result outcome) {
	d.t.Helper()
	if plan.errors != nil {
		d.t.Fatalf("the plan failed:\n%s", strings.Join(plan.errors, "\n"))
	}
	server := d.start(ctx)
	d.state = maps.Clone(plan.refreshed)
	walk(ctx, slices.Collect(maps.Keys(plan.changes)), func(name string) {
		prior := plan.refreshed[name]
		planned := &tfprotov6.PlanResourceChangeResponse{PlannedState: encode(plan.changes[name]), PlannedPrivate: plan.private[name]}
		if !plan.changes[name].IsNull() {
			planned = d.planOne(ctx, server, plan.config[name], prior)
			if d.hear(&result, planned.Diagnostics) || d.hear(&result, inconsistencies(plan.changes[name], must(planned.PlannedState.Unmarshal(d.pageType)))) {
				return
			}
		}
		if prior.value.IsNull() {
			prior.value = fromJSON(d.pageType, "")
		}
		resp := must(server.ApplyResourceChange(ctx, &tfprotov6.ApplyResourceChangeRequest{
			TypeName: "notion_page", Config: encode(fromJSON(d.pageType, plan.config[name])), PriorState: encode(prior.value),
			PlannedState: planned.PlannedState, PlannedPrivate: planned.PlannedPrivate,
		}))
		d.hear(&result, resp.Diagnostics)
		d.mu.Lock()
		defer d.mu.Unlock()
		delete(d.state, name)
		if resp.NewState != nil {
			if value := must(resp.NewState.Unmarshal(d.pageType)); !value.IsNull() {
				d.state[name] = instance{value, resp.Private}
			}
		}
	})
	return result
}

// converge plans and applies, and fails the test on any error.
func (d *driver) converge(config pages) {
	d.t.Helper()
	d.succeed(d.apply(d.t.Context(), d.plan(config)))
}

func (d *driver) succeed(result outcome) {
	d.t.Helper()
	if result.errors != nil {
		d.t.Fatalf("%d errors, the first:\n%s", len(result.errors), result.errors[0])
	}
}

func (d *driver) planIsEmpty(config pages) {
	d.t.Helper()
	plan := d.plan(config)
	if d.succeed(plan.outcome); len(plan.changes) > 0 {
		d.t.Fatalf("the plan changes %v", slices.Sorted(maps.Keys(plan.changes)))
	}
}

func (d *driver) id(name string) (id string) {
	if err := fieldsOf(d.state[name].value)["id"].As(&id); err != nil {
		d.t.Fatal(err)
	}
	return id
}

// inconsistencies is Terraform's check that the plan which it makes during an apply keeps what the saved one knew.
func inconsistencies(saved, again tftypes.Value) (found []*tfprotov6.Diagnostic) {
	now := fieldsOf(again)
	for name, value := range fieldsOf(saved) {
		if value.IsFullyKnown() && !value.Equal(now[name]) {
			found = append(found, &tfprotov6.Diagnostic{Severity: tfprotov6.DiagnosticSeverityError, Summary: inconsistentPlan, Detail: name})
		}
	}
	return found
}

// propose is the state that Terraform offers to a plan: the configuration, with the prior computed values.
func propose(schema *tfprotov6.Schema, config, prior tftypes.Value) tftypes.Value {
	if config.IsNull() || prior.IsNull() {
		return config
	}
	fields, before := fieldsOf(config), fieldsOf(prior)
	for _, attribute := range schema.Block.Attributes {
		if attribute.Computed {
			fields[attribute.Name] = before[attribute.Name]
		}
	}
	return tftypes.NewValue(config.Type(), fields)
}
