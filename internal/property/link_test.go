package property_test

import (
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

func linkHolders(link string) map[*property.Kind]property.Value {
	return map[*property.Kind]property.Value{
		property.FormattedTextKind: linked(link), property.FilesKind: one(property.File{Name: "a", URL: link}), property.CoverKind: picture(link),
	}
}

func TestLinksAreSatisfiedByWhatNotionMakesOfThem(t *testing.T) {
	for sent, read := range map[string]string{
		"https://example.com/s?q=a+b":           "https://example.com/s?q=a%20b",
		"https://example.com/s?to=/a/b&at=9:30": "https://example.com/s?to=%2Fa%2Fb&at=9%3A30",
		"https://example.com/s?k&&t=a=b":        "https://example.com/s?k=&t=a%3Db",
		"https://example.com/s?a=1&b=2&a=3":     "https://example.com/s?a=1&a=3&b=2",
		"https://example.com?":                  "https://example.com/",
		"https://Bücher.example:8443/é":         "https://xn--bcher-kva.example:8443/%C3%A9",
		"https://example.com/a b|c#d e|f":       "https://example.com/a%20b%7Cc#d%20e%7Cf",
		`https://example.com/a\b`:               "https://example.com/a/b",
		"https://example.com/50%off a?b=5%":     "https://example.com/50%off%20a?b=5%25",
		"mailto:Ops@Example.com?subject=a+b":    "mailto:Ops@example.com?subject=a%20b",
		"tel:+1 555 0100":                       "tel:+1%20555%200100",
	} {
		for kind, want := range linkHolders(sent) {
			if have := linkHolders(read)[kind]; kind.Check(want) != nil || !kind.Satisfies(want, have) || kind.Gist(want) != kind.Gist(have) {
				t.Errorf("%s: %s is not satisfied by %s (%v)", kind.Name, sent, read, kind.Check(want))
			}
		}
	}
}

func TestAnotherLinkIsNoSpelling(t *testing.T) {
	for a, b := range map[string]string{
		"https://example.com/a+b":      "https://example.com/a%20b",
		"https://example.com/?a=1&a=2": "https://example.com/?a=2&a=1",
		"https://example.com/?a=b":     "https://example.com/?a%3Db",
		"https://example.com/?k":       "https://example.com/",
		"https://example.com/A":        "https://example.com/a",
		"https://example.com/#a":       "https://example.com/#b",
		"https://example.com/a%3Fb":    "https://example.com/a?b",
		"https://bücher.example":       "https://bucher.example",
		"mailto:Ops@example.com":       "mailto:ops@example.com",
	} {
		for kind, want := range linkHolders(a) {
			if kind.Satisfies(want, linkHolders(b)[kind]) {
				t.Errorf("%s: %s passes for %s", kind.Name, b, a)
			}
		}
	}
}

func TestIconLabelIsSatisfiedByItsName(t *testing.T) {
	label := one(property.NativeIcon{Name: "Book Open"})
	if !property.IconKind.Satisfies(label, one(property.NativeIcon{Name: "book", Color: "gray"})) || property.IconKind.Satisfies(label, one(property.NativeIcon{Name: "book", Color: "red"})) {
		t.Error("want the same icon to satisfy its label, in the same colour only")
	}
}
