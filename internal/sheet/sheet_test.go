package sheet_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"github.com/notion-rows/terraform-provider-notion/internal/sheet"
)

const plain = "Name,Note,Cost\nCafé,\"a, \"\"b\"\"\nc\",1\nLedger,,2\n"

var plainCells = [][]string{{"Name", "Note", "Cost"}, {"Café", "a, \"b\"\nc", "1"}, {"Ledger", "", "2"}}

func isHeader(cell string) bool { return slices.Contains(plainCells[0], cell) }

func encoded(to encoding.Encoding, text string) string {
	data, err := to.NewEncoder().String(text)
	if err != nil {
		panic(err)
	}
	return data
}

func cellsOf(read *sheet.Sheet) [][]string {
	cells := [][]string{read.Header.Cells}
	for _, row := range read.Rows {
		cells = append(cells, row.Cells)
	}
	return cells
}

type saved struct {
	data   string
	format sheet.Format
}

var sameFiles = map[string]saved{
	"plain":              {data: plain},
	"byte-order mark":    {data: "\uFEFF" + plain},
	"CRLF":               {data: strings.ReplaceAll(plain, "\n", "\r\n")},
	"CR":                 {data: strings.ReplaceAll(plain, "\n", "\r")},
	"no last line end":   {data: strings.TrimSuffix(plain, "\n")},
	"Ctrl-Z":             {data: plain + "\x1A"},
	"UTF-16":             {data: encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), plain)},
	"unmarked UTF-16":    {data: encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), plain)},
	"code page":          {encoded(charmap.Windows1252, plain), sheet.Format{Encoding: "latin1"}},
	"mark over label":    {"\uFEFF" + plain, sheet.Format{Encoding: "shift_jis"}},
	"semicolons":         {data: "Name;Note;Cost\nCafé;\"a, \"\"b\"\"\nc\";1\nLedger;;2\n"},
	"tabs":               {data: "Name\tNote\tCost\nCafé\t\"a, \"\"b\"\"\nc\"\t1\nLedger\t\t2\n"},
	"bars with a rule":   {data: "| Name | Note | Cost |\n|---|:--|--:|\n| Café | \"a, \"\"b\"\"\nc\" | 1 |\n| Ledger | | 2 |\n"},
	"commas with a rule": {data: strings.Replace(plain, "\n", "\n----,-,----\n", 1)},
	"sep line":           {data: "sep=¦\nName¦Note¦Cost\nCafé¦\"a, \"\"b\"\"\nc\"¦1\nLedger¦¦2\n"},
	"title":              {data: "Costs; by service\n\n" + plain},
	"padded title":       {data: "Costs,,\nExported,today,\n,,\n" + plain},
	"title with a quote": {data: "\"Costs\" of 2031\n" + plain},
	"header_line":        {"a,\"b,c\nx,y,z\n" + plain, sheet.Format{HeaderLine: 3}},
	"last_line":          {plain + "Total,,3\n\"note\n", sheet.Format{LastLine: 4}},
	"empty rows":         {data: "\n" + strings.Replace(plain, "Ledger", " \n,,\nLedger", 1) + ",,,,,\n\n"},
	"empty columns":      {data: ",Name,,Note,Cost,\n,Café,,\"a, \"\"b\"\"\nc\",1,\n,Ledger,,,2,\n"},
	"padding":            {data: "Name , Note,Cost\u00a0\n Café , \"a, \"\"b\"\"\nc\" ,\t1\nLedger, ,2 \n"},
}

func TestEveryFormReadsTheSame(t *testing.T) {
	for name, file := range sameFiles {
		for _, hint := range []func(string) bool{isHeader, nil} {
			if name == "padded title" && hint == nil {
				continue // by shape alone, two of three cells make a header
			}
			read, err := sheet.Read(strings.NewReader(file.data), file.format, hint)
			if err != nil || read.Faults != nil || !slices.EqualFunc(cellsOf(read), plainCells, slices.Equal) {
				t.Errorf("%s, with hint %t: got %+v, %v", name, hint != nil, read, err)
			}
		}
	}
}

