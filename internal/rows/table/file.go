package table

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/sheet"
)

// fileReading is the reading of a file.
type fileReading struct {
	reading
	sheet *sheet.Sheet
	// sources holds, for each of the table's columns, its place in the sheet.
	sources []int
	// isHeader recognises the names that the table and the settings know.
	isHeader func(string) bool
	// notes is the first of the rows that are notes below the table, or the count of rows.
	notes int
	// tail is the first of the last rows that could all belong to a footer, or the count of rows.
	tail int
}

// ReadFile reads a delimited file as rows of a table that has these columns.
func ReadFile(path string, settings Settings, columns []notion.Column) (*Table, *Errors) {
	headers := newHeaders(settings, columns)
	f := openFile(path, headers)
	if f.sheet == nil {
		return f.result()
	}
	lastLine := 0
	if f.matchHeaders(headers) {
		folder := &folder{path: filepath.Dir(path), name: "the folder of the file"}
		defer folder.close()
		// Semicolons are the delimiter where the comma is the decimal mark.
		semicolons := f.sheet.Delimiter == ";"
		f.notation.Locate, f.notation.PointInDoubt, f.notation.CommaInDoubt = folder.locate, semicolons, semicolons
		lastLine = f.readRows()
	}
	f.reportFaults(lastLine)
	return f.result()
}

// Count is what can be said of a file without its table's columns.
type Count struct {
	// Rows may include totals or notes, which only ReadFile can tell.
	Rows    int
	Headers []string
	SHA256  string
}

// CountFile reads a file when the columns are not known yet, and finds what is wrong with its bytes and its layout.
func CountFile(path string, settings Settings) (Count, *Errors) {
	f := openFile(path, newHeaders(settings, nil))
	if f.sheet != nil {
		f.reportFaults(0)
	}
	if errs := f.errors(); errs != nil {
		return Count{}, errs
	}
	return Count{Rows: len(f.sheet.Rows), Headers: f.sheet.Header.Cells, SHA256: f.SHA256}, nil
}

// openFile leaves the sheet nil if there is none to go on with.
func openFile(path string, headers *headers) *fileReading {
	format := headers.settings.Format
	f := &fileReading{reading: reading{settings: headers.settings, notation: format.notation(), fromFile: true}, isHeader: headers.recogniser()}
	if errs := format.Check(); errs != nil {
		f.failures = *errs
		return f
	}
	f.file = path
	file, err := openRegular(path)
	if err != nil {
		f.fail(problemOfSheet(err))
		return f
	}
	defer func() { _ = file.Close() }()
	digest := sha256.New()
	if f.sheet, err = sheet.Read(io.TeeReader(file, digest), format.layout(), f.isHeader); err != nil {
		f.fail(problemOfSheet(err))
	}
	f.SHA256 = hex.EncodeToString(digest.Sum(nil))
	return f
}

// openRegular looks before it opens, since opening a pipe would wait for ever.
func openRegular(path string) (*os.File, *sheet.Error) {
	var file *os.File
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, &sheet.Error{Cause: "the file does not exist", WayOut: "A relative path starts where Terraform runs, so begin it with ${path.module}"}
	case err != nil:
	case !info.Mode().IsRegular():
		return nil, &sheet.Error{Cause: "source is not a regular file", WayOut: "Name one CSV file"}
	case info.Size() > sheet.MaxBytes:
		return nil, sheet.ErrTooLarge
	default:
		file, err = os.Open(path)
	}
	if err != nil {
		return nil, &sheet.Error{Cause: "the file cannot be opened: " + err.Error(), WayOut: "Check its permissions, and that no other program holds it"}
	}
	return file, nil
}

// reportFaults leaves out those below the table's last line, if that is not 0: the error that names it speaks for them.
func (f *fileReading) reportFaults(lastLine int) {
	for _, fault := range f.sheet.Faults {
		if lastLine == 0 || fault.Line <= lastLine {
			f.fail(problemOfSheet(fault))
		}
	}
	for _, doubt := range f.sheet.Doubts {
		f.warn(problemOfSheet(doubt))
	}
	if len(f.sheet.Rows) == 0 && f.errors() == nil {
		f.fail(Problem{Line: f.sheet.Header.Line, Cause: "the file has a header and no rows", WayOut: "Export it again. To trash every row, destroy the resource"})
	}
}

