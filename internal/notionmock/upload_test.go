package notionmock_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"mime/multipart"
	"net/textproto"
	"strings"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

func (c *client) sendPart(upload, contentType, number string, content []byte) answer {
	c.t.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	part, err := form.CreatePart(textproto.MIMEHeader{
		"Content-Disposition": {multipart.FileContentDisposition("file", "a.txt")}, "Content-Type": {contentType},
	})
	if err == nil {
		_, err = part.Write(content)
	}
	if err == nil && number != "" {
		err = form.WriteField("part_number", number)
	}
	if err != nil || form.Close() != nil {
		c.t.Fatalf("building the form: %v", err)
	}
	r := newRequest("POST", "/v1/file_uploads/"+upload+"/send", body.String())
	r.Header.Set("Content-Type", form.FormDataContentType())
	return c.serve(r)
}

func attachment(upload string) string {
	return `"C":{"files":[{"file_upload":{"id":"` + upload + `"}}]}`
}

const firstFileURL = "properties.C.files.0.file.url"

func TestPartsAreHashedInTheirOrder(t *testing.T) {
	c, row := oneCell(t, "files")
	upload := c.do("POST", "/v1/file_uploads", `{"mode":"multi_part","filename":"a.txt","number_of_parts":2}`).text("id")
	first, complete := bytes.Repeat([]byte("a"), 5<<20), "/v1/file_uploads/"+upload+"/complete"
	c.sendPart(upload, "text/plain", "2", []byte("end")).has("number_of_parts", `{"total":2,"sent":1}`)
	c.sendPart(upload, "text/plain", "1", first[1:]).refused(400, "at least 5 MiB")
	c.sendPart(upload, "text/plain", "3", first).refused(400, "part_number")
	c.try("POST", complete, "").refused(400, "Expected 2 parts")
	c.write(row, attachment(upload)).refused(400, "status of pending")
	c.sendPart(upload, "text/plain", "1", first).ok()
	c.do("POST", complete, "").says("status", "uploaded")
	digest, size, _ := c.HostedContent(c.write(row, attachment(upload)).text(firstFileURL))
	if whole := append(first, "end"...); digest != fmt.Sprintf("%x", sha256.Sum256(whole)) || size != int64(len(whole)) {
		t.Errorf("the hosted file has %d bytes and the digest %q", size, digest)
	}
}

func TestUploadsThatNotionRefuses(t *testing.T) {
	c := start(t, notionmock.Options{MaxUploadBytes: 3})
	c.try("POST", "/v1/file_uploads", `{"filename":"a.exe"}`).refused(400, "not supported")
	c.try("POST", "/v1/file_uploads", `{"content_type":"application/octet-stream"}`).refused(400, "not supported")
	upload := c.do("POST", "/v1/file_uploads", `{"filename":"a.txt"}`).text("id")
	c.sendPart(upload, "image/png", "", nil).refused(400, "does not match")
	c.sendPart(upload, "text/plain", "", []byte("four")).refused(400, "workspace's limit")
	c.sendPart(upload, "text/plain", "", make([]byte, 20<<20+1)).refused(400, "20 MiB")
	c.sendPart(upload, "text/plain", "", []byte("one")).has("content_length", "3").says("upload_url", "absent")
	c.sendPart(upload, "text/plain", "", []byte("two")).refused(400, "not pending")
}

func TestOnlyAnAttachedUploadOutlastsTheHour(t *testing.T) {
	c, row := oneCell(t, "files")
	used, unused := c.ColleagueUpload("a.txt", nil), c.ColleagueUpload("b.txt", nil)
	c.write(row, attachment(used)).says("properties.C.files.0.name", "a.txt")
	c.Advance(time.Hour + time.Second)
	c.write(row, attachment(used)).ok()
	c.write(row, attachment(unused)).refused(400, "expired")
}

func TestHostedFilesAreSignedOnEachRead(t *testing.T) {
	c, row := oneCell(t, "files")
	upload := c.ColleagueUpload("scan.pdf", nil)
	first, second := c.write(row, attachment(upload)).text(firstFileURL), c.page(row).text(firstFileURL)
	address, _, _ := strings.Cut(first, "?")
	resend := func(kind string) answer {
		return c.write(row, `"C":{"files":[{"name":"scan.pdf","`+kind+`":{"url":"`+first+`"}}]}`)
	}
	if first == second || !strings.HasPrefix(resend("file").text(firstFileURL), address+"?") || strings.Contains(first, upload) {
		t.Errorf("read %s and then %s", first, second)
	}
	resend("external").refused(400, "Use type `file`")
	c.Advance(time.Hour + time.Second)
	resend("file").refused(400, "expired")

	body := c.replaceBody(row, "![scan]("+first+")").text("markdown")
	if again := c.do("GET", "/v1/pages/"+row+"/markdown", "").text("markdown"); again == body || !strings.Contains(again, address+"?") {
		t.Errorf("the body read %s and then %s", body, again)
	}
}
