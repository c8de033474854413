package notionmock

import (
	"cmp"
	"slices"
	"strings"
)

type sortTerm struct {
	column     *column
	descending bool
}

type sortKey struct {
	empty  bool
	number float64
	text   string
}

func (c *call) readSorts(in input, columns schema) []sortTerm {
	if !in.given {
		return nil
	}
	var order []sortTerm
	for _, item := range in.list() {
		term := sortTerm{descending: item.key("direction").oneOf("ascending", "descending") == "descending"}
		if item.key("timestamp").given {
			term.column = readTimestampColumn(item.only("timestamp", "direction"))
		} else {
			key := item.only("property", "direction").key("property").text()
			if term.column = columns.find(key); term.column == nil {
				c.refuse("Could not find sort property with name or id: %s", key)
			}
		}
		order = append(order, term)
	}
	return order
}

// readTimestampColumn returns a column that no schema needs to hold.
func readTimestampColumn(in input) *column {
	kind := in.key("timestamp").oneOf("created_time", "last_edited_time")
	return &column{name: kind, kind: kind, slot: -1}
}

func (c *call) sortKeyOf(v value) sortKey {
	switch {
	case v.checked:
		return sortKey{number: 1}
	case v.column.kind == "checkbox" || v.result == "boolean":
		return sortKey{}
	case v.isEmpty():
		return sortKey{empty: true}
	case v.number != nil:
		return sortKey{number: *v.number}
	case v.date != nil:
		return sortKey{number: float64(v.date.start.time.Unix())}
	case len(v.options) > 0:
		return sortKey{number: float64(slices.Index(v.column.options, v.options[0]))}
	default:
		return sortKey{text: strings.ToLower(c.textOf(v))}
	}
}

// sortRows puts empty values last in either direction, and the newest row first among equals.
func (c *call) sortRows(rows []*page, order []sortTerm) {
	if len(order) == 0 {
		return
	}
	type keyedRow struct {
		row  *page
		keys []sortKey
	}
	keyed := make([]keyedRow, len(rows))
	for i, row := range rows {
		keyed[i] = keyedRow{row, make([]sortKey, len(order))}
		for j, term := range order {
			keyed[i].keys[j] = c.sortKeyOf(c.valueOf(row, term.column, referenceLimit))
		}
	}
	slices.SortFunc(keyed, func(a, b keyedRow) int {
		for j, term := range order {
			if difference := term.compare(a.keys[j], b.keys[j]); difference != 0 {
				return difference
			}
		}
		return b.row.serial - a.row.serial
	})
	for i, k := range keyed {
		rows[i] = k.row
	}
}

func (term sortTerm) compare(a, b sortKey) int {
	switch {
	case a.empty && !b.empty:
		return 1
	case b.empty && !a.empty:
		return -1
	case term.descending:
		a, b = b, a
	}
	return cmp.Or(cmp.Compare(a.number, b.number), cmp.Compare(a.text, b.text))
}
