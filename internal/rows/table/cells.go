package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// entry is a cell before it is read.
type entry struct {
	header, text string
	// items is a list whose items are already apart.
	items []string
	// plain text was a number or a bool, so no notation applies to it.
	plain            bool
	managed, unknown bool
}

// reading is the work of turning one file, or one rows attribute, into a table.
type reading struct {
	problems
	Table
	settings Settings
	notation property.Notation
	entry    func(row, column int) entry
	// fromFile allows errors to quote cells.
	fromFile bool
	// unread marks the rows whose key has an error.
	unread map[int]bool
	// held keeps back the errors of rows that may turn out to be totals or notes.
	held map[int][]Problem
}

func (r *reading) at(row, column int, problem Problem) Problem {
	if problem.Line = r.Rows[row].Line; !r.fromFile {
		problem.Row = r.Rows[row].Key
	}
	if column >= 0 {
		problem.Column = cmp.Or(r.entry(row, column).header, r.Columns[column].Name)
	}
	return problem
}

func (r *reading) markUnread(row, column int) {
	if slices.Contains(r.Key, column) {
		if r.unread == nil {
			r.unread = map[int]bool{}
		}
		r.unread[row] = true
	}
}

// readCells reads the title first, since a relation to the same table needs the titles.
func (r *reading) readCells() {
	cells := make([]Cell, len(r.Rows)*len(r.Columns))
	for i := range r.Rows {
		r.Rows[i].Cells, cells = cells[:len(r.Columns):len(r.Columns)], cells[len(r.Columns):]
	}
	notations := r.settleNotations()
	var titles []string
	title := slices.IndexFunc(r.Columns, func(column Column) bool { return column.Kind == property.TitleKind })
	if title >= 0 {
		r.readColumn(title, notations[title], nil)
		for _, row := range r.Rows {
			if text := row.Cells[title].Text; text != "" {
				titles = append(titles, text)
			}
		}
	}
	for column := range r.Columns {
		if column != title {
			r.readColumn(column, notations[column], titles)
		}
	}
}

// outcome is what one text of a column comes to.
type outcome struct {
	value  property.Value
	text   string
	doubts []string
	err    error
}

// maxRemembered bounds the texts that a column remembers. Those that repeat, such as options, come early.
const maxRemembered = 2000

func (r *reading) readColumn(index int, notation settled, titles []string) {
	column := r.Columns[index]
	reader := column.Kind.NewReader(column.Column, notation.Notation)
	plainReader := column.Kind.NewReader(column.Column, property.Notation{DecimalMark: "."})
	directory := sync.OnceValue(func() property.Directory {
		if r.settings.Directory == nil {
			return nil
		}
		return r.settings.Directory(column.Column, titles)
	})
	finish := func(value property.Value, err error) outcome {
		if err == nil && property.HasReferences(value) && directory() != nil {
			value, err = column.Kind.Identify(value, directory())
		}
		if err != nil {
			return outcome{err: err}
		}
		return outcome{value, column.Kind.Text(column.Kind.Effective(value, column.Column)), column.Kind.Doubts(value), nil}
	}
	remembered := map[string]outcome{}
	var ambiguous *Problem
	for row := range r.Rows {
		entry := r.entry(row, index)
		result, seen := remembered[entry.text]
		switch {
		case !entry.managed || entry.unknown:
			result = outcome{}
		case entry.items != nil:
			result = finish(reader.ReadItems(entry.items))
		case entry.plain:
			result = finish(plainReader.Read(entry.text))
		case !seen:
			if result = finish(reader.Read(entry.text)); len(remembered) < maxRemembered {
				remembered[entry.text] = result
			}
		}
		r.Rows[row].Cells[index] = Cell{Value: result.value, Text: result.text, Header: entry.header, Managed: entry.managed, Unknown: entry.unknown}
		for _, doubt := range result.doubts {
			r.warn(r.at(row, index, problemOfText(doubt)))
		}
		if result.err == nil {
			continue
		}
		r.markUnread(row, index)
		// One setting mends every ambiguous cell of a column, so one error speaks for them all.
		switch _, isAmbiguous := errors.AsType[*property.Ambiguity](result.err); {
		case isAmbiguous && notation.conflicting:
		case isAmbiguous && ambiguous != nil:
			ambiguous.More++
		case isAmbiguous:
			ambiguous = new(r.cellProblem(row, index, result.err))
		default:
			r.failInRow(row, r.cellProblem(row, index, result.err))
		}
	}
	if ambiguous != nil {
		r.fail(*ambiguous)
	}
}

func (r *reading) failInRow(row int, problem Problem) {
	if held, ok := r.held[row]; ok {
		r.held[row] = append(held, problem)
		return
	}
	r.fail(problem)
}

func (r *reading) cellProblem(row, column int, err error) Problem {
	problem := r.at(row, column, problemOf(err))
	if !r.fromFile {
		return problem
	}
	what := "cannot be read"
	if ambiguity, ok := errors.AsType[*property.Ambiguity](err); ok {
		what = fmt.Sprintf("could be %s or %s", ambiguity.Readings[0], ambiguity.Readings[1])
	}
	problem.Cause = fmt.Sprintf("%s %s: %s", quote(r.entry(row, column).text), what, problem.Cause)
	return problem
}

func (r *reading) result() (*Table, *Errors) {
	if errs := r.errors(); errs != nil {
		return nil, errs
	}
	table := r.Table // a copy lets go of the rest of the reading
	table.Warnings = r.warnings
	return &table, nil
}
