package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// damages are what a program leaves in place of a value. They are valid as text, so only a warning can tell of them.
var damages = []struct {
	// signs holds texts of which the cell must have one, and spares most cells the pattern.
	signs   []string
	pattern *regexp.Regexp
	problem Problem
}{
	{[]string{"#"}, regexp.MustCompile(`^#(?:N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|ERROR!)$`),
		Problem{Cause: "the cell holds a spreadsheet's error, which is read as text", WayOut: "Mend the formula and save the file again, or add the word to empty"}},
	{[]string{"="}, regexp.MustCompile(`^=(?:"[^"]*"|HYPERLINK\(.*\))$`),
		Problem{Cause: "the cell holds a formula, which is read as text", WayOut: "Open the file in a spreadsheet, and save its values"}},
	{[]string{"E+"}, regexp.MustCompile(`^\d[.,]\d+E\+\d\d$`),
		Problem{Cause: "the cell looks like a long number whose last digits a spreadsheet has dropped", WayOut: "Format the column as text, enter the numbers again, and save the file"}},
	{[]string{"Ã", "â€", "\uFFFD"}, regexp.MustCompile(`Ã[\x{A1}-\x{BF}]|â€[™œ“”˜¦¢\x{9D}]|\x{FFFD}`),
		Problem{Cause: "the cell has letters that were garbled when the file was opened in the wrong encoding", WayOut: `Export it again from where it came, as "CSV UTF-8"`}},
}

func (f *fileReading) warnOfDamage() {
	for row := range f.Rows {
		for column, cell := range f.Rows[row].Cells {
			if len(cell.Value) > 0 && property.MayJoinOptions(f.Columns[column].Column, f.entry(row, column).text) {
				f.warn(f.at(row, column, Problem{Cause: "a semicolon or a bar is read as part of a new option's name", WayOut: `If these are several options, put commas between them. If it is one, add it to the column's options first, or put quotes round it inside the cell, as in """Go; Zig"""`}))
			}
			for _, damage := range damages {
				if containsAny(cell.Text, damage.signs) && damage.pattern.MatchString(cell.Text) {
					f.warn(f.at(row, column, damage.problem))
				}
			}
		}
	}
}

func containsAny(text string, parts []string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(text, part) })
}
