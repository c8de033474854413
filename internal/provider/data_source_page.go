package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/lookup"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

var (
	pageLookup = dataSource{
		name:        "notion_page",
		description: "One row or page, with all its values in the shapes that the `notion_page` resource takes.",
		arguments: map[string]schema.Attribute{
			"id":               schema.StringAttribute{Required: true, MarkdownDescription: "The page's ID or link. It keeps its spelling; `page_id` is the plain ID."},
			"include_markdown": optionalFlag("Whether to read the body into `markdown`, which costs one more request."),
		},
		results:  foundPageAttributes,
		validate: func(config object, diags *diag.Diagnostics) { checkText(config, "id", checkID, diags) },
		read:     lookUpPage,
	}

	foundPageAttributes = withAttributes(factAttributes, map[string]schema.Attribute{
		"page_id":         computedText("The page's ID, dashed and in lower case."),
		"parent":          computedText("The ID of the data source, page or block that the page is under, or `\"workspace\"`."),
		"title":           computedText("The title as plain text, whatever its column is called."),
		"formatted_title": foundObject("The title's spans, if it has styles, links or mentions, else null. To copy it, use it in `properties.formatted_text` in place of `title`.", formattedTextAttributes),
		"icon":            foundObject("The icon, as the resource takes it. Null if there is none, or if it is an upload, whose link would expire.", iconAttributes),
		"cover":           foundObject("The cover, as the resource takes it. Null if there is none, or if it is an upload, whose link would expire.", coverAttributes),
		"locked":          foundFlag("Whether the page is locked against edits in the app."),
		"properties": schema.SingleNestedAttribute{Computed: true, Attributes: foundPropertyAttributes(),
			MarkdownDescription: "The cells: one map for each type, by column name, ready to pass on to a resource's `properties`. No map is null, and no column is in two."},
		"plain_text": schema.MapAttribute{Computed: true, ElementType: types.StringType,
			MarkdownDescription: "The words of every text column, by name, and `\"\"` for an empty one. Read text from here: unlike `properties.rich_text`, it keeps a column that someone formats."},
		"markdown":           computedText("The body in Notion-flavoured Markdown, if `include_markdown` is set. Links to uploads have no signature, so they do not open."),
		"markdown_truncated": foundFlag("Whether Notion left blocks out of `markdown`, because they are not shared or too many. Null unless `include_markdown` is set."),
	})

	foundTitleType = terraformType(typeOfAttributes(formattedTextAttributes))
)

func foundPropertyAttributes() map[string]schema.Attribute {
	special := map[*property.Kind]string{
		property.RichTextKind:      "Text columns that are empty (null) or have no formatting. The others are in `formatted_text`, and the words of all in `plain_text`.",
		property.FormattedTextKind: "Text columns that have styles, links, equations or mentions, each as `{ spans = [...] }`. The title is never here.",
		property.FilesKind:         "Files columns, each as `{ items = [...] }`. A link has `name` and `url`. An upload has `name` alone, which keeps it in this page but cannot copy it to another.",
		property.CheckboxKind:      "Checkbox columns, as true or false.",
		property.PeopleKind:        "People columns, as sets of user IDs and `group:<ID>`.",
		property.RelationKind:      "Relation columns, as sets of page IDs.",
		property.MultiSelectKind:   "Multi-select columns, as sets of option names.",
		property.VerificationKind:  "A wiki's verification column. One that has expired is `verified`, with an `end` in the past.",
	}
	attributes := map[string]schema.Attribute{}
	for _, t := range propertyTypes {
		description, ok := special[t.kind]
		if !ok {
			description = fmt.Sprintf("Columns of type `%s`, with null for an empty cell.", t.kind.Name)
		}
		attributes[t.kind.Name] = schema.MapAttribute{Computed: true, ElementType: t.valueType, MarkdownDescription: description}
	}
	return attributes
}

func lookUpPage(ctx context.Context, finder *lookup.Finder, config object, diags *diag.Diagnostics) object {
	id, _ := notion.ParseID(config.text("id")) // validation has reported a wrong one
	page, problems := finder.Page(ctx, id, config.flag("include_markdown"))
	if report(diags, problems) {
		return nil
	}
	return foundPageFields(page)
}

// foundPageFields gives a value for each of foundPageAttributes that is not null.
func foundPageFields(page lookup.Page) object {
	fields := factFields(page.Facts)
	fields["page_id"], fields["parent"] = text(page.Facts.ID), text(workspace.SpellParent(page.Facts.Parent))
	if page.Markdown != nil {
		fields["markdown"] = tftypes.NewValue(tftypes.String, *page.Markdown)
		fields["markdown_truncated"] = tftypes.NewValue(tftypes.Bool, page.BodyTruncated)
	}

	words := object{}
	byKind := map[*property.Kind][]workspace.Cell{}
	for _, cell := range page.Cells {
		isText := cell.Kind == property.RichTextKind || cell.Kind == property.FormattedTextKind
		if cell.Kind == property.TitleKind || (isText && page.Facts.Properties[cell.Key].ID == notion.TitleID) {
			// In formatted_text too, the title would be named twice by whoever passes both on.
			if fields["title"] = foundWords(cell.Value); isText {
				fields["formatted_title"] = writeFormattedText(cell.Value).value(foundTitleType)
			}
			continue
		}
		if byKind[cell.Kind] = append(byKind[cell.Kind], cell); isText {
			words[cell.Key] = foundWords(cell.Value)
		}
	}
	for _, t := range pageTypes {
		for _, cell := range byKind[t.kind] {
			fields[t.kind.Name] = t.write(cell.Value)
		}
	}
	properties := object{}
	for _, t := range propertyTypes {
		values := object{}
		for _, cell := range byKind[t.kind] {
			values[cell.Key] = t.write(cell.Value)
		}
		properties[t.kind.Name] = values.value(tftypes.Map{ElementType: t.wireType})
	}
	fields["properties"], fields["plain_text"] = properties.value(propertiesType), words.value(stringMapType)
	return fields
}

// foundWords gives "" for empty text, since null would break a string template.
func foundWords(value property.Value) tftypes.Value {
	if len(value) == 0 {
		return tftypes.NewValue(tftypes.String, "")
	}
	return tftypes.NewValue(tftypes.String, value[0].String())
}
