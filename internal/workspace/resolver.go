package workspace

import (
	"context"
	"fmt"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// resolver answers a value's questions. Left without its functions, it only looks people up.
type resolver struct {
	ctx       context.Context
	workspace *Workspace
	newOption func(column notion.Column, name string) error
	attach    func(property.File) (property.File, error)
}

func (r resolver) UserID(email string) (notion.ID, error) {
	user, err := r.workspace.UserByEmail(r.ctx, email)
	return user.ID, err
}

func (r resolver) NewOption(column notion.Column, name string) error {
	if r.newOption == nil {
		return nil
	}
	return r.newOption(column, name)
}

func (r resolver) Attach(file property.File) (property.File, error) {
	if r.attach == nil {
		return file, nil
	}
	return r.attach(file)
}

func (r resolver) Now() time.Time { return r.workspace.client.ServerTime() }

// identify gives e-mail addresses their IDs where it can, for comparing. It
// leaves single values alone, since resolving one may narrow its meaning.
func (w *Workspace) identify(ctx context.Context, kind *property.Kind, value property.Value) property.Value {
	if kind.Shape != property.Set {
		return value
	}
	identified := make(property.Value, len(value))
	for i, element := range value {
		resolved, err := property.Resolve(element, notion.Column{}, resolver{ctx: ctx, workspace: w})
		if identified[i] = element; err == nil {
			identified[i] = resolved
		}
	}
	return identified
}

// vetOption applies create_options, and warns once a run of each new option.
func (w *Workspace) vetOption(at Location, problems *Problems) func(notion.Column, string) error {
	return func(column notion.Column, name string) error {
		var names []string
		for _, option := range column.Choices().Options {
			names = append(names, option.Name)
		}
		missing := fmt.Sprintf("the column %q has no option %q.%s", column.Name, name, property.Suggest(name, names))
		if !w.options.CreateOptions {
			return fmt.Errorf("%s Its options are [%s]. Use one of them, add it to the column, or set create_options = true in the provider block", missing, property.QuoteAll(names))
		}
		if _, warned := w.warnedOptions.LoadOrStore([3]string{string(column.ID), column.Name, property.OptionKey(name)}, true); !warned {
			problems.warn(at, fmt.Sprintf("Column %q gets the new option %q", column.Name, name),
				missing+" Applying creates it. To make this an error, set create_options = false in the provider block.")
		}
		return nil
	}
}

// warnOfLostOptions warns once a run of each option that the table deletes and a row goes on using.
func (w *Workspace) warnOfLostOptions(e *edit) (problems Problems) {
	for _, b := range e.bound {
		lost := e.schema.lostOptions[b.column.ID]
		for _, element := range b.Value {
			if len(lost) == 0 || property.OptionNamed(lost, element.String()) < 0 {
				continue
			}
			subject := [4]string{"lost", string(e.schema.DataSourceID), string(b.column.ID), property.OptionKey(element.String())}
			if _, warned := w.warnedOptions.LoadOrStore(subject, true); !warned {
				problems.warn(b.Location(), fmt.Sprintf("Column %q loses the option %q, which a row still uses", b.column.Name, element.String()),
					"Applying takes it out of every row, and the next plan asks for it again. Keep the option in the database, or change the rows that name it.")
			}
		}
	}
	return problems
}
