package notionmock

import (
	"math"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock/formula"
)

func (e *schemaEdit) configureFormula(col *column, in input) {
	text := in.only("expression").key("expression")
	if !text.given && col.expression != nil {
		return
	}
	columns := e.draft(e.source)
	expression, err := formula.Compile(text.nullableText(0, unlimited), func(reference formula.Reference) (string, bool) {
		found := columns.named(reference.Name)
		if reference.ID != "" {
			found = columns.withAnyID(reference.ID)
		}
		if found == nil || found == col {
			return "", false
		}
		return found.id, true
	})
	if err != nil {
		e.refuse("Invalid formula in %s: %v.", col.name, err)
	}
	col.expression = expression
}

func (c *call) evaluateFormula(p *page, col *column, limit int) value {
	columns := schemaUnder(c.versionSeen(p).parent)
	result := col.expression.Evaluate(c.now, func(id string) formula.Value {
		if operand := columns.withID(id); operand != nil {
			return c.formulaOperand(c.valueOf(p, operand, limit))
		}
		return formula.Value{}
	})
	switch result.Kind {
	case formula.Number:
		if result.Empty || math.IsNaN(result.Number) || math.IsInf(result.Number, 0) {
			return value{result: "number"}
		}
		return value{result: "number", cell: cell{number: &result.Number}}
	case formula.Text, formula.List:
		return value{result: "string", cell: cell{literal: result.String()}}
	case formula.Boolean:
		return value{result: "boolean", cell: cell{checked: result.Boolean}}
	case formula.Date:
		if result.Empty {
			return value{result: "date"}
		}
		return value{result: "date", cell: cell{date: &dateRange{start: moment{time: result.Time, hasTime: result.HasTime}}}}
	default:
		return unsupported
	}
}

func (c *call) formulaOperand(v value) formula.Value {
	kind := v.column.kind
	if v.result != "" {
		kind = v.result
	}
	switch kind {
	case "number":
		if v.number == nil {
			return formula.Value{Kind: formula.Number, Empty: true}
		}
		return formula.Value{Kind: formula.Number, Number: *v.number}
	case "checkbox", "boolean":
		return formula.Value{Kind: formula.Boolean, Boolean: v.checked}
	case "date", "created_time", "last_edited_time":
		if v.date == nil {
			return formula.Value{Kind: formula.Date, Empty: true}
		}
		return formula.Value{Kind: formula.Date, Time: v.date.start.time, HasTime: v.date.start.hasTime}
	case "multi_select", "people", "relation", "files", "array":
		return formula.Value{Kind: formula.List, Items: c.labelsOf(v)}
	case "title", "rich_text", "string", "select", "status", "url", "email", "phone_number", "unique_id", "created_by", "last_edited_by":
		return formula.Value{Kind: formula.Text, Text: c.textOf(v)}
	default:
		return formula.Value{}
	}
}
