package rows

import (
	"fmt"
	"maps"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// planBlind checks what can be checked without the table's columns, or without all of the arguments. The schema may be nil.
func (m *Manager) planBlind(config Config, state State, known notion.ID, schema *workspace.Schema) (plan Plan, problems problem.List) {
	plan = Plan{Table: known, Blind: true, Acts: true, Digest: Digest(config.Source)}
	m.unforeseen.Store(known, true)
	subject := config.subject(schema)
	const stops = " to overwrite or to trash, it writes nothing, and the next plan shows it. " + row.InconsistentPlan
	promise := "If the apply finds anything" + stops
	if edited := state.editedCells(); edited != nil {
		promise = "These cells hold values that Terraform did not write. The diff shows them, and they go unless the data turns out to keep them:\n" + bullets(edited) +
			"\nIf the apply finds anything else" + stops
	}
	if config.Unknown {
		problems.Warn(atResource, subject+": the rows are not known until apply", promise)
		return plan, problems
	}
	rows, headers := len(config.Rows), map[string]bool{}
	for _, cells := range config.Rows {
		for header := range cells {
			headers[header] = true
		}
	}
	named := slices.Collect(maps.Keys(headers))
	if config.Source != "" {
		counted, errs := table.CountFile(config.Source, config.Settings)
		if errs != nil && len(m.workspace.NewTables()) == 0 {
			return plan, config.dataErrors(errs, schema)
		}
		rows, named = counted.Rows, counted.Headers
	}

	detail := "The table's columns, or the rows that it relates to, are not known until apply. So the plan cannot show what the rows hold. " + promise
	if config.UnknownParent {
		switch read, errs, fits := m.readAsNewTable(config, named); {
		case errs != nil && fits:
			return plan, config.dataErrors(errs, nil)
		case errs != nil:
			detail = "If the parent is a database that this run makes, the apply will refuse the data:\n\n" + errs.Error() + "\n\n" + detail
		case read != nil:
			rows, detail = len(read.Rows), "The data fits the columns of a database that this run makes."
			problems = append(config.dataWarnings(subject, read.Warnings), m.row.CheckTemplateOfNewTable(config.Template)...)
		}
	}
	problems.Warn(atResource, fmt.Sprintf("%s: %s to load", subject, count(rows, "row")), detail+"\n\n"+m.estimate(rows))
	return plan, problems
}

// editedCells has a line for each row whose managed cells hold other people's values. The diff is the receipt for those, even where it cannot show what replaces them.
func (s State) editedCells() (lines []string) {
	headers := slices.Sorted(maps.Keys(s.Record.Headers))
	for _, key := range slices.Sorted(maps.Keys(s.IDs)) {
		known := s.Record.Rows[s.IDs[key]]
		cells := known.unpack(s.Record.Table, nil).Cells
		edited := slices.DeleteFunc(slices.Clone(headers), func(header string) bool {
			column := s.Record.Headers[header]
			_, managed := s.Rows[key][header]
			return !managed || column.Initial || cells[column.ID].Additive || !cells[column.ID].HoldsForeign()
		})
		if len(edited) > 0 {
			lines = append(lines, fmt.Sprintf("%q: %s", key, some(edited)))
		}
	}
	return lines
}

// readAsNewTable reads the data by the table of this run that it fits best. Terraform does not say whether that
// is the parent, so its errors are sure only if it has most of the headers, or if the file cannot be read at all.
func (m *Manager) readAsNewTable(config Config, headers []string) (read *table.Table, errs *table.Errors, sure bool) {
	best := -1
	for _, schema := range m.workspace.NewTables() {
		data, found := config.read(config.Settings, schema.Columns)
		if found == nil {
			return data, nil, true
		}
		fitting := 0
		for _, header := range headers {
			_, mapped := config.Columns[header]
			if _, ok := schema.Find(header); ok || mapped {
				fitting++
			}
		}
		if fitting > best && (!schema.Open || headers == nil) {
			best, errs = fitting, found
		}
	}
	return nil, errs, m.workspace.Options.CheckSchema && (2*best > len(headers) || headers == nil)
}
