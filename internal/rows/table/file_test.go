package table_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
	"github.com/notion-rows/terraform-provider-notion/internal/sheet"
)

const (
	ledgerID = "1f3c5b7a-9d2e-4f60-8a1b-2c3d4e5f6a7b"
)

var columns = []notion.Column{
	{ID: "title", Name: "Name", Type: "title"},
	{Name: "Tier", Type: "select", Select: &notion.OptionSettings{Options: []notion.Option{{Name: "Gold"}, {Name: "Silver"}}}},
	{ID: "c%3At", Name: "Monthly cost", Type: "number"}, {Name: "Seats", Type: "number"},
	{Name: "Languages", Type: "multi_select"}, {Name: "Launch", Type: "date"}, {Name: "Review", Type: "date"}, {Name: "Live", Type: "checkbox"},
	{Name: "Summary", Type: "rich_text"}, {Name: "Site", Type: "url"}, {Name: "Owners", Type: "people"}, {Name: "Needs", Type: "relation"}, {Name: "Docs", Type: "files"},
	{Name: "Stage", Type: "status", Status: &notion.OptionSettings{Options: []notion.Option{{Name: "New"}, {Name: "Done"}}, DefaultOption: "New"}},
	{Name: "Yearly", Type: "formula"}, {Name: "ID", Type: "unique_id"},
}

// directory knows one person and one related row, and the rows being read as ones that are yet to be made.
func directory(column notion.Column, titles []string) property.Directory {
	if column.Type == "people" {
		return property.NewIndex([]property.Entry{{ID: ledgerID, Name: "Ann Lee", Email: "ann@example.com"}})
	}
	entries := []property.Entry{{ID: ledgerID, Name: "Books, old"}}
	for _, title := range titles {
		entries = append(entries, property.Entry{Name: title})
	}
	return property.NewIndex(entries)
}

func save(t testing.TB, path, data string) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func read(t *testing.T, data string, settings table.Settings) (*table.Table, *table.Errors) {
	t.Helper()
	settings.Directory = directory
	return table.ReadFile(save(t, filepath.Join(t.TempDir(), "s.csv"), data), settings, columns)
}

type texts = map[string]map[string]string

func textsOf(read *table.Table) texts {
	rows := texts{}
	for _, row := range read.Rows {
		rows[row.Key] = map[string]string{}
		for i, cell := range row.Cells {
			if cell.Managed {
				rows[row.Key][read.Columns[i].Name] = cell.Text
			}
		}
	}
	return rows
}

const services = `Name,Tier,Monthly cost,Languages,Launch,Live
Checkout,Gold,1420.5,"Go, Rust",2026-03-01,true
Café finder,Silver,-12,Python,2026-11-24,false
Ledger,,,,,
`

var servicesRows = texts{
	"Checkout":    {"Name": "Checkout", "Tier": "Gold", "Monthly cost": "1420.5", "Languages": "Go, Rust", "Launch": "2026-03-01", "Live": "true"},
	"Café finder": {"Name": "Café finder", "Tier": "Silver", "Monthly cost": "-12", "Languages": "Python", "Launch": "2026-11-24", "Live": "false"},
	"Ledger":      {"Name": "Ledger", "Tier": "", "Monthly cost": "", "Languages": "", "Launch": "", "Live": "false"},
}

func with(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(services) }

func appendColumn(header, cell string) string {
	return strings.Replace(with("\n", ","+cell+"\n"), "Live,"+cell, "Live,"+header, 1)
}

func format(f table.Format) table.Settings { return table.Settings{Format: f} }

