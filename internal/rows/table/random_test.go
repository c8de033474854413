package table_test

import (
	"encoding/csv"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
)

// The seed is fixed, so that a failure is never chance. -rapid.seed and -rapid.checks still override it.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "20310304", "rapid.checks": "500", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

func pick[T any](t *rapid.T, label string, choices ...T) T {
	return rapid.SampledFrom(choices).Draw(t, label)
}

// habits is how one person writes values.
type habits struct {
	mark, thousands, money, negative string
	dateLayout, order, yes, no       string
}

func drawHabits(t *rapid.T) habits {
	marks := pick(t, "marks", [2]string{".", ""}, [2]string{".", ","}, [2]string{".", "'"}, [2]string{",", ""}, [2]string{",", "."}, [2]string{",", "\u00a0"})
	dates := pick(t, "dates", [2]string{time.DateOnly}, [2]string{"2006/1/2"}, [2]string{"January 2, 2006"}, [2]string{"2 Jan 2006"}, [2]string{"2006年1月2日"},
		[2]string{"02/01/2006", "dmy"}, [2]string{"2.1.2006", "dmy"}, [2]string{"1/2/2006", "mdy"})
	return habits{marks[0], marks[1], pick(t, "money", "%s", "$%s", "%s €", "CHF %s"), pick(t, "negative", "-%s", "(%s)", "−%s"),
		dates[0], dates[1], pick(t, "yes", "Yes", "TRUE", "1", "x"), pick(t, "no", "No", "false", "0", "")}
}

func (h habits) number(canonical string) string {
	digits, negative := strings.CutPrefix(canonical, "-")
	whole, fraction, _ := strings.Cut(digits, ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		whole = whole[:at] + h.thousands + whole[at:]
	}
	written := fmt.Sprintf(h.money, strings.TrimSuffix(whole+h.mark+fraction, h.mark))
	if negative {
		return fmt.Sprintf(h.negative, written)
	}
	return written
}

// drawCell returns a cell as it is written, and its canonical text.
func (h habits) drawCell(t *rapid.T, column string, row int) (written, canonical string) {
	words := rapid.SliceOfN(rapid.SampledFrom([]string{"a", "é", "名", "🛒", " ", ",", ";", "\t", "|", `"`, "\n", "Name", "1"}), 0, 5)
	switch {
	case column == "Name":
		canonical = fmt.Sprint("é", strings.Join(words.Draw(t, "title"), ""), "#", row)
		return canonical, canonical
	case column == "Live":
		if rapid.Bool().Draw(t, "live") {
			return h.yes, "true"
		}
		return h.no, "false"
	case rapid.IntRange(0, 5).Draw(t, "empty") == 0:
		return "", ""
	case column == "Summary":
		canonical = strings.Join(words.Draw(t, "text"), "") + "."
		return canonical, canonical
	case column == "Launch":
		day := time.Date(2031, 1, rapid.IntRange(1, 365).Draw(t, "day"), 0, 0, 0, 0, time.UTC)
		return day.Format(h.dateLayout), day.Format(time.DateOnly)
	case column == "Languages":
		tags := rapid.Permutation([]string{"C", "Go", "Rust"}).Draw(t, "tags")[:rapid.IntRange(1, 3).Draw(t, "count")]
		return strings.Join(tags, pick(t, "comma", ",", ", ")), strings.Join(slices.Sorted(slices.Values(tags)), ", ")
	}
	canonical = strconv.FormatFloat(float64(rapid.IntRange(-2_000_000, 2_000_000).Draw(t, "number"))/pick(t, "scale", 1.0, 100, 1000), 'f', -1, 64)
	return h.number(canonical), canonical
}

