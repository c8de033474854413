package property_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

func TestDoubts(t *testing.T) {
	for _, c := range []struct {
		kind           *property.Kind
		sure, doubtful property.Value
		want           string
	}{
		{property.MultiSelectKind, property.NewOptions(secretOf(100)), property.NewOptions(secretOf(101), secretOf(102)), "over 100"},
		{property.FormattedTextKind, linked("tel:1"), linked("slack://open?" + secret), "not http, https, mailto or tel"},
		{property.FormattedTextKind, spans(property.Span{Equation: secretOf(1000)}), spans(property.Span{Equation: secretOf(1001)}), "over 1000"},
		{property.FormattedTextKind, linked("https://example.com"), spans(property.Span{Text: "a"}, property.Span{Link: "https://example.com/" + secret}), "no text"},
		{property.DateKind, date("2031-10-26T03:30", "", "Europe/Berlin"), date("2031-10-26T02:30", "", "Europe/Berlin"), "twice"},
		{property.FilesKind, one(property.File{Name: "example.com", Source: "a.pdf"}), one(property.File{Source: secret + ".exe"}), "extension"},
		{property.CoverKind, one(property.Picture{File: property.File{Source: "a.PNG"}}), one(property.Picture{File: property.File{Source: secret + ".pdf"}}), "an image"},
		{property.CoverKind, picture("http://example.com/a"), picture("data:image/png;base64," + secret), "not http"},
		{property.CoverKind, picture("https://example.com/50%25off"), picture("https://example.com/50%off" + secret), "percent sign"},
		{property.IconKind, one(property.Emoji("👩🏽\u200d💻")), one(property.Emoji("🛒🛒")), "one emoji"},
		{property.IconKind, one(property.NativeIcon{Name: "Light Bulb"}), one(property.NativeIcon{Name: ":" + secret + ":"}), "icon picker"},
	} {
		doubts := c.kind.Doubts(c.doubtful)
		if err := c.kind.Check(c.doubtful); err != nil || len(doubts) != 1 || !strings.Contains(doubts[0], c.want) || strings.Contains(doubts[0], secret) {
			t.Errorf("%s: got %q, %v, want one warning that says %q", c.kind.Name, doubts, err, c.want)
		}
		if doubts := c.kind.Doubts(c.sure); doubts != nil {
			t.Errorf("%s: got %q for a sure value", c.kind.Name, doubts)
		}
	}
}

func TestNumberDoubt(t *testing.T) {
	for text, doubtful := range map[string]bool{
		"1234567890123456789": true, "-9007199254740993": true, "1234567890123456.78": true, "1e-400": true,
		"9007199254740992": false, "1e30": false, "1e300": false, "0.1": false, "0": false, "1234567890123.45": false, "0." + strings.Repeat("3", 150): false,
	} {
		exact, _, err := big.ParseFloat(text, 10, 512, big.ToNearestEven)
		if doubt := property.NumberDoubt(exact); err != nil || (doubt != "") != doubtful {
			t.Errorf("%s: got %q, %v", text, doubt, err)
		}
	}
}
