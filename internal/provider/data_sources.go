package provider

import (
	"context"
	"maps"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	dataschema "github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/lookup"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/run"
)

func (p *notionProvider) DataSources(context.Context) (all []func() datasource.DataSource) {
	for _, l := range []dataSource{databaseLookup, pageLookup, pagesLookup, userLookup, usersLookup} {
		all = append(all, func() datasource.DataSource { return new(l) })
	}
	return all
}

// dataSource is a data source.
type dataSource struct {
	name, description string
	// arguments and results use the resources' attribute types, which data sources
	// accept too, so that both describe a page with the same attributes.
	arguments, results map[string]schema.Attribute
	// validate may be nil. Terraform calls it again before read, with every value known.
	validate func(config object, diags *diag.Diagnostics)
	read     func(ctx context.Context, finder *lookup.Finder, config object, diags *diag.Diagnostics) (results object)

	run *run.Run
}

var (
	_ datasource.DataSourceWithConfigure      = (*dataSource)(nil)
	_ datasource.DataSourceWithValidateConfig = (*dataSource)(nil)
)

func (l *dataSource) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = l.name
}

func (l *dataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = dataschema.Schema{MarkdownDescription: l.description, Attributes: map[string]dataschema.Attribute{}}
	for name, attribute := range withAttributes(l.results, l.arguments) {
		resp.Schema.Attributes[name] = attribute
	}
}

func (l *dataSource) Configure(_ context.Context, req datasource.ConfigureRequest, _ *datasource.ConfigureResponse) {
	l.run, _ = req.ProviderData.(*run.Run)
}

func (l *dataSource) ValidateConfig(_ context.Context, req datasource.ValidateConfigRequest, resp *datasource.ValidateConfigResponse) {
	if l.validate != nil {
		l.validate(objectOf(req.Config.Raw), &resp.Diagnostics)
	}
}

func (l *dataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	config := objectOf(req.Config.Raw)
	state := l.read(ctx, l.run.Finder, config, &resp.Diagnostics)
	if resp.Diagnostics.HasError() {
		return
	}
	// When the read waits for apply, the plan has already promised each argument as it was spelt.
	for name := range l.arguments {
		if config.has(name) {
			state[name] = config[name]
		}
	}
	resp.State.Raw = state.value(req.Config.Raw.Type())
}

// withAttributes returns both sets together. The second wins.
func withAttributes(base, more map[string]schema.Attribute) map[string]schema.Attribute {
	all := map[string]schema.Attribute{}
	maps.Copy(all, base)
	maps.Copy(all, more)
	return all
}

func foundFlag(description string) schema.Attribute {
	return schema.BoolAttribute{Computed: true, MarkdownDescription: description}
}

func foundList(description string, attributes map[string]schema.Attribute) schema.Attribute {
	return schema.ListNestedAttribute{Computed: true, MarkdownDescription: description, NestedObject: schema.NestedAttributeObject{Attributes: attributes}}
}

// foundObject has the shape of a resource's argument, so that it can be passed on.
func foundObject(description string, attributes map[string]schema.Attribute) schema.Attribute {
	return schema.ObjectAttribute{Computed: true, MarkdownDescription: description, AttributeTypes: typeOfAttributes(attributes).AttrTypes}
}

func foundListValue[T any](natives []T, typ tftypes.Type, convert func(T) object) tftypes.Value {
	elements := make([]tftypes.Value, len(natives))
	for i, native := range natives {
		elements[i] = convert(native).value(typ)
	}
	return tftypes.NewValue(tftypes.List{ElementType: typ}, elements)
}

// reportLookupError adds the error, if there is one, at the argument that led to it.
func reportLookupError(diags *diag.Diagnostics, argument, summary string, err error) (failed bool) {
	if err == nil {
		return false
	}
	return report(diags, problem.List{{At: problem.Location{Attribute: argument}, Summary: summary, Detail: problem.Sentence(err.Error())}})
}
