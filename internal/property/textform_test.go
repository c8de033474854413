package property_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

func numberedID(n int) notion.ID { return notion.ID(fmt.Sprintf("00000000-0000-4000-8000-%012d", n)) }
func hexOf(n int) string         { return strings.ReplaceAll(string(numberedID(n)), "-", "") }

var directory = func() *property.Index {
	entries := []property.Entry{{Name: "Soon"}}
	for i, name := range []string{"Alpha", "Beta", "Twin", "Twin", "Acme, Inc. (old)", "Alpha ", "", `"Big" deal`, bareID, "Doe, Jane", "Doe, John", "Ann Lee"} {
		entries = append(entries, property.Entry{ID: numberedID(i), Name: name})
	}
	entries[len(entries)-1].Email = "ann@example.com"
	return property.NewIndex(entries)
}()

func locate(path string) (string, error) {
	if strings.HasSuffix(path, ".png") && path[0] != '/' && !strings.Contains(path, "%20") && !strings.Contains(path, secret) {
		return "data/" + path, nil
	}
	return "", fmt.Errorf("%w. Check its path", property.ErrNoFile)
}

func readText(kind *property.Kind, text string, notation property.Notation) (property.Value, error) {
	column := notion.Column{Type: kind.Name}
	switch options := (&notion.OptionSettings{Options: []notion.Option{{Name: "Go"}, {Name: "Done"}}}); kind {
	case property.StatusKind:
		column.Status = options
	case property.MultiSelectKind:
		column.MultiSelect = options
	}
	notation.Locate = locate
	value, err := kind.NewReader(column, notation).Read(text)
	if err != nil {
		return nil, err
	}
	return kind.Identify(value, directory)
}

// spelt maps text to its canonical text or, after a "!", to part of its error.
type spelt map[string]string

