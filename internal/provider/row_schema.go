package provider

import (
	"maps"

	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

// The values of on_destroy and on_remove.
const (
	keep  = "keep"
	trash = "trash"
	empty = "empty"
)

var (
	propertyAttributes = func() map[string]schema.Attribute {
		attributes := map[string]schema.Attribute{}
		for _, t := range propertyTypes {
			attributes[t.kind.Name] = t.mapAttribute()
		}
		return attributes
	}()
	propertiesType = terraformType(typeOfAttributes(propertyAttributes))

	uploadHashesAttribute = schema.MapAttribute{Computed: true, ElementType: types.StringType,
		MarkdownDescription: "The SHA-256, or `source_hash`, of each upload. It makes changed bytes show in the plan."}

	pageSchema = rowSchema("A row of a database, or a page under another page. Terraform touches only what the configuration names.",
		map[string]schema.Attribute{
			"parent": schema.StringAttribute{Required: true,
				MarkdownDescription: "The ID or link of a data source, a database with one data source, or a page. A change moves the page. " +
					"`\"workspace\"` is the top level, where only some tokens may create pages."},
			"title":  optionalText(titleType.description),
			"icon":   iconType.objectAttribute(),
			"cover":  coverType.objectAttribute(),
			"locked": optionalFlag(lockType.description),
			"markdown": optionalText("The page's body, in Notion-flavoured Markdown. `\"\"` empties it; unset, it is left alone. " +
				"It is never replaced if someone edits it after the plan. Sub-pages and databases in it stay."),
			"template": optionalText("What Notion fills a new page from: `\"default\"`, the name of one of the table's templates, or any page's ID or link. " +
				"Configured values win, empty ones too. It counts only when the page is made, so a change writes nothing, and an adopted row gets none. Not beside `markdown`."),
			"adopt_by": schema.SetAttribute{Optional: true, ElementType: types.StringType,
				MarkdownDescription: "Columns that identify the row, by name or ID (`\"title\"` for the title). If one row has the configured values in them, it is taken over and none is created."},
			"on_destroy": optionalText("What destroying the resource does to the page: `\"trash\"` or `\"keep\"`. Unset, it is trashed, unless it was adopted."),
		})

	pagePropertiesSchema = rowSchema("Chosen cells of a page that Terraform does not own here: one that people made, or another resource's. "+
		"It is how rows of one `for_each` relate to each other. Destroying it takes out only what it wrote.",
		map[string]schema.Attribute{
			"page_id": schema.StringAttribute{Required: true, MarkdownDescription: "The ID or link of the page. Another page replaces the resource."},
		})
)

func rowSchema(description string, attributes map[string]schema.Attribute) schema.Schema {
	maps.Copy(attributes, factAttributes)
	attributes["upload_hashes"] = uploadHashesAttribute
	attributes["overwrites"] = schema.MapAttribute{Computed: true, ElementType: types.StringType,
		MarkdownDescription: "What this apply overwrites that the diff cannot show, by key, with what it holds now. " +
			"If one of these changes after the plan, nothing is written to the row. The next refresh clears it."}
	attributes["additive"] = schema.SetAttribute{Optional: true, ElementType: types.StringType,
		MarkdownDescription: "Multi-select, people, relation and files columns, by name or ID, in which other people's values stay. Terraform removes only those that it wrote."}
	attributes["on_remove"] = optionalText("What dropping a key from `properties` does to its cell. `\"empty\"`, the default, takes out what Terraform wrote and is still there. `\"keep\"` leaves it.")
	return schema.Schema{
		MarkdownDescription: description,
		Attributes:          attributes,
		// A block, because Terraform drops a misspelt key in a nested attribute without a word.
		Blocks: map[string]schema.Block{"properties": schema.SingleNestedBlock{
			MarkdownDescription: "The cells to manage: one map for each type, keyed by column name or property ID. `null` keeps a cell empty.",
			Attributes:          propertyAttributes,
		}},
	}
}
