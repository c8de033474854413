package row

import (
	"fmt"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// vetOption applies create_options, and warns once a run of each new option.
func (w *Manager) vetOption(at problem.Location, problems *problem.List) func(notion.Column, string) error {
	return func(column notion.Column, name string) error {
		var names []string
		for _, option := range column.Choices().Options {
			names = append(names, option.Name)
		}
		missing := fmt.Sprintf("the column %q has no option %q.%s", column.Name, name, property.Suggest(name, names))
		if !w.workspace.Options.CreateOptions {
			return fmt.Errorf("%s Its options are [%s]. Use one of them, add it to the column, or set create_options = true in the provider block", missing, property.QuoteAll(names))
		}
		if _, warned := w.warnedOptions.LoadOrStore([3]string{string(column.ID), column.Name, property.OptionKey(name)}, true); !warned {
			problems.Warn(at, fmt.Sprintf("Column %q gets the new option %q", column.Name, name),
				missing+" Applying creates it. To make this an error, set create_options = false in the provider block.")
		}
		return nil
	}
}

// warnOfLostOptions warns once a run of each option that the table deletes and a row goes on using.
func (w *Manager) warnOfLostOptions(e *edit) (problems problem.List) {
	for _, b := range e.bound {
		lost := e.schema.LostOptions[b.column.ID]
		for _, element := range b.Value {
			if len(lost) == 0 || property.OptionNamed(lost, element.String()) < 0 {
				continue
			}
			subject := [4]string{"lost", string(e.schema.DataSourceID), string(b.column.ID), property.OptionKey(element.String())}
			if _, warned := w.warnedOptions.LoadOrStore(subject, true); !warned {
				problems.Warn(b.Location(), fmt.Sprintf("Column %q loses the option %q, which a row still uses", b.column.Name, element.String()),
					"Applying takes it out of every row, and the next plan asks for it again. Keep the option in the database, or change the rows that name it.")
			}
		}
	}
	return problems
}
