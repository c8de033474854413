package sheet

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ErrTooLarge is a file past MaxBytes.
var ErrTooLarge = &Error{Cause: "the file is larger than 64 MiB, which is the limit", WayOut: "Split it into several files"}

const saveAsUTF8 = `Save it as "CSV UTF-8"`

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)

	// The mark of UTF-32 starts with that of UTF-16, so it comes first.
	byteOrderMarks = []struct {
		mark     string
		encoding encoding.Encoding
	}{
		{"\xFF\xFE\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)}, {"\x00\x00\xFE\xFF", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
		{"\xFF\xFE", utf16LE}, {"\xFE\xFF", utf16BE}, {"\xEF\xBB\xBF", unicode.UTF8},
	}

	// otherFormats go by how a file starts, since people rename files to .csv.
	otherFormats = map[string]string{
		"PK\x03\x04": "a workbook or a ZIP archive", "\xD0\xCF\x11\xE0": "a workbook", "\x1F\x8B": "compressed", "%PDF-": "a PDF document", `{\rtf`: "rich text",
		"<?xml": "XML", "<html": "a web page", "<!DOCTYPE": "a web page", "<!doctype": "a web page",
	}
)

// lookUpEncoding returns nil for no label.
func lookUpEncoding(label string) (encoding.Encoding, *Error) {
	if label == "" {
		return nil, nil
	}
	found, err := htmlindex.Get(label)
	if err != nil || found == encoding.Replacement {
		return nil, &Error{Cause: fmt.Sprintf("there is no encoding %q", label), WayOut: `Use a WHATWG label, such as "windows-1252", "shift_jis", "gbk" or "euc-kr"`}
	}
	return found, nil
}

// readText returns the file as UTF-8 whose lines end in "\n".
func readText(file io.Reader, label string) (string, *Error) {
	var buffer strings.Builder
	if _, err := io.Copy(&buffer, io.LimitReader(file, MaxBytes+1)); err != nil {
		return "", &Error{Cause: "the file cannot be read: " + err.Error(), WayOut: "Check that no other program holds it, and try again"}
	}
	if buffer.Len() > MaxBytes {
		return "", ErrTooLarge
	}
	for start, what := range otherFormats {
		if strings.HasPrefix(strings.TrimPrefix(buffer.String(), "\uFEFF"), start) {
			return "", &Error{Cause: "the file is " + what + ", not delimited text", WayOut: `Open it, and save the table as "CSV UTF-8"`}
		}
	}
	text, err := decode(buffer.String(), label)
	if err != nil {
		return "", err
	}
	// Old DOS programs end a file in Ctrl-Z.
	text = evenLineEnds(strings.TrimSuffix(text, "\x1A"))
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", &Error{lineAt(text, at), "the file holds a NUL character, so it is damaged or is not text", "Remove it, or export the file again. " + saveAsUTF8}
	}
	return text, nil
}

func evenLineEnds(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

func lineAt(text string, at int) int { return 1 + strings.Count(evenLineEnds(text[:at]), "\n") }

func decode(data, label string) (string, *Error) {
	for _, bom := range byteOrderMarks {
		if rest, ok := strings.CutPrefix(data, bom.mark); ok {
			return decodeAs(rest, bom.encoding, "the encoding that its byte-order mark names")
		}
	}
	named, _ := lookUpEncoding(label) // Format.Check has seen it
	switch wide := unmarkedUTF16(data); {
	case wide != nil:
		return decodeAs(data, wide, "UTF-16")
	case named == nil && strings.Contains(data, "\x1B$B"):
		return "", &Error{Cause: "the file is not UTF-8, and looks like ISO-2022-JP", WayOut: saveAsUTF8 + `, or set encoding = "iso-2022-jp"`}
	case named == nil || named == unicode.UTF8:
		return decodeAs(data, unicode.UTF8, "")
	case utf8.ValidString(data) && utf8.RuneCountInString(data) < len(data):
		// Any bytes are valid in most code pages, so a file that was saved again would read as other letters.
		return "", &Error{Cause: fmt.Sprintf("the file reads as UTF-8, and as other letters in %s, which encoding names", label),
			WayOut: "Remove encoding. If the file really is in that encoding, save it as UTF-8 first"}
	}
	return decodeAs(data, named, label)
}

// unmarkedUTF16 goes by the zero bytes of delimiters and line ends, which no other encoding has so many of.
func unmarkedUTF16(data string) encoding.Encoding {
	var zeros [2]int
	start := data[:min(len(data), 4096)]
	for i := range len(start) {
		if start[i] == 0 {
			zeros[i%2]++
		}
	}
	switch least := max(2, len(start)/32); {
	case zeros[1] >= least && zeros[1] > 2*zeros[0]:
		return utf16LE
	case zeros[0] >= least && zeros[0] > 2*zeros[1]:
		return utf16BE
	}
	return nil
}

func decodeAs(data string, from encoding.Encoding, name string) (string, *Error) {
	if from == unicode.UTF8 {
		return data, checkUTF8(data)
	}
	text, err := from.NewDecoder().String(data)
	// A decoder marks what it cannot read, and goes on.
	if at := strings.IndexRune(text, utf8.RuneError); at >= 0 || err != nil {
		return "", &Error{lineAt(text, max(at, 0)), "the file has a character that is not valid in " + name, "Check encoding, and that the file is not cut off. Or save it as \"CSV UTF-8\", and remove encoding"}
	}
	return text, nil
}

func checkUTF8(data string) *Error {
	if utf8.ValidString(data) {
		return nil
	}
	at := 0
	for r, size := utf8.DecodeRuneInString(data); r != utf8.RuneError || size > 1; r, size = utf8.DecodeRuneInString(data[at:]) {
		at += size
	}
	err := &Error{lineAt(data, at), "the file is not UTF-8 or UTF-16", saveAsUTF8 + `, or set encoding to its code page, such as "windows-1252" or "shift_jis"`}
	if !utf8.FullRuneInString(data[at:]) {
		err.Cause = "the file is cut off in the middle of a character, or is not UTF-8"
	}
	return err
}