func TestWaysToSaveAndTypeAFile(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(with(`"Go, Rust"`, "Go, Rust", ",", "\t", "\n", "\r\n"))
	legacy, _ := charmap.Windows1252.NewEncoder().String(services)
	semicolons := func(pairs ...string) string { return with(append(pairs, `"Go, Rust"`, "Go, Rust", ",", ";")...) }
	const totals = "Total,,1408.5,,,\n"
	// Each is read the same, or refused with these words. With the settings, it is read the same.
	for name, c := range map[string]struct {
		data, refusal string
		settings      table.Settings
	}{
		"as it is":            {data: services},
		"Excel on Windows":    {data: "\uFEFF" + with("\n", "\r\n", "true", "TRUE")},
		"Unicode text":        {data: utf16},
		"German Excel":        {data: semicolons("1420.5", "1.420,50 €", "2026-03-01", "01.03.2026", "2026-11-24", "24.11.2026")},
		"American Excel":      {data: with("1420.5", `" $1,420.50 "`, "-12", "$(12.00)", "2026-03-01", "3/1/2026", "2026-11-24", "11/24/2026")},
		"Notion's export":     {data: with("Name,", "\uFEFF\"\uFEFFName\",", "2026-03-01", `"March 1, 2026"`, "true", "Yes", "false", "No")},
		"decomposed accent":   {data: with("é", "e\u0301")},
		"typed loosely":       {data: with("Gold", " gold ", "Go, Rust", "Rust,Go", "true", "x", "false", "")},
		"loose headers":       {data: with("Monthly cost", " MONTHLY  COST", "Name", "name ")},
		"a column's ID":       {data: with("Monthly cost", "c:t")},
		"a title above":       {data: "Services,,,,,\nExported,today,,,,\n,,,,,\n" + services},
		"a gap":               {data: with("Café", ",,,,,\nCafé")},
		"a gap after each":    {data: with("\n", "\r\r\n")},
		"a computed column":   {data: appendColumn("Yearly", "#REF!")},
		"an empty column":     {data: appendColumn("", "")},
		"rows in other order": {data: with("Ledger,,,,,\n", "", "Checkout", "Ledger,,,,,\nCheckout")},

		"a code page":         {legacy, "line 3: the file is not UTF-8", format(table.Format{Encoding: "windows-1252"})},
		"totals":              {services + totals, "line 5: this line holds totals", format(table.Format{LastLine: 4})},
		"unnamed totals":      {services + ",,1408.50,,2 dates,\n", "Set last_line = 4", format(table.Format{LastLine: 4})},
		"totals and notes":    {services + totals + "\nAsk finance,,,,,\nThanks\n", "Set last_line = 4", format(table.Format{LastLine: 4})},
		"a note apart":        {services + ",,,,,\nAsk finance,,,,,\n", "line 6: this line looks like a note", format(table.Format{LastLine: 4})},
		"a note":              {services + "Source: finance,,,,,\n", "line 5: this line looks like a note", format(table.Format{LastLine: 4})},
		"a note in two cells": {services + "\nGenerated by,Acme,,,,\nSource:,finance,,,,\n", "line 6: this line looks like a note", format(table.Format{LastLine: 4})},
		"N/A":                 {with("Ledger,,", "Ledger,,N/A"), `line 4, column "Monthly cost": "N/A" cannot be read: it is not a number`, format(table.Format{Empty: []string{"N/A"}})},
		"unsettled order":     {with("2026-03-01", "01/03/2026"), `"01/03/2026" could be 1 March 2026 or 3 January 2026`, format(table.Format{DateOrder: "dmy"})},
		"another header":      {with("Tier", "Teir"), `line 1, column "Teir": the table has no column "Teir". Did you mean "Tier"?`, table.Settings{Columns: map[string]*string{"teir": new("Tier")}}},
		"an extra column":     {appendColumn("Mine", "a"), `columns = { "Mine" = null }`, table.Settings{Columns: map[string]*string{"Mine": nil, "Gone": nil}}},
		"values, no header":   {appendColumn("", "a"), `values under no header, such as "a" on line 2`, table.Settings{Columns: map[string]*string{"": nil}}},
		"two rows of header":  {"A,B,C,D,E,F\n" + services, "Set header_line = 2", format(table.Format{HeaderLine: 2})},
		"another delimiter":   {with(`"Go, Rust"`, "Go, Rust", ",", "^"), "set header_line or delimiter", format(table.Format{Delimiter: "^"})},

		"subtotals":       {data: with("Café", "Gold total,,1420.5,,,\nCafé"), refusal: "line 3: this line holds totals"},
		"no key":          {data: with("Checkout", " "), refusal: `line 2: the row has no key, since it leaves "Name" empty`},
		"a key twice":     {data: with("Ledger", "Checkout"), refusal: `line 2 and line 4 have the same key, "Checkout". Remove or change one of them, or set key = ["Name", "Tier"]`},
		"a row twice":     {data: services + "Ledger,,,,,\n", refusal: "No set of columns"},
		"a header twice":  {data: appendColumn("tier", "Gold"), refusal: `"Tier" is there twice`},
		"joined files":    {data: services + strings.Split(services, "\n")[0], refusal: "line 5: this line repeats the header"},
		"only a header":   {data: strings.Split(services, "\n")[0] + "\n,,,,,\n", refusal: "a header and no rows"},
		"no header":       {data: services[strings.Index(services, "\n")+1:], refusal: "no header names a column"},
		"no title":        {data: with("Name", "Summary"), refusal: `no header names "Name", which identifies a row`},
		"cut off":         {data: services[:len(services)-4], refusal: "line 4: the row has 3 cells"},
		"unquoted list":   {data: with(`"`, ""), refusal: "line 2: the row has 7 cells"},
		"both marks":      {data: with("-12", `"-12,5"`), refusal: `"1420.5" on line 2 needs decimal_mark = ".", and "-12,5" on line 3 needs decimal_mark = ","`},
		"both orders":     {data: with("2026-03-01", "13/03/2026", "2026-11-24", "11/24/2026"), refusal: `needs date_order = "mdy"`},
		"point or not":    {data: semicolons("1420.5", "1.420"), refusal: `"1.420" could be 1.42 or 1420`},
		"a serial number": {data: with("2026-03-01", "46082"), refusal: "serial number"},
		"a time, no zone": {data: with("2026-03-01", "2026-03-01 09:00"), refusal: "Set time_zone"},
	} {
		t.Run(name, func(t *testing.T) {
			if c.refusal != "" {
				if _, errs := read(t, c.data, table.Settings{}); errs == nil || errs.Count != 1 || !strings.Contains(errs.Error(), c.refusal) {
					t.Fatalf("got %v, want one error that says %q", errs, c.refusal)
				}
				if reflect.ValueOf(c.settings).IsZero() {
					return
				}
			}
			got, errs := read(t, c.data, c.settings)
			if errs != nil {
				t.Fatal(errs)
			}
			if diff := cmp.Diff(servicesRows, textsOf(got)); diff != "" || got.Warnings != nil {
				t.Error(diff, got.Warnings)
			}
		})
	}
}