var spellings = []struct {
	kind     *property.Kind
	notation property.Notation
	texts    spelt
}{
	{property.NumberKind, property.Notation{Empty: []string{"N/A"}}, spelt{
		"1234.5": "1234.5", "1,234.50": "1234.5", "1.234,50": "1234.5", "1 234,5": "1234.5", "1\u202f234,5": "1234.5", "1’234.5": "1234.5", "12,34,567": "1234567",
		"$1,200.00": "1200", "CHF 12.50": "12.5", "12,50 €": "12.5", "R$ 5": "5", "Rs.500": "500", "Fr. 12.50": "12.5", "$.50": "0.5", "1200円": "1200",
		"(12)": "-12", "$(1.200,75)": "-1200.75", "($12)": "-12", "-$12": "-12", "$-12": "-12", "12-": "-12", "−12": "-12", "+12": "12", "-0": "0",
		"$-": "0", " $ -   ": "0", "- €": "0", "12%": "0.12", "7 %": "0.07", "(1.1%)": "-0.011", "１２３．５": "123.5", "1.2E+03": "1200", "1,25e-2": "0.0125",
		"1.234": "1.234", "0,123": "0.123", "1e30": "1" + strings.Repeat("0", 30), "N/A": "", "n/a": "", "": "",
		"1,234": "!decimal_mark", "#REF!": "!spreadsheet's error", "12 kg": "!not a number", "none": "!add the word to empty", "-": "!not a number", ".": "!not a number",
		"NaN": "!not a number", "Inf": "!not a number", "0x10": "!not a number", "1_000": "!not a number", "1.2.3": "!not a number", "1,23,4": "!not a number", "1 2": "!not a number",
		"12,-": "!not a number", "-(12)": "!not a number", "(12": "!not a number", "50¢": "!not a number", "$5%": "!not a number", "$5M": "!not a number", "1-2": "!not a number", "5 all": "!not a number",
		"1234567890123456789": "!more digits", "1e999": "!too large", "1e-999": "!close to zero",
	}},
	{property.NumberKind, property.Notation{DecimalMark: ","}, spelt{"1,234": "1.234", "1.234": "1234", "1.5": "!decimal mark"}},
	{property.NumberKind, property.Notation{DecimalMark: "."}, spelt{"VND\u00a026,500": "26500", "1,5": "!decimal mark"}},
	{property.NumberKind, property.Notation{PointInDoubt: true}, spelt{
		"KRW\u00a026,500": "26500", "¥26,500": "26500", "￦26,500": "26500", "26,500円": "26500", "$1,234": "1234", "$ (1,234)": "-1234", "€1,234": "1234", "SEK\u00a01,234": "1234",
		"1,234 USD": "1234", "Rp 26.500": "26500", "26.500 ₫": "26500", "$0,123": "0.123",
		"$1.234": "!decimal_mark", "1.234 €": "!decimal_mark", "1,859 €": "!decimal_mark", "1,859€": "!decimal_mark", "€ 1,859": "!decimal_mark", "R$ 5,899": "!decimal_mark",
		"1,659 $": "!decimal_mark", "1,859 EUR": "!decimal_mark", "JPY 149.523": "!decimal_mark", "KWD 1,234": "!decimal_mark", "TND 1.234": "!decimal_mark",
	}},
	{property.NumberKind, property.Notation{CommaInDoubt: true}, spelt{"$1,234": "!decimal_mark", "KRW 26,500": "26500"}},
	{property.NumberKind, property.Notation{PointInDoubt: true}, spelt{"1.234": "!decimal_mark", "1.25": "1.25"}},
	{property.DateKind, property.Notation{}, spelt{
		"2031-03-04": "2031-03-04", "2031/03/04": "2031-03-04", "2031/3/4": "2031-03-04", "4 Mar 2031": "2031-03-04", "04-MAR-2031": "2031-03-04", "2031. 3. 4.": "2031-03-04",
		"2031年3月4日": "2031-03-04", "2031년 3월 4일": "2031-03-04", "May 2, 2031": "2031-05-02", "Tuesday, March 4th, 2031": "2031-03-04", "Sept. 4, 2031": "2031-09-04",
		"03/03/2031": "2031-03-03", "31.01.2031": "2031-01-31", "1/31/2031": "2031-01-31", "２０３１/３/４": "2031-03-04",
		"April 23, 2031 → May 22, 2031": "2031-04-23 → 2031-05-22", "31/08/2031 → 01/09/2031": "2031-08-31 → 2031-09-01", "2031-03-04/2031-03-05": "2031-03-04 → 2031-03-05",
		"2031-03-04T09:30:45.5+01:00": "2031-03-04T08:30:00Z", "2031-03-04 09:30Z": "2031-03-04T09:30:00Z", "2031-03-04T09:30-0330": "2031-03-04T13:00:00Z",
		"May 8, 2031 4:30 PM (GMT)": "2031-05-08T16:30:00Z", "May 8, 2031 12:05 AM (GMT-5:30)": "2031-05-08T05:35:00Z", "May 8, 2031 12:05\u202fpm UTC": "2031-05-08T12:05:00Z",
		"2031年11月11日 下午6:00 (GMT+8)": "2031-11-11T10:00:00Z", "2031-07-04 09:00 (Europe/Berlin)": "2031-07-04T07:00:00Z",
		"May 8, 2031 1:00 PM (GMT+1) → 3:00 PM": "2031-05-08T12:00:00Z → 2031-05-08T14:00:00Z",
		"03/04/2031": "!date_order", "May 8, 2031 4:30 PM": "!time_zone", "2031-03-05 → 2031-03-04": "!ends before it starts", "47911": "!serial number", "47911.5": "!serial number",
		"2031-03-04 09:00-10:00": "!its end or its offset", "2031-03-04 09:00:00-10:00": "2031-03-04T19:00:00Z", "2031-03-04 09:00 GMT-10": "2031-03-04T19:00:00Z",
		"2031-03-04 9:00 America/New_York": "2031-03-04T14:00:00Z", "2031-03-04 9am UTC - 10:30 a.m.": "2031-03-04T09:00:00Z → 2031-03-04T10:30:00Z",
		"3/4/31": "!four digits", "2031-02-29": "!does not exist", "13/13/2031": "!does not exist", "2031-03-04 24:00Z": "!does not exist", "May 8, 2031 13:00 PM (GMT)": "!not a date",
		"Monday, March 4, 2031": "!day of the week", "May 8, 2031 4:30 PM (CST)": "!abbreviation", "2031-03-04 → 2031-03-05 09:00Z": "!both a time", "9:30": "!not a date", "March 2031": "!not a date",
	}},
	{property.DateKind, property.Notation{DateOrder: "mdy", TimeZone: "Europe/Berlin"}, spelt{
		"09/01/2031 5:00 PM": "2031-09-01T15:00:00Z", "2031년 11월 29일 오후 1:00": "2031-11-29T12:00:00Z", "May 8, 2031 4:30 PM (CEST)": "2031-05-08T14:30:00Z", "May 8, 2031": "2031-05-08",
		"31/08/2031": "!date_order", "2031-03-30 02:30": "!skips", "May 8, 2031 4:30 PM (EDT)": "!abbreviation", "May 8, 2031 11:00 PM → 1:00 AM": "!ends before",
	}},
	{property.CheckboxKind, property.Notation{}, spelt{"Yes": "true", "TRUE": "true", "1": "true", "X": "true", "no": "false", "False": "false", "0": "false", "": "false", secret: "!checkbox"}},
	{property.RichTextKind, property.Notation{Empty: []string{"NA"}}, spelt{" **a** https://example.com ": " **a** https://example.com ", "e\u0301\r\nb": "é\nb", "NA": "", "Na": "Na"}},
	{property.URLKind, property.Notation{}, spelt{" example.com ": "example.com", secretOf(2001): "!2000 at most"}},
	{property.EmailKind, property.Notation{}, spelt{"a@example.com": "a@example.com"}},
	{property.PhoneKind, property.Notation{}, spelt{"+1 555 0100": "+1 555 0100"}},
	{property.SelectKind, property.Notation{}, spelt{" Gold ": "Gold", secret + ", b": "!comma"}},
	{property.StatusKind, property.Notation{}, spelt{"DONE": "Done", secret: `!Use one of "Go", "Done"`}},
	{property.MultiSelectKind, property.Notation{}, spelt{
		"rust,GO , Rust,,": "Go, rust", `"Go", "5"" disk"`: `5" disk, Go`, "b\na": "a, b", `"` + secret + `, b"`: "!comma", `"Go, Rust`: "!never closes", strings.Join(numbered(101, "%d"), ","): "!fewer tags",
		`['Go', 'Rust']`: "Go, Rust", `["Go","caf\u00e9 \ud83d\uded2"]`: "café 🛒, Go", `['Go' "it's" 'a\'b\xe9']`: "a'bé, Go, it's", `('Go',)`: "Go", "[]": "", "Go; done;": "Done, Go", "Go | Done, C": "C, Done, Go",
		"[WIP], C (old), :(": ":(, [WIP], C (old)", `"a; b", c`: "a; b, c", `"[]"`: `"[]"`, `"['a'", "'b']"`: `"'b']", "['a'"`, `"(a", b)`: `"(a", "b)"`,
		"Go;Zig": "Go;Zig", "a|b": "a|b", "[Go, " + secret + "]": "!bracket", "{a,b}": "!bracket", "Cloud (AWS, GCP)": "!bracket", "['Go', nan]": "!bracket", "['Go', 'Ru...": "!bracket", "['a, b']": "!comma",
	}},
	{property.PeopleKind, property.Notation{}, spelt{
		"ann lee": "ann@example.com", "ANN@example.com, Ann Lee": "ann@example.com", "A. Lee <ann@example.com>": "ann@example.com", strings.ToUpper(hexOf(11)): "ann@example.com",
		"Doe, John, Doe, Jane": `"Doe, Jane", "Doe, John"`, "group:" + bareID: "group:" + dashedID, hexOf(2): string(numberedID(2)),
		"['Ann Lee', 'Doe, Jane']": `ann@example.com, "Doe, Jane"`, "Beta; Ann <ann@example.com>": "!commas between people",
		"Twin": "!several members", "Beta, " + secret: "!item 2: no member", secret + "@example.com": "!no member",
	}},
	{property.RelationKind, property.Notation{}, spelt{
		"Beta, Alpha, Soon": "Alpha, Beta, Soon", hexOf(0): "Alpha", "https://www.notion.so/Slug-" + hexOf(1) + "?pvs=21": "Beta", `"Alpha "`: `"Alpha "`, "Acme, Inc. (old)": `"Acme, Inc. (old)"`, secondID: secondID,
		"Old name (Teams%20" + hexOf(0) + "/Old%20name%20" + hexOf(1) + ".md)":                                                                            "Beta",
		"Acme, Inc. (old) (../A,B%20" + bareID + "/Acme,%20Inc%20(old)%20" + hexOf(4) + ".csv), Untitled (https://www.notion.so/" + hexOf(6) + "?pvs=21)": string(numberedID(6)) + `, "Acme, Inc. (old)"`,
		`"Big" deal (Big%20` + hexOf(7) + ".md)": `"""Big"" deal"`, "Beta (Beta%20" + bareID + ".md)": "Beta",
		"Alpha, Twin (Twin%20" + hexOf(2) + ".md)": `"Alpha", "Twin (https://www.notion.so/` + hexOf(2) + `)"`, "Acme, Ltd (Acme%20" + hexOf(4) + ".md)": `"Acme, Inc. (old)"`,
		bareID: `"` + bareID + " (https://www.notion.so/" + hexOf(8) + `)"`,
		"Twin": "!2 rows", secret: "!no row", "beta": "!letter case", "Alpha, Old (Old%20" + hexOf(1) + ".md)": "!one title or several", "Alfa, Beta (Beta%20" + hexOf(1) + ".md)": "!no row",
		hexOf(0) + " " + hexOf(1): "!no row",
	}},
	{property.FilesKind, property.Notation{}, spelt{
		"https://example.com/b.pdf, Docs/My%20plan.png,./a.png": "https://example.com/b.pdf, Docs/My plan.png, a.png", `pics\a.png`: "pics/a.png", "scan.pdf (uploaded)": "scan.pdf (uploaded)",
		"https://example.com/w_1,h_2/a,https://example.com/b,a.png":                                `"https://example.com/w_1,h_2/a", https://example.com/b, a.png`,
		"https://a.example/1; https://a.example/2 https://a.example/3|https://a.example/4 | a.png": "https://a.example/1, https://a.example/2, https://a.example/3, https://a.example/4, a.png",
		"https://a.example/1;a.png": "https://a.example/1, a.png", `["https:\/\/a.example\/1", "a.png"]`: "https://a.example/1, a.png", "https://a.example/1; " + secret: "!no such file",
		"https://a.example/My plan?from=https://b.example": "https://a.example/My plan?from=https://b.example", "https://a.example/1;v=2": `"https://a.example/1;v=2"`,
		`"https://a.example/?q=a https://b.example"`:       `"https://a.example/?q=a https://b.example"`,
		"Firms/Acme,%20Inc,%20Ltd/logo.png, b,c.png,a.png": `"Firms/Acme, Inc, Ltd/logo.png", "b,c.png", a.png`,
		"https://a.example/1 and https://a.example/2":      "!item 2: there is no such file",
		secret + ".pdf": "!no such file", "file:///a.png": "!not a link", "https://prod-files-secure.s3.amazonaws.com/a?" + secret: "!expire", "a%2Cb.png": "!escapes decoded",
	}},
	{property.PlaceKind, property.Notation{}, spelt{
		"52.52, 13.4": "52.52, 13.4", "-52.520,+13.4": "-52.52, 13.4", `1, 2, "address: Mitte, 1", name: A`: `1, 2, name: A, "address: Mitte, 1"`,
		"52,52": "!decimal points", "52,52, 13,4": "!decimal points", secret: "!looks up no address", "91, 0": "!swapped",
	}},
	{property.VerificationKind, property.Notation{}, spelt{
		"Verified": "verified", "": "unverified", "verified from 4 Mar 2031 until 2032-03-04 10:00+01:00": "verified from 2031-03-04 until 2032-03-04T09:00:00Z", secret: "!not a verification",
	}},
	{property.IconKind, property.Notation{}, spelt{
		"🛒": "🛒", "https://example.com/a,b.png": "https://example.com/a,b.png", "icons/a.png": "icons/a.png", "custom_emoji:" + bareID: "custom_emoji:" + dashedID, secret: "!not an emoji", "custom_emoji:": "!not an ID",
	}},
	{property.CoverKind, property.Notation{}, spelt{"a%20b.png": "a b.png", "%20.png": "./ .png", "./data:a.png": "./data:a.png", "🛒": "!no such file"}},
}

