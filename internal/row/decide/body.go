package decide

import (
	"fmt"
	"regexp"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/notion-rows/terraform-provider-notion/internal/body"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// BodyMemory is what private data holds of a page's body. Notion rewrites Markdown,
// so drift is measured against what was read back, not what was sent.
type BodyMemory struct {
	Written property.Digest `json:"written,omitempty"`
	Seen    property.Digest `json:"seen,omitempty"`
	// Truncated marks a body of which Notion gives only the start.
	Truncated bool `json:"truncated,omitempty"`
	// Settled is an edit time whose minute was over when the body was read. While
	// the page still has it, the body cannot have changed.
	Settled time.Time `json:"settled,omitzero"`
}

// OwnBody returns the memory of a body that is as Terraform wants it.
func OwnBody(have body.Body) BodyMemory {
	return BodyMemory{Written: have.Digest(), Seen: have.Digest(), Truncated: have.Truncated()}
}

// BodyChange is what one plan asks of a page's body. Its Case is Edited or Started.
type BodyChange struct {
	Case Case
	// Want is nil until it is known.
	Want   *string
	Memory BodyMemory
}

// BodyDecision is what a change does to the body that a page has.
type BodyDecision struct {
	Write bool
	// Late reports an edit that the diff did not show, and that forbids the write.
	Late bool
	// Lost reports other people's edits that go, and that the diff shows.
	Lost bool
	// Entry is the receipt's line, for a body that the diff cannot show.
	Entry string
}

// Decide returns what to do with a page whose body is have.
func (c BodyChange) Decide(have body.Body) BodyDecision {
	switch {
	case c.Want != nil && have.Says(*c.Want):
		return BodyDecision{}
	case have.Truncated():
		// An edit past the end cannot be seen, so not even Terraform's own body is known to be so.
		return BodyDecision{Write: true, Entry: c.entry(have)}
	case c.Case == Edited:
		return BodyDecision{Write: true, Late: !have.Matches(c.Memory.Seen), Lost: !have.Empty() && !have.Matches(c.Memory.Written)}
	case have.Empty() || have.Matches(c.Memory.Written):
		return BodyDecision{Write: true}
	}
	return BodyDecision{Write: true, Entry: c.entry(have)}
}

// mention reads with its target's title, which the same apply may change.
var mention = regexp.MustCompile(`<mention[^>]*/>|<mention[^>]*>.*?</mention[^>]*>`)

func (c BodyChange) entry(have body.Body) string {
	start, _ := shorten(mention.ReplaceAllString(have.Own(), "@mention"))
	if c.Memory.Written != "" {
		start = "a body that may hold text that Terraform wrote"
	}
	size := "1 line"
	if lines := strings.Count(have.Own(), "\n") + 1; lines > 1 {
		size = fmt.Sprint(lines, " lines")
	}
	if have.Truncated() {
		size += " and more that Notion does not return"
	}
	if have.HasUploads() {
		size += ", with uploads that cannot be restored"
	}
	return norm.NFC.String(fmt.Sprintf("%s (%s, %s)", start, size, shortDigest(string(have.Digest()))))
}