func TestWhatIsReadAndWarnedOf(t *testing.T) {
	for name, c := range map[string]struct {
		data             string
		settings         table.Settings
		key, cell, words string
	}{
		"the column settles the mark":   {data: "Name,Seats\nA,\"1,234\"\nB,\"0,5\"\n", key: "A", cell: "1.234"},
		"the file settles the mark":     {data: "Name;Monthly cost;Seats\nA;0,5;1.234\n", key: "A", cell: "1234", words: `line 2, column "Seats": its mark could part thousands or decimals, and "," is taken`},
		"money with three decimals":     {data: "Name,Monthly cost,Seats\nA,\"0,5\",\"$1,234\"\n", key: "A", cell: "1.234", words: `as it is in "Monthly cost"`},
		"money with a borrowed point":   {data: "Name,Monthly cost,Seats\nA,0.5,1.234 €\n", key: "A", cell: "1.234", words: `as it is in "Monthly cost"`},
		"money with thousands":          {data: "Name,Monthly cost,Seats\nA,0.5,\"$1,234\"\n", key: "A", cell: "1234"},
		"money that its column settles": {data: "Name,Seats\nA,$3.459\nB,$3.50\n", key: "A", cell: "3.459"},
		"a plain point":                 {data: "Name,Monthly cost,Seats\nA,0.5,1.234\n", key: "A", cell: "1.234"},
		"three decimals":                {data: "Name,Seats\nA,1.234\nB,12.500\nC,0\n", key: "B", cell: "12.5"},
		"points beside whole numbers":   {data: "Name,Seats\nA,1.234\nB,12.500\nC,950\n", key: "B", cell: "12.5", words: "line 3, column \"Seats\": its point is read as a decimal mark"},
		"the column before the file":    {data: "Name;Monthly cost;Seats\nA;0,5;1.234\nB;;1.5\n", key: "A", cell: "1.234"},
		"the file settles the order":    {data: "Name,Launch,Review\nA,31/01/2031,03/04/2031\n", key: "A", cell: "2031-04-03", words: `as those of "Launch"`},
		"each column has its order":     {data: "Name,Launch,Review\nA,31/01/2031,03/04/2031\nB,,01/31/2031\n", key: "A", cell: "2031-03-04"},
		"several currencies":            {data: "Name,Seats\nA,$5\nB,€6\n", key: "B", cell: "6", words: "several currencies"},
		"one currency spelt two ways":   {data: "Name,Seats\nA,$5\nB,USD 6\nC,US$7\n", key: "B", cell: "6"},
		"a sign and its code":           {data: "Name,Seats\nA,€5\nB,6 EUR\n", key: "B", cell: "6"},
		"two kinds of dollar":           {data: "Name,Seats\nA,$5\nB,USD 6\nC,CA$7\n", key: "B", cell: "6", words: "several currencies"},
		"exported won":                  {data: "Name,Seats\nA,\"KRW\u00a026,500\"\nB,KRW\u00a0500\n", key: "A", cell: "26500"},
		"rupiah settle the file":        {data: "Name,Monthly cost,Seats\nA,Rp 26.500,1.200\n", key: "A", cell: "1200", words: `as it is in "Monthly cost"`},
		"rupiah beside decimals":        {data: "Name,Monthly cost,Seats\nA,0.5,Rp 26.500\n", key: "A", cell: "26500"},
		"a firm called Total":           {data: "Name,Seats\nShell,5\nTotal,7\nBP,1\n", key: "Total", cell: "7"},
		"stale totals":                  {data: "Name,Seats\nShell,5\nTotal,7\n", key: "Total", cell: "7", words: "not the sums"},
		"an average":                    {data: "Name,Seats\nA,1\nB,2\nAverage,1.5\n", key: "Average", cell: "1.5", words: "Set last_line = 3"},
		"a sum by chance":               {data: "Name,Seats\nA,1\nB,2\nC,3\n", key: "C", cell: "3"},
		"totals made a row":             {data: "Name,Seats\nA,1\nB,2\nTotal,3\n", settings: format(table.Format{LastLine: 4}), key: "Total", cell: "3"},
		"an outgrown last_line":         {data: "Name,Seats\nA,1\nB,2\nTotal,3\n", settings: format(table.Format{LastLine: 2}), key: "A", cell: "1", words: "line 3: this line looks like a row"},
		"padding inside quotes":         {data: "Name,Summary\nA,a\n\"A \",\" b\n\"\n", key: "A ", cell: " b\n"},
		"ditto marks":                   {data: "Name,Summary,Seats\nB,\",2\nC,\",3\n", key: "B", cell: "3", words: "line 2: a quoted cell takes in lines that look like rows"},
		"a key of two columns":          {data: "Name,Seats,Tier\nA,1.0,\nA,2,gold\n", settings: table.Settings{Key: []string{"tier", "title", "Seats"}}, key: " / A / 1", cell: ""},
		"a formula's error":             {data: "Name,Tier\nA,#N/A\n", key: "A", cell: "#N/A", words: `line 2, column "Tier": the cell holds a spreadsheet's error`},
		"an error made empty":           {data: "Name,Tier\nA,#N/A\n", settings: format(table.Format{Empty: []string{"#N/A"}}), key: "A", cell: ""},
		"options that may be two":       {data: "Name,Languages\nA,Go; Zig\n", key: "A", cell: "Go; Zig", words: "part of a new option's name"},
		"an option in quotes":           {data: "Name,Languages\nA,\"\"\"Go; Zig\"\"\"\n", key: "A", cell: "Go; Zig"},
		"a formula":                     {data: "Name,Summary\nA,=\"007\"\n", key: "A", cell: `="007"`, words: "holds a formula"},
		"dropped digits":                {data: "Name,Summary\nA,4.91512E+12\n", key: "A", cell: "4.91512E+12", words: "last digits"},
		"an exponent":                   {data: "Name,Seats\nA,1.2E+03\n", key: "A", cell: "1200"},
		"garbled letters":               {data: "Name,Summary\nA,cafÃ©\n", key: "A", cell: "cafÃ©", words: "wrong encoding"},
		"letters that are meant":        {data: "Name,Summary\nA,SÃO #1 = IRMÃ\n", key: "A", cell: "SÃO #1 = IRMÃ"},
		"an empty status":               {data: "Name,Stage\nA,\n", key: "A", cell: "New"},
		"one spelling of a new tag":     {data: "Name,Languages\nA,Zig\nB,\"ZIG, c\"\n", key: "B", cell: "c, Zig"},
		"a long option":                 {data: "Name,Tier,Seats\nA," + strings.Repeat("x", 101) + ",1\n", key: "A", cell: "1", words: "over 100"},
		"people by name":                {data: "Name,Owners\nA,Ann Lee\n", key: "A", cell: "ann@example.com"},
		"a row of the same file":        {data: "Name,Needs\nA,\"B, " + ledgerID + "\"\nB,\n", key: "A", cell: `B, "Books, old"`},
		"an icon":                       {data: "Name,Logo\nA,🛒\n", settings: table.Settings{IconColumn: "Logo"}, key: "A", cell: "🛒"},
	} {
		got, errs := read(t, c.data, c.settings)
		if errs != nil {
			t.Errorf("%s: %v", name, errs)
			continue
		}
		cell, found := textsOf(got)[c.key][got.Columns[len(got.Columns)-1].Name]
		if !found || cell != c.cell || (c.words == "") != (got.Warnings == nil) || !strings.Contains(fmt.Sprint(got.Warnings), c.words) {
			t.Errorf("%s: got %q, and the warnings %v", name, textsOf(got), got.Warnings)
		}
	}
}

