package rows

import (
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// newRows finds, by title, the rows that this apply makes.
func (c *change) newRows() map[string]int {
	byTitle := map[string]int{}
	for _, i := range c.unpaired() {
		byTitle[c.title(i)] = i
	}
	return byTitle
}

// awaited lists the new rows that a row relates to.
func (c *change) awaited(i int, newRows map[string]int) (rows []int) {
	for at, cell := range c.data.Rows[i].Cells {
		if !c.isOwnRelation(c.data.Columns[at].Column) {
			continue
		}
		for _, element := range cell.Value {
			if title, pending := property.PendingTitle(element); pending {
				if other, ok := newRows[title]; ok {
					rows = append(rows, other)
				}
			}
		}
	}
	return rows
}

// waves puts each row after the new rows that it relates to, so that one request makes it whole. In a circle, one of them has to go first.
func (c *change) waves(newRows map[string]int) (waves [][]int) {
	const unvisited, onTheWay = 0, -1
	depths := make([]int, len(c.pairs))
	var visit func(i int) int
	visit = func(i int) int {
		if depths[i] == unvisited {
			depths[i] = onTheWay
			deepest := 0
			for _, other := range c.awaited(i, newRows) {
				deepest = max(deepest, visit(other))
			}
			depths[i] = deepest + 1
		}
		return depths[i]
	}
	for i := range c.pairs {
		depth := visit(i)
		for len(waves) < depth {
			waves = append(waves, nil)
		}
		waves[depth-1] = append(waves[depth-1], i)
	}
	return waves
}

// link gives the row's relations the IDs of the rows that have been made by now. It reports whether it gave any, and a title that is left.
func (c *change) link(i int, made func(title string) notion.ID) (linked bool, left string) {
	for at := range c.data.Rows[i].Cells {
		cell := &c.data.Rows[i].Cells[at]
		if c.data.Columns[at].Kind != property.RelationKind || !slices.ContainsFunc(cell.Value, isPending) {
			continue
		}
		cell.Value = slices.Clone(cell.Value)
		for n, element := range cell.Value {
			title, pending := property.PendingTitle(element)
			if id := made(title); pending && id != "" && c.isOwnRelation(c.data.Columns[at].Column) {
				cell.Value[n], linked = property.NewRelation(string(id))[0], true
			} else if pending {
				left = title
			}
		}
	}
	return linked, left
}