func drawFile(t *rapid.T, records [][]string, format *table.Format) (data string, delimiter rune) {
	var text strings.Builder
	writer := csv.NewWriter(&text)
	writer.Comma, writer.UseCRLF = pick(t, "delimiter", ',', ';', '\t', '|'), rapid.Bool().Draw(t, "CRLF")
	text.WriteString(pick(t, "above", "", "", "\n", "Services of 2031\n\n", "sep="+string(writer.Comma)+"\n"))
	if err := writer.WriteAll(records); err != nil {
		t.Fatal(err)
	}
	to := pick(t, "encoding", unicode.UTF8, unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), simplifiedchinese.GB18030)
	if to == simplifiedchinese.GB18030 {
		format.Encoding = "gb18030"
	}
	data, err := to.NewEncoder().String(strings.TrimRight(text.String(), "\r\n") + pick(t, "end", "", "\n", "\r\n\r\n"))
	if err != nil {
		t.Fatal(err)
	}
	return data, writer.Comma
}

func TestRandomTablesInRandomFormsReadBack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "s.csv")
	rapid.Check(t, func(t *rapid.T) {
		h := drawHabits(t)
		names := rapid.Permutation([]string{"Name", "Monthly cost", "Seats", "Languages", "Launch", "Live", "Summary"}).Draw(t, "columns")
		respell := pick(t, "headers", strings.ToUpper, strings.ToLower, func(name string) string { return name + " " })
		records, want := [][]string{nil}, texts{}
		for _, name := range names {
			records[0] = append(records[0], respell(name))
		}
		for row := range rapid.IntRange(1, 8).Draw(t, "rows") {
			record, cells := make([]string, len(names)), map[string]string{}
			for i, name := range names {
				record[i], cells[name] = h.drawCell(t, name, row)
			}
			records, want[cells["Name"]] = append(records, record), cells
		}
		var settings table.Settings
		data, delimiter := drawFile(t, records, &settings.Format)
		if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
			t.Fatal(err)
		}
		// Without semicolons or a currency, a 1.234 that nothing settles has a decimal point.
		if h.thousands == "." && delimiter != ';' && h.money == "%s" {
			settings.Format.DecimalMark = h.mark
		}
		// And a $1,234 that nothing settles has thousands.
		if h.mark == "," && delimiter != ';' && !strings.HasPrefix(h.money, "%s") {
			settings.Format.DecimalMark = h.mark
		}
		got, errs := table.ReadFile(path, settings, columns)
		if errs != nil {
			for _, problem := range errs.First {
				if !strings.Contains(problem.Cause, " could be ") {
					t.Fatalf("%q: %v", data, errs)
				}
			}
			settings.Format.DecimalMark, settings.Format.DateOrder = h.mark, h.order
			if got, errs = table.ReadFile(path, settings, columns); errs != nil {
				t.Fatalf("%q with its settings: %v", data, errs)
			}
		}
		if diff := cmp.Diff(want, textsOf(got)); diff != "" {
			t.Fatalf("%q: %s", data, diff)
		}
	})
}

// Any file is read, with one key for each row, or refused with a cause and a way out.
func FuzzReadFile(f *testing.F) {
	for _, data := range []string{services, services + "Total,,1408.5,,,\n\nNote,,,,,\n", "Title\n\nName;Seats;Needs;Docs;Owners\nA;1,5;A;s.csv;Ann Lee\nA;;;;\n"} {
		f.Add([]byte(data), uint8(0))
	}
	path := filepath.Join(f.TempDir(), "s.csv")
	f.Fuzz(func(t *testing.T, data []byte, lastLine uint8) {
		got, errs := table.ReadFile(save(t, path, string(data)), table.Settings{Directory: directory, Format: table.Format{LastLine: int(lastLine)}}, columns)
		if errs == nil {
			if len(got.Rows) == 0 || len(textsOf(got)) != len(got.Rows) {
				t.Errorf("%d rows have the keys of %q", len(got.Rows), textsOf(got))
			}
			return
		}
		for _, problem := range errs.First {
			if problem.Cause == "" || problem.WayOut == "" {
				t.Errorf("%+v is not whole", problem)
			}
		}
	})
}
