package sheet

import (
	"iter"
	"strings"
	"unicode"
)

// scanner splits text whose lines end in "\n". A copy goes on from the same place.
//
// encoding/csv cannot serve: it does not say which padding stood inside quotes, and
// it takes a quote inside a cell only in a mode that also takes one that never closes.
type scanner struct {
	rest      string
	line      int
	delimiter string
}

func isPadding(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' }

// Trim removes padding: spaces of any kind, and stray byte-order marks.
func Trim(cell string) string { return strings.TrimFunc(cell, isPadding) }

// IsBlank reports a cell that holds padding at most.
func IsBlank(cell string) bool { return strings.TrimLeftFunc(cell, isPadding) == "" }

func (s *scanner) skipTo(line int) {
	for s.line < line && s.rest != "" {
		_, s.rest, _ = strings.Cut(s.rest, "\n")
		s.line++
	}
}

// rows yields each row that is not empty, with its fault if it has one. Its cells last until the next.
func (s scanner) rows() iter.Seq2[Row, *Error] {
	return func(yield func(Row, *Error) bool) {
		var cells []string
		for rest := s; rest.rest != ""; {
			row, err := rest.next(cells[:0])
			if cells = row.Cells; (err != nil || row.Filled() > 0) && !yield(row, err) {
				return
			}
		}
	}
}

// next reads one row. After a fault it goes on at the next line.
func (s *scanner) next(cells []string) (Row, *Error) {
	row := Row{Line: s.line, Cells: cells}
	for {
		cell, err := s.cell()
		if row.Cells = append(row.Cells, cell); len(row.Cells) > MaxColumns {
			err = &Error{row.Line, "the file has more than 1,000 columns, which is the limit", "Delete the columns that you do not need, empty ones too"}
		}
		var more bool
		if s.rest, more = strings.CutPrefix(s.rest, s.delimiter); !more || err != nil {
			row.LastLine = s.line
			s.skipTo(s.line + 1)
			return row, err
		}
	}
}

// unquoted takes the text up to the next delimiter or line end.
func (s *scanner) unquoted() (text string) {
	end := 0
	for end < len(s.rest) && s.rest[end] != '\n' && (s.rest[end] != s.delimiter[0] || !strings.HasPrefix(s.rest[end:], s.delimiter)) {
		end++
	}
	text, s.rest = s.rest[:end], s.rest[end:]
	return text
}

func (s *scanner) cell() (string, *Error) {
	from, line := s.rest, s.line
	if text := Trim(s.unquoted()); !strings.HasPrefix(text, `"`) {
		return text, nil
	}
	inside := from[strings.IndexByte(from, '"')+1:]
	end := closingQuote(inside)
	if end < 0 {
		return "", &Error{line, "a quote opens a cell and never closes", "Close it, and check that the file is not cut off. Inside quotes, write a quote twice"}
	}
	s.rest, s.line = inside[end+1:], line+strings.Count(inside[:end], "\n")
	if !IsBlank(s.unquoted()) {
		cause := "a cell goes on after its closing quote"
		if s.line > line {
			cause = "a quote opens a cell and never closes, or closes in the middle of a later line"
			s.rest, s.line = from, line
		}
		return "", &Error{line, cause, `Put quotes round the whole cell, and write each quote inside it twice, as in """Big"" deal"`}
	}
	return strings.ReplaceAll(inside[:end], `""`, `"`), nil
}

// closingQuote finds the first quote that is not doubled.
func closingQuote(text string) int {
	for at := 0; ; at += 2 {
		next := strings.IndexByte(text[at:], '"')
		if next < 0 {
			return -1
		}
		if at += next; !strings.HasPrefix(text[at+1:], `"`) {
			return at
		}
	}
}
