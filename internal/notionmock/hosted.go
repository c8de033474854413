package notionmock

import (
	"crypto/sha256"
	"fmt"
	"net/url"
	"strings"
	"time"

	"github.com/google/uuid"
)

const (
	hostedOrigin  = "https://prod-files-secure.s3.us-west-2.amazonaws.com/"
	signatureLife = time.Hour
	signedLayout  = "20060102T150405Z"
)

// hostedFile is an upload that has been attached.
type hostedFile struct {
	// address is the URL without its signature.
	address string
	upload  *upload
}

// HostedContent tells what a hosted file's URL holds, whatever its signature.
func (s *Server) HostedContent(link string) (sha256Hex string, size int64, ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	file := s.hosted[unsigned(link)]
	if file == nil {
		return "", 0, false
	}
	return file.upload.digest, file.upload.size, true
}

func unsigned(link string) string {
	address, _, _ := strings.Cut(link, "?")
	return address
}

// attach gives every use of an upload the same path, in which nothing leads back to the upload.
// The file exists only once keep is called.
func (c *call) attach(uploadID string) *hostedFile {
	u := c.uploadsByID[uploadID]
	if u == nil {
		c.refuse("Could not find file upload with ID: %s.", uploadID)
		return nil
	}
	if status := u.status(c.now); status != "uploaded" {
		c.refuse("File upload with ID %s has a status of %s. Only an upload with a status of uploaded can be attached.", u.id, status)
		return nil
	}
	if u.hosted == nil {
		name := strings.ReplaceAll(url.QueryEscape(u.filename), "+", "_")
		u.hosted = &hostedFile{address: hostedOrigin + workspaceID + "/" + uuid.NewString() + "/" + name, upload: u}
	}
	c.attached = append(c.attached, u.hosted)
	return u.hosted
}

// keep makes the call's attachments, and so their uploads, permanent.
func (c *call) keep() {
	for _, file := range c.attached {
		c.hosted[file.address], file.upload.attached = file, true
	}
}

func (c *call) sign(address string) string {
	c.signatures++
	return signedURL(address, c.now.Format(signedLayout), fmt.Sprintf("MOCK%012d", c.signatures))
}

func signedURL(address, date, credential string) string {
	link := fmt.Sprintf("%s?X-Amz-Algorithm=AWS4-HMAC-SHA256&X-Amz-Credential=%s&X-Amz-Date=%s&X-Amz-Expires=%.0f",
		address, credential, date, signatureLife.Seconds())
	return fmt.Sprintf("%s&X-Amz-Signature=%x", link, sha256.Sum256([]byte(link)))
}

func (c *call) renderHosted(file *hostedFile) object {
	return tagged("file", object{{"url", c.sign(file.address)}, {"expiry_time", c.now.Add(signatureLife).Format(utcLayout)}})
}

// readHosted takes back a file that a reply gave out. That an expired signature is refused is unconfirmed.
func (c *call) readHosted(in input) *hostedFile {
	link := in.only("url", "expiry_time").key("url").text()
	address, rawQuery, _ := strings.Cut(link, "?")
	file := c.hosted[address]
	if file == nil {
		c.refuse("A file with type `file` must contain a Notion hosted file url. Use type `external` for externally hosted files.")
		return nil
	}
	// A malformed query or date fails the comparison below.
	query, _ := url.ParseQuery(rawQuery)
	signedAt, _ := time.Parse(signedLayout, query.Get("X-Amz-Date"))
	genuine := link == signedURL(address, query.Get("X-Amz-Date"), query.Get("X-Amz-Credential"))
	if !c.asColleague && (!genuine || c.now.Sub(signedAt) > signatureLife) {
		c.refuse("The signature of the Notion hosted file url at %s is invalid or has expired.", in.path)
	}
	return file
}

// readExternalURL takes any text.
func (c *call) readExternalURL(in input) string {
	link := in.only("url").key("url").sizedText(1, maxTextLength)
	if strings.HasPrefix(link, hostedOrigin) {
		c.refuse("A file with type `external` cannot contain a Notion hosted file url. Use type `file`.")
	}
	return c.respell(SpellFileURL, link)
}
