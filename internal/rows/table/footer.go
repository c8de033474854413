package table

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/sheet"
)

const holdsTotals = "this line holds totals: its numbers are the sums of the rows above it"

// firstNote returns the first of the last rows that may be notes, if they stand apart or read as notes. Else it returns the count of rows.
func (f *fileReading) firstNote() int {
	rows, first := f.sheet.Rows, len(f.sheet.Rows)
	apart := f.apartness()
	for i := len(rows) - 1; i > 0 && f.mayBeNote(rows[i]); i-- {
		if start := rows[i].Cells[0]; apart(i) || rows[i].Filled() == 1 && (noteLabel.MatchString(start) || noteMark.MatchString(start)) {
			first = i
		}
	}
	return first
}

// apartness returns a test for a row that follows an empty line.
func (f *fileReading) apartness() func(row int) bool {
	gap := func(i int) bool { return f.sheet.Rows[i].Line > f.endAbove(i)+1 }
	// Some programs put an empty line after every row.
	spaced := true
	for i := range f.sheet.Rows {
		spaced = spaced && gap(i)
	}
	return func(i int) bool { return !spaced && gap(i) && !f.faultBetween(f.endAbove(i), f.sheet.Rows[i].Line) }
}

func (f *fileReading) faultBetween(above, below int) bool {
	at, _ := slices.BinarySearchFunc(f.sheet.Faults, above+1, func(fault *sheet.Error, line int) int { return fault.Line - line })
	return at < len(f.sheet.Faults) && f.sheet.Faults[at].Line < below
}

func (f *fileReading) endAbove(row int) int {
	if row == 0 {
		return f.sheet.Header.LastLine
	}
	return f.sheet.Rows[row-1].LastLine
}

// sum is that of one column's numbers.
type sum struct {
	value float64
	count int
}

// matches allows for each number having been rounded to the cent for display.
func (s sum) matches(number float64) bool {
	return s.count > 0 && math.Abs(s.value-number) <= min(0.005*float64(s.count+1), 0.01*math.Abs(number))+1e-12*math.Abs(number)
}

func numberIn(cell Cell) (float64, bool) {
	if len(cell.Value) == 0 {
		return 0, false
	}
	number, ok := cell.Value[0].(property.Number)
	return float64(number), ok
}

func isNumber(cell Cell) bool {
	_, ok := numberIn(cell)
	return ok
}

// holdsSums reports a row whose numbers are all sums. One true sum of several numbers will do, since an average may stand beside it.
func holdsSums(row Row, sums []sum) bool {
	matched, missed := 0, 0
	for column, cell := range row.Cells {
		switch number, ok := numberIn(cell); {
		case !ok, number == 0 && sums[column].value == 0:
		case !sums[column].matches(number):
			missed++
		case sums[column].count > 1:
			return true
		default:
			matched++
		}
	}
	return matched > 0 && missed == 0
}

// findTotals returns the rows that sum up all the rows above them, or those since the last such row.
func (f *fileReading) findTotals() map[int]bool {
	totals := map[int]bool{}
	overall, section := make([]sum, len(f.Columns)), make([]sum, len(f.Columns))
	for i, row := range f.Rows {
		if _, suspect := f.held[i]; suspect && f.mayBeTotals(f.sheet.Rows[i]) && (holdsSums(row, overall) || holdsSums(row, section)) {
			totals[i] = true
			clear(section)
			continue
		}
		for column, cell := range row.Cells {
			if number, ok := numberIn(cell); ok {
				overall[column] = sum{overall[column].value + number, overall[column].count + 1}
				section[column] = sum{section[column].value + number, section[column].count + 1}
			}
		}
	}
	return totals
}

// holdSuspects keeps back the errors in the cells of what may be totals or notes. A last_line says that there are none.
func (f *fileReading) holdSuspects() {
	f.held, f.notes, f.tail = map[int][]Problem{}, len(f.Rows), len(f.Rows)
	if f.settings.Format.LastLine > 0 {
		return
	}
	f.notes = f.firstNote()
	for marks := f.footerLines(f.sheet.Rows); f.tail > 1 && marks[f.tail-1]; {
		f.tail--
	}
	for i, row := range f.sheet.Rows {
		if i >= f.tail || f.mayBeTotals(row) {
			f.held[i] = nil
		}
	}
}

// findFooter returns the footer's first row, or the count of rows. It is sure of one that has a note or true totals in it.
func (f *fileReading) findFooter(totals map[int]bool) (start int, sure bool) {
	start = len(f.Rows)
	for i := len(f.Rows) - 1; i >= f.tail; i-- {
		row := f.sheet.Rows[i]
		switch key := f.bareKey(row); {
		case totals[i] || i == f.notes:
			start, sure = i, true
		case f.isLabelled(row), slices.Contains(totalWords, key) && f.mayBeTotals(row), slices.Contains(averageWords, key) && slices.ContainsFunc(f.Rows[i].Cells, isNumber):
			start = i
		}
	}
	return start, sure
}

// checkFooter gives one error for all that stands below the table, and returns the table's last line if anything does.
func (f *fileReading) checkFooter() (lastLine int) {
	totals := f.findTotals()
	start, sure := f.findFooter(totals)
	if !sure {
		f.warnOfFooter(start)
		start = len(f.Rows)
	}
	for _, row := range slices.Sorted(maps.Keys(f.held)) {
		switch {
		case row >= start:
		case totals[row]:
			f.fail(f.at(row, -1, Problem{Cause: holdsTotals,
				WayOut: fmt.Sprintf("Remove it. If it is a row, set last_line = %d, the table's last line", f.endAbove(start))}))
		default:
			for _, problem := range f.held[row] {
				f.fail(problem)
			}
			continue
		}
		f.markUnread(row, f.Key[0])
	}
	if start == len(f.Rows) {
		return 0
	}
	for row := start; row < len(f.Rows); row++ {
		f.markUnread(row, f.Key[0])
	}
	what := "this line looks like a note or a summary below the table, not a row"
	if totals[start] {
		what = holdsTotals
	}
	f.fail(f.at(start, -1, Problem{Cause: what,
		WayOut: fmt.Sprintf("Set last_line = %d to end the table above it, or last_line = %d if it is a row", f.endAbove(start), f.endAbove(start+1))}))
	return f.endAbove(start)
}

func (f *fileReading) warnOfFooter(start int) {
	if start == len(f.Rows) {
		return
	}
	row, why := f.sheet.Rows[start], "though it could be a note or a summary below the table"
	if f.mayBeTotals(row) {
		why = "since its numbers are not the sums of the rows above it"
	}
	f.warn(f.at(start, -1, Problem{Cause: quote(f.keyCell(row)) + " is read as a row, " + why,
		WayOut: fmt.Sprintf("Set last_line = %d to end the table above it, or last_line = %d to say that it is a row", f.endAbove(start), f.endAbove(len(f.Rows)))}))
}

// warnOfRowsBeyond speaks up when the table has outgrown its last_line.
func (f *fileReading) warnOfRowsBeyond() {
	end, inFooter := f.settings.Format.LastLine, f.footerLines(f.sheet.Beyond)
	for i, row := range f.sheet.Beyond {
		switch {
		case f.likenessToHeader(row, row.Line > end+1) >= likelyHeader:
			return // the rest is another table's
		case row.Filled() > 1 && !inFooter[i]:
			f.warn(Problem{Line: row.Line, Cause: "this line looks like a row, but last_line leaves it out",
				WayOut: "If the table has grown, raise last_line. If the line is a note, remove it, or end its first cell with a colon"})
			return
		}
		end = row.LastLine
	}
}
