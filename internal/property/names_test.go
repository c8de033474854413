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
