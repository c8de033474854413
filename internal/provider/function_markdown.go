package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/function"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

type markdownFunction struct{}

var formattedTextType = typeOfAttributes(formattedTextAttributes)

func newMarkdownFunction() function.Function { return markdownFunction{} }

func (markdownFunction) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = "markdown"
}

func (markdownFunction) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = function.Definition{
		Summary: "Inline Markdown as a formatted_text value",
		MarkdownDescription: "Turns bold, italic, code, strikethrough and links into spans for `properties.formatted_text`. " +
			"A cell has no blocks, so headings, list markers and HTML stay as they are written. A bare URL does not become a link.",
		Parameters: []function.Parameter{function.StringParameter{Name: "text", MarkdownDescription: "Inline Markdown. Links must be absolute."}},
		Return:     function.ObjectReturn{AttributeTypes: formattedTextType.AttrTypes},
	}
}

func (markdownFunction) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	var markdown string
	if resp.Error = req.Arguments.Get(ctx, &markdown); resp.Error != nil {
		return
	}
	value, err := formattedTextType.ValueFromTerraform(ctx, spansObject(property.SpansFromMarkdown(markdown)).value(terraformType(formattedTextType)))
	if err != nil {
		resp.Error = function.NewFuncError(err.Error())
		return
	}
	resp.Error = resp.Result.Set(ctx, value)
}
