package notionmock

import (
	"slices"
	"strings"
)

var (
	rollupFunctions = []string{
		"count", "count_values", "empty", "not_empty", "unique", "show_unique", "percent_empty", "percent_not_empty",
		"sum", "average", "median", "min", "max", "range", "earliest_date", "latest_date", "date_range",
		"checked", "unchecked", "percent_checked", "percent_unchecked", "count_per_group", "percent_per_group", "show_original",
	}
	// unpagedFunctions are unsupported on the property endpoint.
	unpagedFunctions = []string{"show_unique", "unique", "median", "count_per_group", "percent_per_group"}
)

type rollupSettings struct {
	function, relationID, targetID string
}

// columns returns nil for a column that has been deleted or retyped since.
func (r *rollupSettings) columns(own schema) (relation, target *column) {
	if relation = own.withID(r.relationID); relation == nil || relation.kind != "relation" {
		return nil, nil
	}
	return relation, relation.target.columns.withID(r.targetID)
}

// render gives the IDs unencoded, as Notion does here alone.
func (r *rollupSettings) render(own schema) object {
	var relationName, targetName string
	relation, target := r.columns(own)
	if relation != nil {
		relationName = relation.name
	}
	if target != nil {
		targetName = target.name
	}
	return object{
		{"rollup_property_name", targetName}, {"relation_property_name", relationName},
		{"rollup_property_id", r.targetID}, {"relation_property_id", r.relationID}, {"function", r.function},
	}
}

func (e *schemaEdit) configureRollup(col *column, in input) {
	in.only("function", "relation_property_name", "relation_property_id", "rollup_property_name", "rollup_property_id")
	function := in.key("function").oneOf(rollupFunctions...)
	relation := readColumnReference(in, "relation_property", e.draft(e.source))
	if relation == nil || relation.target == nil {
		e.refuse("Cannot create the rollup %s: its relation property is not a relation of this data source.", col.name)
		return
	}
	columns, drafted := e.drafts[relation.target]
	if !drafted {
		columns = relation.target.columns
	}
	switch target := readColumnReference(in, "rollup_property", columns); {
	case target == nil:
		e.refuse("Cannot create the rollup %s: the related data source has no such property.", col.name)
	case target.kind == "rollup":
		e.refuse("Cannot create the rollup %s of a related rollup property.", col.name)
	default:
		col.rollup = &rollupSettings{function: function, relationID: relation.id, targetID: target.id}
	}
}

func readColumnReference(in input, prefix string, columns schema) *column {
	if id := in.key(prefix + "_id"); id.given {
		return columns.withAnyID(id.text())
	}
	return columns.named(in.key(prefix + "_name").text())
}

func (c *call) evaluateRollup(p *page, col *column, limit int) value {
	relation, target := col.rollup.columns(schemaUnder(c.versionSeen(p).parent))
	if target == nil {
		return unsupported
	}
	if !c.canSee(relation.target) {
		return value{result: "incomplete"}
	}
	var items []value
	for _, related := range c.valueOf(p, relation, limit).related {
		items = append(items, c.valueOf(related, target, limit))
	}
	switch function := col.rollup.function; function {
	case "show_original":
		return value{result: "array", items: items}
	case "show_unique":
		return value{result: "array", items: c.distinctValues(items)}
	case "count_per_group", "percent_per_group":
		return unsupported
	case "earliest_date", "latest_date", "date_range":
		return value{result: "date", cell: cell{date: summariseDates(function, items)}}
	case "sum", "average", "median", "min", "max", "range":
		return value{result: "number", cell: cell{number: summariseNumbers(function, items)}}
	default:
		return value{result: "number", cell: cell{number: new(c.countValues(function, items))}}
	}
}

func (c *call) distinctValues(items []value) []value {
	seen := map[string]bool{}
	return slices.DeleteFunc(items, func(item value) bool {
		text := c.textOf(item)
		repeated := seen[text]
		seen[text] = true
		return repeated || item.isEmpty()
	})
}

func (c *call) countValues(function string, items []value) float64 {
	filled, elements, distinct := 0, 0, map[string]bool{}
	for _, item := range items {
		if item.isEmpty() {
			continue
		}
		labels := c.labelsOf(item)
		if len(labels) == 0 {
			labels = []string{c.textOf(item)}
		}
		filled, elements = filled+1, elements+len(labels)
		for _, label := range labels {
			distinct[label] = true
		}
	}
	counted, isShare := strings.CutPrefix(function, "percent_")
	count := map[string]int{
		"count": len(items), "count_values": elements, "unique": len(distinct),
		"not_empty": filled, "checked": filled, "empty": len(items) - filled, "unchecked": len(items) - filled,
	}[counted]
	if isShare && len(items) > 0 {
		return float64(count) / float64(len(items))
	}
	return float64(count)
}

func summariseNumbers(function string, items []value) *float64 {
	var numbers []float64
	sum := 0.0
	for _, item := range items {
		if item.number != nil {
			numbers, sum = append(numbers, *item.number), sum+*item.number
		}
	}
	if function == "sum" {
		return &sum
	}
	n := len(numbers)
	if n == 0 {
		return nil
	}
	slices.Sort(numbers)
	return new(map[string]float64{
		"average": sum / float64(n), "median": (numbers[(n-1)/2] + numbers[n/2]) / 2,
		"min": numbers[0], "max": numbers[n-1], "range": numbers[n-1] - numbers[0],
	}[function])
}

func summariseDates(function string, items []value) *dateRange {
	var moments []moment
	for _, item := range items {
		if item.date != nil {
			moments = append(moments, item.date.start, item.date.last())
		}
	}
	if len(moments) == 0 {
		return nil
	}
	slices.SortFunc(moments, func(a, b moment) int { return a.time.Compare(b.time) })
	earliest, latest := moments[0], moments[len(moments)-1]
	switch function {
	case "earliest_date":
		return &dateRange{start: earliest}
	case "latest_date":
		return &dateRange{start: latest}
	default:
		return &dateRange{start: earliest, end: &latest}
	}
}