func TestTextIsReadOrRefusedWithTheCause(t *testing.T) {
	for _, c := range spellings {
		for text, want := range c.texts {
			value, err := readText(c.kind, text, c.notation)
			if cause, refused := strings.CutPrefix(want, "!"); refused {
				if err == nil || !strings.Contains(err.Error(), cause) || !strings.Contains(err.Error(), ". ") || strings.Contains(err.Error(), secret) {
					t.Errorf("%s %.80q: got %q, %v, want %q, a way out and no text", c.kind.Name, text, value, err, cause)
				}
			} else if got := c.kind.Text(value); err != nil || got != want {
				t.Errorf("%s %q: got %q, %v, want %q", c.kind.Name, text, got, err, want)
			}
		}
	}
}

func TestAnOptionOfTheColumnIsNeverTakenApart(t *testing.T) {
	column := notion.Column{Type: "multi_select", MultiSelect: &notion.OptionSettings{Options: []notion.Option{{Name: "a"}, {Name: "b"}, {Name: "a; b"}, {Name: "['a']"}, {Name: "[]"}, {Name: "(a"}, {Name: "b)"}}}}
	for text, want := range map[string]int{"A; b": 1, "['a']": 1, "[]": 1, "(a, b)": 2} {
		value, err := property.MultiSelectKind.NewReader(column, property.Notation{}).Read(text)
		if err != nil || len(value) != want || !strings.HasPrefix(strings.ToLower(text), value[0].String()) || value[0].String() == "a" {
			t.Errorf("%s: got %q, %v", text, value, err)
		}
	}
}

