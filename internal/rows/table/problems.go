package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/sheet"
)

// MaxErrors is how many errors are given in full.
const MaxErrors = 20

// Problem is an error or a warning. It may quote a file's cell, but never a value of the rows attribute.
type Problem struct {
	// File and Line place it in a file, and Row in the rows attribute. Each is unset where it has no such place.
	File string
	Line int
	Row  string
	// Column is the header, if the problem is in one column.
	Column string
	// Cause and WayOut have no full stop at their end.
	Cause, WayOut string
	// More counts the later rows that have the same problem, where it is given once for all.
	More int
}

func (p Problem) String() string {
	var place []string
	if p.File != "" {
		place = append(place, p.File)
	}
	if p.Line > 0 {
		place = append(place, fmt.Sprintf("line %d", p.Line))
	}
	if p.Row != "" {
		place = append(place, fmt.Sprintf("row %q", p.Row))
	}
	if p.Column != "" {
		place = append(place, fmt.Sprintf("column %q", p.Column))
	}
	text := strings.Join(place, ", ")
	if p.More > 0 {
		text += fmt.Sprintf(" (and %d more)", p.More)
	}
	return strings.TrimPrefix(text+": ", ": ") + p.Cause + ". " + p.WayOut + "."
}

// Errors is everything that is wrong with the data.
type Errors struct {
	// First holds up to MaxErrors, from the top of the file down.
	First []Problem
	Count int
}

func (e *Errors) Error() string {
	lines := make([]string, len(e.First))
	for i, problem := range e.First {
		lines[i] = problem.String()
	}
	if e.Count > len(e.First) {
		lines = append(lines, fmt.Sprintf("There are %d errors in all.", e.Count))
	}
	return strings.Join(lines, "\n")
}

// problemOf parts a message of package property, whose first sentence is the cause.
func problemOf(err error) Problem { return problemOfText(err.Error()) }

func problemOfText(message string) Problem {
	cause, wayOut, _ := strings.Cut(message, ". ")
	return Problem{Cause: cause, WayOut: wayOut}
}

func problemOfSheet(err *sheet.Error) Problem {
	return Problem{Line: err.Line, Cause: err.Cause, WayOut: err.WayOut}
}

// problems gathers those of one reading, in bounded memory.
type problems struct {
	file     string
	failures Errors
	warnings []Problem
}

func (p *problems) fail(problem Problem) {
	problem.File = p.file
	p.failures.Count++
	at := slices.IndexFunc(p.failures.First, func(other Problem) bool {
		return other.Line > problem.Line || other.Line == problem.Line && other.Row > problem.Row
	})
	if at < 0 {
		at = len(p.failures.First)
	}
	p.failures.First = slices.Insert(p.failures.First, at, problem)
	p.failures.First = p.failures.First[:min(len(p.failures.First), MaxErrors)]
}

// warn gives one cause in one column once.
func (p *problems) warn(problem Problem) {
	problem.File = p.file
	if at := slices.IndexFunc(p.warnings, func(other Problem) bool { return other.Column == problem.Column && other.Cause == problem.Cause }); at >= 0 {
		p.warnings[at].More++
		return
	}
	p.warnings = append(p.warnings, problem)
}

func (p *problems) errors() *Errors {
	if p.failures.Count == 0 {
		return nil
	}
	return &p.failures
}

// quote cuts a long cell short.
func quote(text string) string {
	if short := fmt.Sprintf("%.80s", text); short != text {
		text = short + "…"
	}
	return fmt.Sprintf("%q", text)
}
