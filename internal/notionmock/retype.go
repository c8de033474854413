package notionmock

import (
	"strconv"
	"strings"

	"github.com/google/uuid"
)

// conversion is a column whose type a request changes.
type conversion struct {
	from, to *column
	// closed is set when the request lists the options, so that no value makes a new one.
	closed bool
}

// convert carries values over by way of their text. Which pairs of types keep theirs is unconfirmed.
func (e *schemaEdit) convert(change conversion) {
	for _, row := range e.source.rows {
		if row.parent != e.source {
			continue
		}
		if old := e.valueOf(row, change.from, unlimited); !old.isEmpty() {
			e.revise(row).cells[change.to.slot] = change.cellFor(old, e.textOf(old))
		}
	}
}

func (change conversion) cellFor(old value, text string) *cell {
	if old.checked {
		text = "Yes"
	}
	if text == "" {
		return emptyCell
	}
	switch change.to.kind {
	case "rich_text":
		return &cell{text: plainSpans(text)}
	case "url", "email", "phone_number":
		return &cell{literal: text}
	case "number":
		if number, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil {
			return &cell{number: &number}
		}
	case "multi_select":
		return &cell{options: change.optionsFor(strings.Split(text, ","))}
	case "select", "status":
		return &cell{options: change.optionsFor(strings.Split(text, ",")[:1])}
	}
	return emptyCell
}

func (change conversion) optionsFor(names []string) (chosen []*option) {
	col := change.to
	for _, name := range names {
		name = strings.TrimSpace(name)
		if optionNamed(col.options, name) == nil && name != "" && !change.closed && col.kind != "status" {
			col.options = append(col.options, &option{id: uuid.NewString(), name: name, color: "default"})
		}
		if found := optionNamed(col.options, name); found != nil && optionNamed(chosen, name) == nil {
			chosen = append(chosen, found)
		}
	}
	return chosen
}