func TestAmbiguityNamesBothReadings(t *testing.T) {
	for kind, c := range map[*property.Kind][3]string{
		property.NumberKind: {"1,234 €", "1234", "1.234"}, property.DateKind: {"03/04/2031", "3 April 2031", "4 March 2031"},
	} {
		_, err := readText(kind, c[0], property.Notation{})
		if ambiguity, ok := errors.AsType[*property.Ambiguity](err); !ok || ambiguity.Readings != [2]string(c[1:]) {
			t.Errorf("%s: got %#v", c[0], err)
		}
	}
}

func TestARowThatIsYetToBeMadeIsNeverSent(t *testing.T) {
	value, err := readText(property.RelationKind, "Soon", property.Notation{})
	if title, pending := property.PendingTitle(value[0]); err != nil || !pending || title != "Soon" {
		t.Fatalf("got %q, %v", value, err)
	}
	if _, err := property.Resolve(value[0], notion.Column{}, nil); err == nil {
		t.Error("it was resolved with no ID")
	}
	made, err := property.RelationKind.Identify(value, property.NewIndex([]property.Entry{{ID: dashedID, Name: "Soon"}}))
	if err != nil || !property.RelationKind.Satisfies(made, property.NewRelation(dashedID)) {
		t.Errorf("once made, it is %q, %v", made, err)
	}
}

