package rows

import (
	"cmp"
	"math/big"
	"regexp"
	"slices"
	"strconv"

	"golang.org/x/text/unicode/norm"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// State holds a cell as the user would read it. What it means must not hang on the disk, on a
// related row's title or on the format block, so where the text alone does not say, the record does.

var (
	nobody       = property.NewIndex(nil)
	hashedUpload = regexp.MustCompile(`(?s)^sha256:([[:xdigit:]]{64}) (.*)`)
)

// asStored returns a text as Terraform hands it back.
func asStored(text string) string { return norm.NFC.String(text) }

// newCell keys a cell by its column's name.
func newCell(column table.Column, value property.Value) workspace.Cell {
	if column.Kind.Fixed != "" {
		return workspace.Cell{Kind: column.Kind, Value: value}
	}
	return workspace.Cell{Kind: column.Kind, Key: column.Name, Value: value}
}

// plainReader takes the first path that it meets as it is written, without looking at the disk.
func plainReader(kind *property.Kind) *property.Reader {
	first := ""
	return kind.NewReader(notion.Column{Type: kind.ColumnTypes[0]}, property.Notation{DecimalMark: ".", Locate: func(path string) (string, error) {
		if first = cmp.Or(first, path); path != first {
			return "", property.ErrNoFile
		}
		return path, nil
	}})
}

func inputText(input table.Input) string {
	switch input := input.(type) {
	case table.Text:
		return string(input)
	case table.Bool:
		return strconv.FormatBool(bool(input))
	case table.Number:
		nearest, _ := input.Float64()
		return property.Number(nearest).String()
	}
	return ""
}

// recall returns what a cell in state means. It fails for someone else's value that could not be written.
func recall(kind *property.Kind, input table.Input, meant []string, recorded bool) (value property.Value, ok bool) {
	if !recorded {
		reader := plainReader(kind)
		list, isList := input.(table.List)
		if !isList {
			value, err := reader.Read(inputText(input))
			return value, err == nil
		}
		items := make([]string, len(list))
		for i, item := range list {
			items[i] = inputText(item)
		}
		value, err := reader.ReadItems(items)
		return value, err == nil
	}
	for _, item := range meant {
		var hash string
		if parts := hashedUpload.FindStringSubmatch(item); parts != nil && !kind.FreeText {
			hash, item = parts[1], parts[2]
		}
		elements, err := plainReader(kind).Read(item)
		if err != nil || len(elements) != 1 {
			return nil, false
		}
		if file, _ := property.FileOf(elements[0]); file.IsUpload() {
			file.Fingerprint = property.Fingerprint{Planned: hash, SHA256: hash}
			elements[0] = property.WithFile(elements[0], file)
		}
		value = append(value, elements[0])
	}
	return value, true
}

// remember notes what a cell means, if its text in state does not say.
func (r *rowRecord) remember(column table.Column, input table.Input, value property.Value) {
	kind := column.Kind
	if read, ok := recall(kind, input, nil, false); ok && kind.Key(read) == kind.Key(value) {
		delete(r.Meant, column.ID)
		return
	}
	items := []string{}
	for _, element := range kind.WithNames(value, nobody) {
		item := kind.Text(property.Value{element})
		if file, _ := property.FileOf(element); file.IsUpload() {
			item = "sha256:" + file.Fingerprint.SHA256 + " " + item
		}
		items = append(items, item)
	}
	if r.Meant == nil {
		r.Meant = map[notion.ColumnID][]string{}
	}
	r.Meant[column.ID] = items
}

// spell gives a value in the form that the cell had, so that a diff shows only what differs.
func spell(kind *property.Kind, value property.Value, like table.Input) table.Input {
	text := kind.Text(value)
	switch like.(type) {
	case table.Number:
		if len(value) == 0 {
			return nil
		}
		if number, _, err := big.ParseFloat(text, 10, 512, big.ToNearestEven); err == nil && kind == property.NumberKind {
			return table.Number{Float: number}
		}
	case table.Bool:
		if kind == property.CheckboxKind {
			return table.Bool(len(value) > 0)
		}
	case table.List:
		items := make([]string, len(value))
		for i, element := range value {
			if items[i] = element.String(); kind == property.FilesKind {
				items[i] = kind.Text(value[i : i+1])
			}
		}
		if kind.Shape == property.Set {
			slices.Sort(items)
		}
		list := table.List{}
		for _, item := range items {
			list = append(list, table.Text(item))
		}
		return list
	case nil:
		if len(value) == 0 {
			return nil
		}
	}
	return table.Text(text)
}
