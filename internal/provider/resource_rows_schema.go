package provider

import (
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

func optionalNames(description string) schema.Attribute {
	return schema.SetAttribute{Optional: true, ElementType: types.StringType, MarkdownDescription: description}
}

func optionalCount(description string) schema.Attribute {
	return schema.NumberAttribute{Optional: true, MarkdownDescription: description}
}

func computedTexts(description string) schema.Attribute {
	return schema.MapAttribute{Computed: true, ElementType: types.StringType, MarkdownDescription: description}
}

var (
	rowsSchema = schema.Schema{
		MarkdownDescription: "Many rows of one table, from a CSV file or a map. Rows are matched by their key, and Terraform touches only the columns that the data names.",
		Attributes: map[string]schema.Attribute{
			"parent": schema.StringAttribute{Required: true,
				MarkdownDescription: "The ID or link of a data source, or of a database with one data source. Another table replaces the resource."},
			"source": optionalText("The path of a CSV or other delimited text file. Set exactly one of `source` and `rows`."),
			"rows": schema.DynamicAttribute{Optional: true, Computed: true,
				MarkdownDescription: "Row key to column to value. A value is text as a file would hold it, a number, a bool, a list, or `null` to keep the cell empty. " +
					"A column that a row leaves out is not managed in that row. With `source`, it holds the file's cells as text."},
			"key": schema.ListAttribute{Optional: true, ElementType: types.StringType,
				MarkdownDescription: "The columns that identify a row. Defaults to the title. With `source`, their text is the row's key, joined by `\" / \"`. " +
					"With `rows`, a single key column that a row leaves out takes the row's key."},
			"columns": schema.MapAttribute{Optional: true, ElementType: types.StringType,
				MarkdownDescription: "Header to column name or ID, where the two differ. `null` skips a header."},
			"additive":  optionalNames("Multi-select, people, relation and files columns in which other people's values stay. Terraform removes only those that it wrote."),
			"initial":   optionalNames("Columns that get a first value and then belong to people. It is written to a new row, or once to an empty cell, and never shows as drift."),
			"exclusive": optionalFlag("Whether the table's other rows are trashed. The plan names each in `overwrites`. Defaults to `false`, which leaves them alone. With `true`, a row that leaves the data is trashed whatever `on_destroy` says."),
			"template": optionalText("What Notion fills each new row from: `\"default\"`, the name of one of the table's templates, or any page's ID or link. " +
				"The data's values win, empty ones too. A change writes nothing."),
			"on_destroy": optionalText("What becomes of a row when it leaves the data, or the resource is destroyed: `\"trash\"` or `\"keep\"`. Unset, it is trashed, unless it was adopted."),
			"on_remove":  optionalText("What dropping a column from the data does to its cells. `\"empty\"`, the default, takes out what Terraform wrote and is still there. `\"keep\"` leaves it."),
			"max_trashed": optionalCount("The most rows that one apply may trash, other than by destroying the resource. It guards against a file that is cut short. " +
				"Defaults to 10, or a tenth of the rows if that is more."),
			"renamed_from": schema.MapAttribute{Optional: true, ElementType: types.StringType,
				MarkdownDescription: "New row key to old. The row keeps its ID. Each entry takes effect once, and can stay."},
			"icon_column":  optionalText("The header that holds each row's icon: an emoji, a URL or a path. It is no column in Notion."),
			"cover_column": optionalText("The header that holds each row's cover: a URL or a path. It is no column in Notion."),

			"id":  computedText("The ID of the table's data source, dashed and in lower case."),
			"ids": computedTexts("Row key to page ID."),
			"overwrites": computedTexts("What this apply destroys that the diff cannot show: cells, as `\"KEY: COLUMN\"`, with what they hold now, and by their IDs the rows that go to the Trash. " +
				"If one of these changes after the plan, nothing is written. The next refresh clears it."),
			"displaced":     computedTexts("The rows that someone has trashed or moved, by key, with where they are. An apply puts them back."),
			"source_sha256": computedText("The SHA-256 of `source` when it was last read. A file that changes between plan and apply stops the apply."),
			"upload_hashes": computedTexts("The SHA-256 of each file that the cells name, by its path. It makes changed bytes show in the plan."),
		},
		Blocks: map[string]schema.Block{"format": schema.SingleNestedBlock{
			MarkdownDescription: "How to read the data. Each setting is needed only where the data leaves doubt, and an error then names it.",
			Attributes: map[string]schema.Attribute{
				"encoding":     optionalText("The file's code page, such as `\"windows-1252\"` or `\"shift_jis\"`. UTF-8 and UTF-16 need none."),
				"delimiter":    optionalText("What parts the cells. Commas, semicolons, tabs and bars need none."),
				"header_line":  optionalCount("The line of the headers, counting from 1."),
				"last_line":    optionalCount("The table's last line, counting from 1, where totals or notes follow it."),
				"decimal_mark": optionalText("`\".\"` or `\",\"`."),
				"date_order":   optionalText("`\"dmy\"` or `\"mdy\"`, for dates such as `03/04/2031`."),
				"time_zone":    optionalText("The zone of times that name none, such as `\"Europe/Berlin\"`."),
				"empty":        optionalNames("Words that mean no value, such as `[\"N/A\"]`."),
			},
		}},
	}
	rowsForm = rowForm{name: "notion_rows", schema: &rowsSchema, wireType: terraformType(rowsSchema.Type()), replacing: "parent"}
)
