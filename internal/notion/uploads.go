package notion

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"net/textproto"
	"strconv"
)

const (
	singlePartLimit = 20 << 20
	partSize        = 10 << 20
)

type fileUpload struct {
	ID          ID     `json:"id"`
	Status      string `json:"status"`
	ContentType string `json:"content_type"`
}

// Upload streams a file to Notion and returns the ID to attach, within an hour.
// Notion infers the type from the name's extension.
func (c *Client) Upload(ctx context.Context, filename string, content io.ReaderAt, size int64) (_ ID, err error) {
	start := struct {
		Mode     string `json:"mode"`
		Filename string `json:"filename"`
		Parts    int64  `json:"number_of_parts,omitempty"`
	}{Mode: "single_part", Filename: filename}
	if size > singlePartLimit {
		start.Mode, start.Parts = "multi_part", (size+partSize-1)/partSize
	}
	// Repeating this is harmless: an upload that is never attached expires.
	upload, err := fetch[fileUpload](ctx, c, request{method: http.MethodPost, path: "/file_uploads", body: start})
	if err != nil {
		return "", err
	}
	// To the transport, a file that cannot be read looks like a dropped connection, and would be retried.
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	content = watchedContent{content, abort}
	defer func() {
		if cause := context.Cause(ctx); err != nil && errors.Is(cause, errUnreadable) {
			err = cause
		}
	}()
	path := "/file_uploads/" + upload.ID.escaped()
	send := func(part, offset, length int64) request {
		return request{method: http.MethodPost, path: path + "/send", form: func() (io.Reader, string, int64) {
			return uploadForm(filename, upload.ContentType, part, io.NewSectionReader(content, offset, length))
		}}
	}

	last := send(0, 0, size)
	if start.Parts > 0 {
		for part := range start.Parts {
			offset := part * partSize
			if _, err := fetch[fileUpload](ctx, c, send(part+1, offset, min(partSize, size-offset))); err != nil {
				return "", err
			}
		}
		last = request{method: http.MethodPost, path: path + "/complete"}
	}
	if _, err = fetch[fileUpload](ctx, c, last); IsInvalid(err) {
		// Notion refuses the repeat of a last step that was saved.
		if now, readErr := fetch[fileUpload](ctx, c, request{method: http.MethodGet, path: path}); readErr == nil && now.Status == "uploaded" {
			err = nil
		}
	}
	return upload.ID, err
}

var errUnreadable = errors.New("the file could not be read to its end, or changed during the upload")

// watchedContent reports a read that falls short.
type watchedContent struct {
	io.ReaderAt
	failed func(error)
}

func (w watchedContent) ReadAt(buffer []byte, offset int64) (int, error) {
	n, err := w.ReaderAt.ReadAt(buffer, offset)
	if n < len(buffer) {
		w.failed(fmt.Errorf("%w: %w", errUnreadable, err))
	}
	return n, err
}

// uploadForm frames the bytes as multipart/form-data without holding them in memory.
func uploadForm(filename, contentType string, part int64, content *io.SectionReader) (io.Reader, string, int64) {
	var head bytes.Buffer
	form := multipart.NewWriter(&head)
	// Writes to a bytes.Buffer cannot fail.
	if part > 0 {
		_ = form.WriteField("part_number", strconv.FormatInt(part, 10))
	}
	header := textproto.MIMEHeader{"Content-Disposition": {multipart.FileContentDisposition("file", filename)}}
	if contentType != "" {
		header.Set("Content-Type", contentType)
	}
	_, _ = form.CreatePart(header)
	tail := bytes.NewBufferString(fmt.Sprintf("\r\n--%s--\r\n", form.Boundary()))
	length := int64(head.Len()+tail.Len()) + content.Size()
	return io.MultiReader(&head, content, tail), form.FormDataContentType(), length
}
