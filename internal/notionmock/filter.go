package notionmock

import "slices"

const maxFilterDepth = 2

// A test that was read from a request that failed may be nil, and is never run.
type (
	rowTest   func(*page) bool
	valueTest func(value) bool
)

// filterFamilies groups the column types that take each other's conditions, as rich_text was seen to do.
var filterFamilies = map[string]string{
	"title": "text", "rich_text": "text", "url": "text", "email": "text", "phone_number": "text",
	"date": "date", "created_time": "date", "last_edited_time": "date",
	"people": "people", "created_by": "people", "last_edited_by": "people",
	"number": "number", "unique_id": "number", "checkbox": "checkbox",
	"select": "select", "status": "status", "multi_select": "multi_select", "relation": "relation",
	"files": "files", "formula": "formula", "rollup": "rollup", "verification": "verification",
}

var filterKinds = append(without(writableKinds, "place"),
	"created_time", "last_edited_time", "created_by", "last_edited_by", "unique_id", "formula", "rollup")

func (c *call) readFilter(in input, columns schema, depth int) rowTest {
	if in.key("and").given || in.key("or").given {
		return c.readCompound(in, columns, depth)
	}
	var col *column
	var test valueTest
	if in.key("timestamp").given {
		col = readTimestampColumn(in)
		_, condition := in.variant([]string{col.kind}, "timestamp")
		test = c.readDateCondition(condition)
	} else {
		key := in.key("property").text()
		if col = columns.find(key); col == nil {
			c.refuse("Could not find property with name or id: %s", key)
			return nil
		}
		kind, condition := in.variant(filterKinds, "property")
		test = c.readCondition(kind, condition, col, columns)
	}
	limit := unlimited
	if col.kind == "formula" || col.kind == "rollup" {
		limit = c.pageLimit()
	}
	return func(row *page) bool { return test(c.valueOf(row, col, limit)) }
}

func (c *call) readCompound(in input, columns schema, depth int) rowTest {
	if depth == maxFilterDepth {
		in.reject("a property or timestamp filter, as compound filters nest two levels deep at most")
		return nil
	}
	joiner, list := in.variant([]string{"and", "or"})
	var tests []rowTest
	for _, item := range list.list() {
		tests = append(tests, c.readFilter(item, columns, depth+1))
	}
	decisive := joiner == "or"
	return func(row *page) bool {
		for _, test := range tests {
			if test(row) == decisive {
				return decisive
			}
		}
		return !decisive
	}
}

func (c *call) readCondition(kind string, in input, col *column, columns schema) valueTest {
	family := filterFamilies[col.kind]
	if family == "" || family != filterFamilies[kind] {
		c.refuse("The property type in the database does not match the property type of the filter provided: "+
			"database property %s does not match filter %s", col.kind, kind)
		return nil
	}
	switch family {
	case "text":
		return c.readTextCondition(in)
	case "number":
		return readNumberCondition(in)
	case "checkbox":
		return readCheckboxCondition(in)
	case "date":
		return c.readDateCondition(in)
	case "select", "status":
		return c.readOptionCondition(in, col, "equals", "does_not_equal")
	case "multi_select":
		return c.readOptionCondition(in, col, "contains", "does_not_contain")
	case "people":
		return c.readPeopleCondition(in)
	case "relation":
		return readRelationCondition(in)
	case "verification":
		return c.readVerificationCondition(in)
	case "formula":
		return c.readFormulaCondition(in)
	case "rollup":
		return c.readRollupCondition(in, col, columns)
	default:
		return readOperator(in, nil, nil)
	}
}

func (c *call) readFormulaCondition(in input) valueTest {
	kind, condition := in.variant([]string{"string", "checkbox", "number", "date"})
	if kind == "checkbox" {
		kind = "boolean"
	}
	return c.readResultCondition(kind, condition)
}

// readResultCondition fails the query on meeting a result that the mock cannot compute, rather than leave the row out.
func (c *call) readResultCondition(result string, in input) valueTest {
	var test valueTest
	switch result {
	case "string":
		test = c.readTextCondition(in)
	case "boolean":
		test = readCheckboxCondition(in)
	case "number":
		test = readNumberCondition(in)
	default:
		test = c.readDateCondition(in)
	}
	return func(v value) bool {
		if v.result == "unsupported" {
			c.refuse("Unable to filter based on a %s of unknown type.", v.column.kind)
		}
		return v.result == result && test(v)
	}
}

func (c *call) readRollupCondition(in input, col *column, columns schema) valueTest {
	quantifier, content := in.variant([]string{"any", "every", "none", "number", "date"})
	if quantifier == "number" || quantifier == "date" {
		return c.readResultCondition(quantifier, content)
	}
	relation, target := col.rollup.columns(columns)
	if target == nil || target.kind == "rollup" {
		c.refuse("Unable to filter based on a rollup of unknown type.")
		return nil
	}
	kind, condition := content.variant(filterKinds)
	test := c.readCondition(kind, condition, target, relation.target.columns)
	return func(v value) bool {
		switch quantifier {
		case "any":
			return slices.ContainsFunc(v.items, test)
		case "none":
			return !slices.ContainsFunc(v.items, test)
		default:
			// As recorded, a row with no relation fails "every".
			return len(v.items) > 0 && !slices.ContainsFunc(v.items, negate(test))
		}
	}
}
