package rows

import (
	"fmt"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
)

// mostNamed is how many things of one sort a message names.
const mostNamed = 10

// notionRequestsPerMinute is Notion's limit for one connection.
const notionRequestsPerMinute = 180

// summary is the one warning of a plan. Terraform itself counts the whole table as "1 to change".
type summary struct {
	*Manager
	config Config

	// acts reports a change to any row, even if only in state.
	acts bool
	// destroys reports that the resource itself goes.
	destroys bool
	// unlisted counts the trashed rows that are other people's, and unkeyed the new rows whose key is not known.
	unlisted, unkeyed                                  int
	made, adopted, changed, renamed, restored, trashed int
	requests, overwritten, waiting                     int
	released, lost, doubled, withTrashed, staying      []string
	setAside                                           []string
	options                                            []row.NewOption
}

func (s *summary) addRow(key string, p pair, known rowRecord, plan row.Plan) {
	displaced := known.InTrash || known.Away != nil
	switch {
	case p.id == "":
		s.made++
	case p.was == "":
		s.adopted++
	case displaced:
		s.restored++
		s.requests++
	case plan.Requests > 0:
		s.changed++
	}
	if p.was != "" && p.was != key {
		s.renamed++
	}
	s.acts = s.acts || plan.Changes || displaced || p.was != key
	s.requests += plan.Requests
	if plan.AwaitsTemplate {
		s.waiting++
	}
	s.overwritten += len(plan.Overwrites)
	for _, line := range plan.Lost {
		s.lost = append(s.lost, fmt.Sprintf("%q: %s", key, line))
	}
	for _, line := range plan.Doubled {
		s.doubled = append(s.doubled, fmt.Sprintf("%q: %s", key, s.config.private().mask(key, line)))
	}
	for _, column := range plan.Staying {
		if !slices.Contains(s.staying, column) {
			s.staying = append(s.staying, column)
		}
	}
	s.options = append(s.options, plan.NewOptions...)
}

func (s *summary) addTrashed(name string, contents []string) {
	s.acts = true
	s.trashed++
	s.requests++
	if len(contents) > 0 {
		s.withTrashed = append(s.withTrashed, fmt.Sprintf("%q: %s", name, strings.Join(contents, "; ")))
	}
}

func (s *summary) warning(subject string) (problems problem.List) {
	var counts []string
	for _, part := range []struct {
		rows int
		verb string
	}{
		{s.made, "make"}, {s.adopted, "adopt"}, {s.changed, "change"}, {s.renamed, "rename"},
		{s.restored, "put back"}, {s.trashed, "trash"}, {len(s.released), "let go of"},
	} {
		if part.rows > 0 && counts == nil {
			counts = append(counts, count(part.rows, "row")+" to "+part.verb)
		} else if part.rows > 0 {
			counts = append(counts, fmt.Sprintf("%d to %s", part.rows, part.verb))
		}
	}
	if counts == nil && s.staying == nil && s.setAside == nil {
		return nil
	}
	if counts == nil {
		counts = []string{"nothing to write"}
	}
	problems.Warn(atResource, subject+": "+strings.Join(counts, ", "), strings.Join(append(s.paragraphs(), s.estimate(s.requests)), "\n\n"))
	return problems
}

