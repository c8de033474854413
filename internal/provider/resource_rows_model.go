package provider

import (
	"math/big"

	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/rows"
	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
)

// readRowsConfig converts the arguments of a configuration, plan or state. It leaves the rows of a source out.
func readRowsConfig(fields object) rows.Config {
	config := rows.Config{
		Parent: fields.text("parent"), Source: fields.text("source"), Template: fields.text("template"),
		Additive: textsOf(fields["additive"]), Initial: textsOf(fields["initial"]), RenamedFrom: textMapOf(fields["renamed_from"]),
		Exclusive: fields.flag("exclusive"), KeepRemoved: fields.text("on_remove") == keep,
		Settings: table.Settings{
			Format: readFormat(objectOf(fields["format"])), Key: textsOf(fields["key"]), Columns: map[string]*string{},
			IconColumn: fields.text("icon_column"), CoverColumn: fields.text("cover_column"),
		},
		UnknownParent: !fields["parent"].IsKnown(),
	}
	for header, column := range objectOf(fields["columns"]) {
		if config.Columns[header] = nil; !column.IsNull() {
			config.Columns[header] = new(as[string](column))
		}
	}
	if fields.has("on_destroy") {
		config.Trashes = new(fields.text("on_destroy") == trash)
	}
	if fields.has("max_trashed") {
		config.MaxTrashed = new(countOf(fields["max_trashed"]))
	}
	for name, value := range fields {
		// A template that is not known yet changes nothing that a plan shows.
		attribute, isAttribute := rowsSchema.Attributes[name]
		if (!isAttribute || !attribute.IsComputed()) && name != "parent" && name != "template" && !value.IsFullyKnown() {
			config.Unknown = true
		}
	}
	if !fields.has("source") {
		var known bool
		config.Rows, known = gridOf(fields["rows"])
		config.Unknown = config.Unknown || !known
	}
	return config
}

func readFormat(fields object) table.Format {
	return table.Format{
		Encoding: fields.text("encoding"), Delimiter: fields.text("delimiter"),
		HeaderLine: countOf(fields["header_line"]), LastLine: countOf(fields["last_line"]),
		DecimalMark: fields.text("decimal_mark"), DateOrder: fields.text("date_order"),
		TimeZone: fields.text("time_zone"), Empty: textsOf(fields["empty"]),
	}
}

func countOf(value tftypes.Value) int {
	count, _ := new(as[big.Float](value)).Int64()
	return int(count)
}

// readRowsState gives the zero State for a new resource.
func readRowsState(fields object, record rows.Record) (state rows.State) {
	if fields == nil {
		return state
	}
	state = rows.State{Config: readRowsConfig(fields), IDs: idsOf(fields["ids"]), Record: record}
	if state.Rows == nil {
		state.Rows, _ = gridOf(fields["rows"])
	}
	return state
}

// idsOf gives "" for an ID that is not known.
func idsOf(value tftypes.Value) map[string]notion.ID {
	known := objectOf(value)
	ids := make(map[string]notion.ID, len(known))
	for key, id := range known {
		ids[key] = notion.ID(as[string](id))
	}
	return ids
}

func idsValue(ids map[string]notion.ID) tftypes.Value {
	values := make(map[string]tftypes.Value, len(ids))
	for key, id := range ids {
		if values[key] = text(id); id == "" {
			values[key] = unknown(tftypes.String)
		}
	}
	return tftypes.NewValue(stringMapType, values)
}

func textMapOf(value tftypes.Value) map[string]string { return readReceipt(value) }

// textMapValue gives null for an empty map.
func textMapValue(texts map[string]string) tftypes.Value { return receiptValue(texts) }
