package table

import (
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/sheet"
)

// Input is a value of the rows attribute: Text, Number, Bool, List, Unknown, or nil for null.
type Input interface{ entry() (entry, bool) }

type (
	// Text is read as a file's cell would be, with its padding as if in quotes.
	Text string
	// Number is exact, and no notation applies to it.
	Number struct{ *big.Float }
	// Bool reads as true or false.
	Bool bool
	// List holds one item each, which may then hold commas. A null in it is left out.
	List []Input
	// Unknown is a value that is not known until apply.
	Unknown struct{}
)

func (t Text) entry() (entry, bool) { return entry{text: string(t)}, true }
func (b Bool) entry() (entry, bool) {
	return entry{text: strconv.FormatBool(bool(b)), plain: true}, true
}
func (Unknown) entry() (entry, bool) { return entry{unknown: true}, true }

func (n Number) entry() (entry, bool) {
	nearest, _ := n.Float64()
	if math.IsInf(nearest, 0) || nearest == 0 && n.Sign() != 0 {
		return entry{}, false
	}
	// Finding the shortest decimal at Terraform's 512 bits is slow, and it is nearly always that of the float64.
	text := property.Number(nearest).String()
	if short, _, err := big.ParseFloat(text, 10, n.Prec(), big.ToNearestEven); err != nil || short.Cmp(n.Float) != 0 {
		text = n.Text('f', -1)
	}
	return entry{text: text, plain: true}, true
}

func (l List) entry() (entry, bool) {
	list := entry{items: []string{}}
	for _, input := range l {
		if input == nil {
			continue
		}
		item, ok := input.entry()
		if !ok || item.items != nil {
			return list, false
		}
		list.items, list.unknown = append(list.items, item.text), list.unknown || item.unknown
	}
	return list, true
}

// ReadRows reads the rows attribute: row key to column to value. Its errors and warnings never quote a value.
// Paths start in folderPath, and must stay inside it.
func ReadRows(rows map[string]map[string]Input, folderPath string, settings Settings, columns []notion.Column) (*Table, *Errors) {
	if errs := settings.Format.Check(); errs != nil {
		return nil, errs
	}
	folder := &folder{path: folderPath, name: "the folder where Terraform runs"}
	defer folder.close()
	r := &reading{settings: settings, notation: settings.Format.notation()}
	r.notation.Locate = folder.locate
	for _, key := range slices.Sorted(maps.Keys(rows)) {
		r.Rows = append(r.Rows, Row{Key: key})
	}
	headers := newHeaders(settings, columns)
	headers.checkSettings(&r.problems)
	for i, column := range headers.keyColumns(&r.problems) {
		r.Columns, r.Key = append(r.Columns, column), append(r.Key, i)
	}
	if r.errors() != nil {
		return r.result()
	}
	places := r.placeHeaders(rows, headers)
	entries := make([][]entry, len(r.Rows))
	r.entry = func(row, column int) entry { return entries[row][column] }
	for i, row := range r.Rows {
		entries[i] = make([]entry, len(r.Columns))
		r.fillEntries(i, entries[i], rows[row.Key], places)
	}
	r.readCells()
	r.checkKeys(func(int) string { return "Give it a value, or set key to other columns" })
	return r.result()
}

// placeHeaders adds the columns that the rows name, and returns the index of each name's column. A wrong name is reported once.
func (r *reading) placeHeaders(rows map[string]map[string]Input, headers *headers) map[string]int {
	firstRow, uses := map[string]string{}, map[string]int{}
	for _, row := range r.Rows {
		for name := range rows[row.Key] {
			if uses[name]++; uses[name] == 1 {
				firstRow[name] = row.Key
			}
		}
	}
	all, places := slices.Sorted(maps.Keys(uses)), map[string]int{}
	for i, column := range headers.match(all, func(name string, problem Problem) {
		problem.Row, problem.Column, problem.More = firstRow[name], name, uses[name]-1
		r.fail(problem)
	}) {
		if column.Kind == nil {
			continue
		}
		at := slices.IndexFunc(r.Columns, column.is)
		if at < 0 {
			at, r.Columns = len(r.Columns), append(r.Columns, column)
		}
		if r.Columns[at].Kind != column.Kind {
			r.fail(Problem{Column: all[i], Cause: fmt.Sprintf("%q names both a picture and a column of the table", column.Name), WayOut: "Give icon_column or cover_column another name"})
			continue
		}
		places[all[i]] = at
	}
	return places
}

func (r *reading) fillEntries(row int, entries []entry, inputs map[string]Input, places map[string]int) {
	for _, name := range slices.Sorted(maps.Keys(inputs)) {
		column, placed := places[name]
		if !placed {
			continue
		}
		if other := entries[column]; other.managed {
			r.fail(r.at(row, column, Problem{Cause: fmt.Sprintf("%q and %q name the same column", other.header, name), WayOut: "Remove one"}))
			continue
		}
		found, ok := entry{}, true
		if inputs[name] != nil {
			found, ok = inputs[name].entry()
		}
		found.header, found.managed = name, true
		if entries[column] = found; !ok {
			entries[column] = entry{header: name, managed: true}
			r.markUnread(row, column)
			r.fail(r.at(row, column, Problem{Cause: "the value is a list inside a list, or a number out of Notion's range", WayOut: "Give text, a number, a bool, a list of those, or null"}))
		}
	}
	for _, column := range r.Key {
		switch key := r.Rows[row].Key; {
		case entries[column].managed:
		case len(r.Key) == 1 && !sheet.IsBlank(key):
			entries[column] = entry{text: key, managed: true}
		case len(r.Key) > 1:
			r.markUnread(row, column)
			r.fail(r.at(row, column, Problem{Cause: "the row leaves out a column of the key", WayOut: "Give it a value, or null if it is empty"}))
		}
	}
}
