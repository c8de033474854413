package provider

import (
	"math/big"
	"reflect"

	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/rows"
	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
)

func isKeyed(value tftypes.Value) bool {
	switch value.Type().(type) {
	case tftypes.Object, tftypes.Map:
		return true
	}
	return false
}

// gridOf converts the rows attribute, and reports whether all of its rows and columns are known. A null row has no cells.
func gridOf(value tftypes.Value) (_ rows.Grid, known bool) {
	all := objectOf(value)
	grid, known := make(rows.Grid, len(all)), value.IsKnown()
	for key, r := range all {
		fields := objectOf(r)
		cells := make(rows.Cells, len(fields))
		for header, cell := range fields {
			cells[header] = inputOf(cell)
		}
		grid[key], known = cells, known && r.IsKnown()
	}
	return grid, known
}

func inputOf(value tftypes.Value) table.Input {
	switch {
	case !value.IsKnown():
		return table.Unknown{}
	case value.IsNull():
		return nil
	case value.Type().Is(tftypes.String):
		return table.Text(as[string](value))
	case value.Type().Is(tftypes.Number):
		return table.Number{Float: new(as[big.Float](value))}
	case value.Type().Is(tftypes.Bool):
		return table.Bool(as[bool](value))
	}
	list := table.List{}
	for _, element := range elementsOf(value) {
		list = append(list, inputOf(element))
	}
	return list
}

// textGridValue is for the cells of a source, which are all text.
func textGridValue(grid rows.Grid) tftypes.Value {
	all := make(map[string]tftypes.Value, len(grid))
	for key, cells := range grid {
		values := make(map[string]tftypes.Value, len(cells))
		for header, input := range cells {
			values[header] = inputValue(input, null(tftypes.String))
		}
		all[key] = keyedValue(values, null(stringMapType))
	}
	return keyedValue(all, null(tftypes.Map{ElementType: stringMapType}))
}

// gridValue keeps the types that the rows have in the models, first one first. Terraform takes a change of type for a change.
func gridValue(grid rows.Grid, models ...tftypes.Value) tftypes.Value {
	modelRows := make([]object, len(models))
	for i, model := range models {
		modelRows[i] = objectOf(model)
	}
	all := make(map[string]tftypes.Value, len(grid))
	for key, cells := range grid {
		var like tftypes.Value
		for _, model := range modelRows {
			if r, ok := model[key]; ok && (like.Type() == nil || holdsCells(r, cells)) {
				like = r
			}
		}
		if all[key] = like; like.Type() != nil && holdsCells(like, cells) {
			continue
		}
		before, values := objectOf(like), make(map[string]tftypes.Value, len(cells))
		for header, input := range cells {
			values[header] = inputValue(input, before[header])
		}
		all[key] = keyedValue(values, like)
	}
	return keyedValue(all, models[0])
}

func holdsCells(value tftypes.Value, cells rows.Cells) bool {
	fields := objectOf(value)
	for header, input := range cells {
		if field, ok := fields[header]; !ok || !sameInput(inputOf(field), input) {
			return false
		}
	}
	return len(fields) == len(cells)
}

func sameInput(a, b table.Input) bool {
	if text, ok := a.(table.Text); ok {
		return b == table.Input(text)
	}
	return reflect.DeepEqual(a, b)
}

// keyedValue gives a map if like is one and the values fit it, and else an object.
func keyedValue(values map[string]tftypes.Value, like tftypes.Value) tftypes.Value {
	shape, fits := like.Type().(tftypes.Map)
	for _, value := range values {
		fits = fits && value.Type().Equal(shape.ElementType)
	}
	if fits {
		return tftypes.NewValue(shape, values)
	}
	types := make(map[string]tftypes.Type, len(values))
	for key, value := range values {
		types[key] = value.Type()
	}
	return tftypes.NewValue(tftypes.Object{AttributeTypes: types}, values)
}

// inputValue takes the type of a null or a list from like, which may be zero.
func inputValue(input table.Input, like tftypes.Value) tftypes.Value {
	if like.Type() != nil && sameInput(inputOf(like), input) {
		return like
	}
	switch input := input.(type) {
	case table.Text:
		return tftypes.NewValue(tftypes.String, string(input))
	case table.Number:
		return tftypes.NewValue(tftypes.Number, input.Float)
	case table.Bool:
		return tftypes.NewValue(tftypes.Bool, bool(input))
	case table.List:
		elements, types, allText := make([]tftypes.Value, len(input)), make([]tftypes.Type, len(input)), true
		for i, item := range input {
			elements[i] = inputValue(item, tftypes.Value{})
			types[i] = elements[i].Type()
			allText = allText && types[i].Is(tftypes.String)
		}
		for _, shape := range []tftypes.Type{tftypes.List{ElementType: tftypes.String}, tftypes.Set{ElementType: tftypes.String}} {
			if allText && like.Type() != nil && like.Type().Equal(shape) {
				return tftypes.NewValue(shape, elements)
			}
		}
		return tftypes.NewValue(tftypes.Tuple{ElementTypes: types}, elements)
	}
	if like.Type() != nil {
		return null(like.Type())
	}
	return null(tftypes.String)
}
