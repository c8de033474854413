package body

import (
	"cmp"
	"fmt"
	"net/url"
	"regexp"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

const notionOrigin = "https://app.notion.com"

var (
	schemePattern = regexp.MustCompile(`^[A-Za-z][A-Za-z\d+.-]*:`)
	notionPath    = regexp.MustCompile(`^/(?:p/|[[:xdigit:]]{32}\b)`)
	notionHost    = regexp.MustCompile(`^(?:www\.|app\.)?notion\.(?:so|com)$`)
)

func schemeOf(address string) string {
	return strings.ToLower(strings.TrimSuffix(schemePattern.FindString(address), ":"))
}

func isLinkAddress(address string) bool {
	return schemeOf(address) != "" || notionPath.MatchString(address)
}

func isFileAddress(address string) bool {
	scheme := schemeOf(address)
	return scheme == "http" || scheme == "https" || scheme == "file-upload"
}

func (d *document) checkScheme(offset int, address string) {
	const wayOut = " Use an http, https, mailto or tel link, or write the address as code."
	switch schemeOf(address) {
	case "", "mailto", "tel":
	case "http", "https":
		if parsed, err := url.Parse(address); err != nil || parsed.Host == "" {
			d.warn(offset, "Notion may refuse a link that is not a valid URL. Correct it, or write the address as code.")
		}
	case "ftp", "file", "sms":
		d.refuse(offset, "Notion refuses ftp, file and sms links."+wayOut)
	default:
		d.warn(offset, "Notion may refuse a link with this scheme."+wayOut)
	}
}

func parseLink(address string) (*url.URL, error) {
	if notionPath.MatchString(address) {
		address = notionOrigin + address
	}
	return url.Parse(address)
}

// notionID returns the page or database that a link into Notion leads to, or "".
func notionID(address string) notion.ID {
	link, err := parseLink(address)
	if err != nil || !notionHost.MatchString(strings.ToLower(link.Host)) {
		return ""
	}
	id, _ := notion.ParseID(link.String())
	return id
}

// linkKey is the same for a link and for what Notion makes of it.
func linkKey(address string) string {
	link, err := parseLink(address)
	if err != nil || link.Host == "" {
		return address
	}
	if id := notionID(address); id != "" {
		return fmt.Sprintf("%s %q %q", id, link.Query().Get("v"), link.Fragment)
	}
	var query []string
	for pair := range strings.SplitSeq(link.RawQuery, "&") {
		name, value, _ := strings.Cut(pair, "=")
		query = append(query, decoded(name, url.QueryUnescape), decoded(value, url.QueryUnescape))
	}
	// A path is decoded by the segment, since "a%2Fb" is not "a/b".
	path := strings.Split(cmp.Or(link.RawPath, link.EscapedPath(), "/"), "/")
	for i, segment := range path {
		path[i] = decoded(segment, url.PathUnescape)
	}
	return fmt.Sprintf("%s %q %q %q %q %q", link.Scheme, link.User, strings.ToLower(link.Host), path, query, link.Fragment)
}

func decoded(text string, decode func(string) (string, error)) string {
	if plain, err := decode(text); err == nil {
		return plain
	}
	return text
}