func TestMoneyWithThreeDecimalsIsInDoubt(t *testing.T) {
	for _, data := range []string{"Name\tSeats\nA\t1.200 €\nB\t12.500 €\nC\t950 €\n", "Name,Seats\nA,R$ 1.200\n", "Name,Seats\nA,1.200\nB,950 €\n"} {
		if _, errs := read(t, data, table.Settings{}); errs == nil || errs.Count != 1 || !strings.Contains(errs.Error(), "could be 1.2 or 1200") {
			t.Errorf("%q: got %v", data, errs)
		}
		if got, errs := read(t, data, format(table.Format{DecimalMark: ","})); errs != nil || got.Warnings != nil || textsOf(got)["A"]["Seats"] != "1200" {
			t.Errorf("%q with decimal_mark: got %+v, %v", data, got, errs)
		}
	}
}

func TestWrongSettings(t *testing.T) {
	for want, settings := range map[string]table.Settings{
		`key cannot be used: the table has no column "Nmae". Did you mean "Name"?`: {Key: []string{"Nmae"}},
		"a unique_id column":              {Key: []string{"ID"}},
		`no header names "Seats"`:         {Key: []string{"Seats"}},
		`icon_column names the header "I`: {IconColumn: "Icon"},
		`columns names the header "Costs`: {Columns: map[string]*string{"Costs": new("Seats")}},
		`maps this header to "Level"`:     {Columns: map[string]*string{"Tier": new("Level")}},
		"decimal_mark is neither":         format(table.Format{DecimalMark: "comma"}),
		"date_order is not":               format(table.Format{DateOrder: "ymd"}),
		"time_zone is not":                format(table.Format{TimeZone: "Berlin"}),
	} {
		if _, errs := read(t, services, settings); errs == nil || !strings.Contains(errs.Error(), want) {
			t.Errorf("got %v, want %q", errs, want)
		}
	}
}

