package decide

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// longestQuote is how many characters of a value a receipt shows.
const longestQuote = 80

// Entry returns the receipt's line for the values that a change overwrites, or "" for none.
// Other values always give another line, and the same values the same in any order.
// name gives an element as a reviewer would read it.
func (c Change) Entry(overwritten property.Value, name func(property.Element) string) string {
	lines := make([]string, len(overwritten))
	for i, element := range overwritten {
		file, isFile := property.FileOf(element)
		words, isCut := shorten(name(element))
		switch digest := shortDigest(element.Key()); {
		case c.Kind.FreeText && len(c.Memory.Wrote) > 0:
			lines[i] = fmt.Sprintf("an edit made in Notion, which may hold text that Terraform wrote (%s)", digest)
		case file.IsHosted():
			words, _ = shorten(file.String())
			lines[i] = fmt.Sprintf("%s (an upload that cannot be restored, %s)", words, digest)
		case isCut || isFile || property.HasFormatting(overwritten):
			lines[i] = fmt.Sprintf("%s (%s)", words, digest)
		default:
			lines[i] = words
		}
	}
	slices.Sort(lines)
	// Terraform hands every string back in this form.
	return norm.NFC.String(strings.Join(lines, ", "))
}

// shorten gives the start of the text's first line, and whether that leaves anything out.
func shorten(text string) (_ string, isCut bool) {
	line, _, _ := strings.Cut(strings.TrimLeft(text, "\r\n"), "\n")
	if letters := []rune(line); len(letters) > longestQuote {
		line = string(letters[:longestQuote])
	}
	if line != text || line == "" {
		return line + "…", true
	}
	return line, false
}

func shortDigest(key string) string { return fmt.Sprintf("%.4x", sha256.Sum256([]byte(key))) }
