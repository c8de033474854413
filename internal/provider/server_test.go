package provider_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/provider"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

func TestShortcut_answersAsTheFrameworkDoes(t *testing.T) {
	now := time.Date(2031, 3, 4, 9, 0, 0, 0, time.UTC)
	l := newMockLab(t, notionmock.Options{Now: func() time.Time { return now }})
	table := l.everyType()
	var everything strings.Builder
	for seed := range uint64(20) {
		var transcripts [2][]string
		for i, start := range []func(provider.Settings) tfprotov6.ProviderServer{provider.NewServer, provider.NewFrameworkServer} {
			transcripts[i] = newScript(l, table, start, seed).play()
		}
		for i, short := range transcripts[0] {
			if i >= len(transcripts[1]) || short != transcripts[1][i] {
				t.Fatalf("seed %d, call %d\nthe shortcut:\n%s\n\nthe framework:\n%s", seed, i, short, transcripts[1][min(i, len(transcripts[1])-1)])
			}
			everything.WriteString(short)
		}
	}
	for _, met := range []string{
		"Missing Configuration for Required Attribute", "Invalid Configuration for Read-Only Attribute", "Invalid on_remove", "Unable to Upgrade",
		"Error Decoding Private State", "Unexpected Identity Change", "Invalid import ID", "is gone", "Cannot create", "Cannot update", "No column",
		`replace=[AttributeName("page_id")]`, `identity={"id"`, "later:", "<unknown>", importedKey, `"in_trash":true`,
	} {
		if !strings.Contains(everything.String(), met) {
			t.Errorf("no seed meets %q", met)
		}
	}
}

const importedKey = ".import_before_read"

// script takes one resource through a seeded life, and writes down each answer. Each call gets a new provider.
type script struct {
	*rand.Rand
	lab      *lab
	table    notiontest.Table
	start    func(provider.Settings) tfprotov6.ProviderServer
	typeName string
	schema   *tfprotov6.Schema
	settings tftypes.Type
	// pages are rows that a colleague made.
	pages []string

	state    tftypes.Value
	private  []byte
	identity *tfprotov6.ResourceIdentityData
	heard    []string
}

var identityType = tftypes.Object{AttributeTypes: map[string]tftypes.Type{"id": tftypes.String}}

func identityOf(id string) *tfprotov6.ResourceIdentityData {
	return &tfprotov6.ResourceIdentityData{IdentityData: encode(fromJSON(identityType, fmt.Sprintf(`{"id":%q}`, id)))}
}

func newScript(l *lab, table notiontest.Table, start func(provider.Settings) tfprotov6.ProviderServer, seed uint64) *script {
	for _, row := range l.Rows(table) {
		l.Mock.Purge(row.ID)
	}
	schemas := must(start(l.settings).GetProviderSchema(l.t.Context(), &tfprotov6.GetProviderSchemaRequest{}))
	s := &script{Rand: rand.New(rand.NewPCG(seed, 0)), lab: l, table: table, start: start, settings: schemas.Provider.ValueType()}
	s.typeName = pick(s, "notion_page", "notion_page_properties")
	s.schema = schemas.ResourceSchemas[s.typeName]
	s.state = fromJSON(s.schema.ValueType(), "")
	s.pages = []string{l.AddRow(table, "A", `"Cost":{"number":5}`), l.AddRow(table, "B", "")}
	return s
}

func pick[T any](s *script, choices ...T) T { return choices[s.IntN(len(choices))] }

func (s *script) seldom() bool { return s.IntN(8) == 0 }

func (s *script) server() tfprotov6.ProviderServer {
	settings := s.lab.settings
	settings.JournalDir = s.lab.t.TempDir()
	server := s.start(settings)
	config := fromJSON(s.settings, fmt.Sprintf(`{"token":%q,"base_url":%q}`, s.lab.Token, s.lab.URL))
	must(server.ConfigureProvider(s.lab.t.Context(), &tfprotov6.ConfigureProviderRequest{Config: encode(config)}))
	s.lab.Forget()
	return server
}

// play returns the transcript, with IDs numbered in the order in which they appear.
func (s *script) play() []string {
	for range 8 {
		s.validate(s.spoil(s.config()))
		if s.state.IsNull() && s.IntN(3) == 0 {
			s.importPage()
		}
		if !s.state.IsNull() {
			s.upgrade()
			s.read()
		}
		config := s.config()
		s.plan(s.withUnknown(config))
		if !s.state.IsNull() && s.seldom() {
			config = fromJSON(s.schema.ValueType(), "")
		}
		if plan := s.plan(config); plan != nil {
			s.apply(config, plan)
		}
	}
	var ids []string
	anyID := regexp.MustCompile(`[0-9a-f]{8}(-?[0-9a-f]{4}){3}-?[0-9a-f]{12}`)
	for i, answer := range s.heard {
		s.heard[i] = anyID.ReplaceAllStringFunc(answer, func(id string) string {
			if !slices.Contains(ids, id) {
				ids = append(ids, id)
			}
			return fmt.Sprint("ID", slices.Index(ids, id))
		})
	}
	return s.heard
}

