package formula_test

import (
	"cmp"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock/formula"
)

var row = map[string]formula.Value{
	"Cost":  {Kind: formula.Number, Number: 3},
	"Blank": {Kind: formula.Number, Empty: true},
	"Tags":  {Kind: formula.List, Items: []string{"a", "b"}},
	"Hired": {Kind: formula.Date, Time: time.Date(2020, 7, 1, 0, 0, 0, 0, time.UTC)},
}

func compile(text string) (*formula.Expression, error) {
	return formula.Compile(text, func(reference formula.Reference) (string, bool) {
		id := cmp.Or(reference.ID, reference.Name)
		_, ok := row[id]
		return id, ok
	})
}

func TestFormatAndEvaluate(t *testing.T) {
	for _, test := range []struct{ text, formatted, result string }{
		{`50000 + dateBetween(now(), prop("Hired"), "years")*1000`, `50000 + (dateBetween(now(), <Hired>, "years") * 1000)`, "55000"},
		{`if((prop("Cost")>=3),"dear","cheap")`, `if(<Cost> >= 3, "dear", "cheap")`, "dear"},
		{`{{notion:block_property:Blank:a:b}}*2`, `<Blank> * 2`, "0"},
		{`10-2-3`, `(10 - 2) - 3`, "5"},
		{`not empty(prop("Tags")) ? prop("Tags").length() : -1`, `not empty(<Tags>) ? <Tags>.length() : -1`, "2"},
		{`"prop(\"Cost\"): "+prop("Cost")`, `"prop(\"Cost\"): " + <Cost>`, `prop("Cost"): 3`},
		{`prop("Tags").map(current.prop("Far"))`, `<Tags>.map(current.prop("Far"))`, "unsupported"},
		{`=prop("Cost")`, `=<Cost>`, "unsupported"},
	} {
		expression, err := compile(test.text)
		if err != nil {
			t.Fatalf("%s: %v", test.text, err)
		}
		value := expression.Evaluate(time.Date(2026, 6, 27, 0, 0, 0, 0, time.UTC), func(id string) formula.Value { return row[id] })
		result := value.String()
		if value.Kind == formula.Unsupported {
			result = "unsupported"
		}
		if formatted := expression.Format(func(id string) string { return "<" + id + ">" }); formatted != test.formatted || result != test.result {
			t.Errorf("%s: got %s = %s, want %s = %s", test.text, formatted, result, test.formatted, test.result)
		}
	}
}

func TestCompileRefuses(t *testing.T) {
	for _, text := range []string{`prop("Gone")`, `(1`, `1)`, `[1)`, `"open`} {
		if _, err := compile(text); err == nil {
			t.Errorf("%s compiled", text)
		}
	}
}
