package notionmock

import (
	"slices"
	"strconv"
	"strings"
)

// value is what a cell reads as, once defaults, sharing, cuts and computation have had their say.
type value struct {
	cell
	column *column
	// more says that a relation was cut.
	more bool
	// result is the type of a formula's or rollup's result.
	result string
	// items are a rollup's array.
	items []value
}

// valueOf follows at most limit references of any one list.
func (c *call) valueOf(p *page, col *column, limit int) value {
	version := c.versionSeen(p)
	v := value{cell: *version.cell(col), column: col}
	switch col.kind {
	case "select", "multi_select", "status":
		v.options = col.heldOptions(v.options)
	case "people":
		if len(v.people) == 0 && col.defaultsToCreator {
			v.people = []*user{p.createdBy}
		}
		v.people = v.people[:min(limit, len(v.people))]
	case "relation":
		v.related, v.more = c.shownRelated(v.related, col, limit)
	case "created_time":
		v.date = &dateRange{start: minuteOf(p.created)}
	case "last_edited_time":
		v.date = &dateRange{start: minuteOf(version.edited)}
	case "created_by":
		v.people = []*user{p.createdBy}
	case "last_edited_by":
		v.people = []*user{version.editedBy}
	case "unique_id":
		v.number = new(float64(version.number))
	case "formula", "rollup":
		v = c.compute(p, col, limit)
		v.column = col
	}
	return v
}

var unsupported = value{result: "unsupported"}

func (c *call) compute(p *page, col *column, limit int) value {
	if slices.Contains(c.evaluating, col) {
		return unsupported
	}
	c.evaluating = append(c.evaluating, col)
	defer func() { c.evaluating = c.evaluating[:len(c.evaluating)-1] }()
	if col.kind == "formula" {
		return c.evaluateFormula(p, col, limit)
	}
	return c.evaluateRollup(p, col, limit)
}

// textOf is "" for a value that is empty or has no natural text.
func (c *call) textOf(v value) string {
	switch {
	case v.text != nil:
		return c.plainText(v.text)
	case v.column.kind == "unique_id" && v.column.prefix != "":
		return v.column.prefix + "-" + strconv.Itoa(int(*v.number))
	case v.number != nil:
		return strconv.FormatFloat(*v.number, 'f', -1, 64)
	case v.date != nil:
		return v.date.String()
	case v.literal != "":
		return v.literal
	default:
		return strings.Join(c.labelsOf(v), ", ")
	}
}

// labelsOf names each element of a list.
func (c *call) labelsOf(v value) []string {
	var labels []string
	for _, o := range v.options {
		labels = append(labels, o.name)
	}
	for _, u := range v.people {
		labels = append(labels, u.name)
	}
	for _, p := range v.related {
		labels = append(labels, c.plainText(p.title()))
	}
	for _, f := range v.files {
		labels = append(labels, f.name)
	}
	for _, item := range v.items {
		labels = append(labels, c.textOf(item))
	}
	return labels
}

func (v value) elementCount() int {
	return len(v.options) + len(v.people) + len(v.related) + len(v.files) + len(v.items)
}

func (v value) isEmpty() bool {
	return len(v.text) == 0 && v.number == nil && !v.checked && v.literal == "" && v.date == nil && v.place == nil && v.elementCount() == 0
}

func (c *call) renderValue(v value, limit int) object {
	rendered := tagged(v.column.kind, c.renderContent(v, limit))
	if v.column.kind == "relation" {
		return append(rendered, field{"has_more", v.more})
	}
	return rendered
}

func (c *call) renderContent(v value, limit int) any {
	switch v.column.kind {
	case "title", "rich_text":
		if !c.options.CutMentions {
			limit = unlimited
		}
		return c.renderRichText(v.text, limit)
	case "number":
		return v.number
	case "checkbox":
		return v.checked
	case "url", "email", "phone_number":
		return nullIfEmpty(v.literal)
	case "select", "status":
		if len(v.options) == 0 {
			return nil
		}
		return v.options[0].render()
	case "multi_select":
		return renderEach(v.options, (*option).render)
	case "date":
		return v.date.render()
	case "people":
		return renderEach(v.people, c.renderUser)
	case "relation":
		return renderEach(v.related, pageReference)
	case "files":
		return renderEach(v.files, c.renderFile)
	case "place":
		return v.place
	case "verification":
		var verifier object
		if v.verifiedBy != nil {
			verifier = c.renderUser(v.verifiedBy)
		}
		return object{{"state", c.verificationState(&v.cell)}, {"date", v.date.render()}, {"verified_by", verifier}}
	case "created_time", "last_edited_time":
		return minuteStamp(v.date.start.time)
	case "created_by", "last_edited_by":
		return c.renderUser(v.people[0])
	case "unique_id":
		return object{{"prefix", nullIfEmpty(v.column.prefix)}, {"number", v.number}}
	case "formula":
		return c.renderResult(v, limit)
	case "rollup":
		return c.renderResult(v, limit).with(field{"function", v.column.rollup.function})
	default:
		return object{}
	}
}

func pageReference(p *page) object { return object{{"id", p.id}} }

func (c *call) renderResult(v value, limit int) object {
	switch v.result {
	case "number":
		return tagged(v.result, v.number)
	case "string":
		return tagged(v.result, nullIfEmpty(v.literal))
	case "boolean":
		return tagged(v.result, v.checked)
	case "date":
		return tagged(v.result, v.date.render())
	case "array":
		return tagged(v.result, renderEach(v.items, func(item value) object {
			return tagged(item.column.kind, c.renderContent(item, limit))
		}))
	default:
		return tagged(v.result, object{})
	}
}
