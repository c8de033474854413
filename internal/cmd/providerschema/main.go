// Command providerschema prints the provider's schema as "terraform providers schema -json" does, for the
// documentation's generator. A CLI leaves out what it does not know, such as identities and list resources.
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"slices"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"github.com/notion-rows/terraform-provider-notion/internal/provider"
)

// object is a JSON object.
type object = map[string]any

func main() {
	if err := run(context.Background()); err != nil {
		fmt.Fprintln(os.Stderr, "providerschema:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context) error {
	server := provider.NewServer(provider.Settings{})
	schemas, err := server.GetProviderSchema(ctx, &tfprotov6.GetProviderSchemaRequest{})
	if err != nil {
		return err
	}
	identities, err := server.GetResourceIdentitySchemas(ctx, &tfprotov6.GetResourceIdentitySchemasRequest{})
	if err != nil {
		return err
	}
	if faults := slices.Concat(schemas.Diagnostics, identities.Diagnostics); len(faults) > 0 {
		return fmt.Errorf("%s: %s", faults[0].Summary, faults[0].Detail)
	}
	return json.NewEncoder(os.Stdout).Encode(object{"format_version": "1.0", "provider_schemas": object{"notion": object{
		"provider":                  schema(schemas.Provider),
		"resource_schemas":          each(schemas.ResourceSchemas, schema),
		"data_source_schemas":       each(schemas.DataSourceSchemas, schema),
		"list_resource_schemas":     each(schemas.ListResourceSchemas, schema),
		"resource_identity_schemas": each(identities.IdentitySchemas, identity),
		"functions":                 each(schemas.Functions, function),
	}}})
}

func each[T any](named map[string]T, convert func(T) object) object {
	converted := object{}
	for name, value := range named {
		converted[name] = convert(value)
	}
	return converted
}

var (
	descriptionKinds = map[tfprotov6.StringKind]string{tfprotov6.StringKindPlain: "plain", tfprotov6.StringKindMarkdown: "markdown"}
	blockModes       = map[tfprotov6.SchemaNestedBlockNestingMode]string{
		tfprotov6.SchemaNestedBlockNestingModeSingle: "single", tfprotov6.SchemaNestedBlockNestingModeList: "list", tfprotov6.SchemaNestedBlockNestingModeSet: "set",
	}
	objectModes = map[tfprotov6.SchemaObjectNestingMode]string{
		tfprotov6.SchemaObjectNestingModeSingle: "single", tfprotov6.SchemaObjectNestingModeList: "list",
		tfprotov6.SchemaObjectNestingModeSet: "set", tfprotov6.SchemaObjectNestingModeMap: "map",
	}
)

func schema(s *tfprotov6.Schema) object { return object{"version": s.Version, "block": block(s.Block)} }

func block(b *tfprotov6.SchemaBlock) object {
	blocks := object{}
	for _, nested := range b.BlockTypes {
		blocks[nested.TypeName] = object{"nesting_mode": blockModes[nested.Nesting], "block": block(nested.Block)}
	}
	return object{
		"attributes": attributes(b.Attributes), "block_types": blocks,
		"description": b.Description, "description_kind": descriptionKinds[b.DescriptionKind], "deprecated": b.Deprecated,
	}
}

func attributes(all []*tfprotov6.SchemaAttribute) object {
	converted := object{}
	for _, a := range all {
		fields := object{
			"description": a.Description, "description_kind": descriptionKinds[a.DescriptionKind], "deprecated": a.Deprecated,
			"required": a.Required, "optional": a.Optional, "computed": a.Computed, "sensitive": a.Sensitive, "write_only": a.WriteOnly,
		}
		if converted[a.Name] = fields; a.NestedType == nil {
			fields["type"] = a.Type
		} else {
			fields["nested_type"] = object{"nesting_mode": objectModes[a.NestedType.Nesting], "attributes": attributes(a.NestedType.Attributes)}
		}
	}
	return converted
}

func identity(s *tfprotov6.ResourceIdentitySchema) object {
	converted := object{}
	for _, a := range s.IdentityAttributes {
		converted[a.Name] = object{"type": a.Type, "description": a.Description, "required_for_import": a.RequiredForImport, "optional_for_import": a.OptionalForImport}
	}
	return object{"version": s.Version, "attributes": converted}
}

func function(f *tfprotov6.Function) object {
	var parameters []object
	for _, p := range f.Parameters {
		parameters = append(parameters, parameter(p))
	}
	fields := object{"summary": f.Summary, "description": f.Description, "deprecation_message": f.DeprecationMessage, "return_type": f.Return.Type, "parameters": parameters}
	if f.VariadicParameter != nil {
		fields["variadic_parameter"] = parameter(f.VariadicParameter)
	}
	return fields
}

func parameter(p *tfprotov6.FunctionParameter) object {
	return object{"name": p.Name, "description": p.Description, "type": p.Type, "is_nullable": p.AllowNullValue}
}
