package notionmock

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"
)

const (
	attachWithin = time.Hour
	maxParts     = 10_000
	apiOrigin    = "https://api.notion.com"
)

type upload struct {
	id                    string
	created               time.Time
	createdBy             *user
	mode                  string
	filename, contentType string
	partCount             int
	parts                 map[int]*spool
	whole, attached       bool
	digest                string
	size                  int64
	hosted                *hostedFile
}

func (u *upload) status(now time.Time) string {
	switch {
	case !u.attached && now.Sub(u.created) > attachWithin:
		return "expired"
	case u.whole:
		return "uploaded"
	default:
		return "pending"
	}
}

// finish hashes the parts and lets go of them.
func (u *upload) finish() error {
	hash, size := sha256.New(), int64(0)
	for number := 1; number <= u.partCount; number++ {
		copied, err := io.Copy(hash, u.parts[number].reader())
		if err != nil {
			return err
		}
		size += copied
	}
	for _, part := range u.parts {
		part.release()
	}
	u.parts, u.whole, u.size, u.digest = nil, true, size, hex.EncodeToString(hash.Sum(nil))
	return nil
}

// ColleagueUpload returns an upload of any type and size, ready to attach through Colleague.
func (s *Server) ColleagueUpload(filename string, content []byte) (uploadID string) {
	digest := sha256.Sum256(content)
	u := &upload{
		id: uuid.NewString(), created: s.Now(), createdBy: s.colleague, mode: "single_part",
		filename: filename, contentType: "application/octet-stream",
		whole: true, digest: hex.EncodeToString(digest[:]), size: int64(len(content)),
	}
	if known := fileTypes[strings.ToLower(path.Ext(filename))]; known != nil {
		u.contentType = known[0]
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.uploadsByID[u.id] = u
	return u.id
}

func (c *call) createUpload() object {
	body := c.body.only("mode", "filename", "content_type", "number_of_parts", "external_url")
	u := &upload{
		id: uuid.NewString(), created: c.now, createdBy: c.actor, partCount: 1, parts: map[int]*spool{},
		mode: body.key("mode").oneOfOr("single_part", "single_part", "multi_part", "external_url"),
	}
	if name := body.key("filename"); name.given || u.mode != "single_part" {
		u.filename = name.sizedText(1, maxFilenameBytes)
	}
	u.filename, u.contentType = c.settleFileType(u.filename, body.key("content_type").nullableText(1, 200))
	if parts := body.key("number_of_parts"); u.mode == "multi_part" {
		u.partCount = parts.integer(1, maxParts)
	} else if parts.given {
		parts.reject("not present")
	}
	link := body.key("external_url")
	switch {
	case u.mode != "external_url" && link.given:
		link.reject("not present")
	case u.mode == "external_url" && !strings.HasPrefix(link.text(), "https://"):
		link.reject("an HTTPS URL")
	}
	if c.failed() {
		return nil
	}
	c.uploads, c.uploadsByID[u.id], c.createdID = append(c.uploads, u), u, u.id
	rendered := c.renderUpload(u)
	// The mock fetches nothing: an import succeeds after this reply, with no content.
	u.whole = u.mode == "external_url"
	return rendered
}

func (c *call) findUpload() *upload {
	id := c.path.key("file_upload_id").id()
	u := c.uploadsByID[id]
	if u == nil {
		c.notFound("file upload", id)
	}
	return u
}

func (c *call) findPendingUpload() *upload {
	u := c.findUpload()
	if u != nil && u.status(c.now) != "pending" {
		c.refuse("File upload with ID %s has a status of %s, not pending.", u.id, u.status(c.now))
	}
	return u
}

func (c *call) getUpload() object {
	u := c.findUpload()
	if c.failed() {
		return nil
	}
	return c.renderUpload(u)
}

func (c *call) listUploads() object {
	status := c.queryValue("status").oneOfOr("", "pending", "uploaded", "expired", "failed")
	listed := slices.DeleteFunc(slices.Clone(c.uploads), func(u *upload) bool { return status != "" && u.status(c.now) != status })
	slices.Reverse(listed)
	shown, next := pageOf(c, listed, c.pagingFromQuery(maxPageSize), func(u *upload) string { return u.id })
	return renderList("file_upload", renderEach(shown, c.renderUpload), next)
}

func (c *call) sendUpload() object {
	u := c.findPendingUpload()
	if c.form == nil || c.form.content == nil {
		c.refuse("The request should be multipart/form-data with the contents under the key `file`.")
	}
	if c.failed() {
		return nil
	}
	number := c.readPartNumber(u)
	c.checkPartSize(u, number, c.form.content.size)
	sentType := cmp.Or(c.form.contentType, "text/plain")
	if baseType(sentType) == "application/octet-stream" {
		sentType = u.contentType
	}
	if u.contentType != "" && baseType(sentType) != baseType(u.contentType) {
		c.refuse("Current file content type of `%s` does not match the original content type of `%s`.", sentType, u.contentType)
	}
	filename, contentType := c.settleFileType(cmp.Or(u.filename, c.form.filename, "file"), cmp.Or(u.contentType, sentType))
	if c.failed() {
		return nil
	}
	u.filename, u.contentType = filename, contentType
	u.parts[number].release()
	u.parts[number], c.form.content = c.form.content, nil
	if u.mode == "single_part" {
		c.finishUpload(u)
	}
	return c.renderUpload(u)
}

func (c *call) readPartNumber(u *upload) int {
	if u.mode == "single_part" && c.form.partNumber == "" {
		return 1
	}
	number, err := strconv.Atoi(c.form.partNumber)
	if err != nil || number < 1 || number > u.partCount {
		c.refuse("part_number should be from 1 to %d, instead was %q.", u.partCount, c.form.partNumber)
	}
	return number
}

func (c *call) checkPartSize(u *upload, number int, size int64) {
	total := size
	for other, part := range u.parts {
		if other != number {
			total += part.size
		}
	}
	switch {
	case size > maxPartBytes:
		c.refuse("A part may hold at most 20 MiB. Use mode multi_part for a larger file.")
	case size < minPartBytes && number < u.partCount:
		c.refuse("Every part but the last must hold at least 5 MiB, but part %d has %d bytes.", number, size)
	case total > c.options.MaxUploadBytes:
		c.refuse("File size of %d bytes exceeds the workspace's limit of %d bytes.", total, c.options.MaxUploadBytes)
	}
}

func (c *call) completeUpload() object {
	c.body.only()
	u := c.findPendingUpload()
	switch {
	case c.failed():
		return nil
	case u.mode != "multi_part":
		c.refuse("Only a multi_part file upload can be completed.")
	case len(u.parts) < u.partCount:
		c.refuse("Expected %d parts, but %d were sent.", u.partCount, len(u.parts))
	default:
		c.finishUpload(u)
	}
	return c.renderUpload(u)
}

func (c *call) finishUpload(u *upload) {
	if err := u.finish(); err != nil {
		c.fail(&apiError{status: 500, code: "internal_server_error", message: "The mock could not read back a part: " + err.Error()})
	}
}

func (c *call) renderUpload(u *upload) object {
	status, creator, sent := u.status(c.now), "person", len(u.parts)
	var expiry, length any
	if !u.attached && status != "expired" {
		expiry = minuteStamp(u.created.Add(attachWithin))
	}
	if u.whole {
		length, sent = u.size, u.partCount
	}
	if u.createdBy.kind == bot {
		creator = "bot"
	}
	rendered := object{
		{"object", "file_upload"}, {"id", u.id}, {"created_time", minuteStamp(u.created)},
		{"created_by", object{{"id", u.createdBy.id}, {"type", creator}}},
		{"last_edited_time", minuteStamp(u.created)}, {"expiry_time", expiry}, {"in_trash", false}, {"status", status},
		{"filename", nullIfEmpty(u.filename)}, {"content_type", nullIfEmpty(u.contentType)}, {"content_length", length},
	}
	if status == "pending" {
		rendered = append(rendered, field{"upload_url", apiOrigin + "/v1/file_uploads/" + u.id + "/send"})
	}
	if status == "pending" && u.mode == "multi_part" {
		rendered = append(rendered, field{"complete_url", apiOrigin + "/v1/file_uploads/" + u.id + "/complete"})
	}
	if u.mode == "multi_part" {
		rendered = append(rendered, field{"number_of_parts", object{{"total", u.partCount}, {"sent", sent}}})
	}
	if u.mode == "external_url" && u.whole {
		result := tagged("success", object{}).with(field{"imported_time", u.created.Format(offsetLayout)})
		rendered = append(rendered, field{"file_import_result", result})
	}
	return rendered
}