func (s *script) config() tftypes.Value {
	own := fmt.Sprintf(`"page_id":%q`, pick(s, s.pages[0], s.pages[0], bare(s.pages[0]), s.pages[1]))
	if s.typeName == "notion_page" {
		own = fmt.Sprintf(`"parent":%q,"title":%q,"adopt_by":%s,"icon":%s,"markdown":%s`, pick(s, s.table.ID, bare(s.table.DatabaseID)),
			pick(s, "A", "New", "New"), pick(s, "null", "null", `["title"]`), pick(s, "null", `{"emoji":"🛒"}`), pick(s, "null", "null", `"Text"`))
	}
	cells := fmt.Sprintf(`{"number":{"Cost":%s},"multi_select":{"Tags":%s},"date":%s}`,
		pick(s, "null", "0.1", "5"), pick(s, "[]", `["Go"]`, `["Go","Rust"]`), pick(s, "null", `{"When":{"start":"2031-03-04"}}`))
	return fromJSON(s.schema.ValueType(), fmt.Sprintf(`{%s,"additive":%s,"properties":%s}`,
		own, pick(s, "null", `["Tags"]`), pick(s, cells, cells, cells, cells, "null", "{}", `{"url":{"Nowhere":"x"}}`)))
}

func with(value tftypes.Value, name string, field any) tftypes.Value {
	fields := fieldsOf(value)
	fields[name] = tftypes.NewValue(fields[name].Type(), field)
	return tftypes.NewValue(value.Type(), fields)
}

func (s *script) required() string {
	return map[string]string{"notion_page": "parent", "notion_page_properties": "page_id"}[s.typeName]
}

// spoil makes any attribute null, unknown or, if it is text, nonsense.
func (s *script) spoil(config tftypes.Value) tftypes.Value {
	required := s.required()
	name := pick(s, append(slices.Sorted(maps.Keys(fieldsOf(config))), required, required, required, "id", "on_remove")...)
	faults := []any{nil, tftypes.UnknownValue}
	if fieldsOf(config)[name].Type().Is(tftypes.String) {
		faults = append(faults, "nonsense")
	}
	return with(config, name, pick(s, faults...))
}

func (s *script) withUnknown(config tftypes.Value) tftypes.Value {
	names := []string{"properties", "additive", "page_id"}
	if s.typeName == "notion_page" {
		names = []string{"properties", "additive", "parent", "title", "icon", "markdown", "adopt_by", "template"}
	}
	return with(config, pick(s, names...), tftypes.UnknownValue)
}

// sentPrivate is mostly the resource's own, with keys that the provider does not know.
func (s *script) sentPrivate() []byte {
	if s.seldom() {
		return []byte(pick(s, "", "null", "{", `{"schema_version":0}`, `{"record":"W10="}`, `{"later":"ew=="}`))
	}
	keys := map[string][]byte{}
	_ = json.Unmarshal(s.private, &keys) // there may be none
	keys[pick(s, "later", ".framework")] = []byte(`{"a":1}`)
	return must(json.Marshal(keys))
}

// sentIdentity is at times none, as from an older CLI, and seldom another page's.
func (s *script) sentIdentity(own *tfprotov6.ResourceIdentityData) *tfprotov6.ResourceIdentityData {
	if s.seldom() && s.IntN(2) == 0 {
		return identityOf(s.lab.Page)
	}
	return pick(s, own, own, nil)
}

// hear writes an answer down, and reports whether it is free of errors.
func (s *script) hear(call string, diagnostics []*tfprotov6.Diagnostic, parts ...string) (ok bool) {
	ok = true
	var lines []string
	for _, d := range diagnostics {
		ok = ok && d.Severity != tfprotov6.DiagnosticSeverityError
		lines = append(lines, fmt.Sprint(d.Severity, d.Attribute, d.Summary, ": ", d.Detail))
	}
	slices.Sort(lines) // the framework walks a map
	// Terraform uses nothing else of a failed call, unless that is an apply.
	if ok || call == "apply" {
		lines = append(lines, parts...)
	}
	for _, write := range s.lab.Sent(notiontest.Writes) {
		lines = append(lines, fmt.Sprintf("%s %s %s", write.Method, write.Path, write.Body))
	}
	s.heard = append(s.heard, call+" "+s.typeName+"\n"+strings.Join(lines, "\n"))
	return ok
}

func (s *script) show(state *tfprotov6.DynamicValue, private []byte, identity *tfprotov6.ResourceIdentityData) string {
	var keys map[string][]byte
	_ = json.Unmarshal(private, &keys) // Terraform cannot tell what is unreadable from nothing
	shown := fmt.Sprintf("state=%s\nprivate=%s", s.decode(state), keys)
	if identity != nil {
		if value := must(identity.IdentityData.Unmarshal(identityType)); !value.IsNull() {
			shown += fmt.Sprintf("\nidentity={\"id\":%s}", fieldsOf(value)["id"])
		}
	}
	return shown
}

