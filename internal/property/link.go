package property

import (
	"fmt"
	"net/url"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

const notionOrigin = "https://www.notion.so"

// checkLink refuses what is not absolute, since Notion would refuse the whole write.
func checkLink(what, link string) error {
	parsed, err := url.Parse(link)
	if err != nil || parsed.Scheme == "" || (parsed.Host == "" && parsed.Opaque == "") {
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
	path := parsed.Path
	if path == "" {
		path = "/"
	}
	query, err := url.PathUnescape(parsed.RawQuery)
	if err != nil {
		query = parsed.RawQuery
	}
	return normalize(compoundKey(parsed.Scheme, parsed.User.String(), strings.ToLower(parsed.Host), path, query, parsed.Fragment))
}
