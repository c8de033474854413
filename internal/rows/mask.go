package rows

import (
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
)

// private holds the rows whose values no message may quote. They may be sensitive, and Terraform masks nothing in diagnostics.
type private Grid

// private is empty with a source, whose cells may be quoted.
func (c Config) private() private {
	if c.Source != "" {
		return nil
	}
	return c.Rows
}

var quotation = regexp.MustCompile(`"(?:[^"\\]|\\.)*"`)

// mask takes a row's values out of a message about it, whether this provider or Notion quotes them. Its key and headers stay.
func (p private) mask(key, message string) string {
	var values []string
	for _, input := range p[key] {
		values = append(values, quotable(input)...)
	}
	return quotation.ReplaceAllStringFunc(message, func(quoted string) string {
		text, _ := strconv.Unquote(quoted)
		if _, isHeader := p[key][text]; text == "" || text == key || isHeader || !slices.Contains(values, text) {
			return quoted
		}
		return "(value hidden)"
	})
}

// quotable lists what a message could quote of a value: all of it, an item, or a file's name.
func quotable(input table.Input) (parts []string) {
	if list, isList := input.(table.List); isList {
		for _, item := range list {
			parts = append(parts, quotable(item)...)
		}
		return parts
	}
	text := inputText(input)
	for _, part := range append(strings.Split(text, ","), text) {
		item := strings.Trim(strings.TrimSpace(part), `"`)
		parts = append(parts, part, item, path.Base(item))
	}
	return parts
}
