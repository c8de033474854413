// Package table turns a file, or the rows attribute, into the rows that a Notion table should hold.
// It opens the file and looks for the files that its cells name, and does no other I/O.
//
// ReadFile and ReadRows return a whole Table or every error together, and CountFile serves where the
// columns are not known yet.
package table

import (
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/sheet"
)

// Format is the format block. Each zero value means that the data decides.
type Format struct {
	Encoding, Delimiter    string
	HeaderLine, LastLine   int
	DecimalMark, DateOrder string
	TimeZone               string
	Empty                  []string
}

func (f Format) layout() sheet.Format {
	return sheet.Format{Encoding: f.Encoding, Delimiter: f.Delimiter, HeaderLine: f.HeaderLine, LastLine: f.LastLine}
}

func (f Format) notation() property.Notation {
	return property.Notation{DecimalMark: f.DecimalMark, DateOrder: f.DateOrder, TimeZone: f.TimeZone, Empty: f.Empty}
}

// Check finds the settings that nothing could be read with. Every reader calls it too.
func (f Format) Check() *Errors {
	var found problems
	if err := f.layout().Check(); err != nil {
		found.fail(problemOfSheet(err))
	}
	if err := f.notation().Check(); err != nil {
		found.fail(problemOf(err))
	}
	return found.errors()
}

// Settings says how to read the data.
type Settings struct {
	Format Format
	// Key names the columns that identify a row, by name, ID or header. Empty means the title.
	Key []string
	// Columns maps a header to a column's name or ID, or to nil to skip it.
	Columns                 map[string]*string
	IconColumn, CoverColumn string
	// Directory returns those whom a people or relation column can name. It is called once for each such
	// column that holds a value. titles are those of the rows being read, for a relation to its own table.
	// Where it is nil or returns nil, names stay as they are written, and their values cannot be sent.
	Directory func(column notion.Column, titles []string) property.Directory
}

// Table is what the data asks for.
type Table struct {
	// Columns holds those that the data writes: for a file, in its order.
	Columns []Column
	// Key holds the indexes of the key's columns, in the key's order.
	Key []int
	// Rows are in the file's order, or sorted by key.
	Rows     []Row
	Warnings []Problem
	// SHA256 is the hex digest of a file's bytes.
	SHA256 string
}

// Column is one that the data writes. An icon or a cover has property.IconID or CoverID as its ID and type, and its header as its name.
type Column struct {
	notion.Column
	Kind *property.Kind
}

// Row is one row of the data.
type Row struct {
	// Line is where the row starts in a file, and 0 for the rows attribute.
	Line int
	// Key is the row's key in the rows attribute. For a file it joins the canonical texts of the key's columns.
	Key string
	// Cells has one for each of the table's Columns.
	Cells []Cell
}

// Cell is one value. Rows that hold the same text may share a Value, so clone one before changing it.
type Cell struct {
	Value property.Value
	// Text is the canonical text of what the column holds once the value is written: an empty status reads as its default.
	Text string
	// Header is the column as the data spells it. It is "" where a row of the rows attribute leaves the column out.
	Header string
	// Managed is false for a column that a row of the rows attribute leaves out.
	Managed bool
	// Unknown marks a value that is not known until apply.
	Unknown bool
}
