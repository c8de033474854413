package property

import (
	"cmp"
	"fmt"
	"net/url"
	"regexp"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

const notionOrigin = "https://www.notion.so"

var defaultPorts = map[string]string{"http": ":80", "https": ":443"}

// checkLink refuses what is not absolute, since Notion would refuse the whole write.
func checkLink(what, link string) error {
	parsed, err := url.Parse(link)
	// Only a scheme such as mailto goes without a host.
	if err != nil || parsed.Scheme == "" || (parsed.Host == "" && (parsed.Opaque == "" || defaultPorts[parsed.Scheme] != "")) {
		return fmt.Errorf("%s is not an absolute URL, and Notion takes no other. Write it in full, as in https://example.com/docs/setup.md", what)
	}
	return checkLength(what, link, maxURLLength)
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
