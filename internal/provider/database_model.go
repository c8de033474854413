package provider

import (
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/columnspec"
	"github.com/notion-rows/terraform-provider-notion/internal/database"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

var pictureTypes = []*cellType{iconType, coverType}

// setting is nil for a value that is null or unknown.
func setting[T any](value tftypes.Value) *T {
	if !value.IsKnown() || value.IsNull() {
		return nil
	}
	return new(as[T](value))
}

// readDatabase converts a configuration, plan or state. It tells report of each picture, and of any fault in its shape.
func readDatabase(fields object, report func(workspace.Cell, error)) database.Database {
	d := database.Database{
		ID: notion.ID(fields.text("id")), DataSourceID: notion.ID(fields.text("data_source_id")), URL: fields.text("url"), InTrash: fields.flag("in_trash"),
		Parent: fields.text("parent"), Title: setting[string](fields["title"]), Description: setting[string](fields["description"]),
		Inline: setting[bool](fields["inline"]), Locked: setting[bool](fields["locked"]), TitleColumn: setting[string](fields["title_column"]),
		AllowDataLoss: fields.flag("allow_data_loss"), KeepRemoved: fields.text("on_remove") == keep,
		Pictures:  readRow(object{"icon": fields["icon"], "cover": fields["cover"]}, report).Cells,
		ColumnIDs: map[string]notion.ColumnID{},
	}
	for name, value := range fields {
		if !value.IsKnown() {
			d.Unknown = append(d.Unknown, name)
		}
	}
	for key, id := range objectOf(fields["column_ids"]) {
		d.ColumnIDs[key] = notion.ColumnID(as[string](id))
	}
	if fields.has("columns") {
		d.Columns = map[string]columnspec.Column{}
	}
	for key, column := range objectOf(fields["columns"]) {
		d.Columns[key] = readColumnSpec(column)
	}
	return d
}

// readDatabaseState converts a state, whose uploads are known by the hashes that it holds.
func readDatabaseState(fields object) database.Database {
	d := readDatabase(fields, nil)
	recallUploadHashes(row.Row{Cells: d.Pictures}, objectOf(fields["upload_hashes"]))
	return d
}

func readColumnSpec(value tftypes.Value) columnspec.Column {
	fields := objectOf(value)
	spec := columnspec.Column{Type: fields.text("type"), Self: setting[bool](fields["self"])}
	for name := range columnSpecAttributes {
		if !value.IsKnown() || !fields[name].IsFullyKnown() {
			spec.Unknown = append(spec.Unknown, name)
		}
	}
	for name, field := range spec.Texts() {
		*field = setting[string](fields[name])
	}
	if !fields.has("options") || spec.Awaits("options") {
		return spec
	}
	spec.Options = []columnspec.Option{}
	for _, element := range elementsOf(fields["options"]) {
		option := objectOf(element)
		spec.Options = append(spec.Options, columnspec.Option{
			Name: option.text("name"), Color: setting[string](option["color"]),
			Description: setting[string](option["description"]), Group: setting[string](option["group"]),
		})
	}
	return spec
}

func writeColumnSpec(spec columnspec.Column) object {
	fields := object{"type": text(spec.Type), "self": tftypes.NewValue(tftypes.Bool, spec.Self)}
	for name, field := range spec.Texts() {
		fields[name] = tftypes.NewValue(tftypes.String, *field)
	}
	if spec.Options == nil {
		return fields
	}
	options := make([]tftypes.Value, len(spec.Options))
	for i, option := range spec.Options {
		options[i] = object{
			"name": text(option.Name), "color": tftypes.NewValue(tftypes.String, option.Color),
			"description": tftypes.NewValue(tftypes.String, option.Description), "group": tftypes.NewValue(tftypes.String, option.Group),
		}.value(optionSpecType)
	}
	fields["options"] = tftypes.NewValue(tftypes.List{ElementType: optionSpecType}, options)
	return fields
}

// writeDatabase returns the fields with the database's values in place of their own. A picture keeps its spelling unless it has drifted.
func writeDatabase(fields object, d database.Database) object {
	next := fields.clone()
	next["id"], next["data_source_id"], next["url"], next["parent"] = text(d.ID), text(d.DataSourceID), text(d.URL), text(d.Parent)
	for name, words := range map[string]*string{"title": d.Title, "description": d.Description, "title_column": d.TitleColumn} {
		next[name] = tftypes.NewValue(tftypes.String, words)
	}
	for name, on := range map[string]*bool{"inline": d.Inline, "locked": d.Locked, "in_trash": &d.InTrash} {
		next[name] = tftypes.NewValue(tftypes.Bool, on)
	}
	for _, cell := range d.Pictures {
		for _, t := range pictureTypes {
			if t.kind == cell.Kind && cell.Drifted {
				next[t.kind.Name] = t.write(cell.Value)
			}
		}
	}
	next["upload_hashes"] = uploadHashes(row.Row{Cells: d.Pictures})
	if next["columns"] = null(tftypes.Map{ElementType: columnSpecType}); d.Columns != nil {
		next["columns"] = mapOf(d.Columns, columnSpecType, writeColumnSpec)
	}
	ids := object{}
	for key, id := range d.ColumnIDs {
		ids[key] = text(id)
	}
	next["column_ids"] = ids.value(stringMapType)
	return next
}

// plannedColumnIDs keeps known the IDs that stay, so that what depends on them is not planned as changing too.
func plannedColumnIDs(planned object, staying map[string]notion.ColumnID) tftypes.Value {
	if !planned["columns"].IsKnown() || !planned["title_column"].IsKnown() {
		return unknown(stringMapType)
	}
	ids := object{}
	for key := range objectOf(planned["columns"]) {
		if ids[key] = text(staying[key]); staying[key] == "" {
			ids[key] = unknown(tftypes.String)
		}
	}
	if planned.has("title_column") {
		ids[planned.text("title_column")] = text(notion.TitleID)
	}
	return ids.value(stringMapType)
}
