package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// delimiters are tried in this order, and the first wins a tie: text often holds a comma, and seldom a tab.
var delimiters = []string{"\t", ";", "|", ","}

// sampleRows is how far down the file the header is looked for.
const sampleRows = 100

// layout is one way to read a file.
type layout struct {
	above  []sample
	header Row
	// fault is the header's own.
	fault *Error
	body  scanner
	// padded marks a header that has a space after a delimiter.
	padded bool
	// expected counts the headers that the caller knows, and fitting the rows of the sample that are as long as the header.
	expected, fitting int
}

type sample struct {
	Row
	text  string
	fault *Error
	after scanner
	// expected counts the cells that the caller knows as headers.
	expected int
}

func findLayout(start scanner, format Format, isHeader func(string) bool) (layout, *Error) {
	candidates := delimiters
	if start.delimiter != "" {
		candidates = []string{start.delimiter}
	}
	var layouts []layout
	for _, start.delimiter = range candidates {
		samples := takeSamples(start, format.LastLine)
		if len(samples) == 0 {
			// A line of bare delimiters is empty, whichever they are.
			return layout{}, noHeader(format)
		}
		layouts = append(layouts, layoutOf(samples, format.HeaderLine > 0, isHeader))
	}
	best := slices.MaxFunc(layouts, func(a, b layout) int { return slices.Compare(a.merit(), b.merit()) })
	switch {
	case best.fault != nil:
		return best, best.fault
	case format.HeaderLine > 0 && best.header.Line != start.line:
		return best, &Error{format.HeaderLine, "header_line names an empty line", fmt.Sprintf("The next line with text is %d. Count the file's lines from 1, empty ones too", best.header.Line)}
	}
	return best, best.checkAbove()
}

func noHeader(format Format) *Error {
	if format.HeaderLine > 0 || format.LastLine > 0 {
		return &Error{Cause: "the file has no text in the lines that header_line and last_line name", WayOut: "Check both, and that the file is not cut off"}
	}
	return &Error{Cause: "the file is empty", WayOut: "Save or export it again. It needs a line of headers, and a line for each row"}
}

func takeSamples(s scanner, lastLine int) (samples []sample) {
	var cells []string
	for s.rest != "" && len(samples) < sampleRows && (lastLine == 0 || s.line <= lastLine) {
		from := s.rest
		row, err := s.next(cells[:0])
		if cells = row.Cells; err != nil || row.Filled() > 0 {
			row.Cells = slices.Clone(cells)
			samples = append(samples, sample{Row: row, text: from[:len(from)-len(s.rest)], fault: err, after: s})
		}
	}
	return samples
}

func layoutOf(samples []sample, firstIsHeader bool, isHeader func(string) bool) layout {
	at := 0
	for i, row := range samples {
		for _, cell := range row.Cells {
			if isHeader != nil && !IsBlank(cell) && isHeader(cell) {
				samples[i].expected++
			}
		}
		if samples[i].expected > samples[at].expected {
			at = i
		}
	}
	switch {
	case firstIsHeader:
		at = 0
	case 2*samples[at].expected <= samples[at].Filled():
		at = headerByShape(samples)
	}
	found := layout{above: samples[:at], header: samples[at].Row, fault: samples[at].fault, body: samples[at].after, expected: samples[at].expected}
	found.padded = strings.Contains(samples[at].text, found.body.delimiter+" ")
	for _, row := range samples[at:] {
		if row.fault == nil && len(row.Cells) == len(found.header.Cells) {
			found.fitting++
		}
	}
	return found
}

// headerByShape takes the first row of the usual length that is more than half as full as the fullest.
func headerByShape(samples []sample) int {
	counts, usual, fullest := map[int]int{}, 0, 0
	for _, row := range samples {
		counts[len(row.Cells)]++
	}
	for length, count := range counts {
		if cmp.Or(count-counts[usual], length-usual) > 0 {
			usual = length
		}
	}
	for _, row := range samples {
		if len(row.Cells) == usual {
			fullest = max(fullest, row.Filled())
		}
	}
	// A full line of another length is still the header, and then the rows are what is wrong.
	return max(0, slices.IndexFunc(samples, func(row sample) bool {
		return 2*row.Filled() > fullest && (len(row.Cells) == usual || row.Filled() > 2)
	}))
}

// merit ranks layouts. A file of one column is taken to have commas, so that a row of two cells is never read as one.
func (l layout) merit() []int {
	switch {
	case len(l.header.Cells) > 1:
		return []int{l.expected, 2, l.fitting}
	case l.body.delimiter == ",":
		return []int{l.expected, 1}
	}
	return []int{l.expected, 0}
}

// checkAbove refuses to skip a line that could be a row, as when a sort has moved the header down.
func (l layout) checkAbove() *Error {
	for i, row := range l.above {
		apart := l.above[len(l.above)-1].LastLine+1 < l.header.Line
		switch filled, width := row.Filled(), len(l.header.Cells); {
		case len(row.Cells) > MaxColumns:
			return row.fault
		case row.expected > 1 && i < len(l.above)-1:
			return &Error{row.Line, fmt.Sprintf("this line and line %d both look like headers, as when a file holds two tables", l.header.Line),
				fmt.Sprintf("Give each table a file of its own. Or set last_line = %d to read the first, or header_line = %d to read the second", l.above[len(l.above)-1].LastLine, l.header.Line)}
		case len(row.Cells) != width && 2*filled <= max(width, 4), filled == 1 && width > 1, filled <= 2 && apart:
			continue
		}
		return &Error{row.Line, fmt.Sprintf("line %d looks like the header, but this line above it could be a header or a row", l.header.Line),
			fmt.Sprintf("Set header_line = %d to skip what is above it, or move the header to the top", l.header.Line)}
	}
	return nil
}
