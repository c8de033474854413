package provider

import (
	"context"
	"encoding/json"
	"errors"
	"math"

	"github.com/hashicorp/terraform-plugin-framework-validators/int64validator"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/lookup"
)

const (
	filterExample = `jsonencode({ property = "Cost", number = { greater_than = 100 } })`
	sortsExample  = `jsonencode([{ property = "Cost", direction = "descending" }])`
)

var (
	// rowSearchArguments are those of the notion_page list resource too.
	rowSearchArguments = map[string]schema.Attribute{
		"parent": schema.StringAttribute{Required: true, MarkdownDescription: "The ID or link of a data source, or of a database with one data source."},
		"where": schema.MapAttribute{Optional: true, ElementType: types.StringType,
			MarkdownDescription: "A value for each column, by name or ID, all of which must match, such as `{ Tier = \"Gold\", Seats = 3, Live = true }`. " +
				"A multi-select, people or relation column matches if it holds the value. `null` and `\"\"` match an empty cell. " +
				"Text and options match in any letter case, so `\"api\"` also finds `API`. Check the results where case matters. " +
				"For formulas, rollups, files and verification, use `filter`."},
		"filter": optionalText("A filter in Notion's own JSON, such as `" + filterExample + "`. Rows must match both it and `where`."),
		"sorts": optionalText("Sorts in Notion's own JSON, such as `" + sortsExample + "`. Unset, rows come by the minute in which they were made. " +
			"Notion sorts 10,000 rows at most, so to read more, leave it unset."),
	}

	pagesLookup = dataSource{
		name: "notion_pages",
		description: "The rows of a database: every match, however many, or an error. Without `sorts`, rows of the same minute are in order of ID. Trashed and archived rows are left out. " +
			"Notion's queries may lag some seconds behind an edit, so refer to a row of the same apply by its resource.",
		arguments: withAttributes(rowSearchArguments, map[string]schema.Attribute{
			"limit": schema.Int64Attribute{Optional: true, Validators: []validator.Int64{int64validator.Between(1, math.MaxInt32)},
				MarkdownDescription: "The most rows to read. Unset, all are read, at 100 a request."},
			"include_markdown": optionalFlag("Whether to read each row's body into its `markdown`, which costs one request a row."),
		}),
		results: map[string]schema.Attribute{
			"data_source_id": computedText("The ID of the data source that was read."),
			"pages":          foundList("The rows, each as the `notion_page` data source gives it.", foundPageAttributes),
			"has_more":       foundFlag("Whether `limit` left matching rows out."),
		},
		validate: validateRowSearch,
		read:     lookUpPages,
	}

	foundPageType = terraformType(typeOfAttributes(foundPageAttributes))
)

func validateRowSearch(config object, diags *diag.Diagnostics) {
	checkText(config, "parent", checkID, diags)
	checkText(config, "filter", checkFilterJSON, diags)
	checkText(config, "sorts", func(text string) error { _, err := parseSortsJSON(text); return err }, diags)
}

func checkFilterJSON(text string) error {
	var filter map[string]json.RawMessage
	if json.Unmarshal([]byte(text), &filter) != nil || len(filter) == 0 {
		return errors.New("it must be a JSON object that holds a condition, such as " + filterExample + ". For every row, leave it out or set it to null")
	}
	if filter["and"] != nil && len(filter) > 1 {
		return errors.New(`it has other keys beside "and". Make each condition an element of that list`)
	}
	return nil
}

// parseSortsJSON gives nil for an empty list, which to Notion would mean no order at all.
func parseSortsJSON(text string) (json.RawMessage, error) {
	var sorts []map[string]json.RawMessage
	if json.Unmarshal([]byte(text), &sorts) != nil {
		return nil, errors.New("it must be a JSON list of objects, such as " + sortsExample)
	}
	if len(sorts) == 0 {
		return nil, nil
	}
	return json.RawMessage(text), nil
}

func readRowSearch(config object) lookup.RowSearch {
	search := lookup.RowSearch{
		Parent: config.text("parent"), Where: map[string]string{},
		Limit: int(numberOf(config["limit"])), WithBody: config.flag("include_markdown"),
	}
	for key, value := range objectOf(config["where"]) {
		search.Where[key] = as[string](value)
	}
	if config.has("filter") {
		search.Filter = json.RawMessage(config.text("filter"))
	}
	search.Sorts, _ = parseSortsJSON(config.text("sorts")) // validation has reported wrong ones
	return search
}

func lookUpPages(ctx context.Context, finder *lookup.Finder, config object, diags *diag.Diagnostics) object {
	found, problems := finder.Rows(ctx, readRowSearch(config))
	if report(diags, problems) {
		return nil
	}
	return object{
		"data_source_id": text(found.DataSourceID), "has_more": tftypes.NewValue(tftypes.Bool, found.HasMore),
		"pages": foundListValue(found.Pages, foundPageType, foundPageFields),
	}
}
