package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/function"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

type idFunction struct{}

func newIDFunction() function.Function { return idFunction{} }

func (idFunction) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = "id"
}

func (idFunction) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = function.Definition{
		Summary: "The dashed ID in a Notion link",
		MarkdownDescription: "Returns the ID in a Notion link, dashed and in lower case, as the `id` attributes have it. " +
			"A link to a view (`?v=`) gives its database, and a link to a row opened from a table (`?p=`) gives that row.",
		Parameters: []function.Parameter{function.StringParameter{Name: "url", MarkdownDescription: "A link that Notion shows, or an ID in any spelling."}},
		Return:     function.StringReturn{},
	}
}

func (idFunction) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	var link string
	if resp.Error = req.Arguments.Get(ctx, &link); resp.Error != nil {
		return
	}
	id, err := notion.ParseID(link)
	if err != nil {
		resp.Error = function.NewArgumentFuncError(0, err.Error())
		return
	}
	resp.Error = resp.Result.Set(ctx, string(id))
}
