// Package problem holds an error or a warning with its path, its cause and the way out.
package problem

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Problem is an error or a warning for the user. Terraform shows it unmasked,
// so it never quotes configured text, nor text that Terraform wrote earlier.
type Problem struct {
	Warning bool
	At      Location
	// Summary names the row and column where each instance matters, since
	// Terraform folds warnings that share one.
	Summary string
	Detail  string
	// Cause is the same for the problems of all the rows that share one fault. A plan shows one of them.
	Cause string
	// Group is a summary to share with others, for a warning whose details the diff shows too.
	Group string
}

// Location is a cell, a top-level attribute or a key in one, or if zero the whole resource.
type Location struct {
	Attribute string
	// Type is the map of properties that holds a cell.
	Type string
	Key  string
}

func (l Location) String() string {
	switch {
	case l.Type != "":
		return fmt.Sprintf("properties.%s[%q]", l.Type, l.Key)
	case l.Key != "":
		return fmt.Sprintf("%s[%q]", l.Attribute, l.Key)
	}
	return l.Attribute
}

// List collects what an operation has to say.
type List []Problem

// Failed reports whether any is an error.
func (p List) Failed() bool {
	return slices.ContainsFunc(p, func(problem Problem) bool { return !problem.Warning })
}

// Fail adds an error.
func (p *List) Fail(at Location, summary, detail string) {
	*p = append(*p, Problem{At: at, Summary: summary, Detail: Sentence(detail)})
}

// Warn adds a warning.
func (p *List) Warn(at Location, summary, detail string) {
	*p = append(*p, Problem{Warning: true, At: at, Summary: summary, Detail: Sentence(detail)})
}

// FailOn records the error, if there is one, and reports whether there was.
func (p *List) FailOn(err error, at Location, summary string) bool {
	if err != nil {
		p.Fail(at, summary, err.Error())
	}
	return err != nil
}

// Shared marks problems that say nothing of one row, so that every row with the same fault would repeat them.
// The apply must find each error again, since the plan hides it from all rows but one.
func (p List) Shared() List {
	shared := slices.Clone(p)
	for i, found := range shared {
		shared[i].Cause = CauseOf(found.At.String() + found.Summary + found.Detail)
	}
	return shared
}

// Warnings leaves out the errors.
func (p List) Warnings() List {
	return slices.DeleteFunc(slices.Clone(p), func(problem Problem) bool { return !problem.Warning })
}

// Sentence gives an error's text a capital and a full stop. It leaves the
// first letter alone where that begins an attribute's name.
func Sentence(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	word, _, _ := strings.Cut(text, " ")
	if size > 0 && !strings.ContainsAny(word, "_[") && !slices.Contains(attributeWords, word) {
		text = string(unicode.ToUpper(first)) + text[size:]
	}
	if strings.HasSuffix(text, ".") || strings.HasSuffix(text, "?") || strings.HasSuffix(text, "\n") {
		return text
	}
	return text + "."
}

var attributeWords = []string{"start", "end", "state", "lat", "url", "link", "color", "emoji", "source", "items", "spans", "additive", "markdown"}

// AtParent is the attribute that every resource and search has.
var AtParent = Location{Attribute: "parent"}

// Heading names a row or a database at the start of a summary: by its title, or without one by its ID.
func Heading(noun, title, id string) string {
	const longest = 60
	switch {
	case strings.TrimSpace(title) != "" && utf8.RuneCountInString(title) > longest:
		return fmt.Sprintf("%s %q", noun, string([]rune(title)[:longest])+"…")
	case strings.TrimSpace(title) != "":
		return fmt.Sprintf("%s %q", noun, title)
	}
	return strings.TrimSpace(noun + " " + id)
}

// Errors leaves out the warnings.
func (p List) Errors() List {
	return slices.DeleteFunc(slices.Clone(p), func(problem Problem) bool { return problem.Warning })
}

var anyID = regexp.MustCompile(`[[:xdigit:]]{8}(-?[[:xdigit:]]{4}){3}-?[[:xdigit:]]{12}`)

// CauseOf is the same for messages that differ only in the IDs of pages and requests.
func CauseOf(message string) string { return anyID.ReplaceAllString(message, "") }

// Bullets lists lines in a message. It ends with no line break.
func Bullets(lines []string) string { return "  - " + strings.Join(lines, "\n  - ") }
