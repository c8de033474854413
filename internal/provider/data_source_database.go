package provider

import (
	"context"
	"maps"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/columnspec"
	"github.com/notion-rows/terraform-provider-notion/internal/lookup"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

var (
	databaseLookup = dataSource{
		name:        "notion_database",
		description: "A database, its data sources, and the columns of one of them.",
		arguments: map[string]schema.Attribute{
			"id": schema.StringAttribute{Required: true,
				MarkdownDescription: "The ID or link of a database, or the ID of one of its data sources. It keeps its spelling; `database_id` is the plain ID."},
		},
		results: map[string]schema.Attribute{
			"database_id":    computedText("The database's ID, dashed and in lower case."),
			"data_source_id": computedText("The data source that `columns` describes: the one that `id` names, else the database's first. Use it as a row's `parent`."),
			"data_sources":   foundList("All the database's data sources. For the columns of another, look it up by its `id`.", foundSourceAttributes),
			"parent":         computedText("The ID of the page or block that the database is under, or `\"workspace\"`."),
			"title":          computedText("The title, as plain text."),
			"description":    computedText("The description, as plain text."),
			"icon":           foundObject("The icon, as the resource takes it. Null if there is none, or if it is an upload, whose link would expire.", iconAttributes),
			"cover":          foundObject("The cover, as the resource takes it. Null if there is none, or if it is an upload, whose link would expire.", coverAttributes),
			"inline":         foundFlag("Whether the database is shown inside its parent page."),
			"locked":         foundFlag("Whether the database is locked against edits in the app."),
			"in_trash":       foundFlag("Whether the database or the data source is in the Trash."),
			"url":            computedText("The link that opens the database in Notion."),
			"title_column":   computedText("The name of the title column."),
			"columns":        computedMap("Every column by name, the title column too. Settings of other types are null. To pass it to a resource, leave out the title: `{ for name, c in ….columns : name => c if c.type != \"title\" }`.", foundColumnAttributes),
			"templates":      foundList("The data source's templates. A row's `template` takes a name or an ID.", foundTemplateAttributes),
			"column_ids": schema.MapAttribute{Computed: true, ElementType: types.StringType,
				MarkdownDescription: "Each column's ID by name. As a key in a row's `properties`, an ID survives a rename."},
		},
		validate: func(config object, diags *diag.Diagnostics) { checkText(config, "id", checkID, diags) },
		read:     lookUpDatabase,
	}

	foundSourceAttributes = map[string]schema.Attribute{
		"id":   computedText("The data source's ID."),
		"name": computedText("Its name."),
	}
	foundTemplateAttributes = map[string]schema.Attribute{
		"id":         computedText("The template's ID."),
		"name":       computedText("Its name."),
		"is_default": foundFlag("Whether it is the table's default."),
	}
	foundColumnAttributes = map[string]schema.Attribute{
		"id":             computedText("The column's ID, which survives a rename."),
		"type":           computedText("Notion's name for the type, such as `rich_text` or `select`."),
		"description":    computedText("The column's description, if it has one."),
		"options":        foundList("The options of a select, multi-select or status column, in Notion's order.", foundOptionAttributes),
		"format":         computedText("How a number is shown, such as `euro`."),
		"data_source_id": computedText("The data source that a relation points to."),
		"synced_name":    computedText("The name of the column at the far side of a two-way relation."),
		"relation":       computedText("The relation column that a rollup follows."),
		"property":       computedText("The column that a rollup reads in the related rows."),
		"function":       computedText("What a rollup works out, such as `sum`."),
		"expression":     computedText("A formula's expression, with the table's own columns as `prop(\"Name\")`."),
		"prefix":         computedText("The prefix of an ID column, such as `SVC`."),
	}
	foundOptionAttributes = map[string]schema.Attribute{
		"id":          computedText("The option's ID."),
		"name":        computedText("Its name, as a row's `properties` takes it."),
		"color":       computedText("Its colour, such as `yellow`."),
		"description": computedText("Its description, if it has one."),
		"group":       computedText("The group of a status option as the resource takes it, such as `In progress`, even if the group was renamed in the app."),
	}
	foundSourceType   = terraformType(typeOfAttributes(foundSourceAttributes))
	foundTemplateType = terraformType(typeOfAttributes(foundTemplateAttributes))
	foundColumnType   = terraformType(typeOfAttributes(foundColumnAttributes))
	foundOptionType   = terraformType(typeOfAttributes(foundOptionAttributes))
)

func lookUpDatabase(ctx context.Context, finder *lookup.Finder, config object, diags *diag.Diagnostics) object {
	id, _ := notion.ParseID(config.text("id")) // validation has reported a wrong one
	found, err := finder.Database(ctx, id)
	if reportLookupError(diags, "id", "Cannot read the database", err) {
		return nil
	}
	database := found.Database
	fields := object{
		"database_id": text(database.ID), "data_source_id": text(found.Schema.DataSourceID), "parent": text(found.Parent), "url": text(database.URL),
		"title": foundWords(found.Title), "description": foundWords(found.Description),
		"icon": iconType.write(found.Icon), "cover": coverType.write(found.Cover),
		"inline": tftypes.NewValue(tftypes.Bool, database.IsInline), "locked": tftypes.NewValue(tftypes.Bool, database.IsLocked),
		"in_trash": tftypes.NewValue(tftypes.Bool, database.InTrash || found.Schema.InTrash),
		"data_sources": foundListValue(database.DataSources, foundSourceType, func(source notion.DataSourceRef) object {
			return object{"id": text(source.ID), "name": tftypes.NewValue(tftypes.String, source.Name)}
		}),
		"templates": foundListValue(found.Templates, foundTemplateType, func(template notion.Template) object {
			return object{"id": text(template.ID), "name": tftypes.NewValue(tftypes.String, template.Name), "is_default": tftypes.NewValue(tftypes.Bool, template.IsDefault)}
		}),
	}
	columns, ids := map[string]notion.Column{}, object{}
	for _, column := range found.Schema.Columns {
		if columns[column.Name], ids[column.Name] = column, text(column.ID); column.ID == notion.TitleID {
			fields["title_column"] = tftypes.NewValue(tftypes.String, column.Name)
		}
	}
	table := found.Schema.Table()
	fields["columns"] = mapOf(columns, foundColumnType, func(column notion.Column) object { return foundColumnFields(column, table) })
	fields["column_ids"] = ids.value(stringMapType)
	return fields
}

// foundColumnFields spells a column as the resource takes it, whether or not it could be written back.
func foundColumnFields(column notion.Column, table columnspec.Table) object {
	spec, _ := columnspec.Describe(column, table)
	fields := writeColumnSpec(spec)
	maps.DeleteFunc(fields, func(name string, _ tftypes.Value) bool { return foundColumnAttributes[name] == nil })
	fields["id"], fields["description"] = text(column.ID), text(column.Description)
	if column.Choices() != nil {
		fields["options"] = foundListValue(property.OptionsOf(column), foundOptionType, func(option notion.Option) object {
			return object{"id": text(option.ID), "name": text(option.Name), "color": text(option.Color), "description": text(option.Description), "group": text(option.Group)}
		})
	}
	if relation := column.Relation; relation != nil {
		if fields["data_source_id"] = text(relation.DataSourceID); relation.Dual != nil {
			fields["synced_name"] = text(relation.Dual.Name)
		}
	}
	return fields
}