func TestErrorsComeTogether(t *testing.T) {
	data := "Name,Seats,Live,Monthly cost\n"
	for i := range 30 {
		data += fmt.Sprintf("Row %d,many,maybe,\"1,234\"\n", i)
	}
	_, errs := read(t, data, table.Settings{})
	if errs.Count != 61 || len(errs.First) != table.MaxErrors || errs.First[2].More != 29 || errs.First[19].Line != 11 {
		t.Fatalf("got %v", errs)
	}
	for _, problem := range errs.First {
		if problem.File == "" || problem.Line == 0 || problem.Column == "" || problem.Cause == "" || problem.WayOut == "" {
			t.Errorf("%+v is not whole", problem)
		}
	}
}

func TestPathsStayInsideTheFolder(t *testing.T) {
	top := t.TempDir()
	folder := filepath.Join(top, "data")
	outside := save(t, filepath.Join(top, "private.pdf"), "x")
	inside := map[string]string{
		"docs/My%20plan.pdf": save(t, filepath.Join(folder, "docs", "My plan.pdf"), "x"),
		"docs/../café.pdf":   save(t, filepath.Join(folder, "cafe\u0301.pdf"), "x"),
		"near.pdf":           filepath.Join(folder, "near.pdf"),
	}
	for link, target := range map[string]string{"near.pdf": "docs/My plan.pdf", "far.pdf": "../private.pdf", "absolute.pdf": outside, "up": ".."} {
		if err := os.Symlink(target, filepath.Join(folder, link)); err != nil {
			t.Skip("no symbolic links here:", err)
		}
	}
	readPath := func(path string) (*table.Table, *table.Errors) {
		return table.ReadFile(save(t, filepath.Join(folder, "s.csv"), "Name,Docs,Cover\nA,"+path+","+path), table.Settings{CoverColumn: "Cover"}, columns)
	}
	for path, want := range inside {
		got, errs := readPath(path)
		if errs != nil {
			t.Fatal(errs)
		}
		for _, cell := range got.Rows[0].Cells[1:] {
			if file, _ := property.FileOf(cell.Value[0]); !property.SameName(file.Source, want) {
				t.Errorf("%s is found at %s", path, file.Source)
			}
		}
	}
	for path, want := range map[string]string{
		"../private.pdf": "leads out", `..\private.pdf`: "leads out", "%2E%2E%2Fprivate.pdf": "leads out", "docs/../../private.pdf": "leads out", outside: "leads out", `C:\a.pdf`: "leads out",
		"far.pdf": "symbolic link", "absolute.pdf": "symbolic link", "up/private.pdf": "symbolic link",
		"%252E%252E/private.pdf": "no such file", "gone.pdf": "no such file", "docs": "regular file", "file://" + outside: "not a link",
	} {
		if _, errs := readPath(path); errs == nil || errs.Count != 2 || !strings.Contains(errs.Error(), want) {
			t.Errorf("%s: got %v, want %q", path, errs, want)
		}
	}
}

