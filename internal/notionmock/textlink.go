package notionmock

import (
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/idna"
)

var (
	linkParts = regexp.MustCompile(`(?s)^(?:([a-zA-Z][a-zA-Z0-9+-]*):(//)?)?([^/?#]*)([^?#]*)(?:\?([^#]*))?(#.*)?$`)
	// domainName stands in for the hosts that Notion recognises.
	domainName  = regexp.MustCompile(`^(?:[\pL\pN_-]+\.)+\pL{2,}(?::\d+)?$`)
	pagePath    = regexp.MustCompile(`^/[0-9a-f]{32}$`)
	deadSchemes = []string{"ftp", "file", "sms"}
)

func (c *call) readTextLink(in input) string {
	link, ok := rewriteTextLink(in.sizedText(1, maxTextLength))
	if !ok {
		c.refuse("Invalid URL for link.")
	}
	return c.respell(SpellLink, link)
}

// rewriteTextLink gives a link as it comes out of Node's url.parse and url.format, or false if Notion refuses it.
func rewriteTextLink(link string) (string, bool) {
	link = strings.TrimSpace(link)
	if pagePath.MatchString(link) {
		return link, true
	}
	parts := linkParts.FindStringSubmatch(link)
	scheme, slashes, authority, path, query, fragment := strings.ToLower(parts[1]), parts[2], parts[3], parts[4], parts[5], parts[6]
	at := strings.LastIndex(authority, "@") + 1
	account, host := authority[:at], authority[at:]
	isWeb := scheme == "http" || scheme == "https"
	switch {
	case isWeb && (slashes == "" || host == "" || strings.Contains(host, " ")), slices.Contains(deadSchemes, scheme):
		return "", false
	case !isWeb && scheme != "mailto" && scheme != "tel" && !domainName.MatchString(host):
		return "", false
	}
	if scheme != "" {
		scheme, host = scheme+":", strings.ToLower(host)
		if encoded, err := idna.Punycode.ToASCII(host); err == nil {
			host = encoded
		}
	}
	if isWeb && path == "" {
		path = "/"
	}
	isUnsafe := func(b byte) bool { return strings.IndexByte(" \t\r\n\"'<>`{}|\\^", b) >= 0 }
	address := percentEncode(account+host+strings.ReplaceAll(path, `\`, "/"), isUnsafe)
	return scheme + slashes + address + rewriteLinkQuery(query) + percentEncode(fragment, isUnsafe), true
}

// rewriteLinkQuery decodes a query and encodes it again. The values of a repeated key come together.
func rewriteLinkQuery(query string) string {
	recode := func(text string) string {
		text = strings.ReplaceAll(text, "+", " ")
		if decoded, err := url.PathUnescape(text); err == nil {
			text = decoded
		}
		return percentEncode(text, func(b byte) bool {
			return (b < 'a' || b > 'z') && (b < 'A' || b > 'Z') && (b < '0' || b > '9') && strings.IndexByte("-_.!~*'()", b) < 0
		})
	}
	var keys, pairs []string
	byKey := map[string][]string{}
	for pair := range strings.FieldsFuncSeq(query, func(r rune) bool { return r == '&' }) {
		key, value, _ := strings.Cut(pair, "=")
		if key = recode(key); byKey[key] == nil {
			keys = append(keys, key)
		}
		byKey[key] = append(byKey[key], key+"="+recode(value))
	}
	for _, key := range keys {
		pairs = append(pairs, byKey[key]...)
	}
	if pairs == nil {
		return ""
	}
	return "?" + strings.Join(pairs, "&")
}

func percentEncode(text string, needsIt func(byte) bool) string {
	var encoded []byte
	for _, b := range []byte(text) {
		if needsIt(b) {
			encoded = fmt.Appendf(encoded, "%%%02X", b)
		} else {
			encoded = append(encoded, b)
		}
	}
	return string(encoded)
}