func TestLinesAndQuotes(t *testing.T) {
	read, err := sheet.Read(strings.NewReader("Title\r\n\r\nName,Note\r\n\" a \",\"x\r\ny\"\r\n\r\n5\" disk,a \"b\"\r\n"), sheet.Format{}, isHeader)
	if got := fmt.Sprintf("%d %#v", read.Header.Line, read.Rows); err != nil ||
		got != fmt.Sprintf("3 %#v", []sheet.Row{{Line: 4, LastLine: 5, Cells: []string{" a ", "x\ny"}}, {Line: 7, LastLine: 7, Cells: []string{`5" disk`, `a "b"`}}}) {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestStrayQuotesThatSwallowRows(t *testing.T) {
	for data, doubted := range map[string]bool{
		"Name,Note,Cost\nB,\",2\nC,\",3\n":                       true,
		"Name,Note,Cost\nB, \", 2\nC, \", 3\n":                   true,
		"Name\tNote\tCost\nB\t\"\t2\n\nC\t\"\t3\n":               true,
		"Name,Note\nA,\"Big deal, really\nB,ok\nMonitor,27\"\n":  true,
		"Name, Note\nA, \"Big deal\nMonitor, 27\"\n":             true,
		"Name,Cost\n\"Big deal,1\nMonitor 27\",2\n":              true,
		"Name,Note\nA,\"12 Main St\nSpringfield, IL\"\n":         false,
		"Name,Note,Cost\nA,\"Hello, Ann\nBye, now\",1\n":         false,
		"Name,Note,Cost\nA,\"one\ntwo\n\nthree\",1\n":            false,
		"Name,Note\nA,\"Steps\nbuild\ntest\nrun a,b\"\n":         false,
		"Name;Note\nB;\"\nC;\"\n":                                true,
		"Name,Note\nA,\"Big deal\nB,\"\n":                        true,
		"Name,Note,Cost\nA,\"Big deal,1\nB,ok,2\nC,really\",3\n": true,
		"Name,Note\nA,\"Budget:\n$1,200\"\n":                     false,
		"Name,Note\nA,\"Usage:\nmax(a,b)\"\n":                    false,
		"Name;Note\nA;\"-- clean\nDELETE FROM t;\"\n":            false,
		"Name,Note,Cost\nA,\"Paid $1,200\nOwes $3,400\",5\n":     false,
		"Name, Note\nA, \"1 High St\nSpringfield, IL\"\n":        false,
		"Name\tNote\nA\t\"Steps:\n\tone\n\ttwo\n\tthree\"\n":     false,
		"Name\n\"one\ntwo\"\n":                                   false,
	} {
		read, err := sheet.Read(strings.NewReader(data), sheet.Format{}, isHeader)
		if err != nil || len(read.Rows) != 1 || (len(read.Doubts) == 1 && read.Doubts[0].Line == 2) != doubted {
			t.Errorf("%q: got %+v, %v", data, read, err)
		}
	}
}

func TestLastLineEndsTheDoubtOfQuotes(t *testing.T) {
	const data = "Name,Note\nA,\"Size:\n4,5\"\nB,b\n"
	if read, err := sheet.Read(strings.NewReader(data), sheet.Format{}, isHeader); err != nil || !strings.Contains(fmt.Sprint(read.Doubts), "set last_line = 4") {
		t.Errorf("got %+v, %v", read, err)
	}
	if read, err := sheet.Read(strings.NewReader(data), sheet.Format{LastLine: 4}, isHeader); err != nil || len(read.Rows) != 2 || read.Doubts != nil {
		t.Errorf("with last_line: got %+v, %v", read, err)
	}
}

var wrongFiles = map[string]saved{
	"line 2: the file is not UTF-8":           {data: encoded(charmap.Windows1252, plain)},
	`set encoding = "iso-2022-jp"`:            {data: encoded(japanese.ISO2022JP, "Name\n名前\n")},
	"Remove encoding":                         {plain, sheet.Format{Encoding: "windows-1252"}},
	"line 2: the file has a character that":   {"Name\n\x83\n", sheet.Format{Encoding: "shift_jis"}},
	"there is no encoding":                    {plain, sheet.Format{Encoding: "ansi"}},
	"cut off in the middle of a character":    {data: plain[:19]},
	"that the file is not cut off. Or":        {data: encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), plain)[:21]},
	"a workbook or":                           {data: "PK\x03\x04\x14\x00"},
	"a web page":                              {data: "<!DOCTYPE html>\n<title>Sign in</title>"},
	"line 5: the file holds a NUL":            {data: plain + "\x00\x00\x00\x00"},
	"the file is empty":                       {data: "\uFEFF\n;;\n"},
	"line 2: a quote opens a cell and never":  {data: plain[:24]},
	"line 2: a cell goes on after":            {data: "Name,Cost\n\"Big\" deal,1\n"},
	"closes in the middle of a later line":    {data: "Name,Cost\n\"a,1\n\"b\",2\n"},
	"If lines 2 to 3 are not one row":         {data: "Name,Note,Cost\nB,\",2\nC,x,\"\n"},
	"line 5: the row has 4 cells":             {data: plain + "Shop,Go, Rust,\n"},
	"set last_line = 4":                       {data: plain + "\nSource: finance\n"},
	"line 2: the row has 2 cells":             {data: "Name\na,1\nb,2\n"},
	"Set header_line = 2":                     {data: "Alpha,x,1\n" + plain},
	"header_line names an empty line":         {"\n" + plain, sheet.Format{HeaderLine: 1}},
	"no text in the lines":                    {plain, sheet.Format{HeaderLine: 9}},
	"Set last_line = 3":                       {plain, sheet.Format{LastLine: 2}},
	"last_line leaves no line":                {plain, sheet.Format{HeaderLine: 3, LastLine: 2}},
	"delimiter must be one character":         {plain, sheet.Format{Delimiter: `\t`}},
	"line 1: the file has more than 1,000 co": {data: strings.Repeat("a,", sheet.MaxColumns) + "a\n"},
	"line 5: the file has more than 1,000 co": {data: plain + strings.Repeat("a,", sheet.MaxColumns) + "a\n"},
}