func TestCanonicalTextOfWhatNotionHoldsReadsBack(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	generators := valueGenerators(s)
	delete(generators, property.FormattedTextKind) // a cell is plain text
	for kind, values := range generators {
		t.Run(kind.Name, rapid.MakeCheck(func(t *rapid.T) {
			have := s.roundTrip(t, kind, values.Draw(t, "value"))
			var entries []property.Entry
			for _, element := range have {
				name := rapid.OneOf(shortText, anyOf("Twin", "a, b", bareID, "a (b%20"+bareID+".md)", "a (b%20"+bareID+".md), c")).Draw(t, "name")
				entries = append(entries, property.Entry{ID: notion.ID(element.Key()), Name: name})
			}
			names := property.NewIndex(entries)
			text := kind.Text(kind.WithNames(have, names))
			if kind.FreeText && text != strings.TrimSpace(text) && !kind.Fits(notion.Column{Type: "rich_text"}) && kind != property.TitleKind {
				return // only text keeps its padding
			}
			read, err := kind.NewReader(s.column(kind), property.Notation{}).Read(text)
			if err == nil {
				read, err = kind.Identify(read, names)
			}
			if err != nil || !kind.Satisfies(read, have) {
				t.Fatalf("%q reads as %q, %v, and was %q", text, kind.Key(read), err, kind.Key(have))
			}
		}))
	}
}

