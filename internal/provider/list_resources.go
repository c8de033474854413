package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/list"
	listschema "github.com/hashicorp/terraform-plugin-framework/list/schema"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/run"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

var (
	_ provider.ProviderWithListResources  = (*notionProvider)(nil)
	_ list.ListResourceWithConfigure      = (*listResource)(nil)
	_ list.ListResourceWithValidateConfig = (*listResource)(nil)
)

func (p *notionProvider) ListResources(context.Context) (all []func() list.ListResource) {
	for _, l := range []listResource{pageList, databaseList} {
		all = append(all, func() list.ListResource { return new(l) })
	}
	return all
}

// listResource is what a list block of terraform query runs.
type listResource struct {
	name, description string
	arguments         map[string]schema.Attribute
	// validate may be nil.
	validate func(config object, diags *diag.Diagnostics)
	// find passes on each result as it arrives, until yield says to stop. A limit of 0 is none.
	find func(ctx context.Context, run *run.Run, config object, limit int, yield func(listed) bool) problem.List

	configured
}

// listed is one result.
type listed struct {
	id    notion.ID
	title string
	// state is what an import would give. It may cost requests, so it is called only when Terraform asks for it.
	state func() (object, problem.List)
}

var pageList = listResource{
	name: pageForm.name,
	description: "The rows of a database, for `terraform query`. Each is named by its title. Trashed and archived rows are left out. " +
		"Terraform asks for 100 unless the `list` block sets `limit`.",
	arguments: rowSearchArguments,
	validate:  validateRowSearch,
	find: func(ctx context.Context, run *run.Run, config object, limit int, yield func(listed) bool) problem.List {
		search := readRowSearch(config)
		search.Limit = limit
		return run.Finder.EachRow(ctx, search, func(page *workspace.Page) bool {
			return yield(listed{page.ID, page.Title(), func() (object, problem.List) {
				snapshot, problems := run.Rows.Describe(ctx, page, false)
				return writeSnapshot(object{}, snapshot), problems
			}})
		})
	},
}

var databaseList = listResource{
	name: "notion_database",
	description: "The databases that are shared with the connection, for `terraform query`. Each is named by its title. Trashed ones are left out. " +
		"Notion's search may lag behind a new or newly shared database.",
	arguments: map[string]schema.Attribute{
		"title": optionalText("Words to look for, as Notion's search does, in the title of each data source. Unset, every database is listed."),
	},
	find: func(ctx context.Context, run *run.Run, config object, limit int, yield func(listed) bool) problem.List {
		return run.Finder.EachDatabase(ctx, config.text("title"), limit, func(id notion.ID, title string) bool {
			return yield(listed{id, title, func() (object, problem.List) {
				snapshot, problems := run.Databases.Import(ctx, id)
				return writeDatabase(object{}, snapshot.Database), problems
			}})
		})
	},
}

func (l *listResource) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = l.name
}

func (l *listResource) ListResourceConfigSchema(_ context.Context, _ list.ListResourceSchemaRequest, resp *list.ListResourceSchemaResponse) {
	resp.Schema = listschema.Schema{MarkdownDescription: l.description, Attributes: map[string]listschema.Attribute{}}
	for name, attribute := range l.arguments {
		resp.Schema.Attributes[name] = attribute
	}
}

func (l *listResource) ValidateListResourceConfig(_ context.Context, req list.ValidateConfigRequest, resp *list.ValidateConfigResponse) {
	if l.validate != nil {
		l.validate(objectOf(req.Config.Raw), &resp.Diagnostics)
	}
}

func (l *listResource) List(ctx context.Context, req list.ListRequest, stream *list.ListResultsStream) {
	stream.Results = func(push func(list.ListResult) bool) {
		wanted := true
		problems := l.find(ctx, l.run, objectOf(req.Config.Raw), int(req.Limit), func(found listed) bool {
			result := l.result(ctx, req, found)
			wanted = push(result) && !result.Diagnostics.HasError()
			return wanted
		})
		var last list.ListResult
		if report(&last.Diagnostics, problems); wanted && len(problems) > 0 {
			push(last)
		}
	}
}

func (l *listResource) result(ctx context.Context, req list.ListRequest, found listed) list.ListResult {
	result := req.NewListResult(ctx)
	result.DisplayName, result.Identity.Raw = found.title, idIdentity(object{"id": text(found.id)})
	if found.title == "" {
		result.DisplayName = "Untitled"
	}
	if req.IncludeResource {
		if state, problems := found.state(); !report(&result.Diagnostics, l.run.Problems.Pass(problems)) {
			result.Resource.Raw = state.value(result.Resource.Raw.Type())
		}
	}
	return result
}
