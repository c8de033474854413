package body

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// Digest changes with the page's own content, and not with its children, the titles of
// what it mentions or its files' signatures. It is taken from Notion's text and not from
// its meaning, so that an edit shows even in syntax that this package cannot read.
func (b Body) Digest() property.Digest { return property.DigestOf(steadyText(b.own)) }

// Matches reports whether d is this body's digest, in today's form or in the first release's.
func (b Body) Matches(d property.Digest) bool {
	return d == b.Digest() || d == property.DigestOf(strings.TrimSpace(oneLineChild.ReplaceAllString(anySignature.ReplaceAllString(b.signed, ""), "")))
}

var (
	anySignature = regexp.MustCompile(`(?i)\?[^\s"'<>()?` + "`" + `]*(X-Amz-|signature=)[^\s"'<>()` + "`" + `]*`)
	oneLineChild = regexp.MustCompile(`(?m)^[ \t]*<(?:page|database) [^>]*?url="([^"]*)"[^>]*>(.*?)</(?:page|database)>[ \t]*\n?`)

	fenceOpener = regexp.MustCompile("^(?:- |\\d+\\. )*(```+)[^`]*$")
	itemNumber  = regexp.MustCompile(`^\d+\.( |$)`)
	mentionTag  = regexp.MustCompile(`\\.|<mention [^>]*?(url="[^"]*")[^>]*?(?:/>|>(?:\\.|[^\\])*?</mention>)`)
	fileLine    = regexp.MustCompile(`!\[|source="|X-Amz-`)

	// A block takes another form when its only child leaves.
	emptiedTag = regexp.MustCompile(`(?m)^(\d+ <[\w-]+(?: [^>\n]*[^/>\n])?)>\n\d+ </[\w-]+>$`)
	plainTag   = regexp.MustCompile(`(?m)^\d+ <p>\n(.*)\n\d+ </p>$`)
	plainQuote = regexp.MustCompile(`(?m)^\d+ <quote>\n(\d+ )(.*)\n\d+ </quote>$`)
)

// steadyText drops what a child's place can change: blank lines, the numbers that run on in a list, and the indents that follow from them.
func steadyText(own string) string {
	type level struct {
		indent   int
		numbered bool
	}
	var out strings.Builder
	var levels []level
	fence, codeIndent := "", ""
	for line := range strings.SplitSeq(own, "\n") {
		content := strings.TrimSpace(line)
		if fence != "" {
			out.WriteString("|" + strings.TrimPrefix(line, codeIndent) + "\n")
			if strings.HasPrefix(content, fence) && strings.Trim(content, "`") == "" {
				fence = ""
			}
			continue
		}
		if content == "" {
			continue
		}
		indent := strings.Index(line, content)
		if opener := fenceOpener.FindStringSubmatchIndex(content); opener != nil {
			fence, codeIndent = content[opener[2]:opener[3]], strings.Repeat(" ", indent+opener[2])
		}
		for len(levels) > 0 && levels[len(levels)-1].indent > indent {
			levels = levels[:len(levels)-1]
		}
		if len(levels) == 0 || levels[len(levels)-1].indent < indent {
			levels = append(levels, level{indent: indent})
		}
		current, numbered := &levels[len(levels)-1], itemNumber.MatchString(content)
		if numbered && current.numbered {
			content = itemNumber.ReplaceAllString(content, "\x00$1")
		}
		current.numbered = numbered
		fmt.Fprintf(&out, "%d %s\n", len(levels), steadyLine(content))
	}
	text := emptiedTag.ReplaceAllString(out.String(), "$1 />")
	return plainQuote.ReplaceAllString(plainTag.ReplaceAllString(text, "$1"), "$1> $2")
}

func steadyLine(line string) string {
	if fileLine.MatchString(line) {
		line = notion.StripSignatures(line)
	}
	return mentionTag.ReplaceAllStringFunc(line, func(found string) string {
		if found[0] == '\\' {
			return found
		}
		address := strings.Split(mentionTag.FindStringSubmatch(found)[1], `"`)[1]
		return "<" + mentionOf(address, style{}).text + ">"
	})
}
