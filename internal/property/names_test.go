package property_test

import (
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

func TestSuggestShowsOddSpaces(t *testing.T) {
	columns := []string{"Owners", "Owner ", "Monthly\u00a0cost"}
	for name, want := range map[string]string{
		"Owner": ` Did you mean "Owner "?`, "monthly cost": ` Did you mean "Monthly\u00a0cost"?`, "Tier": "",
	} {
		if got := property.Suggest(name, columns); got != want {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestNearKey(t *testing.T) {
	for text, near := range map[string]bool{
		"café finder ": true, "CAFE\u0301\u00a0FINDER": true, "\uFEFFCafé\u200b  fin\u00adder\n": true, "CaféFinder": true, "Cafe finder": false, "Café-finder": false,
	} {
		if (property.NearKey(text) == property.NearKey("Café finder")) != near {
			t.Errorf("%q: want near to be %t", text, near)
		}
	}
}