func (s *summary) paragraphs() (all []string) {
	if s.lost != nil {
		all = append(all, "Values that Terraform did not write go:\n"+bullets(s.lost)+
			"\nTo keep one, put it in the data. To keep all of a column's, list it in initial or additive.")
	}
	if s.overwritten > 0 {
		all = append(all, fmt.Sprintf("Values that are already in Notion go from %s, as overwrites shows. If someone edits one before the apply, nothing is written. %s",
			count(s.overwritten, "cell"), row.InconsistentPlan))
	}
	if s.withTrashed != nil {
		all = append(all, "These go to the Trash with their rows, and Terraform did not write them:\n"+bullets(s.withTrashed)+"\n"+s.wayToKeepRows())
	}
	if s.unlisted > 0 {
		all = append(all, "If someone adds, retitles or trashes a row that the data does not list, the apply may stop with nothing written. "+row.InconsistentPlan)
	}
	if s.unkeyed > 0 {
		all = append(all, fmt.Sprintf("The key of %s is not known until apply. A row that has it is then adopted, and if that would overwrite anything, nothing is written. %s",
			count(s.unkeyed, "row"), row.InconsistentPlan))
	}
	if s.trashed > lookedInside {
		all = append(all, fmt.Sprintf("Only %d of the rows to trash were opened. The others may have bodies, sub-pages and links to them too.", lookedInside))
	}
	if s.released != nil {
		all = append(all, "These rows stay as they are in Notion, since they were adopted, on_destroy says so, or they are in the Trash already: "+some(s.released)+".")
	}
	if s.staying != nil {
		all = append(all, fmt.Sprintf("Some values stay in %s, though the diff shows them going. Terraform takes out only what it wrote, and nothing if on_remove is \"keep\".", some(s.staying)))
	}
	if s.setAside != nil {
		all = append(all, fmt.Sprintf("Terraform lets go of %s, and the values stay. A column that has been renamed is not emptied. To go on managing one, map its header in columns.", some(s.setAside)))
	}
	if s.doubled != nil {
		all = append(all, "Terraform has no record of uploading the files that these cells hold, so they stay:\n"+bullets(s.doubled))
	}
	if s.options != nil {
		all = append(all, "Columns get new options:\n"+bullets(s.optionLines()))
	}
	if s.waiting > 0 {
		all = append(all, fmt.Sprintf("The template fills cells that the data leaves empty in %s. Each waits some seconds for it, and is then written again.", count(s.waiting, "row")))
	}
	return all
}

func (s *summary) wayToKeepRows() string {
	switch {
	case s.destroys:
		return `To leave rows in Notion, first apply on_destroy = "keep".`
	case s.config.Exclusive:
		return "To keep a row, put it in the data, or leave exclusive out. If a key has only changed, set renamed_from."
	}
	return `If a key has only changed, set renamed_from. To leave rows in Notion, set on_destroy = "keep".`
}

// optionLines has one for each column, and one for each option that may be a slip. It quotes no value of rows, which may be sensitive.
func (s *summary) optionLines() (lines []string) {
	var columns []string
	names, seen := map[string][]string{}, map[row.NewOption]bool{}
	for _, option := range s.options {
		switch {
		case seen[option]:
		case option.Suggestion != "" && s.config.Source == "":
			lines = append(lines, fmt.Sprintf("%q gets an option that is nearly one it has.%s", option.Column, option.Suggestion))
		case option.Suggestion != "":
			lines = append(lines, fmt.Sprintf("%q gets %q.%s", option.Column, option.Name, option.Suggestion))
		case names[option.Column] == nil:
			columns = append(columns, option.Column)
			fallthrough
		default:
			names[option.Column] = append(names[option.Column], option.Name)
		}
		seen[option] = true
	}
	for _, column := range columns {
		options := some(names[column])
		if s.config.Source == "" {
			options = count(len(names[column]), "option")
		}
		lines = append(lines, fmt.Sprintf("%q gets %s", column, options))
	}
	return lines
}

// estimate goes by the rate limit, which is what a long apply waits for.
func (m *Manager) estimate(requests int) string {
	perMinute := notionRequestsPerMinute
	if !m.workspace.Offline() && m.workspace.Client.RequestsPerMinute() > 0 {
		perMinute = min(perMinute, m.workspace.Client.RequestsPerMinute())
	}
	switch {
	case requests == 0:
		return "Nothing is written to Notion."
	case requests <= perMinute:
		return fmt.Sprintf("That is about %s, and under a minute.", count(requests, "request"))
	}
	return fmt.Sprintf("That is about %s, and %s at %d a minute. With TF_LOG=info, the apply shows the rows done and the time left.",
		count(requests, "request"), count((requests+perMinute/2)/perMinute, "minute"), perMinute)
}

func bullets(lines []string) string {
	if more := len(lines) - mostNamed; more > 0 {
		lines = append(slices.Clone(lines[:mostNamed]), fmt.Sprintf("and %d more", more))
	}
	return problem.Bullets(lines)
}

func some(names []string) string {
	text := property.QuoteAll(names[:min(len(names), mostNamed)])
	if len(names) > mostNamed {
		text += fmt.Sprintf(" and %d more", len(names)-mostNamed)
	}
	return text
}
