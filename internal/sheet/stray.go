package sheet

import (
	"fmt"
	"strings"
)

// swallowsRows reports a row with a cell whose lines would be rows of the table if its quotes were plain text.
func (l layout) swallowsRows(row Row) bool {
	if row.LastLine == row.Line || len(row.Cells) == 1 {
		return false
	}
	delimiter := l.body.delimiter
	for column, cell := range row.Cells {
		if !strings.Contains(cell, "\n") {
			continue
		}
		// Prose has a space after each comma, and does not start with one.
		tight := func(line string) int { return strings.Count(line, delimiter) - strings.Count(line, delimiter+" ") }
		every := func(line string) int { return strings.Count(line, delimiter) }
		before, after := column, len(row.Cells)-1-column
		if linesAreRows(cell, before, after, tight) || (l.padded || strings.HasPrefix(cell, delimiter)) && linesAreRows(cell, before, after, every) {
			return true
		}
	}
	return false
}

// linesAreRows reports a cell whose first line ends a row, whose last line starts one, and most of whose other lines are whole ones.
// before and after count the cells beside it.
func linesAreRows(cell string, before, after int, delimiters func(line string) int) bool {
	first, last := strings.IndexByte(cell, '\n'), strings.LastIndexByte(cell, '\n')
	if delimiters(cell[:first]) != after || delimiters(cell[last:]) != before {
		return false
	}
	lead := 0
	for line := range strings.Lines(cell[first:last]) {
		switch {
		case IsBlank(line):
		case delimiters(line) == before+after:
			lead++
		default:
			lead--
		}
	}
	return lead >= 0
}

func mendStrayQuotes(row Row) string {
	return fmt.Sprintf(`If lines %d to %d are not one row, remove the stray quotes, and write out what a ditto mark stands for. To keep a quote, write the cell as in """Big deal"`, row.Line, row.LastLine)
}
