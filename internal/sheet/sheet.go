// Package sheet reads a delimited text file as headers and cells, however it was saved.
// It does no I/O beyond the reader that it is given, and knows nothing of what the cells mean.
package sheet

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// The limits of a file.
const (
	MaxBytes   = 64 << 20
	MaxRows    = 100_000
	MaxColumns = 1000
)

// Format holds what a file may leave in doubt. Each zero value means that the file decides.
type Format struct {
	// Encoding is a WHATWG label, such as "shift_jis". A byte-order mark wins over it.
	Encoding string
	// Delimiter is one character.
	Delimiter string
	// HeaderLine and LastLine count the file's lines from 1.
	HeaderLine, LastLine int
}

// Sheet is a table of text. It has no empty rows, and no column that lacks both a header and values.
type Sheet struct {
	Delimiter string
	Header    Row
	// Rows holds those that have a cell for each header, and Faults says what is wrong with the others.
	Rows   []Row
	Faults []*Error
	// Doubts holds the rows that are valid, but may not be what was meant.
	Doubts []*Error
	// Beyond holds the first few rows that LastLine leaves out, of those that have a cell for each header.
	Beyond []Row
}

// Row is one record. Its cells have lost their padding, except what stood inside quotes.
type Row struct {
	// Line and LastLine differ where a cell holds a line break, which always reads as "\n".
	Line, LastLine int
	Cells          []string
}

// Filled counts the cells that hold more than padding.
func (r Row) Filled() (count int) {
	for _, cell := range r.Cells {
		if !IsBlank(cell) {
			count++
		}
	}
	return count
}

// Error is a fault in a file or in its format.
type Error struct {
	// Line is 0 for a fault of the whole file.
	Line          int
	Cause, WayOut string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Cause + ". " + e.WayOut
	}
	return fmt.Sprintf("line %d: %s. %s", e.Line, e.Cause, e.WayOut)
}

// Check finds the settings that no file could be read with.
func (f Format) Check() *Error {
	switch _, err := lookUpEncoding(f.Encoding); {
	case err != nil:
		return err
	case f.Delimiter != "" && !isDelimiter(f.Delimiter):
		return &Error{Cause: "delimiter must be one character, and neither a quote nor a line break", WayOut: `Write it as in ";", or "\t" for a tab`}
	case f.HeaderLine < 0 || f.LastLine < 0:
		return &Error{Cause: "header_line and last_line cannot be negative", WayOut: "Count the file's lines from 1"}
	case f.LastLine > 0 && f.LastLine <= max(f.HeaderLine, 1):
		return &Error{Cause: "last_line leaves no line below the header", WayOut: "Set it to the line on which the last row ends, counting the file's lines from 1"}
	}
	return nil
}

func isDelimiter(text string) bool {
	return utf8.RuneCountInString(text) == 1 && !strings.ContainsAny(text, "\"\r\n")
}

// Read reads a whole file. The error is for one that holds no table to speak of, or is past a limit.
//
// isHeader, which may be nil, recognises the headers that the caller expects. It tells the header from the
// titles above it, and the delimiter from a comma in a name. Without it, the shape of the lines decides.
func Read(file io.Reader, format Format, isHeader func(string) bool) (*Sheet, *Error) {
	if err := format.Check(); err != nil {
		return nil, err
	}
	text, err := readText(file, format.Encoding)
	if err != nil {
		return nil, err
	}
	start := scanner{rest: text, line: 1, delimiter: format.Delimiter}
	if sep := sepLine.FindStringSubmatch(text); sep != nil && isDelimiter(sep[1]) {
		start.skipTo(2)
		if start.delimiter == "" {
			start.delimiter = sep[1]
		}
	}
	start.skipTo(format.HeaderLine)
	found, err := findLayout(start, format, isHeader)
	if err != nil {
		return nil, err
	}
	used, rows, err := found.survey(format.LastLine)
	if err != nil {
		return nil, err
	}
	return found.collect(format.LastLine, used, rows), nil
}

// sepLine names the delimiter to Excel, which may quote or pad it when it saves the file again.
var sepLine = regexp.MustCompile(`(?i)^"?sep=(.)"?[,;\t ]*\n`)

