package body

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// Digest changes with the page's own content, and not with its children, the titles of
// what it mentions or its files' signatures. It is taken from Notion's text and not from
// its meaning, so that an edit shows even in syntax that this package cannot read.
func (b Body) Digest() property.Digest { return thirdForm.digest(b.own) }

// Matches reports whether d is this body's digest, in today's form or in one that older state holds.
func (b Body) Matches(d property.Digest) bool {
	return d == b.Digest() || d == secondForm.digest(b.own) ||
		d == property.DigestOf(strings.TrimSpace(oneLineChild.ReplaceAllString(anySignature.ReplaceAllString(b.signed, ""), "")))
}

// form is one way to take a digest. A form that has reached state never changes.
type form struct {
	// mark keeps an edit that an older form overlooks from matching a digest of this one.
	mark    string
	isSpace func(rune) bool
	// fenceOpener starts lines that are kept exactly.
	fenceOpener *regexp.Regexp
	// untag gives one shape to the blocks that are written as tags only while they hold a child.
	untag func(string) string
}

var (
	secondForm = form{isSpace: unicode.IsSpace, fenceOpener: regexp.MustCompile("^(?:- |\\d+\\. )*(```+)[^`]*$"), untag: untagText}
	thirdForm  = form{
		mark:        "3\n",
		isSpace:     func(r rune) bool { return strings.ContainsRune(spaces, r) },
		fenceOpener: regexp.MustCompile("^(?:- |\\d+\\. )*(```+|\\$\\$$)[^`]*$"),
		untag:       func(text string) string { return untagText(untagHeadings(text)) },
	}
)

func (f form) digest(own string) property.Digest {
	return property.DigestOf(f.mark + f.untag(f.steadyText(own)))
}

var (
	anySignature = regexp.MustCompile(`(?i)\?[^\s"'<>()?` + "`" + `]*(X-Amz-|signature=)[^\s"'<>()` + "`" + `]*`)
	oneLineChild = regexp.MustCompile(`(?m)^[ \t]*<(?:page|database) [^>]*?url="([^"]*)"[^>]*>(.*?)</(?:page|database)>[ \t]*\n?`)

	itemNumber = regexp.MustCompile(`^\d+\.( |$)`)
	mentionTag = regexp.MustCompile(`\\.|<mention [^>]*?(url="[^"]*")[^>]*?(?:/>|>(?:\\.|[^\\])*?</mention>)`)
	fileLine   = regexp.MustCompile(`!\[|source="|X-Amz-`)

	// A block takes another form when its only child leaves.
	emptiedTag = regexp.MustCompile(`(?m)^(\d+ <[\w-]+(?: [^>\n]*[^/>\n])?)>\n\d+ </[\w-]+>$`)
	plainTag   = regexp.MustCompile(`(?m)^\d+ <p>\n(.*)\n\d+ </p>$`)
	plainQuote = regexp.MustCompile(`(?m)^\d+ <quote>\n(\d+ )(.*)\n\d+ </quote>$`)

	taggedHeading = regexp.MustCompile(`(?m)^` + linePrefix + `<h([1-4])>\n\d+ (.*)\n\d+ </h[1-4]>$`)
	plainHeading  = regexp.MustCompile(`(?m)^` + linePrefix + `(#{1,4}) (.*)$`)
	// markerEscape is needed at the start of a line or at the end of a plain heading, and so differs between the two shapes.
	markerEscape = regexp.MustCompile(`(\\\\)|\\([-+#>.)])`)
)

// linePrefix is a steady line's depth, and the markers of the items that it starts.
const linePrefix = `(\d+ (?:- |\x00 |\d+\. )*)`

// steadyText drops what a child's place can change: blank lines, the numbers that run on in a list, and the indents that follow from them.
func (f form) steadyText(own string) string {
	type level struct {
		indent   int
		numbered bool
	}
	var out strings.Builder
	var levels []level
	fence, codeIndent := "", ""
	for line := range strings.SplitSeq(own, "\n") {
		content := strings.TrimFunc(line, f.isSpace)
		if fence != "" {
			out.WriteString("|" + strings.TrimPrefix(line, codeIndent) + "\n")
			if strings.HasPrefix(content, fence) && strings.Trim(content, fence) == "" {
				fence = ""
			}
			continue
		}
		if content == "" {
			continue
		}
		indent := strings.Index(line, content)
		if opener := f.fenceOpener.FindStringSubmatchIndex(content); opener != nil {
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
	return out.String()
}

func untagText(text string) string {
	text = emptiedTag.ReplaceAllString(text, "$1 />")
	return plainQuote.ReplaceAllString(plainTag.ReplaceAllString(text, "$1"), "$1> $2")
}

func untagHeadings(text string) string {
	text = plainHeading.ReplaceAllStringFunc(text, func(found string) string {
		parts := plainHeading.FindStringSubmatch(found)
		return fmt.Sprintf("%s<h%d>\n0 %s\n0 </h%[2]d>", parts[1], len(parts[2]), parts[3])
	})
	return taggedHeading.ReplaceAllStringFunc(text, func(found string) string {
		parts := taggedHeading.FindStringSubmatch(found)
		return parts[1] + "<h" + parts[2] + ">" + markerEscape.ReplaceAllString(parts[3], "$1$2")
	})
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
