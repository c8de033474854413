package property

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

// PlaceKind is a place column.
var PlaceKind = register(Kind{
	Name: "place", ColumnTypes: []string{"place"}, FreeText: true,
	decode: decodeOne(func(p Place) Value { return Value{p} }),
	encode: encodeOne(func(p Place) any { return p }),
})

// Place is a point on the map. Notion does no geocoding.
type Place struct {
	Lat     Number `json:"lat"`
	Lon     Number `json:"lon"`
	Name    string `json:"name,omitempty"`
	Address string `json:"address,omitempty"`
}

// Key implements Element.
func (p Place) Key() string {
	return compoundKey(p.Lat.Key(), p.Lon.Key(), normalize(p.Name), normalize(p.Address))
}

func (p Place) String() string {
	return strings.Join(strings.Fields(fmt.Sprintf("%s %s (%s, %s)", p.Name, p.Address, p.Lat, p.Lon)), " ")
}

func (p Place) readable() string {
	shown := p.Name
	if p.Address != "" {
		shown += " at " + p.Address
	}
	return strings.TrimSpace(fmt.Sprintf("%s (%s, %s)", shown, p.Lat, p.Lon))
}

func (p Place) check() error {
	if math.Abs(float64(p.Lat)) > 90 || math.Abs(float64(p.Lon)) > 180 {
		return errors.New("lat must be from -90 to 90, and lon from -180 to 180. Check that they are not swapped")
	}
	return nil
}
