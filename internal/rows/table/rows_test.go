package table_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
)

type (
	inputs = map[string]map[string]table.Input
	text   = table.Text
)

func number(decimal string) table.Number {
	exact, _, err := big.ParseFloat(decimal, 10, 512, big.ToNearestEven)
	if err != nil {
		panic(err)
	}
	return table.Number{Float: exact}
}

func TestReadRows(t *testing.T) {
	got, errs := table.ReadRows(inputs{
		"Payments": {"monthly cost": number("1.234"), "Languages": table.List{text("Rust"), nil, number("6502")}, "Live": table.Bool(true), "Owners": text("Ann Lee"), "Summary": number("1234567890123456789")},
		"Shop":     {"Monthly cost": nil, "Seats": text("1,5"), "Needs": table.List{text("Books, old"), text("Payments")}, "Languages": table.List{}, "Yearly": number("1")},
		"web":      {"Name": text("Web site"), "Seats": number("0." + strings.Repeat("3", 100)), "Site": table.Unknown{}},
	}, t.TempDir(), table.Settings{Directory: directory}, columns)
	if errs != nil {
		t.Fatal(errs)
	}
	if diff := cmp.Diff(texts{
		"Payments": {"Name": "Payments", "Monthly cost": "1.234", "Languages": "6502, Rust", "Live": "true", "Owners": "ann@example.com", "Summary": "1234567890123456789"},
		"Shop":     {"Name": "Shop", "Monthly cost": "", "Seats": "1.5", "Needs": `"Books, old", Payments`, "Languages": ""},
		"web":      {"Name": "Web site", "Seats": "0.3333333333333333", "Site": ""},
	}, textsOf(got)); diff != "" {
		t.Error(diff)
	}
	for i, cell := range got.Rows[2].Cells {
		if cell.Unknown != (got.Columns[i].Name == "Site") {
			t.Errorf("%s of %q is %+v", got.Columns[i].Name, got.Rows[2].Key, cell)
		}
	}
}

func TestErrorsOfRowsNeverQuoteAValue(t *testing.T) {
	const secret = "777"
	for want, rows := range map[string]inputs{
		`row "A", column "Seats": it is not a number`:         {"A": {"Seats": text(secret + " kg")}},
		"could part thousands":                                {"A": {"Seats": text("1," + secret)}},
		`row "A" needs decimal_mark = ".", and row "B" needs`: {"A": {"Seats": text(secret + ".5")}, "B": {"Seats": text(secret + ",5")}},
		"more digits":                           {"A": {"Seats": number("1234567890123456" + secret)}},
		"out of Notion's range":                 {"A": {"Seats": number(secret + "e999")}},
		"cannot hold a comma":                   {"A": {"Languages": table.List{text(secret + ",")}}},
		"one value, not a list":                 {"A": {"Tier": table.List{text(secret)}}},
		"no such status":                        {"A": {"Stage": text(secret)}},
		"no row of the related table":           {"A": {"Needs": text(secret)}},
		"no such file":                          {"A": {"Docs": text(secret + ".pdf")}},
		`row "A" and row "B" have the same key`: {"A": {"Name": text(secret)}, "B": {"Name": text(secret)}},
		"has no key":                            {"A": {"Name": nil}},
		"name the same column":                  {"A": {"Seats": number(secret), "seats": nil}},
		`column "Seets" (and 1 more): the table has no column`: {"A": {"Seets": number(secret)}, "B": {"Seets": nil}},
	} {
		_, errs := table.ReadRows(rows, t.TempDir(), table.Settings{Directory: directory}, columns)
		if errs == nil || errs.Count != 1 || !strings.Contains(errs.Error(), want) || strings.Contains(errs.Error(), secret) {
			t.Errorf("got %v, want %q", errs, want)
		}
	}
	if _, errs := table.ReadRows(inputs{"A": {"Tier": nil}}, ".", table.Settings{Key: []string{"Name", "Tier"}}, columns); errs == nil || !strings.Contains(errs.Error(), "leaves out a column of the key") {
		t.Errorf("a key of two columns: got %v", errs)
	}
}
