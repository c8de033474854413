package property

import (
	"errors"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// Entry is a member of the workspace, or a row of a related table.
type Entry struct {
	// ID is empty for a row that is yet to be made.
	ID notion.ID
	// Name is a person's name or a row's title.
	Name  string
	Email string
}

// Directory knows those whom one column can name. An Index is one.
type Directory interface {
	ByID(notion.ID) (Entry, bool)
	// Near returns every entry whose name or address has the NearKey of the text.
	Near(text string) []Entry
}

// Index is a Directory of entries that are all at hand.
type Index struct {
	byID map[notion.ID]Entry
	near map[string][]Entry
}

// NewIndex indexes the entries.
func NewIndex(entries []Entry) *Index {
	index := &Index{make(map[notion.ID]Entry, len(entries)), make(map[string][]Entry, len(entries))}
	for _, entry := range entries {
		if entry.ID != "" {
			index.byID[entry.ID] = entry
		}
		for _, key := range slices.Compact([]string{NearKey(entry.Name), NearKey(entry.Email)}) {
			if key != "" {
				index.near[key] = append(index.near[key], entry)
			}
		}
	}
	return index
}

// ByID implements Directory.
func (x *Index) ByID(id notion.ID) (Entry, bool) {
	entry, ok := x.byID[id]
	return entry, ok
}

// Near implements Directory.
func (x *Index) Near(text string) []Entry { return x.near[NearKey(text)] }

// reference is an element that stands for an entry of a directory.
type reference interface {
	Element
	// identify returns what the reference names: several where a list without quotes ran together.
	identify(Directory) (Value, error)
	// named takes the name by which the directory would find it again.
	named(Directory) Element
	// joined is the reference that this and the next make if the comma between them is part of a name, or nil.
	joined(next Element) reference
}

// unknownName is a name that no entry has.
type unknownName struct{ error }

// HasReferences reports a value whose text form depends on a Directory.
func HasReferences(value Value) bool {
	return slices.ContainsFunc(value, func(element Element) bool { _, ok := element.(reference); return ok })
}

// Identify gives an ID to each person or related page that a Reader read by name. Its errors are like a Reader's.
// A row that is yet to be made keeps its title alone: see PendingTitle. Identify the value again once it exists.
func (k *Kind) Identify(value Value, directory Directory) (Value, error) {
	if !HasReferences(value) {
		return value, nil
	}
	identified := make(Value, 0, len(value))
	for i := 0; i < len(value); i++ {
		ref := value[i].(reference)
		found, err := ref.identify(directory)
		// Notion's export does not quote "Doe, Jane".
		for next := i + 1; errors.As(err, new(unknownName)) && next < len(value); next++ {
			if ref = ref.joined(value[next]); ref == nil {
				break
			}
			if whole, wholeErr := ref.identify(directory); !errors.As(wholeErr, new(unknownName)) {
				found, err, i = whole, wholeErr, next
			}
		}
		if err != nil {
			return nil, inItem(err, i, len(value))
		}
		identified = append(identified, found...)
	}
	identified = k.distinct(k.WithNames(identified, directory))
	return identified, k.CheckCount(len(identified))
}

// WithNames readies a value that was read from Notion for Text, by giving its people and related pages their names.
func (k *Kind) WithNames(value Value, directory Directory) Value {
	if !HasReferences(value) {
		return value
	}
	named := make(Value, len(value))
	for i, element := range value {
		named[i] = element.(reference).named(directory)
	}
	return named
}

func entriesWhere(directory Directory, text string, matches func(Entry) bool) []Entry {
	return slices.DeleteFunc(slices.Clone(directory.Near(text)), func(entry Entry) bool { return !matches(entry) })
}