func TestWrongFilesAreRefusedWithTheCause(t *testing.T) {
	for want, file := range wrongFiles {
		read, err := sheet.Read(strings.NewReader(file.data), file.format, isHeader)
		if err == nil && len(read.Faults) > 0 {
			err = read.Faults[0]
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

type endless struct{}

func (endless) Read(buffer []byte) (int, error) { return len(buffer), nil }

func TestLimits(t *testing.T) {
	if _, err := sheet.Read(endless{}, sheet.Format{}, nil); err != sheet.ErrTooLarge {
		t.Errorf("an endless file: got %v", err)
	}
	line := strings.Repeat("a,", 19) + "a\n"
	full := strings.Repeat(line, sheet.MaxRows+1)
	if read, err := sheet.Read(strings.NewReader(full), sheet.Format{}, nil); err != nil || len(read.Rows) != sheet.MaxRows {
		t.Fatalf("a file at the limit: %v", err)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := sheet.Read(io.MultiReader(strings.NewReader(full), strings.NewReader(line)), sheet.Format{}, nil)
	runtime.ReadMemStats(&after)
	// The cells would take eight times the file's size, on top of its text.
	if used := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Cause, "100,000 rows") || used > 7*uint64(len(full)) {
		t.Errorf("one row more: got %v after %d bytes", err, used)
	}
}

// Whatever is read, written out plainly, reads the same again.
func FuzzRead(f *testing.F) {
	for _, files := range []map[string]saved{sameFiles, wrongFiles} {
		for _, file := range files {
			f.Add([]byte(file.data), file.format.Encoding, uint8(file.format.HeaderLine), uint8(file.format.LastLine))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte, label string, headerLine, lastLine uint8) {
		read, err := sheet.Read(bytes.NewReader(data), sheet.Format{Encoding: label, HeaderLine: int(headerLine), LastLine: int(lastLine)}, isHeader)
		if err != nil {
			if err.Cause == "" || err.WayOut == "" {
				t.Errorf("%#v lacks a cause or a way out", err)
			}
			return
		}
		var quoted strings.Builder
		for _, cells := range cellsOf(read) {
			for i, cell := range cells {
				quoted.WriteString(strings.Repeat(",", min(i, 1)) + `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`)
			}
			quoted.WriteString("\n")
		}
		standard, csvErr := csv.NewReader(strings.NewReader(quoted.String())).ReadAll()
		again, err := sheet.Read(strings.NewReader("\uFEFF\n"+quoted.String()), sheet.Format{Delimiter: ",", HeaderLine: 2}, nil)
		if err != nil || csvErr != nil || !slices.EqualFunc(cellsOf(again), standard, slices.Equal) {
			t.Errorf("%q read again as %+v, %v, and encoding/csv says %q, %v", quoted.String(), again, err, standard, csvErr)
		}
	})
}
