package notion

import (
	"regexp"
	"strings"
)

const (
	urlRun = `[^\s"'<>()` + "`]*"
	// urlPath takes parentheses in pairs only, so that it ends where a Markdown link does.
	urlPath     = `(?:[^\s"'<>()?` + "`" + `]|\([^\s()]*\))*`
	signedQuery = `\?[^\s"'<>()?` + "`" + `]*(?:X-Amz-|signature=)` + urlRun
	// fileHost matches the start of a URL in Notion's own storage. The bucket is in the host or leads the path.
	fileHost = `https://(?:` +
		`prod-files-secure[\w-]*\.s3[\w.-]*\.amazonaws\.com|` +
		`s3[\w.-]*\.amazonaws\.com/(?:prod-files-secure[\w-]*|\w+\.notion-static\.com)|` +
		`file\.notion\.(?:so|com)|` +
		`(?:[\w-]+\.)+(?:notion-static|notionusercontent)\.com` +
		`)/`
)

var (
	anySignature = regexp.MustCompile(`(?i)` + signedQuery)
	hostedFile   = regexp.MustCompile(`(?i)(` + fileHost + urlPath + `)` + signedQuery)
	// credential finds what is left of a signature whose URL was encoded or broken up.
	credential = regexp.MustCompile(`(?i)(signature|X-Amz-Credential|X-Amz-Security-Token)(=|%3D)[\w%/+=-]+`)
)

// StripSignatures removes the query from every signed URL of a file that Notion hosts.
// A signed URL on another host is someone's text, and stays.
func StripSignatures(text string) string { return hostedFile.ReplaceAllString(text, "$1") }

// scrub makes text from the other side safe to show and to log.
func (c *Client) scrub(text string) string {
	// A short token is a placeholder for the mock, and would blot out ordinary words.
	if len(c.config.Token) >= 8 {
		text = strings.ReplaceAll(text, c.config.Token, "[token]")
	}
	return credential.ReplaceAllString(anySignature.ReplaceAllString(text, ""), "[signature]")
}
