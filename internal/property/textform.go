package property

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// textForm is how a kind is written in a cell of a file.
type textForm struct {
	// read is given text that is not empty: a whole cell, or one item of a list.
	read func(r *Reader, text string) (Value, error)
	// split is for a list whose items may hold commas outside quotes.
	split func(r *Reader, text string) ([]string, error)
	// show is the canonical text of an element, where that is not its String.
	show func(Element) string
	// quoteAll reports items that could run together unless each is quoted.
	quoteAll func(items []string) bool
	// empty is the canonical text of no value.
	empty string
	// padded keeps the spaces round a cell.
	padded bool
	clue   func(text string) Clue
}

// Notation holds what a cell's text alone cannot say. Canonical text needs none of it.
type Notation struct {
	// DecimalMark is ".", "," or, if nothing has settled it, "". Then 1,234 is an error,
	// 1.234 is one only with PointInDoubt, and $1,234 is one only with CommaInDoubt.
	DecimalMark                string
	PointInDoubt, CommaInDoubt bool
	// DateOrder is "dmy", "mdy" or "".
	DateOrder string
	// TimeZone is for times that name none.
	TimeZone string
	// Empty lists the words that mean no value.
	Empty []string
	// Locate returns the path by which to open a file that a cell names. Its error for a missing one wraps ErrNoFile.
	// If it is nil, no cell may name a path.
	Locate func(path string) (source string, err error)
}

// Check finds the settings that no text could be read with.
func (n Notation) Check() error {
	switch {
	case !slices.Contains([]string{"", ".", ","}, n.DecimalMark):
		return errors.New(`decimal_mark is neither a point nor a comma. Set it to "." or ","`)
	case !slices.Contains([]string{"", dayFirst, monthFirst}, n.DateOrder):
		return errors.New(`date_order is not an order of day and month. Set it to "dmy" or "mdy"`)
	}
	_, err := loadZone(n.TimeZone)
	return err
}

// The settings that a Clue may speak of.
const (
	DecimalMarkSetting = "decimal_mark"
	DateOrderSetting   = "date_order"
)

// Clue is what one cell says of how its column is written.
type Clue struct {
	// Setting is "" if the cell reads the same under any.
	Setting string
	// Answer is the only value of the setting under which the cell can be read, or "" if it can be read both ways.
	Answer string
	// Currency is the sign or code beside a number.
	Currency string
}

// Clue returns what the text says of its notation.
func (k *Kind) Clue(text string) Clue {
	if k.text.clue == nil {
		return Clue{}
	}
	return k.text.clue(strings.TrimSpace(text))
}

// Ambiguity is text that can be read in two ways. Its message does not quote them.
type Ambiguity struct {
	Readings [2]string
	message  string
}

func (a *Ambiguity) Error() string { return a.message }

// Reader reads the cells of one column. It is not safe for concurrent use.
//
// Its values pass Check. People and related pages still need Identify. Its errors are a cause
// and a way out, with ". " between them, and never quote the text.
type Reader struct {
	kind     *Kind
	column   notion.Column
	notation Notation
	// options holds the one spelling of each option, by its key.
	options map[string]string
}

// NewReader returns a reader for a column that the kind fits.
func (k *Kind) NewReader(column notion.Column, notation Notation) *Reader {
	return &Reader{kind: k, column: column, notation: notation}
}

// Read reads a cell. Only a title or text keeps its padding.
func (r *Reader) Read(text string) (Value, error) {
	trimmed := strings.TrimSpace(text)
	if !r.kind.text.padded {
		text = trimmed
	}
	if text == "" || slices.Contains(r.notation.Empty, trimmed) {
		return nil, nil
	}
	value, err := r.read(text)
	// Letter case counts wherever the word could be a value: "Na" is sodium, though "NA" is nothing.
	if err != nil && slices.ContainsFunc(r.notation.Empty, func(word string) bool { return fold(word) == fold(text) }) {
		return nil, nil
	}
	return value, err
}

func (r *Reader) read(text string) (Value, error) {
	if !r.kind.IsList() {
		value, err := r.kind.text.read(r, text)
		if err != nil {
			return nil, err
		}
		return r.checked(value)
	}
	items, err := r.split(text)
	if err != nil {
		return nil, err
	}
	return r.ReadItems(items)
}

func (r *Reader) split(text string) ([]string, error) {
	switch items, isArray := arrayItems(text); {
	case isArray && !r.hasOption(firstItem(text)):
		return items, nil
	case r.kind.text.split != nil:
		return r.kind.text.split(r, text)
	}
	return splitItems(text, nil)
}

// splitsBack reports whether a list's text gives these items, whichever options the column has and whichever files exist.
func (k *Kind) splitsBack(text string, items []string) bool {
	strictest := Reader{kind: k, notation: Notation{Locate: func(path string) (string, error) { return path, nil }}}
	found, err := strictest.split(text)
	return err == nil && slices.Equal(found, items)
}

// ReadItems reads a list whose items are already apart, and so may hold commas.
func (r *Reader) ReadItems(items []string) (value Value, _ error) {
	if !r.kind.IsList() {
		return nil, fmt.Errorf("a %s column holds one value, not a list. Give it one", r.column.Type)
	}
	for i, item := range items {
		if strings.TrimSpace(item) == "" {
			continue
		}
		elements, err := r.kind.text.read(r, item)
		if err != nil {
			return nil, inItem(err, i, len(items))
		}
		value = append(value, elements...)
	}
	// In "Doe, Jane, Doe, John" nothing is there twice, so names wait for Identify.
	if !HasReferences(value) {
		value = r.kind.distinct(value)
	}
	return r.checked(value)
}

func (r *Reader) checked(value Value) (Value, error) {
	if err := r.kind.Check(value); err != nil {
		return nil, err
	}
	return value, nil
}

func inItem(err error, index, count int) error {
	if count == 1 {
		return err
	}
	return fmt.Errorf("item %d: %w", index+1, err)
}

// distinct leaves each element of a set in it once.
func (k *Kind) distinct(value Value) Value {
	if k.Shape != Set || len(value) < 2 {
		return value
	}
	seen := make([]string, 0, len(value))
	return slices.DeleteFunc(value, func(element Element) bool {
		seen = append(seen, element.Key())
		return slices.Index(seen, seen[len(seen)-1]) < len(seen)-1
	})
}

// Text returns a value's canonical text, which a Reader reads back as a value that this one satisfies.
// People and related pages go by their IDs unless the value has been through Identify or WithNames.
func (k *Kind) Text(value Value) string {
	show := k.text.show
	if show == nil {
		show = Element.String
	}
	switch {
	case len(value) == 0:
		return k.text.empty
	case !k.IsList():
		return normalize(show(value[0]))
	}
	items := make([]string, len(value))
	for i, element := range value {
		items[i] = normalize(show(element))
	}
	if k.Shape == Set {
		slices.SortFunc(items, func(a, b string) int {
			return cmp.Or(strings.Compare(strings.ToLower(a), strings.ToLower(b)), strings.Compare(a, b))
		})
		items = slices.Compact(items)
	}
	text := joinItems(items, false)
	if k.text.quoteAll != nil && k.text.quoteAll(items) || !k.splitsBack(text, items) {
		return joinItems(items, true)
	}
	return text
}