// survey holds one row at a time, so that a file past a limit is refused before its cells take up memory.
// It returns the columns that are in use.
func (l layout) survey(lastLine int) (used []int, rows int, _ *Error) {
	inUse := make([]bool, len(l.header.Cells))
	mark := func(row Row) {
		for i, cell := range row.Cells {
			inUse[i] = inUse[i] || !IsBlank(cell)
		}
	}
	mark(l.header)
	for row, err := range l.body.rows() {
		switch {
		case lastLine > 0 && row.Line > lastLine:
		case len(row.Cells) > MaxColumns:
			return nil, 0, err
		case rows == MaxRows:
			return nil, 0, &Error{row.Line, "the file has more than 100,000 rows, which is the limit", "Split it into several files"}
		default:
			if rows++; err == nil && len(row.Cells) == len(inUse) && (lastLine == 0 || row.LastLine <= lastLine) {
				mark(row)
			}
			continue
		}
		break
	}
	for i, on := range inUse {
		if on {
			used = append(used, i)
		}
	}
	return used, rows, nil
}

// maxBeyond is enough to see past a line of totals and some notes.
const maxBeyond = 10

func (l layout) collect(lastLine int, used []int, rows int) *Sheet {
	kept := func(row Row) Row {
		cells := make([]string, len(used))
		for i, column := range used {
			cells[i] = row.Cells[column]
		}
		return Row{row.Line, row.LastLine, cells}
	}
	sheet := &Sheet{Delimiter: l.body.delimiter, Header: kept(l.header), Rows: make([]Row, 0, rows)}
	width, end := len(l.header.Cells), l.header.LastLine
	var doubted []Row
	for row, err := range l.body.rows() {
		switch {
		case lastLine > 0 && row.Line > lastLine:
			if err == nil && len(row.Cells) == width {
				sheet.Beyond = append(sheet.Beyond, kept(row))
			}
			if len(sheet.Beyond) == maxBeyond {
				return sheet
			}
		case err != nil:
			sheet.Faults = append(sheet.Faults, err)
		case lastLine > 0 && row.LastLine > lastLine:
			sheet.Faults = append(sheet.Faults, &Error{row.Line, "last_line falls inside this row, which has a line break in a cell", fmt.Sprintf("Set last_line = %d to include the row", row.LastLine)})
		case len(row.Cells) != width:
			sheet.Faults = append(sheet.Faults, l.misfit(row, end))
		case len(sheet.Rows) == 0 && l.isRule(row):
		default:
			sheet.Rows, end = append(sheet.Rows, kept(row)), row.LastLine
			// A last_line says that the rows above it have been checked.
			if lastLine == 0 && l.swallowsRows(row) {
				doubted = append(doubted, kept(row))
			}
		}
	}
	for _, row := range doubted {
		sheet.Doubts = append(sheet.Doubts, doubtOfQuotes(row, end))
	}
	return sheet
}

var dashes = regexp.MustCompile(`^(:?-+:?|=+)?$`)

// isRule reports the line that Markdown and database shells draw under a header. Without bars, a short dash may be a value.
func (l layout) isRule(row Row) bool {
	return !slices.ContainsFunc(row.Cells, func(cell string) bool { return !dashes.MatchString(cell) }) &&
		(l.body.delimiter == "|" || slices.ContainsFunc(row.Cells, func(cell string) bool { return len(cell) > 2 }))
}

// misfit explains a row of the wrong length. Even spare cells that are empty may mean that the others have shifted.
func (l layout) misfit(row Row, endOfRowsAbove int) *Error {
	err := &Error{Line: row.Line, Cause: fmt.Sprintf("the row has %s, and the header on line %d has %d", countCells(len(row.Cells)), l.header.Line, len(l.header.Cells))}
	switch {
	case len(row.Cells) > len(l.header.Cells):
		err.WayOut = fmt.Sprintf("Put quotes round a cell that holds %q. If that is not the delimiter, or that is not the header, set delimiter or header_line", l.body.delimiter)
	case endOfRowsAbove > l.header.LastLine:
		err.WayOut = fmt.Sprintf("Give it the missing cells, and check that the file is not cut off. If it is a note below the table, set last_line = %d", endOfRowsAbove)
	default:
		err.WayOut = "Give it the missing cells, and check that the file is not cut off. If that is not the header, set header_line"
	}
	if row.LastLine > row.Line {
		err.WayOut += ". " + mendStrayQuotes(row)
	}
	return err
}

func countCells(count int) string {
	if count == 1 {
		return "1 cell"
	}
	return fmt.Sprintf("%d cells", count)
}
