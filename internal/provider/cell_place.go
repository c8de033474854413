package provider

import (
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/resource/schema"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

var placeAttributes = map[string]schema.Attribute{
	"lat":     schema.NumberAttribute{Optional: true, MarkdownDescription: "Required. Latitude, from -90 to 90."},
	"lon":     schema.NumberAttribute{Optional: true, MarkdownDescription: "Required. Longitude, from -180 to 180."},
	"name":    optionalText("What the place is called."),
	"address": optionalText("Its address. Notion does not look up coordinates from it."),
}

func readPlace(fields object) (property.Value, error) {
	if !fields.has("lat") || !fields.has("lon") {
		return nil, errors.New("a place needs both lat and lon, since Notion looks up no addresses. To empty the cell, set the whole place to null")
	}
	return property.Value{property.Place{
		Lat: numberOf(fields["lat"]), Lon: numberOf(fields["lon"]), Name: fields.text("name"), Address: fields.text("address"),
	}}, nil
}

func writePlace(value property.Value) object {
	if len(value) == 0 {
		return nil
	}
	place := value[0].(property.Place)
	return object{"lat": number(&place.Lat), "lon": number(&place.Lon), "name": text(place.Name), "address": text(place.Address)}
}
