package provider

import (
	"context"
	"maps"
	"math/big"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// object is a Terraform object or map. Rows are converted at this level because
// the framework's reflection would be most of the cost of a large plan.
// Null and unknown values read as empty.
type object map[string]tftypes.Value

// as cannot fail for a known value of the schema's type, and leaves any other zero.
func as[T any](value tftypes.Value) (native T) {
	if value.IsKnown() && !value.IsNull() {
		_ = value.As(&native)
	}
	return native
}

func objectOf(value tftypes.Value) object { return as[map[string]tftypes.Value](value) }

func elementsOf(value tftypes.Value) []tftypes.Value { return as[[]tftypes.Value](value) }

// textsOf returns the known strings of a list or set.
func textsOf(value tftypes.Value) (texts []string) {
	for _, element := range elementsOf(value) {
		if element.IsKnown() && !element.IsNull() {
			texts = append(texts, as[string](element))
		}
	}
	return texts
}

func numberOf(value tftypes.Value) property.Number {
	number := as[big.Float](value)
	nearest, _ := number.Float64()
	return property.Number(nearest)
}

func (o object) text(name string) string { return as[string](o[name]) }
func (o object) flag(name string) bool   { return as[bool](o[name]) }
func (o object) has(name string) bool    { return !o[name].IsNull() }

// set returns those of the names that are not null.
func (o object) set(names ...string) (found []string) {
	for _, name := range names {
		if o.has(name) {
			found = append(found, name)
		}
	}
	return found
}

func (o object) clone() object {
	copied := make(object, len(o))
	maps.Copy(copied, o)
	return copied
}

// value builds the object, with null for each attribute left out.
func (o object) value(typ tftypes.Type) tftypes.Value {
	complete := map[string]tftypes.Value(o.clone())
	if shape, ok := typ.(tftypes.Object); ok {
		for name, attributeType := range shape.AttributeTypes {
			if complete[name].Type() == nil {
				complete[name] = null(attributeType)
			}
		}
	}
	return tftypes.NewValue(typ, complete)
}

func null(typ tftypes.Type) tftypes.Value    { return tftypes.NewValue(typ, nil) }
func unknown(typ tftypes.Type) tftypes.Value { return tftypes.NewValue(typ, tftypes.UnknownValue) }

// text gives null for "".
func text[S ~string](s S) tftypes.Value {
	if s == "" {
		return null(tftypes.String)
	}
	return tftypes.NewValue(tftypes.String, string(s))
}

// flag gives null for false.
func flag(on bool) tftypes.Value {
	if !on {
		return null(tftypes.Bool)
	}
	return tftypes.NewValue(tftypes.Bool, true)
}

// number goes through decimal text at Terraform's precision. By way of float64,
// 0.1 would differ from the 0.1 in HCL.
func number(n *property.Number) tftypes.Value {
	if n == nil {
		return null(tftypes.Number)
	}
	parsed, _, _ := big.ParseFloat(n.String(), 10, 512, big.ToNearestEven)
	return tftypes.NewValue(tftypes.Number, parsed)
}

func texts(typ tftypes.Type, all []string) tftypes.Value {
	elements := make([]tftypes.Value, len(all))
	for i, s := range all {
		elements[i] = tftypes.NewValue(tftypes.String, s)
	}
	return tftypes.NewValue(typ, elements)
}

func terraformType(typ attr.Type) tftypes.Type { return typ.TerraformType(context.Background()) }

func (o object) equal(other object) bool { return maps.EqualFunc(o, other, sameValue) }

// sameValue compares two values, far faster than Value.Equal. Unknown equals nothing.
func sameValue(a, b tftypes.Value) bool {
	if !a.IsKnown() || !b.IsKnown() || a.IsNull() || b.IsNull() {
		return a.IsNull() && b.IsNull()
	}
	if !a.Type().Is(b.Type()) {
		return false
	}
	switch a.Type().(type) {
	case tftypes.Object, tftypes.Map:
		return objectOf(a).equal(objectOf(b))
	case tftypes.List, tftypes.Set, tftypes.Tuple:
		// Terraform sends a set's elements in one order.
		return slices.EqualFunc(elementsOf(a), elementsOf(b), sameValue)
	}
	switch {
	case a.Type().Is(tftypes.Number):
		// One number arrives at different precisions from state and from configuration.
		x, y := as[big.Float](a), as[big.Float](b)
		return x.Cmp(&y) == 0 || x.Text('f', -1) == y.Text('f', -1)
	case a.Type().Is(tftypes.Bool):
		return as[bool](a) == as[bool](b)
	}
	return as[string](a) == as[string](b)
}
