package property_test

import (
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

func TestKeepsMeaning(t *testing.T) {
	long := strings.Repeat("The service takes card payments. ", 40)
	place := func(address string) property.Value { return property.Value{property.Place{Address: address}} }
	for _, c := range []struct {
		value       func(string) property.Value
		sent        string
		kept, other []string
	}{
		{
			property.NewPlainText, long + "It is not safe, José Müller",
			[]string{long + "IT IS NOT SAFE – José\u00a0Mueller\u200b"},
			[]string{long + "It is safe, José Müller", long + "It is not unsafe, José Müller", long + "It is not safe, Jos Mller", long + "It is not safe, Jose Muller"},
		},
		{property.NewPlainText, "Straße is safe", []string{"STRASSE IS SAFE"}, []string{"Straße is not safe", "safe is Straße", "Straße issafe"}},
		{property.NewPlainText, "a < b & -5", []string{"a<b and -5"}, []string{"a b & -5", "a < b -5", "a < b & 5"}},
		{property.NewPlainText, "काम", nil, []string{"कम"}},
		{
			property.NewURL, "https://www.example.com/team/a?q=x+y&env=eu#top",
			[]string{"http://example.com/team/a/?env=eu&q=x%20y&ref=n#top"},
			[]string{
				"https://www.example.com/team/b?q=x+y&env=eu#top", "https://www.example.com/team/a/b?q=x+y&env=eu#top", "https://www.example.com/team/a?q=x+y#top",
				"https://www.example.com/team/a?q=x+y&env=eu", "https://www.example.com.au/team/a?q=x+y&env=eu#top",
			},
		},
		{property.NewURL, "https://bücher.example", []string{"https://xn--bcher-kva.example/"}, []string{"https://bcher.example"}},
		{property.NewAddress, "a.lee@example.com", []string{"<A.Lee@example.com>"}, []string{"b.lee@example.com", "alee@example.com", "dana.lee@example.com"}},
		{property.NewAddress, "(555) 0100", []string{"+1 555-0100"}, []string{"555 01000", "1555 0100", "555 010"}},
		{place, "Main Street 1", []string{"Main Street 1, Berlin, DE"}, []string{"Main Street 12", "Main Street, Berlin"}},
		{place, "1 Mill Rd., Leeds", []string{"1 Mill Road, LS1 4AP Leeds, UK"}, []string{"1 Mill Lane, Leeds", "1 Mill Road", ""}},
	} {
		for want, answers := range map[bool][]string{true: c.kept, false: c.other} {
			for _, got := range answers {
				if property.KeepsMeaning(c.value(c.sent)[0], c.value(got)[0]) != want {
					t.Errorf("%q keeps %q: want %v", strings.TrimPrefix(got, long), strings.TrimPrefix(c.sent, long), want)
				}
			}
		}
	}
}

func TestATitleThatLostLettersMayStillBeTheRow(t *testing.T) {
	sent := property.NewPlainText("Contact José Müller for payments 1")[0]
	for got, want := range map[string]bool{"Contact Jos Mller for payments 1": true, "Contact José Müller for payments 2": false, "Ledger 1": false} {
		if property.ResemblesTitle(sent, property.NewPlainText(got)[0]) != want {
			t.Errorf("%q: want %v", got, want)
		}
	}
}