func TestCountFile(t *testing.T) {
	path := save(t, filepath.Join(t.TempDir(), "s.csv"), "Services\n\n"+services)
	count, errs := table.CountFile(path, table.Settings{})
	whole, _ := table.ReadFile(path, table.Settings{}, columns)
	if errs != nil || count.Rows != 3 || count.SHA256 != whole.SHA256 || !slices.Equal(slices.Sorted(slices.Values(count.Headers)), slices.Sorted(maps.Keys(servicesRows["Ledger"]))) {
		t.Errorf("got %+v, %v", count, errs)
	}
	if changed, _ := table.CountFile(save(t, path, services), table.Settings{}); changed.SHA256 == count.SHA256 {
		t.Error("a changed file has the same digest")
	}
	large := save(t, path+".large", "")
	if err := os.Truncate(large, sheet.MaxBytes+1); err != nil {
		t.Fatal(err)
	}
	for want, path := range map[string]string{
		"64 MiB": large, "does not exist": path + ".gone", "not a regular file": filepath.Dir(path), "no rows": save(t, path+".head", "Name\n"), "has 1 cell": save(t, path+".cut", services+"Sh"),
	} {
		if _, errs := table.CountFile(path, table.Settings{}); errs == nil || !strings.Contains(errs.Error(), want) {
			t.Errorf("got %v, want %q", errs, want)
		}
	}
}

func BenchmarkReadFile(b *testing.B) {
	for _, rows := range []int{10_000, 25_000} {
		var data strings.Builder
		data.WriteString("Name,Tier,Monthly cost,Seats,Languages,Launch,Review,Live,Summary,Needs\n")
		for i := range rows {
			fmt.Fprintf(&data, "Service %d,Gold,\"$%d,%03d.50\",%d,\"Go, L%d\",%d-03-%02d,\"May %d, %d 4:30 PM (GMT+8)\",yes,Does thing number %d,Service %d\n",
				i, 1+i/1000, i%1000, i, i%50, 2000+i/28, 1+i%28, 1+i%28, 2000+i/28, i, i/2)
		}
		path := save(b, filepath.Join(b.TempDir(), "s.csv"), data.String())
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if read, errs := table.ReadFile(path, table.Settings{Directory: directory}, columns); errs != nil || len(read.Rows) != rows {
					b.Fatal(errs)
				}
			}
		})
	}
}
