package provider_test

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework-validators/stringvalidator"
	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/planmodifier"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/stringdefault"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/stringplanmodifier"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-framework/types/basetypes"

	"github.com/notion-rows/terraform-provider-notion/internal/provider"
)

// Both lists say what is allowed, so that a feature which the framework gains later fails too.
var (
	shortcutFields  = []string{"Attributes", "Blocks", "NestedObject", "ElementType", "Required", "Optional", "Computed", "Sensitive", "Description", "MarkdownDescription"}
	shortcutMethods = []string{"Metadata", "Schema", "IdentitySchema", "Configure", "ValidateConfig", "ModifyPlan", "Create", "Read", "Update", "Delete", "ImportState", "MoveState"}
)

func TestShortcut_runsEveryFeatureThatRowsUse(t *testing.T) {
	served := provider.ShortcutResources()
	if served["notion_page"] == nil {
		t.Fatal("the shortcut does not serve notion_page")
	}
	for name, r := range served {
		for _, feature := range unrunFeatures(t, r) {
			// Its plan always sets rows, and never looks at what the framework would have put there.
			if name == "notion_rows" && strings.HasSuffix(feature, ` at "rows"`) && (strings.HasPrefix(feature, "Required or Computed") || strings.HasPrefix(feature, "a custom type")) {
				continue
			}
			t.Errorf("%s uses %s, which only the framework runs. Teach server.go, or do without", name, feature)
		}
	}
}

func unrunFeatures(t *testing.T, r resource.Resource) (found []string) {
	for method := range reflect.TypeOf(r).Methods() {
		if !slices.Contains(shortcutMethods, method.Name) {
			found = append(found, method.Name)
		}
	}
	var metadata resource.MetadataResponse
	if r.Metadata(t.Context(), resource.MetadataRequest{}, &metadata); metadata.ResourceBehavior != (resource.ResourceBehavior{}) {
		found = append(found, "ResourceBehavior")
	}
	var described resource.SchemaResponse
	r.Schema(t.Context(), resource.SchemaRequest{}, &described)
	return append(found, unrunIn(reflect.ValueOf(described.Schema), nil, false)...)
}

// unrunIn walks a schema, a block, an attribute or a nested object.
func unrunIn(node reflect.Value, path []string, readOnly bool) (found []string) {
	note := func(feature string) { found = append(found, fmt.Sprintf("%s at %q", feature, strings.Join(path, "."))) }
	if attribute, ok := node.Interface().(schema.Attribute); ok {
		// The shortcut checks for missing and read-only arguments at the top level alone.
		if (len(path) > 1 && !readOnly && (attribute.IsRequired() || attribute.IsComputed())) || (attribute.IsOptional() && attribute.IsComputed()) {
			note("Required or Computed")
		}
		if readOnly = readOnly || attribute.IsComputed(); isCustom(attribute.GetType()) {
			note("a custom type")
		}
	}
	switch node.Interface().(type) {
	case schema.ListNestedBlock, schema.SetNestedBlock:
		note("a block that repeats")
	}
	for field, value := range node.Fields() {
		switch {
		case value.IsZero():
		case !slices.Contains(shortcutFields, field.Name):
			note(field.Name)
		case field.Name == "NestedObject":
			found = append(found, unrunIn(value, path, readOnly)...)
		case value.Kind() == reflect.Map:
			for name, child := range value.Seq2() {
				found = append(found, unrunIn(child.Elem(), append(slices.Clip(path), name.String()), readOnly)...)
			}
		}
	}
	return found
}

func isCustom(typ attr.Type) bool {
	if collection, ok := typ.(attr.TypeWithElementType); ok && isCustom(collection.ElementType()) {
		return true
	}
	return reflect.TypeOf(typ).PkgPath() != reflect.TypeOf(types.StringType).PkgPath() || typ.Equal(types.DynamicType)
}

type customText struct{ basetypes.StringType }

func TestShortcut_featureCheckFindsEachKind(t *testing.T) {
	for want, attribute := range map[string]schema.Attribute{
		"Validators":           schema.StringAttribute{Optional: true, Validators: []validator.String{stringvalidator.LengthAtLeast(1)}},
		"Default":              schema.StringAttribute{Optional: true, Default: stringdefault.StaticString("")},
		"PlanModifiers":        schema.StringAttribute{Optional: true, PlanModifiers: []planmodifier.String{stringplanmodifier.RequiresReplace()}},
		"DeprecationMessage":   schema.StringAttribute{Optional: true, DeprecationMessage: "Old"},
		"WriteOnly":            schema.StringAttribute{Optional: true, WriteOnly: true},
		"a custom type":        schema.ListAttribute{Optional: true, ElementType: customText{}},
		"Required or Computed": schema.StringAttribute{Required: true},
	} {
		nested := schema.Schema{Blocks: map[string]schema.Block{"a": schema.SingleNestedBlock{Attributes: map[string]schema.Attribute{
			"b": schema.MapNestedAttribute{Optional: true, NestedObject: schema.NestedAttributeObject{Attributes: map[string]schema.Attribute{"c": attribute}}},
		}}}}
		if found := unrunIn(reflect.ValueOf(nested), nil, false); !slices.Equal(found, []string{want + ` at "a.b.c"`}) {
			t.Errorf("for %s it found %q", want, found)
		}
	}
	var upgrading resource.ResourceWithUpgradeState = upgrader{provider.ShortcutResources()["notion_page"]}
	if found := unrunFeatures(t, upgrading); !slices.Equal(found, []string{"UpgradeState"}) {
		t.Errorf("for UpgradeState it found %q", found)
	}
}

type upgrader struct{ resource.Resource }

func (upgrader) UpgradeState(context.Context) map[int64]resource.StateUpgrader { return nil }
