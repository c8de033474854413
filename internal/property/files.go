package property

import (
	"encoding/json"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

const (
	maxFileNameLength = 100
	uploadedMark      = " (uploaded)"
)

// FilesKind is a files column.
var FilesKind = register(Kind{
	Name: "files", ColumnTypes: []string{"files"}, Shape: List,
	decode: decodeEach(fileFromWire),
	encode: encodeEach(func(f File) any {
		wire := f.wire()
		wire["name"] = f.String()
		return wire
	}),
	gist:     func(file Element) string { return file.(File).rewritten().Key() },
	overflow: "List fewer files",
	text:     textForm{read: readFileItem, split: splitFiles, show: func(file Element) string { return file.(File).text() }},
})

// File is a link, bytes to upload, a file that Notion hosts, or just the name of one to keep.
type File struct {
	Name string
	URL  string

	Source     string
	SourceHash string
	Content    *string
	// Fingerprint identifies the bytes: of an upload, or of a hosted file that Terraform uploaded.
	Fingerprint Fingerprint

	// HostedURL is signed and short-lived. It must reach neither state nor logs.
	HostedURL string
	UploadID  notion.ID

	// path is Source as a cell names it, from the folder of its file.
	path string
	// foreign holds, as it was read, a file of a type that this version does not know.
	foreign string
}

// Fingerprint identifies a file's bytes.
type Fingerprint struct {
	// Planned is the hash that the plan shows: source_hash if set, else SHA256.
	Planned string `json:"planned"`
	// SHA256 is empty until the bytes have been read.
	SHA256 string `json:"sha256"`
}

// Matches reports whether both stand for the same bytes.
func (f Fingerprint) Matches(other Fingerprint) bool {
	if f.SHA256 != "" && other.SHA256 != "" {
		return f.SHA256 == other.SHA256
	}
	return f.Planned != "" && f.Planned == other.Planned
}

// FileOf returns the file in a files element, an icon or a cover.
func FileOf(element Element) (File, bool) {
	switch element := element.(type) {
	case File:
		return element, true
	case Picture:
		return element.File, true
	}
	return File{}, false
}

// WithFile returns an element of the same form that holds another file.
func WithFile(element Element, file File) Element {
	if _, ok := element.(Picture); ok {
		return Picture{file}
	}
	return file
}

// IsUpload reports bytes that the configuration supplies.
func (f File) IsUpload() bool { return f.Source != "" || f.Content != nil }

// IsHosted reports a file read from Notion's own storage.
func (f File) IsHosted() bool { return f.HostedURL != "" && !f.IsUpload() }

// IsKeepOnly reports a name that stands for a file that is already there.
func (f File) IsKeepOnly() bool { return f.URL == "" && f.HostedURL == "" && !f.IsUpload() }

// String returns the name, which defaults to the last part of the path.
func (f File) String() string {
	switch {
	case f.Name != "":
		return f.Name
	case f.Source != "":
		return filepath.Base(f.Source)
	}
	link, err := parseLink(f.URL + f.HostedURL)
	if err != nil || strings.Trim(link.Path, "/") == "" {
		return clip(f.URL, maxFileNameLength)
	}
	return clip(strings.ToValidUTF8(path.Base(link.Path), "_"), maxFileNameLength)
}

// Key implements Element.
func (f File) Key() string { return compoundKey(f.origin(), normalize(f.String())) }

func (f File) origin() string {
	switch {
	case f.IsUpload():
		return "upload " + f.Fingerprint.Planned
	case f.IsHosted():
		// The query is a signature, and changes with each read.
		stable, _, _ := strings.Cut(f.HostedURL, "?")
		return "hosted " + stable
	}
	return "link " + linkKey(f.URL)
}

// rewritten returns the file as it reads once Notion has rewritten its link.
func (f File) rewritten() File {
	f.Name, f.URL = f.String(), rewrittenLink(f.URL)
	return f
}

func (f File) sameLink(other File) bool {
	return f.URL != "" && f.rewritten().origin() == other.rewritten().origin()
}

// readable ends an upload in a digest, since two may share a name and their links must not show.
func (f File) readable() string {
	switch {
	case f.URL != "":
		return fmt.Sprintf("%s (%s)", f, f.URL)
	case f.IsKeepOnly():
		return f.String()
	}
	return fmt.Sprintf("%s%s #%.6s", f, uploadedMark, DigestOf(f.origin()))
}

func (f File) label() string {
	if f.IsHosted() {
		return strconv.Quote(f.String()) + " (uploaded to Notion)"
	}
	return strconv.Quote(f.String())
}

func (f File) accepts(have Element) bool {
	other := have.(File)
	if !SameName(f.String(), other.String()) {
		return false
	}
	if !other.IsHosted() {
		return f.sameLink(other)
	}
	if f.IsUpload() {
		return f.Fingerprint.Matches(other.Fingerprint)
	}
	return f.IsKeepOnly() && other.Fingerprint == Fingerprint{}
}

func (f File) settlesFor(have Element) bool {
	other := have.(File)
	if f.URL != "" {
		return f.Name == "" && f.sameLink(other)
	}
	return f.IsKeepOnly() && other.IsHosted() && SameName(f.Name, other.Name)
}

func (f File) check() error {
	if f.Name == "" && f.URL == "" && f.Source == "" {
		return errors.New("a file needs url, source, or a name: with content, or alone to keep a file that is already there")
	}
	if err := CheckLength("a file's name", f.String(), maxFileNameLength); err != nil {
		return fmt.Errorf("%w by setting name", err)
	}
	return f.checkURL()
}

// expires reports a link to Notion's own storage.
func (f File) expires() bool {
	link, err := parseLink(f.URL)
	return err == nil && strings.HasPrefix(link.Host, "prod-files-secure.")
}

func (f File) checkURL() error {
	if f.URL == "" {
		return nil
	}
	if f.expires() {
		return errors.New("url points to a file that Notion hosts, and such links expire within an hour. Keep the file by its name alone, or upload it with source")
	}
	if scheme := schemeOf(f.URL); scheme == "" || scheme == "file" {
		return errors.New("url is not an absolute URL that Notion can reach. To upload a file from disk, set source in its place. " +
			"For a link, write it in full, as in https://example.com/a.png")
	}
	return CheckLength("url", f.URL, maxURLLength)
}

func (f File) resolve(_ notion.Column, resolver Resolver) (Element, error) {
	if !f.IsUpload() {
		return f, nil
	}
	return resolver.Attach(f)
}

func (f File) wire() object {
	switch {
	case f.foreign != "":
		var wire object
		_ = json.Unmarshal([]byte(f.foreign), &wire) // it was read as an object
		return wire
	case f.UploadID != "":
		return object{"type": "file_upload", "file_upload": object{"id": f.UploadID}}
	case f.HostedURL != "":
		return object{"type": "file", "file": object{"url": f.HostedURL}}
	}
	return object{"type": "external", "external": object{"url": f.URL}}
}

type fileWire struct {
	Name     string  `json:"name"`
	File     urlWire `json:"file"`
	External urlWire `json:"external"`
}

// fileFromWire keeps a file that it cannot read, so that a merge can send it back.
func fileFromWire(raw json.RawMessage) Element {
	var wire fileWire
	_ = json.Unmarshal(raw, &wire)
	file := wire.file()
	if file.IsKeepOnly() && file.Name != "" {
		file.foreign = string(raw)
	}
	return file
}

type urlWire struct {
	URL string `json:"url"`
}

func (w fileWire) file() File { return File{Name: w.Name, URL: w.External.URL, HostedURL: w.File.URL} }