// matchHeaders reports whether the rows can be read, as they can beside a header that is wrong but no part of the key.
func (f *fileReading) matchHeaders(headers *headers) bool {
	header := f.sheet.Header
	wrong := false
	matched := headers.match(header.Cells, func(name string, problem Problem) {
		problem.Line, problem.Column, wrong = header.Line, name, true
		if name == "" {
			problem.Cause += f.firstValueIn(slices.Index(header.Cells, name))
		}
		f.fail(problem)
	})
	if wrong && !slices.ContainsFunc(matched, func(column Column) bool { return column.Name != "" }) {
		// The line is no header, so nothing else that is wrong by it is worth saying.
		f.failures, f.sheet.Faults = Errors{}, nil
		f.fail(Problem{Line: header.Line, Cause: fmt.Sprintf("no header names a column of the table, whose columns are %s. The first header is %s", property.QuoteAll(headers.columnNames[:min(len(headers.columnNames), 30)]), quote(header.Cells[0])),
			WayOut: "Add a line of headers, or map them in columns. If this is not the header, or its cells are not apart, set header_line or delimiter"})
		return false
	}
	for source, column := range matched {
		if column.Kind == nil {
			continue
		}
		if twin := slices.IndexFunc(f.Columns, column.is); twin >= 0 {
			f.fail(Problem{Line: header.Line, Column: header.Cells[source], WayOut: "Remove one, or rename it and map it in columns",
				Cause: fmt.Sprintf("the column %q is there twice, under the headers %s and %s", column.Name, quote(header.Cells[f.sources[twin]]), quote(header.Cells[source]))})
			continue
		}
		f.Columns, f.sources = append(f.Columns, column), append(f.sources, source)
	}
	headers.checkSettings(&f.problems)
	headers.checkPresent(header.Cells, &f.problems)
	before := f.failures.Count
	for _, column := range headers.keyColumns(&f.problems) {
		if at := slices.IndexFunc(f.Columns, column.is); at >= 0 {
			f.Key = append(f.Key, at)
			continue
		}
		f.fail(Problem{Line: header.Line, Cause: fmt.Sprintf("no header names %q, which identifies a row", column.Name),
			WayOut: "Add that column, or map a header to it in columns, or set key to other columns"})
	}
	return f.failures.Count == before && len(f.sheet.Rows) > 0
}

func (f *fileReading) firstValueIn(source int) string {
	for _, row := range f.sheet.Rows {
		if !sheet.IsBlank(row.Cells[source]) {
			return fmt.Sprintf(", such as %s on line %d", quote(row.Cells[source]), row.Line)
		}
	}
	return ""
}

// readRows returns the table's last line if totals, notes or another table follow it, and else 0.
func (f *fileReading) readRows() (lastLine int) {
	if lastLine = f.keepFirstTable(); len(f.sheet.Rows) == 0 {
		return lastLine
	}
	f.Rows = make([]Row, len(f.sheet.Rows))
	for i, row := range f.sheet.Rows {
		f.Rows[i].Line = row.Line
	}
	f.entry = func(row, column int) entry {
		return entry{header: f.sheet.Header.Cells[f.sources[column]], text: f.sheet.Rows[row].Cells[f.sources[column]], managed: true}
	}
	f.holdSuspects()
	f.readCells()
	lastLine = cmp.Or(f.checkFooter(), lastLine)
	f.warnOfRowsBeyond()
	f.warnOfDamage()
	f.checkKeys(func(row int) string {
		wayOut := "Fill it in, or remove the row, or set key to other columns"
		if row > 0 && row == len(f.Rows)-1 {
			wayOut += fmt.Sprintf(". If it is a note or totals, set last_line = %d", f.endAbove(row))
		}
		return wayOut
	})
	return lastLine
}
