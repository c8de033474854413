package body

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// Finding is something in a configured body that Notion refuses, or that will not appear as written.
type Finding struct {
	// Line counts from 1. It is 0 for the body as a whole.
	Line    int
	Refused bool
	// Detail gives the cause and the way out, in sentences. It never quotes the body.
	Detail string
}

// Check returns the findings in the order of their lines.
func Check(configured string) []Finding {
	text := property.CleanMarkdown(configured)
	if tooLarge := checkSize(text); tooLarge != nil {
		return tooLarge
	}
	doc := parse(text)
	findings := append(checkSize(string(doc.adapted().source)), doc.findings...)
	if doc.blocks >= nearBlockLimit {
		findings = append(findings, Finding{Detail: fmt.Sprintf("The body has about %d blocks. Notion returns about 20,000 at most, "+
			"so edits past those cannot be seen. Split it over several pages.", doc.blocks)})
	}
	slices.SortFunc(findings, func(a, b Finding) int { return cmp.Or(a.Line-b.Line, cmp.Compare(a.Detail, b.Detail)) })
	return slices.Compact(findings)
}

func checkSize(text string) []Finding {
	const envelope = 200
	encoded, _ := notion.Encode(text) // a string always encodes
	if len(encoded)+envelope <= notion.MaxRequestBytes {
		return nil
	}
	return []Finding{{Refused: true, Detail: fmt.Sprintf(
		"The body takes %d bytes, and Notion accepts %d in a request. Split it over several pages.", len(encoded), notion.MaxRequestBytes)}}
}