func (s *script) decode(state *tfprotov6.DynamicValue) tftypes.Value {
	if state == nil {
		return fromJSON(s.schema.ValueType(), "")
	}
	return must(state.Unmarshal(s.schema.ValueType()))
}

func (s *script) id() (id string) {
	_ = fieldsOf(s.state)["id"].As(&id) // it is a string
	return id
}

func (s *script) validate(config tftypes.Value) {
	resp := must(s.server().ValidateResourceConfig(s.lab.t.Context(), &tfprotov6.ValidateResourceConfigRequest{TypeName: s.typeName, Config: encode(config)}))
	s.hear("validate", resp.Diagnostics)
}

func (s *script) importPage() {
	req := &tfprotov6.ImportResourceStateRequest{TypeName: s.typeName, ID: pick(s, s.pages[0], bare(s.pages[1]), "nonsense")}
	if s.IntN(2) == 0 {
		req.ID, req.Identity = "", identityOf(req.ID)
	}
	resp := must(s.server().ImportResourceState(s.lab.t.Context(), req))
	var shown []string
	for _, imported := range resp.ImportedResources {
		s.state, s.private, s.identity = s.decode(imported.State), imported.Private, imported.Identity
		shown = append(shown, s.show(imported.State, imported.Private, imported.Identity))
	}
	s.hear("import", resp.Diagnostics, shown...)
}

func (s *script) upgrade() {
	stored := fmt.Sprintf(`{"id":%q,%q:%[1]q,%[3]s}`, s.id(), s.required(), pick(s, `"properties":{"number":{"Cost":0.1}}`, `"properties":null`, `"since_removed":1`, `"in_trash":[]`))
	resp := must(s.server().UpgradeResourceState(s.lab.t.Context(), &tfprotov6.UpgradeResourceStateRequest{
		TypeName: s.typeName, Version: pick[int64](s, 0, 0, 0, 1), RawState: &tfprotov6.RawState{JSON: []byte(stored)},
	}))
	s.hear("upgrade", resp.Diagnostics, s.show(resp.UpgradedState, nil, nil))
}

func (s *script) read() {
	switch edit := s.IntN(12); {
	case slices.Contains(s.pages, s.id()) && edit == 0:
	case edit == 0:
		s.lab.Mock.Purge(s.id())
	case edit < 5: // it fails for a page that is gone
		_, _ = s.lab.Mock.Colleague(http.MethodPatch, "/v1/pages/"+s.id(), `{"properties":{"Cost":{"number":9}}}`)
	}
	resp := must(s.server().ReadResource(s.lab.t.Context(), &tfprotov6.ReadResourceRequest{
		TypeName: s.typeName, CurrentState: encode(s.state), Private: s.sentPrivate(), CurrentIdentity: s.sentIdentity(s.identity),
	}))
	if s.hear("read", resp.Diagnostics, s.show(resp.NewState, resp.Private, resp.NewIdentity)) {
		s.state, s.private, s.identity = s.decode(resp.NewState), resp.Private, resp.NewIdentity
	}
}

// plan returns nil for a plan that cannot be applied as it stands.
func (s *script) plan(config tftypes.Value) *tfprotov6.PlanResourceChangeResponse {
	req := &tfprotov6.PlanResourceChangeRequest{
		TypeName: s.typeName, Config: encode(config), PriorState: encode(s.state), ProposedNewState: encode(propose(s.schema, config, s.state)), PriorPrivate: s.sentPrivate(),
	}
	if !s.state.IsNull() {
		req.PriorIdentity = s.sentIdentity(s.identity)
	}
	resp := must(s.server().PlanResourceChange(s.lab.t.Context(), req))
	ok := s.hear("plan", resp.Diagnostics, s.show(resp.PlannedState, resp.PlannedPrivate, resp.PlannedIdentity), fmt.Sprint("replace=", resp.RequiresReplace))
	if !ok || len(resp.RequiresReplace) > 0 {
		return nil
	}
	return resp
}

func (s *script) apply(config tftypes.Value, plan *tfprotov6.PlanResourceChangeResponse) {
	if s.seldom() {
		s.lab.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
			if r.Method == http.MethodPatch || r.Path == "/v1/pages" {
				return &notionmock.Fault{Status: http.StatusForbidden}
			}
			return nil
		})
		defer s.lab.Mock.SetFaults(nil)
	}
	resp := must(s.server().ApplyResourceChange(s.lab.t.Context(), &tfprotov6.ApplyResourceChangeRequest{
		TypeName: s.typeName, Config: encode(config), PriorState: encode(s.state),
		PlannedState: plan.PlannedState, PlannedPrivate: plan.PlannedPrivate, PlannedIdentity: pick(s, plan.PlannedIdentity, nil),
	}))
	s.hear("apply", resp.Diagnostics, s.show(resp.NewState, resp.Private, resp.NewIdentity))
	s.state, s.private, s.identity = s.decode(resp.NewState), resp.Private, resp.NewIdentity
}
