package sheet

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// minDelimiters is how many must fall into place before the shape of a cell's lines is more than chance.
const minDelimiters = 3

var amount = regexp.MustCompile(`\p{Sc}\d{1,3}(?:,\d{3})+\b`)

// swallowsRows reports a row with a cell whose lines would be rows of the table if its quotes were plain text.
func (l layout) swallowsRows(row Row) bool {
	if row.LastLine == row.Line || len(row.Cells) == 1 {
		return false
	}
	delimiter := l.body.delimiter
	every := func(line string) int { return strings.Count(line, delimiter) }
	// Prose has a space after each comma, except in an amount of money.
	tight := func(line string) int {
		return every(amount.ReplaceAllString(line, "$$")) - strings.Count(line, delimiter+" ")
	}
	for column, cell := range row.Cells {
		if !strings.Contains(cell, "\n") || !l.hasStrayEnd(cell) && l.innerDelimiters(cell) < minDelimiters {
			continue
		}
		before, after := column, len(row.Cells)-1-column
		notProse := l.padded || strings.HasPrefix(cell, delimiter) || strings.HasSuffix(cell, delimiter)
		if linesAreRows(cell, before, after, tight) || notProse && linesAreRows(cell, before, after, every) {
			return true
		}
	}
	return false
}

// hasStrayEnd reports a cell whose first quote could be a ditto mark, or whose last could be that or an inch mark.
func (l layout) hasStrayEnd(cell string) bool {
	cell, delimiter := strings.Trim(cell, " "), l.body.delimiter
	last, _ := utf8.DecodeLastRuneInString(cell)
	// Code often ends in a semicolon.
	return strings.HasPrefix(cell, delimiter) || cell[0] == '\n' || unicode.IsNumber(last) || last != ';' && strings.HasSuffix(cell, delimiter)
}

// innerDelimiters leaves out the tabs that indent a line.
func (l layout) innerDelimiters(cell string) (count int) {
	for line := range strings.Lines(cell) {
		count += strings.Count(strings.TrimLeft(line, "\t"), l.body.delimiter)
	}
	return count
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

func doubtOfQuotes(row Row, endOfTable int) *Error {
	return &Error{row.Line, "a quoted cell takes in lines that look like rows, as when two stray quotes pair up",
		fmt.Sprintf("%s. If they are one row, set last_line = %d, the table's last line", mendStrayQuotes(row), endOfTable)}
}
