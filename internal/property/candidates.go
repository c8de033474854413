package property

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"golang.org/x/text/unicode/norm"
)

// findable is an element that a query's filter is sure to find under one of these spellings.
type findable interface{ spellings() []string }

// Candidates returns a filter that passes every row whose cell means the value, and a few near ones.
// It returns nil where no filter can be trusted to.
func Candidates(column notion.Column, value Value, resolver Resolver) json.RawMessage {
	if len(value) == 0 {
		return nil
	}
	element, ok := value[0].(findable)
	if !ok {
		return nil
	}
	var filters []json.RawMessage
	for _, spelling := range element.spellings() {
		if filter, err := Matching(column, spelling, resolver); err == nil {
			filters = append(filters, filter)
		}
	}
	if len(filters) == 0 {
		return nil
	}
	joined, _ := json.Marshal(object{"or": filters}) // the parts are valid JSON
	return joined
}

// textSpellings allows for Notion not comparing normal forms, and finds the stray space that people leave.
func textSpellings(text string) []string {
	const longest = 200
	if text == "" || len(text) > longest || strings.ContainsAny(text, "\r\n") {
		return nil
	}
	all := []string{norm.NFC.String(text), norm.NFD.String(text), strings.TrimSpace(text), text + " ", " " + text}
	return slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(all))), func(spelling string) bool { return spelling == "" })
}

func (t Text) spellings() []string {
	if t.mentions() > 0 {
		return nil
	}
	return textSpellings(t.String())
}

func (c contact) spellings() []string { return textSpellings(c.text) }
func (n Number) spellings() []string  { return []string{n.String()} }
func (o option) spellings() []string  { return []string{o.String()} }
func (r related) spellings() []string { return []string{r.Key()} }

// NameFits reports a name that the API takes. The app allows longer ones.
func (f File) NameFits() bool { return length(f.String()) <= maxFileNameLength }
