package table

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/sheet"
)

const keySeparator = " / "

// JoinKey returns a file's row key for the canonical texts of the key's columns.
func JoinKey(texts []string) string { return strings.Join(texts, keySeparator) }

// SplitKey parts a row key into the texts of at most so many columns.
func SplitKey(key string, columns int) []string { return strings.SplitN(key, keySeparator, columns) }

// KeyOfCells is the key that a file would give the row.
func (t *Table) KeyOfCells(row Row) string { return JoinKey(row.textsIn(t.Key)) }

func (r Row) textsIn(columns []int) []string {
	texts := make([]string, len(columns))
	for i, column := range columns {
		texts[i] = r.Cells[column].Text
	}
	return texts
}

// identity is what no two rows may share. In a file it is also the row's key, where other cells can join to the same text.
func (r *reading) identity(row int, columns []int) string {
	switch {
	case len(columns) == 1:
		return r.Rows[row].Cells[columns[0]].Text
	case r.fromFile:
		return JoinKey(r.Rows[row].textsIn(columns))
	}
	return property.QuoteAll(r.Rows[row].textsIn(columns))
}

func (r Row) lacksKey(columns []int) bool {
	return !slices.ContainsFunc(columns, func(column int) bool { return len(r.Cells[column].Value) > 0 && !sheet.IsBlank(r.Cells[column].Text) })
}

func (r *reading) namesOfColumns(columns []int) string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = r.Columns[column].Name
	}
	return property.QuoteAll(names)
}

// checkKeys gives each row of a file its key. It passes over the rows whose key is unknown or has an error of its own.
func (r *reading) checkKeys(noKeyWayOut func(row int) string) {
	var keyed []int
	var twins [][2]int
	first := make(map[string]int, len(r.Rows))
	for i := range r.Rows {
		row := &r.Rows[i]
		if r.unread[i] || slices.ContainsFunc(r.Key, func(column int) bool { return row.Cells[column].Unknown }) {
			continue
		}
		if row.lacksKey(r.Key) {
			r.fail(r.at(i, -1, Problem{Cause: fmt.Sprintf("the row has no key, since it leaves %s empty", r.namesOfColumns(r.Key)), WayOut: noKeyWayOut(i)}))
			continue
		}
		identity := r.identity(i, r.Key)
		if r.fromFile {
			row.Key = identity
		}
		if twin, taken := first[identity]; taken {
			twins = append(twins, [2]int{twin, i})
		} else {
			first[identity] = i
		}
		keyed = append(keyed, i)
	}
	unique := sync.OnceValue(func() []int { return r.uniqueColumns(keyed) })
	for _, pair := range twins {
		problem := Problem{Cause: fmt.Sprintf("%s and %s have the same key", r.nameOf(pair[0]), r.nameOf(pair[1]))}
		if r.fromFile {
			problem.Cause += ", " + quote(r.Rows[pair[0]].Key)
		}
		if !slices.Equal(r.Rows[pair[0]].textsIn(r.Key), r.Rows[pair[1]].textsIn(r.Key)) {
			problem.Cause += fmt.Sprintf(": their cells differ, but read the same once they are joined by %q", keySeparator)
		}
		if problem.WayOut = "Remove or change one of them. No set of columns tells all the rows apart"; unique() != nil {
			problem.WayOut = fmt.Sprintf("Remove or change one of them, or set key = [%s], which no two rows share", r.namesOfColumns(unique()))
		}
		r.fail(r.at(pair[1], -1, problem))
	}
}

// uniqueColumns adds to the key, one at a time, the column that tells most rows apart. It returns nil if none will do.
func (r *reading) uniqueColumns(all []int) []int {
	// Cells that only join to the same text seldom do so in another order.
	key := slices.Clone(r.Key)
	if slices.Reverse(key); len(r.stillAlike(all, key)) > 0 {
		slices.Reverse(key)
	}
	for rows := r.stillAlike(all, key); len(rows) > 0; rows = r.stillAlike(all, key) {
		best, most := -1, r.distinctBy(rows, key)
		for column, candidate := range r.Columns {
			// Files and pictures cannot be part of a key, nor can a column that some row leaves out.
			if slices.Contains(key, column) || slices.Contains([]*property.Kind{property.FilesKind, property.IconKind, property.CoverKind}, candidate.Kind) ||
				slices.ContainsFunc(r.Rows, func(row Row) bool { return !row.Cells[column].Managed }) {
				continue
			}
			if count := r.distinctBy(rows, append(key, column)); count > most {
				best, most = column, count
			}
		}
		if best < 0 {
			return nil
		}
		key = append(key, best)
	}
	return key
}

func (r *reading) countIdentities(rows, columns []int) map[string]int {
	counts := map[string]int{}
	for _, row := range rows {
		counts[r.identity(row, columns)]++
	}
	return counts
}

func (r *reading) distinctBy(rows, columns []int) int { return len(r.countIdentities(rows, columns)) }

func (r *reading) stillAlike(rows, columns []int) []int {
	counts := r.countIdentities(rows, columns)
	return slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return counts[r.identity(row, columns)] == 1 })
}
