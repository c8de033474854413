package row

import (
	"fmt"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// warnOfLoss names other people's work that the change will destroy.
func (c *change) warnOfLoss(row notion.ID, m merged, problems *problem.List) {
	if len(m.foreign)+len(m.unlisted) == 0 || c.Kind == property.LockKind {
		return
	}
	verb := "removes"
	if !c.Kind.IsList() {
		verb = "overwrites"
	}
	var detail strings.Builder
	if c.Unknown {
		fmt.Fprintf(&detail, "The new value is not known until apply. Unless it keeps them, applying %s", verb)
	} else {
		fmt.Fprintf(&detail, "Applying %s", verb)
	}
	detail.WriteString(" these values:\n")
	for _, element := range m.foreign {
		fmt.Fprintf(&detail, "  - %s\n", c.describe(element))
	}
	if len(m.unlisted) > 0 {
		fmt.Fprintf(&detail, "  - %d that Terraform wrote earlier and then let go of\n", len(m.unlisted))
	}
	detail.WriteString("\n")
	if slices.ContainsFunc(slices.Concat(m.foreign, m.unlisted), func(e property.Element) bool { f, _ := property.FileOf(e); return f.IsHosted() }) {
		detail.WriteString("A file uploaded to Notion cannot be restored once it is removed. ")
	}
	detail.WriteString(c.wayToKeep())
	problems.Warn(c.Location(), fmt.Sprintf("Row %s: %q loses what Terraform did not write", row, c.column.Name), detail.String())
}

func (c *change) wayToKeep() string {
	switch {
	case c.Kind == property.FilesKind:
		return fmt.Sprintf(`To keep a file, list it as { name = "..." } or by its url. To keep them all, add %q to additive.`, c.Key)
	case c.Kind.IsList():
		return fmt.Sprintf("To keep a value, list it. To keep them all, add %q to additive.", c.Key)
	}
	return fmt.Sprintf("To keep the value, put it in the configuration, or leave %s out, or add it to ignore_changes.", c.Location())
}

// describe quotes a value unless it may be an edit of text that Terraform wrote, which may be sensitive.
func (c *change) describe(element property.Element) string {
	if c.Kind.FreeText && len(c.memory.Wrote) > 0 {
		sameAsWritten := len(c.Value) > 0 && c.memory.wrote(c.Value.Digests()[0])
		if !sameAsWritten || overlap(c.Value[0].String(), element.String()) {
			return "an edit made in Notion (not quoted here, as it may hold sensitive text that Terraform wrote)"
		}
	}
	if c.Kind.FreeText && len(c.Value) > 0 && strings.Contains(element.String(), c.Value[0].String()) {
		return "a value that holds the configured text, with more or with other formatting"
	}
	return property.Label(element)
}

// overlap reports whether the texts share a run of a few characters.
func overlap(written, edited string) bool {
	const run = 4
	// Only the start of the edit would be quoted.
	edited = edited[:min(len(edited), 500)]
	for i := 0; i+run <= len(edited); i++ {
		if strings.Contains(written, edited[i:i+run]) {
			return true
		}
	}
	return strings.Contains(edited, written)
}

// warnOfStaying corrects a diff that shows values going which are only let go of.
func warnOfStaying(row notion.ID, staying []*change, problems *problem.List) {
	if len(staying) == 0 {
		return
	}
	var names []string
	for _, c := range staying {
		names = append(names, c.column.Name)
	}
	problems.Warn(problem.Location{}, fmt.Sprintf("Row %s: values stay in %s", row, property.QuoteAll(names)),
		"The diff shows them going, but Terraform only lets go of them: it did not write them, someone has changed them since, "+
			"the column is now additive or has given its name to another, or on_remove is \"keep\". To empty a cell whoever wrote it, set it to null, outside additive.")
}

// warnOfSurprises tells, during apply, how the cell differed from what the plan saw.
func (c *change) warnOfSurprises(row notion.ID, m merged, after *workspace.Page, problems *problem.List) {
	if c.Kind == property.RelationKind && m.write && after != nil {
		kept, _ := after.Value(c.column.ID)
		if hidden := slices.DeleteFunc(slices.Clone(m.next), func(e property.Element) bool { return c.Kind.Pair(property.Value{e}, kept)[0] != property.Unpaired }); len(hidden) > 0 {
			problems.Warn(c.Location(), fmt.Sprintf("Row %s: Notion does not show every link in %q", row, c.column.Name), fmt.Sprintf(
				"It hides a related page that is in the Trash or not shared, so each plan will add these again: %s. Restore or share them, or remove them from the configuration.", labels(hidden)))
		}
	}
	if len(m.late) > 0 {
		problems.Warn(c.Location(), fmt.Sprintf("Row %s: %q keeps values that the plan did not show", row, c.column.Name),
			"These were left in place, and the next plan will show them: "+labels(m.late))
	}
	if len(m.missing) > 0 {
		problems.Warn(c.Location(), fmt.Sprintf("Row %s: %q no longer holds a file to keep", row, c.column.Name),
			"Someone removed these after the plan: "+labels(m.missing))
	}
}

func labels(value property.Value) string {
	all := make([]string, len(value))
	for i, element := range value {
		all[i] = property.Label(element)
	}
	return strings.Join(all, ", ")
}
