package row

import (
	"context"
	"fmt"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row/decide"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// check finds what Notion would refuse in the changed cells, and identifies their people.
func (m *Manager) check(ctx context.Context, e *edit) (problems problem.List) {
	for _, c := range e.changes {
		at, summary := c.cell.Location(), fmt.Sprintf("Invalid value for %q", c.Column.Name)
		checker := m.workspace.Resolver(ctx)
		checker.OnNewOption = m.checkOption(e, at, &problems)
		checker.OnAttach = func(file property.File) (property.File, error) {
			if c.Memory.HasUploaded(file) {
				return file, nil
			}
			return file, m.workspace.CheckUploadSize(ctx, file)
		}
		for i, inState := range c.Kind.Pair(c.cell.Value, c.Prior) {
			// What state already holds is not this change's business.
			if inState == property.Unpaired || c.Case == decide.Moved {
				_, err := property.Resolve(c.cell.Value[i], c.Column, checker)
				problems.FailOn(err, at, summary)
			}
		}
		c.Want, c.Prior = m.workspace.Identify(ctx, c.Kind, c.Want), m.workspace.Identify(ctx, c.Kind, c.Prior)
		if c.Column.Relation != nil && c.Column.Relation.Limit > 0 && len(c.Want) > c.Column.Relation.Limit {
			problems.Warn(at, fmt.Sprintf("The relation %q is limited to one page", c.Column.Name),
				"Notion may refuse more, or keep only one. List one page, or lift the limit in the column's settings in Notion.")
		}
		if len(c.cell.Value) > 0 {
			problems.FailOn(m.checkRelated(ctx, c.Column), at, fmt.Sprintf("The database behind %q is not shared", c.Column.Name))
		}
	}
	return problems.Shared()
}

// checkOption applies create_options.
func (m *Manager) checkOption(e *edit, at problem.Location, problems *problem.List) func(notion.Column, string) error {
	return func(column notion.Column, name string) error {
		var names []string
		for _, option := range column.Choices().Options {
			names = append(names, option.Name)
		}
		missing := fmt.Sprintf("the column %q has no option %q.%s", column.Name, name, property.Suggest(name, names))
		if !m.workspace.Options.CreateOptions {
			return fmt.Errorf("%s Its options are [%s]. Use one of them, add it to the column, or set create_options = true in the provider block", missing, property.QuoteAll(names))
		}
		if e.want.Listed {
			e.newOptions = append(e.newOptions, NewOption{column.Name, name, property.Suggest(name, names)})
			return nil
		}
		problems.Warn(at, fmt.Sprintf("Column %q gets the new option %q", column.Name, name),
			missing+" Applying creates it. To make this an error, set create_options = false in the provider block.")
		return nil
	}
}

// checkRelated catches a relation that would read as empty whatever is written to it.
func (m *Manager) checkRelated(ctx context.Context, column notion.Column) error {
	if column.Relation == nil || column.Relation.DataSourceID == "" || !m.workspace.Options.CheckSchema {
		return nil
	}
	_, err := m.workspace.LiveSchema(ctx, column.Relation.DataSourceID)
	if notion.IsNotFound(err) {
		return fmt.Errorf("the column relates to data source %s, which the connection cannot read, so Notion shows the relation as empty. %s",
			column.Relation.DataSourceID, workspace.SharingHelp)
	}
	return err
}

// checkLostOptions warns of each option that the table deletes and the row goes on using.
func (e *edit) checkLostOptions() (problems problem.List) {
	for _, b := range e.bound {
		lost := e.schema.LostOptions[b.column.ID]
		for _, element := range b.Value {
			if len(lost) > 0 && property.OptionNamed(lost, element.String()) >= 0 {
				problems.Warn(b.Location(), fmt.Sprintf("Column %q loses the option %q, which a row still uses", b.column.Name, element.String()),
					"Applying takes it out of every row, and the next plan asks for it again. Keep the option in the database, or change the rows that name it.")
			}
		}
	}
	return problems.Shared()
}

// checkSize adds up the text, since no other value can come near the limit.
func (e *edit) checkSize() error {
	size := 0
	for _, c := range e.changes {
		if c.Kind.FreeText && len(c.cell.Value) > 0 {
			payload, _ := c.Kind.Encode(c.cell.Value) // a fault shows when it is sent
			size += len(payload)
		}
	}
	if size > notion.MaxRequestBytes {
		return fmt.Errorf("its changed text takes %d bytes, and Notion accepts %d in a request. Shorten it, or put some in markdown", size, notion.MaxRequestBytes)
	}
	return nil
}
