package notionmock

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
)

const (
	minPartBytes = 5 << 20
	maxPartBytes = 20 << 20
	spoolAbove   = 256 << 10
)

// spool holds one part until the upload is whole: parts come in any order, but a hash needs them in theirs.
type spool struct {
	size  int64
	small []byte
	large *os.File
}

// newSpool stops one byte past the largest legal part.
func newSpool(r io.Reader) (*spool, error) {
	r = io.LimitReader(r, maxPartBytes+1)
	head, err := io.ReadAll(io.LimitReader(r, spoolAbove))
	if err != nil || len(head) < spoolAbove {
		return &spool{size: int64(len(head)), small: head}, err
	}
	file, err := os.CreateTemp("", "notionmock-part-")
	if err != nil {
		return nil, err
	}
	// Unlinked at once, it cannot outlive the process. Where an open file cannot be removed, release does it.
	_ = os.Remove(file.Name())
	size, err := io.Copy(file, io.MultiReader(bytes.NewReader(head), r))
	return &spool{size: size, large: file}, err
}

func (s *spool) reader() io.Reader {
	if s.large != nil {
		return io.NewSectionReader(s.large, 0, s.size)
	}
	return bytes.NewReader(s.small)
}

func (s *spool) release() {
	if s != nil && s.large != nil {
		_ = s.large.Close()
		_ = os.Remove(s.large.Name())
	}
}

type uploadForm struct {
	content               *spool
	filename, contentType string
	partNumber            string
}

func (f *uploadForm) release() {
	if f != nil {
		f.content.release()
	}
}

// readUploadForm returns a form to release even when it fails.
func readUploadForm(r *http.Request) (*uploadForm, error) {
	form := &uploadForm{}
	fields, err := r.MultipartReader()
	if err != nil {
		return form, err
	}
	for {
		part, err := fields.NextPart()
		if errors.Is(err, io.EOF) {
			return form, nil
		}
		if err != nil {
			return form, err
		}
		switch name := part.FormName(); {
		case name == "file" && form.content == nil:
			form.filename, form.contentType = part.FileName(), part.Header.Get("Content-Type")
			form.content, err = newSpool(part)
		case name == "part_number":
			var number []byte
			number, err = io.ReadAll(io.LimitReader(part, 32))
			form.partNumber = string(number)
		default:
			err = fmt.Errorf("unexpected form field %q", name)
		}
		if err != nil {
			return form, err
		}
	}
}
