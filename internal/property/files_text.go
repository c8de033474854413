package property

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"path"
	"regexp"
	"strings"
	"unicode"
)

// ErrNoFile is a path that leads to nothing.
var ErrNoFile = errors.New("there is no such file")

var startsAsLink = regexp.MustCompile(`(?i)^(?:[a-z][a-z0-9+.-]+://|mailto:|data:)`)

// text leaves out the name of a link, which a link without one settles for. A file that Notion hosts is kept by its name.
func (f File) text() string {
	switch name := cmp.Or(f.path, f.Source); {
	case f.URL != "":
		return f.URL
	case name == "":
		return f.String() + uploadedMark
	case strings.Contains(name, ":") || name != strings.TrimLeftFunc(name, unicode.IsSpace) || Emoji(name).check() == nil:
		return "./" + name // else it would read as a link or an emoji, or lose its padding
	default:
		return name
	}
}

func splitFiles(r *Reader, text string) ([]string, error) {
	return splitItems(text, func(rest string) int {
		if !startsAsLink.MatchString(rest) {
			return r.pathWithCommas(rest)
		}
		line, _, _ := strings.Cut(rest, "\n")
		for at := range min(len(line), maxURLLength+1) {
			switch {
			case !r.endsLink(line[at], line[at+1:]):
			case line[at] == ' ':
				// Where spaces part links, the "and" between two is no part of either.
				return strings.IndexByte(line, ' ')
			default:
				return at
			}
		}
		return len(line)
	})
}

// maxPathCommas bounds the files that one item makes the reader look for.
const maxPathCommas = 10

// pathWithCommas measures the shortest start of the text that names a file, or gives 0.
// Notion's export leaves a path's commas raw and encodes its spaces, so a comma before a space always ends one.
func (r *Reader) pathWithCommas(text string) int {
	text, _, _ = strings.Cut(text, "\n")
	text, _, _ = strings.Cut(text, ", ")
	if !strings.Contains(text, ",") {
		return 0
	}
	end := -1
	for _, part := range strings.SplitN(text, ",", maxPathCommas+1) {
		end += len(part) + 1
		if _, err := r.locate(strings.TrimSpace(text[:end])); err == nil {
			return end
		}
	}
	return 0
}

// endsLink keeps a space inside a link unless another link follows it,
// and a comma, semicolon or bar unless a space, another link or a file that exists does.
func (r *Reader) endsLink(mark byte, after string) bool {
	switch {
	case mark == ' ' || mark == '\t':
		return startsAsLink.MatchString(after)
	case strings.IndexByte(itemEnds+otherItemEnds, mark) < 0:
		return false
	}
	if after == "" || strings.IndexAny(after, ` ",`) == 0 || startsAsLink.MatchString(after) {
		return true
	}
	next, _, _ := strings.Cut(firstItem(after), string(mark))
	_, err := r.locate(next)
	return err == nil
}

func readFileItem(r *Reader, text string) (Value, error) {
	if name, ok := strings.CutSuffix(text, uploadedMark); ok && name != "" {
		return Value{File{Name: name}}, nil
	}
	file, err := r.readFile(text)
	if err == nil && length(file.String()) > maxFileNameLength {
		err = fmt.Errorf("the file's name is over %d characters long, which is Notion's limit. Rename it", maxFileNameLength)
	}
	return Value{file}, err
}

func (r *Reader) readFile(text string) (File, error) {
	link := File{URL: strings.TrimSpace(text)}
	switch scheme := schemeOf(link.URL); {
	case !startsAsLink.MatchString(link.URL):
		return r.locate(text)
	case scheme == "" || scheme == "file":
		return link, errors.New("it is not a link that Notion can reach. Write it in full, as in https://example.com/a.png, or give a path from the file's folder")
	case link.expires():
		return link, errors.New("it links to a file that Notion hosts, and such links expire within an hour. Download the file, and give its path")
	}
	return link, nil
}

// locate reads a path as it is written or, as Notion's export writes it, percent-encoded.
func (r *Reader) locate(text string) (File, error) {
	if r.notation.Locate == nil {
		return File{}, errors.New("it is not a link, and no path can be read here. Write it in full, as in https://example.com/a.png")
	}
	find := func(name string) (file File, err error) {
		file.path = normalize(path.Clean(strings.ReplaceAll(name, `\`, "/")))
		file.Name = path.Base(file.path)
		if file.path != strings.TrimRightFunc(file.path, unicode.IsSpace) || strings.HasSuffix(file.path, uploadedMark) {
			return file, errors.New(`the file's name ends in a space or in "(uploaded)", which a cell cannot hold as a path. Rename it`)
		}
		file.Source, err = r.notation.Locate(file.path)
		return file, err
	}
	file, err := find(text)
	decoded, decodeErr := url.PathUnescape(text)
	if decodeErr != nil || decoded == text {
		return file, err
	}
	switch other, otherErr := find(decoded); {
	case errors.Is(err, ErrNoFile):
		return other, otherErr
	case err == nil && otherErr == nil:
		return file, &Ambiguity{[2]string{file.path, other.path}, "there is a file of that very name, and one of that name with its % escapes decoded. Rename one of them"}
	}
	return file, err
}
