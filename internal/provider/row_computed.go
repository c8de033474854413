package provider

import (
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// timeLayout is Notion's own.
const timeLayout = "2006-01-02T15:04:05.000Z07:00"

func computedText(description string) schema.Attribute {
	return schema.StringAttribute{Computed: true, MarkdownDescription: description}
}

func computedNumber(description string) schema.Attribute {
	return schema.NumberAttribute{Computed: true, MarkdownDescription: description}
}

func computedMap(description string, attributes map[string]schema.Attribute) schema.Attribute {
	return schema.MapNestedAttribute{Computed: true, MarkdownDescription: description, NestedObject: schema.NestedAttributeObject{Attributes: attributes}}
}

var (
	computedDate = schema.SingleNestedAttribute{Computed: true, MarkdownDescription: "The result, if it is a date.", Attributes: map[string]schema.Attribute{
		"start":     computedText("The day or time."),
		"end":       computedText("The end of a range."),
		"time_zone": computedText("The zone, which Notion seldom gives."),
	}}
	formulaAttributes = map[string]schema.Attribute{
		"type":    computedText("`string`, `number`, `boolean`, `date`, or `unsupported` where Notion gives no result."),
		"string":  computedText("The result, if it is text."),
		"number":  computedNumber("The result, if it is a number."),
		"boolean": schema.BoolAttribute{Computed: true, MarkdownDescription: "The result, if it is true or false."},
		"date":    computedDate,
	}
	rollupAttributes = map[string]schema.Attribute{
		"type":     computedText("`number`, `date`, `array`, or `incomplete` or `unsupported` where Notion gives no whole result."),
		"function": computedText("What the rollup works out, such as `sum`."),
		"number":   computedNumber("The result, if it is a number."),
		"date":     computedDate,
		"items": schema.ListAttribute{Computed: true, ElementType: types.StringType,
			MarkdownDescription: "An array's values as text. A list gives an item for each element, people and pages by ID; an empty value gives none."},
	}
	uniqueIDAttributes = map[string]schema.Attribute{
		"prefix": computedText("The column's prefix, such as `SVC`."),
		"number": computedNumber("The row's number."),
		"text":   computedText("Both together, such as `SVC-7`."),
	}
	formulaType  = terraformType(typeOfAttributes(formulaAttributes))
	rollupType   = terraformType(typeOfAttributes(rollupAttributes))
	uniqueIDType = terraformType(typeOfAttributes(uniqueIDAttributes))

	// factAttributes are what Notion says of any page.
	factAttributes = map[string]schema.Attribute{
		"id":               computedText("The page's ID, dashed and in lower case."),
		"data_source_id":   computedText("The ID of the data source that the page is a row of, if any."),
		"url":              computedText("The link that opens the page in Notion. It changes with the title."),
		"public_url":       computedText("The page's link on the web, if it is published."),
		"created_time":     computedText("When the page was made, to the minute."),
		"created_by":       computedText("The ID of the user who made it."),
		"last_edited_time": computedText("When it was last edited, to the minute."),
		"last_edited_by":   computedText("The ID of the user who last edited it."),
		"verified_by":      computedText("The ID of the user who verified it, in a wiki."),
		"in_trash":         schema.BoolAttribute{Computed: true, MarkdownDescription: "Whether the page is in the Trash."},
		"formula":          computedMap("The results of formula columns, by column name.", formulaAttributes),
		"rollup":           computedMap("The results of rollup columns, by column name.", rollupAttributes),
		"unique_id":        computedMap("The values of ID columns, by column name.", uniqueIDAttributes),
	}
)

// factFields gives a value for each of factAttributes.
func factFields(facts *workspace.Facts) object {
	return object{
		"id": text(facts.ID), "data_source_id": text(facts.Parent.DataSourceID), "url": text(facts.URL), "public_url": text(facts.PublicURL),
		"created_time": text(facts.CreatedTime.Format(timeLayout)), "created_by": text(facts.CreatedBy.ID),
		"last_edited_time": text(facts.LastEditedTime.Format(timeLayout)), "last_edited_by": text(facts.LastEditedBy.ID),
		"verified_by": text(facts.VerifiedBy), "in_trash": tftypes.NewValue(tftypes.Bool, facts.InTrash),
		"formula": mapOf(facts.Formulas, formulaType, func(f property.Formula) object {
			return object{
				"type": text(f.Type), "string": tftypes.NewValue(tftypes.String, f.String), "number": number(f.Number),
				"boolean": tftypes.NewValue(tftypes.Bool, f.Boolean), "date": dateValue(f.Date),
			}
		}),
		"rollup": mapOf(facts.Rollups, rollupType, func(r property.Rollup) object {
			fields := object{"type": text(r.Type), "function": text(r.Function), "number": number(r.Number), "date": dateValue(r.Date)}
			if r.Items != nil {
				fields["items"] = texts(tftypes.List{ElementType: tftypes.String}, r.Items)
			}
			return fields
		}),
		"unique_id": mapOf(facts.UniqueIDs, uniqueIDType, func(u property.UniqueID) object {
			return object{"prefix": text(u.Prefix), "number": number(u.Number), "text": text(u.String())}
		}),
	}
}

func mapOf[T any](natives map[string]T, typ tftypes.Type, convert func(T) object) tftypes.Value {
	values := object{}
	for name, native := range natives {
		values[name] = convert(native).value(typ)
	}
	return values.value(tftypes.Map{ElementType: typ})
}
