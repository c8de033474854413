package provider

import (
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// readRow converts a configuration, plan or state. It tells report of each cell, and of any fault in its shape.
func readRow(fields object, report func(workspace.Cell, error)) row.Row {
	_, cellsOnly := fields["page_id"]
	page := row.Row{
		ID: notion.ID(fields.text("id")), CellsOnly: cellsOnly, Parent: fields.text("parent"), InTrash: fields.flag("in_trash"),
		Template: fields.text("template"),
		Additive: textsOf(fields["additive"]), AdoptBy: textsOf(fields["adopt_by"]), KeepRemoved: fields.text("on_remove") == keep,
		Unknown: row.Unknowns{
			Parent: !fields["parent"].IsKnown(), Markdown: !fields["markdown"].IsKnown(),
			Additive: !fields["additive"].IsFullyKnown(), AdoptBy: !fields["adopt_by"].IsFullyKnown(),
		},
	}
	if cellsOnly {
		page.ID, _ = notion.ParseID(fields.text("page_id")) // validation has reported a wrong one
	}
	if fields.has("markdown") && !page.Unknown.Markdown {
		page.Markdown = new(fields.text("markdown"))
	}
	add := func(t *cellType, key string, value tftypes.Value) {
		cell := workspace.Cell{Kind: t.kind, Key: key, Unknown: !value.IsFullyKnown()}
		var err error
		if value.IsKnown() && !value.IsNull() {
			cell.Value, err = t.read(value)
		}
		if report != nil {
			report(cell, err)
		}
		if cell.Unknown && !t.kind.IsList() {
			cell.Value = nil
		}
		page.Cells = append(page.Cells, cell)
	}
	for _, t := range pageTypes {
		if fields.has(t.kind.Name) {
			add(t, "", fields[t.kind.Name])
		}
	}
	properties := objectOf(fields["properties"])
	for _, t := range propertyTypes {
		if !fields["properties"].IsKnown() || !properties[t.kind.Name].IsKnown() {
			page.Unknown.Kinds = append(page.Unknown.Kinds, t.kind)
		}
		if cells := objectOf(properties[t.kind.Name]); len(cells) > 0 {
			for _, key := range slices.Sorted(maps.Keys(cells)) {
				add(t, key, cells[key])
			}
		}
	}
	return page
}

// readState converts a state, whose uploads are known by the hashes that it holds.
func readState(fields object) row.Row {
	page := readRow(fields, nil)
	recallUploadHashes(page, objectOf(fields["upload_hashes"]))
	return page
}

// writeRow returns the state with the row's drifted values in place of its own.
// All else keeps its spelling, down to null against empty.
func writeRow(state object, page row.Row) object {
	next := state.clone()
	next["id"], next["in_trash"], next["upload_hashes"] = text(page.ID), tftypes.NewValue(tftypes.Bool, page.InTrash), uploadHashes(page)
	if !page.CellsOnly {
		next["parent"], next["markdown"] = text(page.Parent), tftypes.NewValue(tftypes.String, page.Markdown)
	}
	for _, cell := range page.Cells {
		if i := slices.IndexFunc(pageTypes, func(t *cellType) bool { return t.kind == cell.Kind }); i >= 0 && cell.Drifted {
			next[cell.Kind.Name] = pageTypes[i].write(cell.Value)
			if pageTypes[i] == titleType && len(cell.Value) == 0 {
				next["title"] = tftypes.NewValue(tftypes.String, "") // null would mean unmanaged
			}
		}
	}
	if properties, changed := writeProperties(objectOf(state["properties"]), page.Cells); changed {
		next["properties"] = properties.value(propertiesType)
	}
	return next
}

func writeProperties(before object, cells []workspace.Cell) (properties object, changed bool) {
	properties = before.clone()
	for _, t := range propertyTypes {
		spelt, values, drifted := objectOf(before[t.kind.Name]), object{}, false
		for _, cell := range cells {
			if cell.Kind != t.kind {
				continue
			}
			if values[cell.Key] = spelt[cell.Key]; cell.Drifted {
				values[cell.Key], drifted = t.write(cell.Value), true
			}
		}
		if mapType := (tftypes.Map{ElementType: t.wireType}); len(values) == 0 && len(spelt) > 0 {
			properties[t.kind.Name], changed = null(mapType), true
		} else if drifted || len(values) != len(spelt) {
			properties[t.kind.Name], changed = values.value(mapType), true
		}
	}
	return properties, changed
}
