package row

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row/decide"
)

// losses is what a plan has to say of one row beside its diff and its receipt.
type losses struct {
	lines []string
	// advice has the way to keep a value, once for each kind of loss.
	advice []string
	at     problem.Location
	// unique marks a loss of which the diff does not tell all, such as a title or that an upload is gone for good.
	unique         bool
	body           bool
	staying, twins []string
}

// titlesNamed is how many related pages of one cell a warning reads the titles of.
const titlesNamed = 10

func (m *Manager) noteLoss(ctx context.Context, found *losses, c *change, d decide.Decision) {
	if d.Stays > 0 && !c.cell.Unknown {
		found.staying = append(found.staying, c.Column.Name)
	}
	for _, i := range d.Added {
		// Notion does not say which bytes a file holds, so one that Terraform has no record of uploading counts as another.
		if slices.ContainsFunc(d.Next, func(kept property.Element) bool { return c.Kind.IsList() && property.IsUploadOf(d.Next[i], kept) }) {
			found.twins = append(found.twins, fmt.Sprintf("%q gets a second file named %q", c.Column.Name, d.Next[i].String()))
		}
	}
	if len(d.Lost) == 0 || c.Kind == property.LockKind {
		return
	}
	names := make([]string, len(d.Lost))
	for i, element := range d.Lost {
		if names[i] = c.quote(element); c.Kind == property.RelationKind && i < titlesNamed {
			names[i], _ = m.readable(ctx, c, element) // its ID will do
		}
	}
	line := fmt.Sprintf("%q loses %s", c.Column.Name, strings.Join(names, ", "))
	if c.cell.Unknown {
		line = fmt.Sprintf("%q loses, unless a value that is not known until apply keeps them: %s", c.Column.Name, strings.Join(names, ", "))
	}
	advice := "To keep a value, put it in the configuration, or add its path to ignore_changes."
	if c.Kind.IsList() {
		advice = "To keep a value in a list, list it. To keep them all, add the column to additive."
	}
	if slices.ContainsFunc(d.Lost, isHosted) {
		advice = `A file uploaded to Notion cannot be restored once it is removed. To keep one, list it as { name = "..." }, or add the column to additive.`
	}
	if !slices.Contains(found.advice, advice) {
		found.advice = append(found.advice, advice)
	}
	found.lines, found.at = append(found.lines, line), cmp.Or(found.at, c.cell.Location())
	found.unique = found.unique || property.HasFormatting(d.Lost) || c.Kind == property.RelationKind || c.Kind == property.PeopleKind || slices.ContainsFunc(d.Lost, isHosted)
}

func (l losses) warnings(row string) (problems problem.List) {
	if l.body {
		l.lines = append(l.lines, "the body loses the edits made in Notion that the diff shows, and any file uploaded with them")
		l.advice = append(l.advice, "To keep the body, put it in markdown, or leave markdown out.")
	}
	if len(l.lines) > 0 {
		problems.Warn(cmp.Or(l.at, atMarkdown), row+" loses what Terraform did not write", problem.Bullets(l.lines)+"\n\n"+strings.Join(l.advice, " "))
		if !l.unique {
			problems[0].Group = "More rows lose what Terraform did not write"
		}
	}
	for _, twin := range l.twins {
		problems.Warn(atRow, row+": "+twin, "The cell has a file of that name which Terraform has no record of uploading, and it stays. If it is the same file, delete it in Notion before applying.")
	}
	if len(l.staying) > 0 {
		problems.Warn(atRow, "Some values stay in Notion, though the diff shows them going", fmt.Sprintf(
			"%s: values stay in %s: Terraform only lets go of them.\n\nIt takes out only what it wrote, and nothing if the column was renamed or on_remove is \"keep\". "+
				"To empty a cell whoever wrote it, set it to null, outside additive.", row, property.QuoteAll(l.staying)))
	}
	return problems
}

// quote leaves out free text, which may be an edit of something sensitive that Terraform wrote.
func (c *change) quote(element property.Element) string {
	if text, isText := element.(property.Text); isText && c.Kind != property.FormattedTextKind && property.HasFormatting(property.Value{text}) {
		var links []string
		for _, span := range text.Spans {
			if span.Link != "" {
				links = append(links, span.Link)
			}
		}
		lost := "formatting, links or mentions added in Notion, which the diff cannot show"
		if links != nil {
			lost += ". It links to " + property.QuoteAll(slices.Compact(links))
		}
		return lost
	}
	if c.Kind.FreeText {
		return "an edit made in Notion, which the diff shows"
	}
	if c.Kind == property.PeopleKind {
		return property.Readable(element)
	}
	return property.Label(element)
}

// warnOfSurprises tells, during apply, how the cell differed from what the plan saw.
func (c *change) warnOfSurprises(row string, d decide.Decision) (problems problem.List) {
	if len(d.Late) > 0 {
		problems.Warn(c.cell.Location(), fmt.Sprintf("%s: %q keeps values that the plan did not show", row, c.Column.Name),
			"These were left in place, and the next plan will show them: "+labels(d.Late))
	}
	if len(d.Missing) > 0 {
		problems.Warn(c.cell.Location(), fmt.Sprintf("%s: %q no longer holds a file to keep", row, c.Column.Name),
			"Someone removed these after the plan: "+labels(d.Missing))
	}
	return problems
}

// warnOfAnswer tells of a write that Notion answered with success, and did not take whole.
func (c *change) warnOfAnswer(row string, lesson decide.Lesson) (problems problem.List) {
	at := c.cell.Location()
	switch {
	case lesson.Taken():
		return nil
	case c.Kind == property.RelationKind && len(lesson.Refused) > 0:
		problems.Warn(at, fmt.Sprintf("%s: Notion does not show every link in %q", row, c.Column.Name), fmt.Sprintf(
			"It hides a related page that is in the Trash or not shared, and a relation may be limited to one page. Each plan will add these again: %s. "+
				"Restore or share them, or remove them from the configuration.", labels(lesson.Refused)))
	default:
		problems.Warn(at, fmt.Sprintf("%s: Notion did not take the value for %q", row, c.Column.Name),
			"It answered with success, but the cell does not hold what was sent. The next plan shows the difference. "+
				"If that stays, the column may be hidden from the connection or unable to hold the value: configure what Notion holds, or leave the key out.")
	}
	problems[0].Group = fmt.Sprintf("Notion did not take the value for %q in more rows", c.Column.Name)
	return problems
}

func isHosted(element property.Element) bool {
	file, _ := property.FileOf(element)
	return file.IsHosted()
}

func labels(value property.Value) string {
	all := make([]string, len(value))
	for i, element := range value {
		all[i] = property.Label(element)
	}
	return strings.Join(all, ", ")
}
