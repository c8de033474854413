package rows

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
)

// place is where a row stands in the data. line is 0 if it is in no file.
type place struct {
	key  string
	line int
}

func (p place) String() string {
	if p.line > 0 {
		return fmt.Sprintf("Line %d, row %q", p.line, p.key)
	}
	return fmt.Sprintf("Row %q", p.key)
}

type finding struct {
	place
	problem.Problem
}

// findings gathers the problems of many rows into one error and one warning. It is safe for concurrent use.
type findings struct {
	private private

	mu  sync.Mutex
	all []finding
}

// add reports whether any of the problems is an error.
func (f *findings) add(at place, problems problem.List) (failed bool) {
	if len(problems) == 0 {
		return false
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, found := range problems {
		f.all = append(f.all, finding{at, found})
	}
	return problems.Failed()
}

func (f *findings) failOn(err error, at place, summary string) bool {
	var problems problem.List
	problems.FailOn(err, atResource, summary)
	return f.add(at, problems)
}

func (f *findings) failed() bool {
	return slices.ContainsFunc(f.all, func(found finding) bool { return !found.Warning })
}

// report ends the error's summary with what could not be done, and its detail with the advice.
func (f *findings) report(at problem.Location, subject, undone, advice string) (problems problem.List) {
	slices.SortStableFunc(f.all, func(a, b finding) int { return cmp.Or(a.line-b.line, strings.Compare(a.key, b.key)) })
	if text, rows := f.describe(true, mostNamed); rows > 0 {
		problems.Warn(at, fmt.Sprintf("%s: %s to look at", subject, count(rows, "row")), text)
	}
	if text, rows := f.describe(false, table.MaxErrors); rows > 0 {
		problems.Fail(at, fmt.Sprintf("%s: %s %s", subject, count(rows, "row"), undone), strings.TrimSpace(text+"\n\n"+advice))
	}
	return problems
}

// describe gives a fault that many rows share once, with the first of them.
func (f *findings) describe(warnings bool, most int) (_ string, rows int) {
	var first []finding
	more, places, total := map[string]int{}, map[place]bool{}, 0
	causeOf := func(found finding) string { return cmp.Or(found.Cause, found.Group, problem.CauseOf(found.Detail)) }
	for _, found := range f.all {
		if found.Warning != warnings {
			continue
		}
		places[found.place] = true
		total++
		if more[causeOf(found)]++; more[causeOf(found)] == 1 && len(first) < most {
			first = append(first, found)
		}
	}
	var paragraphs []string
	shown := 0
	for _, found := range first {
		where, others := found.String(), more[causeOf(found)]-1
		if shown += others + 1; others > 0 {
			where += fmt.Sprintf(" (and %d more)", others)
		}
		summary := strings.TrimPrefix(found.Summary, problem.Heading("Row", found.key, "")+": ")
		paragraphs = append(paragraphs, where+": "+f.private.mask(found.key, summary+". "+strings.TrimSpace(found.Detail)))
	}
	if total > shown {
		paragraphs = append(paragraphs, fmt.Sprintf("There are %d in all.", total))
	}
	return strings.Join(paragraphs, "\n\n"), len(places)
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
