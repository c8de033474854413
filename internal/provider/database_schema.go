package provider

import (
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"github.com/notion-rows/terraform-provider-notion/internal/columnspec"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// deleteRemoved is the default of a database's on_remove.
const deleteRemoved = "delete"

func choiceList(choices []string) string { return "`" + strings.Join(choices, "`, `") + "`" }

var (
	optionSpecAttributes = map[string]schema.Attribute{
		"name":        optionalText("Required. The option's name, without commas. Letter case is ignored. The API cannot rename an option."),
		"color":       optionalText("One of " + choiceList(property.Colors) + ". The API cannot change it once the option exists."),
		"description": optionalText("What the option means. `\"\"` removes it; unset, it is left alone."),
		"group":       optionalText("For a status: one of " + choiceList(notion.StatusGroups) + ". Unset, a new option goes in the first, and an existing one stays where it is."),
	}

	columnSpecAttributes = map[string]schema.Attribute{
		"type":        optionalText("Required. One of " + choiceList(columnspec.Types) + ". A change needs `allow_data_loss`."),
		"description": optionalText("What the column is for, up to 280 characters. `\"\"` removes it; unset, it is left alone."),
		"renamed_from": optionalText("The name that the column had. It is renamed in place, with its ID and values. " +
			"This takes effect once, and is ignored in a new database, so it can stay in the configuration."),
		"format": optionalText("For `number`: how it is shown, such as `number`, `number_with_commas`, `percent`, `dollar` or `euro`. Unset, it is left alone."),
		"options": schema.ListNestedAttribute{Optional: true, NestedObject: schema.NestedAttributeObject{Attributes: optionSpecAttributes},
			MarkdownDescription: "For `select`, `multi_select` and `status`: the options to manage. Others, such as those that rows create, stay. " +
				"A new status column that names none gets `Not started`, `In progress` and `Done`."},
		"data_source_id": optionalText("For `relation`: the ID or link of the related data source, or of a database that has one. A change needs `allow_data_loss`."),
		"self":           optionalFlag("For `relation`, in place of `data_source_id`: relate to rows of this same table."),
		"synced_name": optionalText("For `relation`: makes it two-way, and names its column in the related table, which with `self` is this one. " +
			"`\"\"` makes it one-way. Unset, a new relation is one-way and an existing one is left alone. Terraform never deletes the far column."),
		"relation":   optionalText("Required for `rollup`: the name of the relation column to read through."),
		"property":   optionalText("Required for `rollup`: the name of the column to read in the related table."),
		"function":   optionalText("Required for `rollup`: one of " + choiceList(columnspec.RollupFunctions) + "."),
		"expression": optionalText("Required for `formula`: the formula, with columns as `prop(\"Name\")`. Notion's rewriting of it is not drift."),
		"prefix": optionalText("For `unique_id`: the text before the number, which Notion puts in upper case. " +
			"It has 2 to 10 characters: a letter, then letters, digits or hyphens. Unset, it is left alone. The API can change a prefix, but not remove one."),
	}

	databaseSchema = schema.Schema{
		MarkdownDescription: "A database and its first data source. Columns and options that the configuration never named stay, and are not drift.",
		Attributes: map[string]schema.Attribute{
			"parent": schema.StringAttribute{Required: true,
				MarkdownDescription: "The ID or link of the page that holds the database. A change moves it. " +
					"`\"workspace\"` is the top level, where only some tokens may create databases."},
			"title":       optionalText("The title, as plain text. Unset, it is left alone."),
			"description": optionalText("The description, as plain text. `\"\"` removes it; unset, it is left alone."),
			"icon": schema.SingleNestedAttribute{Optional: true, Attributes: iconAttributes,
				MarkdownDescription: "The icon: one of `emoji`, `name`, `custom_emoji_id`, `url` and `source`. Unset, it is left alone. The API cannot remove a database's icon."},
			"cover": schema.SingleNestedAttribute{Optional: true, Attributes: coverAttributes,
				MarkdownDescription: "The cover: one of `url` and `source`. Unset, it is left alone. The API cannot remove a database's cover."},
			"inline":       optionalFlag("Whether the table shows within its parent page, and not as a page of its own. Unset, it is left alone."),
			"locked":       optionalFlag("Whether its columns and views are locked against edits in the app. Unset, it is left alone."),
			"title_column": optionalText("The name of the title column. A change renames it. Unset, a new database has `Name`, and an existing one is left alone."),
			"columns": schema.MapNestedAttribute{Optional: true, NestedObject: schema.NestedAttributeObject{Attributes: columnSpecAttributes},
				MarkdownDescription: "The columns to manage, by name, apart from the title column. One that already exists under that name is taken over."},
			"allow_data_loss": optionalFlag("Allows deleting a column or option, retyping a column, and destroying a database that still has rows. " +
				"For a destroy, it must have been applied first."),
			"on_remove": optionalText("What dropping a column or option does. `\"delete\"`, the default, deletes one that Terraform made, " +
				"which needs `allow_data_loss`, and lets go of any other. `\"keep\"` lets go of all."),
			"on_destroy": optionalText("What destroying the resource does to the database: `\"trash\"`, the default, or `\"keep\"`."),

			"id":             computedText("The database's ID, dashed and in lower case."),
			"data_source_id": computedText("The ID of its data source. Use it as the `parent` of rows, and as the target of relations."),
			"url":            computedText("The link that opens the database in Notion."),
			"in_trash":       schema.BoolAttribute{Computed: true, MarkdownDescription: "Whether the database or its data source is in the Trash. An apply restores it."},
			"column_ids": schema.MapAttribute{Computed: true, ElementType: types.StringType,
				MarkdownDescription: "The property ID of each of `columns`, and of `title_column`, by name. An ID survives a rename."},
			"upload_hashes": uploadHashesAttribute,
		},
	}

	optionSpecType   = terraformType(typeOfAttributes(optionSpecAttributes))
	columnSpecType   = terraformType(typeOfAttributes(columnSpecAttributes))
	databaseWireType = terraformType(databaseSchema.Type())
)
