package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/sheet"
)

// likeness is how much a line below the header looks like another header.
type likeness int

const (
	noHeader likeness = iota
	// possibleHeader has the key's header as its key, as a row of a table about columns may have too.
	possibleHeader
	likelyHeader
	// sureHeader has the file's own headers, in any order.
	sureHeader
)

func (f *fileReading) likenessToHeader(row sheet.Row, apart bool) likeness {
	header, source := f.sheet.Header, f.sources[f.Key[0]]
	keyHeader, keyName := sheet.Trim(header.Cells[source]), f.Columns[f.Key[0]].Name
	namesKey := func(cell string) bool {
		cell = sheet.Trim(cell)
		return cell != "" && (strings.EqualFold(cell, keyHeader) || strings.EqualFold(cell, keyName))
	}
	// This spares nearly every row the work of looking up its cells.
	if !apart && !slices.ContainsFunc(row.Cells, namesKey) {
		return noHeader
	}
	named := map[string]bool{}
	for _, cell := range row.Cells {
		if !sheet.IsBlank(cell) && (f.isHeader(cell) || slices.Contains(header.Cells, cell)) {
			named[property.NearKey(cell)] = true
		}
	}
	switch filled := row.Filled(); {
	case filled > 1 && slices.Equal(slices.Sorted(slices.Values(nearKeys(row))), slices.Sorted(slices.Values(nearKeys(header)))):
		return sureHeader
	case len(named) > 1 && 2*len(named) > filled, filled > 1 && apart && namesKey(row.Cells[source]):
		return likelyHeader
	case namesKey(row.Cells[source]):
		return possibleHeader
	}
	return noHeader
}

func nearKeys(row sheet.Row) []string {
	keys := make([]string, len(row.Cells))
	for i, cell := range row.Cells {
		keys[i] = property.NearKey(cell)
	}
	return keys
}

// keepFirstTable takes later headers out of the sheet, and with them the rows whose columns may be others.
// It returns the first table's last line if another follows it, and else 0.
func (f *fileReading) keepFirstTable() (lastLine int) {
	apart, repeats := f.apartness(), map[int]bool{}
	for i, row := range f.sheet.Rows {
		like := f.likenessToHeader(row, apart(i))
		// A last_line says that the lines above it are rows, but may be older than this one.
		if f.settings.Format.LastLine > 0 && like != sureHeader {
			like--
		}
		switch {
		case like <= noHeader:
		case like == possibleHeader:
			f.warn(Problem{Line: row.Line, Cause: "this line is read as a row, but could be the header of another table", WayOut: "If it is, give each table a file of its own" + f.wayToKeepRow()})
		case slices.Equal(nearKeys(row), nearKeys(f.sheet.Header)):
			repeats[row.Line] = true
			f.fail(Problem{Line: row.Line, Cause: "this line repeats the header, as when files are joined", WayOut: "Remove it"})
		default:
			lastLine = f.cutAbove(i, like)
		}
		if lastLine > 0 {
			break
		}
	}
	f.sheet.Rows = slices.DeleteFunc(f.sheet.Rows, func(row sheet.Row) bool { return repeats[row.Line] })
	return lastLine
}

// cutAbove ends the sheet above a second header and its titles, and returns the last line that is left.
func (f *fileReading) cutAbove(header int, like likeness) (lastLine int) {
	line, ifRow := f.sheet.Rows[header].Line, f.wayToKeepRow()
	f.sheet.Rows = f.sheet.Rows[:header]
	f.sheet.Rows = f.sheet.Rows[:f.firstNote()]
	lastLine = f.endAbove(len(f.sheet.Rows))
	problem := Problem{Line: line, Cause: fmt.Sprintf("this line looks like a second header, with other columns than line %d or another order", f.sheet.Header.Line),
		WayOut: fmt.Sprintf("Put the cells below it under the first header and remove it, or set last_line = %d to read the first table alone", lastLine)}
	if header == 0 {
		problem.WayOut = fmt.Sprintf("Remove the one that does not fit the rows, or set header_line = %d", line)
	}
	if like != sureHeader {
		problem.WayOut += ifRow
	}
	f.fail(problem)
	return lastLine
}

func (f *fileReading) wayToKeepRow() string {
	if f.settings.Format.LastLine > 0 {
		return ""
	}
	return fmt.Sprintf(". If it is a row, set last_line = %d, the table's last line", f.endAbove(len(f.sheet.Rows)))
}
