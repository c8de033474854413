package property

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// PlaceKind is a place column.
var PlaceKind = register(Kind{
	Name: "place", ColumnTypes: []string{"place"}, FreeText: true,
	decode: decodeOne(func(p Place) Value { return Value{p} }),
	encode: encodeOne(func(p Place) any { return p }),
	text:   textForm{read: readPlace, show: func(place Element) string { return place.(Place).text() }},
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

const (
	placeName    = "name: "
	placeAddress = "address: "
)

func (p Place) text() string {
	items := []string{p.Lat.String(), p.Lon.String()}
	if p.Name != "" {
		items = append(items, placeName+p.Name)
	}
	if p.Address != "" {
		items = append(items, placeAddress+p.Address)
	}
	return joinItems(items, false)
}

var (
	degrees = regexp.MustCompile(`^[+-]?\d{1,3}(\.\d+)?$`)
	// oneNumber could be a single coordinate with a decimal comma.
	oneNumber = regexp.MustCompile(`^[+-]?\d+,\d+$`)

	errNotAPlace = errors.New("it is not a latitude and a longitude, and Notion looks up no address. Write both with decimal points, as in 52.52, 13.4")
)

func readPlace(_ *Reader, text string) (Value, error) {
	items, err := splitItems(text, nil)
	if err != nil || len(items) < 2 || oneNumber.MatchString(text) {
		return nil, errNotAPlace
	}
	var place Place
	for i, coordinate := range []*Number{&place.Lat, &place.Lon} {
		plain := narrow(items[i])
		number, err := strconv.ParseFloat(plain, 64)
		if *coordinate = Number(number); err != nil || !degrees.MatchString(plain) {
			return nil, errNotAPlace
		}
	}
	for _, item := range items[2:] {
		if name, ok := strings.CutPrefix(item, placeName); ok && place.Name == "" {
			place.Name = name
		} else if address, ok := strings.CutPrefix(item, placeAddress); ok && place.Address == "" {
			place.Address = address
		} else {
			return nil, errNotAPlace
		}
	}
	return Value{place}, nil
}
