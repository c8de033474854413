package property

import (
	"net/url"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/idna"
)

// linkParts splits an address into its scheme, slashes, user, host, path, query and fragment.
var linkParts = regexp.MustCompile(`(?s)^([^:/?#]+:)(//)?([^/?#]*@)?([^/?#]*)([^?#]*)(?:\?([^#]*))?(?:#(.*))?$`)

// rewrittenLink is the same for a link and for what Notion makes of it, which is what Node's url.parse and url.format do.
// It cannot be part of linkKey, whose digests are in state.
func rewrittenLink(link string) string {
	link = strings.TrimSpace(link)
	if end := strings.IndexAny(link+"?", "?#"); strings.Contains(link[:end], `\`) {
		link = strings.ReplaceAll(link[:end], `\`, "/") + link[end:]
	}
	parts := linkParts.FindStringSubmatch(link)
	if parts == nil {
		return link
	}
	scheme, slashes, user, host, path, query, fragment := strings.ToLower(parts[1]), parts[2], parts[3], parts[4], parts[5], parts[6], parts[7]
	if slashes == "" && user == "" {
		host, path = "", host+path
	}
	link = scheme + slashes + evenEscapes(user, "@:") + asciiHost(host) + evenEscapes(path, "/&=+;")
	if query = evenQuery(query); query != "" {
		link += "?" + query
	}
	if fragment != "" {
		link += "#" + evenEscapes(fragment, "/&=+;")
	}
	return link
}

func asciiHost(host string) string {
	name, port, hasPort := strings.Cut(strings.ToLower(host), ":")
	if ascii, err := idna.Lookup.ToASCII(name); err == nil {
		name = ascii
	}
	if hasPort && port != "" {
		name += ":" + port
	}
	return name
}

// evenQuery spells each pair one way. Node gathers the values of one key, so only their order among themselves counts.
func evenQuery(query string) string {
	var pairs []string
	for pair := range strings.SplitSeq(strings.ReplaceAll(query, "+", " "), "&") {
		if key, value, _ := strings.Cut(pair, "="); pair != "" {
			pairs = append(pairs, evenEscapes(key, "")+"="+evenEscapes(value, ""))
		}
	}
	slices.SortStableFunc(pairs, func(a, b string) int { return strings.Compare(a[:strings.Index(a, "=")], b[:strings.Index(b, "=")]) })
	return strings.Join(pairs, "&")
}

var escapeOrSign = regexp.MustCompile(`%[[:xdigit:]]{2}|[^\w.~-]`)

// evenEscapes escapes all but letters, digits and the delimiters, which mean something else once escaped.
func evenEscapes(text, delimiters string) string {
	return escapeOrSign.ReplaceAllStringFunc(text, func(found string) string {
		if strings.Contains(delimiters, found) {
			return found
		}
		if decoded, err := url.PathUnescape(found); err == nil {
			found = decoded
		}
		return strings.ReplaceAll(url.QueryEscape(found), "+", "%20")
	})
}
