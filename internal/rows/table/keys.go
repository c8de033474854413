package table

import (
	"fmt"
	"slices"
	"sync"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/sheet"
)

func (r Row) identityBy(columns []int) string {
	if len(columns) == 1 {
		return r.Cells[columns[0]].Text
	}
	texts := make([]string, len(columns))
	for i, column := range columns {
		texts[i] = r.Cells[column].Text
	}
	return JoinKey(texts)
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

// checkKeys gives each row its identity. It passes over the rows whose key is unknown or has an error of its own.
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
		if row.Identity = row.identityBy(r.Key); r.fromFile {
			row.Key = row.Identity
		}
		if twin, taken := first[row.Identity]; taken {
			twins = append(twins, [2]int{twin, i})
		} else {
			first[row.Identity] = i
		}
		keyed = append(keyed, i)
	}
	unique := sync.OnceValue(func() []int { return r.uniqueColumns(keyed) })
	for _, pair := range twins {
		problem := Problem{Cause: fmt.Sprintf("%s and %s have the same key", r.nameOf(pair[0]), r.nameOf(pair[1]))}
		if r.fromFile {
			problem.Cause += ", " + quote(r.Rows[pair[0]].Key)
		}
		if problem.WayOut = "Remove or change one of them. No set of columns tells all the rows apart"; unique() != nil {
			problem.WayOut = fmt.Sprintf("Remove or change one of them, or set key = [%s], which no two rows share", r.namesOfColumns(unique()))
		}
		r.fail(r.at(pair[1], -1, problem))
	}
}

// uniqueColumns adds to the key, one at a time, the column that tells most rows apart. It returns nil if none will do.
func (r *reading) uniqueColumns(rows []int) []int {
	key := slices.Clone(r.Key)
	for rows = r.stillAlike(rows, key); len(rows) > 0; {
		best, most := -1, r.distinctBy(rows, key)
		for column, candidate := range r.Columns {
			// A picture cannot be part of a key, nor can a column that some row leaves out.
			if candidate.Kind == property.IconKind || candidate.Kind == property.CoverKind || slices.ContainsFunc(r.Rows, func(row Row) bool { return !row.Cells[column].Managed }) {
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
		rows = r.stillAlike(rows, key)
	}
	return key
}

func (r *reading) countIdentities(rows, columns []int) map[string]int {
	counts := map[string]int{}
	for _, row := range rows {
		counts[r.Rows[row].identityBy(columns)]++
	}
	return counts
}

func (r *reading) distinctBy(rows, columns []int) int { return len(r.countIdentities(rows, columns)) }

func (r *reading) stillAlike(rows, columns []int) []int {
	counts := r.countIdentities(rows, columns)
	return slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return counts[r.Rows[row].identityBy(columns)] == 1 })
}
