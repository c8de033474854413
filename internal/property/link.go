package property

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

const notionOrigin = "https://www.notion.so"

var defaultPorts = map[string]string{"http": ":80", "https": ":443"}

var (
	// textLinkSchemes are those that Notion is known to take in text, and refusedSchemes those that it is known to refuse.
	textLinkSchemes = []string{"http", "https", "mailto", "tel"}
	refusedSchemes  = []string{"ftp", "file", "sms"}

	percentSign = regexp.MustCompile(`%(?:[[:xdigit:]]{2})?`)
)

// parseLink reads a percent sign that starts no escape as itself, as browsers do.
func parseLink(link string) (*url.URL, error) {
	return url.Parse(percentSign.ReplaceAllStringFunc(link, func(found string) string {
		if found == "%" {
			return "%25"
		}
		return found
	}))
}

// schemeOf returns "" for anything but an absolute URL.
func schemeOf(link string) string {
	parsed, err := parseLink(link)
	// One letter is a Windows drive. Only a scheme such as mailto goes without a host.
	if err != nil || len(parsed.Scheme) < 2 || (parsed.Host == "" && (parsed.Opaque == "" || defaultPorts[parsed.Scheme] != "")) {
		return ""
	}
	return parsed.Scheme
}

func checkTextLink(link string) error {
	switch scheme := schemeOf(link); {
	case scheme == "":
		return errors.New("link is not an absolute URL, and Notion takes no other. Write it in full, as in https://example.com/docs/setup.md")
	case slices.Contains(refusedSchemes, scheme):
		return fmt.Errorf("link starts with %s:, which Notion refuses in text. Write the address as text with no link, or put it in a url column", scheme)
	}
	return CheckLength("link", link, maxURLLength)
}

func textLinkDoubts(link string) []string {
	return doubtIf(link != "" && !slices.Contains(textLinkSchemes, schemeOf(link)),
		"a link is not http, https, mailto or tel, and Notion may refuse the whole write for it. If it does, write the address as text with no link, or put it in a url column")
}

// absoluteLink completes the relative form in which Notion returns links to its own pages.
func absoluteLink(link string) string {
	if strings.HasPrefix(link, "/") {
		return notionOrigin + link
	}
	return link
}

func isNotionHost(host string) bool {
	host = strings.TrimPrefix(strings.ToLower(host), "www.")
	return host == "notion.so" || host == "notion.com" || host == "app.notion.com"
}

// linkKey evens out what a URL parser on Notion's side might.
func linkKey(link string) string {
	parsed, err := url.Parse(link)
	if err != nil || parsed.Host == "" {
		return normalize(link)
	}
	if isNotionHost(parsed.Host) {
		if id, err := notion.ParseID(link); err == nil {
			return compoundKey(string(id), parsed.Query().Get("v"), parsed.Fragment)
		}
	}
	host := strings.TrimSuffix(strings.ToLower(parsed.Host), defaultPorts[parsed.Scheme])
	path := decodeHarmless(cmp.Or(parsed.RawPath, parsed.EscapedPath(), "/"))
	return normalize(compoundKey(parsed.Scheme, parsed.User.String(), host, path, decodeHarmless(parsed.RawQuery), parsed.Fragment))
}

var percentEscape = regexp.MustCompile(`%[[:xdigit:]]{2}`)

// decodeHarmless keeps the escapes that change where a link leads: "a%2Fb" is not "a/b".
func decodeHarmless(text string) string {
	return percentEscape.ReplaceAllStringFunc(text, func(escaped string) string {
		decoded, _ := url.PathUnescape(escaped) // the pattern admits valid escapes only
		if strings.ContainsAny(decoded, "/&=+;%") {
			return strings.ToUpper(escaped)
		}
		return decoded
	})
}