// Whatever is read has a canonical text, which reads back the same with no notation.
func fuzzText(f *testing.F, kinds ...*property.Kind) {
	for _, c := range spellings {
		for text := range c.texts {
			for _, kind := range kinds {
				if kind == c.kind {
					f.Add(text, c.notation.DecimalMark == ",")
				}
			}
		}
	}
	f.Fuzz(func(t *testing.T, text string, european bool) {
		if !utf8.ValidString(text) || strings.Contains(text, "\r") {
			t.Skip("a file's text is UTF-8, and its lines end in a line feed")
		}
		var notation property.Notation
		if european {
			notation = property.Notation{DecimalMark: ",", DateOrder: "dmy", TimeZone: "Europe/Berlin"}
		}
		for _, kind := range kinds {
			value, err := readText(kind, text, notation)
			if err != nil {
				if !strings.Contains(err.Error(), ". ") {
					t.Errorf("%s %q: %q has no way out", kind.Name, text, err)
				}
				continue
			}
			canonical := kind.Text(value)
			if again, err := readText(kind, canonical, property.Notation{}); err != nil || kind.Key(again) != kind.Key(value) || kind.Text(again) != canonical {
				t.Errorf("%s %q reads as %q, and that as %q, %v", kind.Name, text, canonical, kind.Text(again), err)
			}
		}
	})
}

func FuzzNumberText(f *testing.F) { fuzzText(f, property.NumberKind) }
func FuzzDateText(f *testing.F)   { fuzzText(f, property.DateKind, property.VerificationKind) }
func FuzzOptionText(f *testing.F) {
	fuzzText(f, property.SelectKind, property.StatusKind, property.MultiSelectKind, property.CheckboxKind)
}
func FuzzPlainText(f *testing.F) {
	fuzzText(f, property.RichTextKind, property.URLKind, property.EmailKind, property.PhoneKind)
}
func FuzzPeopleText(f *testing.F)   { fuzzText(f, property.PeopleKind) }
func FuzzRelationText(f *testing.F) { fuzzText(f, property.RelationKind) }
func FuzzFilesText(f *testing.F) {
	fuzzText(f, property.FilesKind, property.IconKind, property.CoverKind)
}
func FuzzPlaceText(f *testing.F) { fuzzText(f, property.PlaceKind) }
