package database

import (
	"context"
	"fmt"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/columnspec"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// setting is one that a database or a column has in Notion. When it comes under management, the diff cannot show what it was.
type setting struct {
	// column is zero for the database's own.
	column     notion.Column
	name, text string
	digest     property.Digest
}

func (s setting) String() string {
	if s.column.ID == "" {
		return fmt.Sprintf("its %s, %q", s.name, s.text)
	}
	return fmt.Sprintf("the %s of the column %q, %q", s.name, s.column.Name, s.text)
}

func ownSettings(live *notion.Database) (all []setting) {
	add := func(name string, kind *property.Kind, value property.Value) {
		if len(value) > 0 {
			all = append(all, setting{name: name, text: property.Readable(value[0]), digest: property.DigestOf(name + kind.Key(value))})
		}
	}
	// What cannot be read fails the refresh once it is managed.
	title, _ := property.RichTextKind.Decode(live.Title)
	description, _ := property.RichTextKind.Decode(live.Description)
	add("title", property.RichTextKind, title)
	add("description", property.RichTextKind, description)
	for _, kind := range []*property.Kind{property.IconKind, property.CoverKind} {
		picture, _ := Record{}.pictureOf(live, kind)
		add(kind.Name, kind, picture)
	}
	return all
}

// columnSettings leaves out options, which are merged, and a relation's target, which allow_data_loss guards.
func columnSettings(column notion.Column, table columnspec.Table) (all []setting) {
	spec, _ := columnspec.Describe(column, table) // a column that could not be configured still has its settings
	spec.Description = &column.Description
	for _, name := range []string{"description", "expression", "format", "prefix", "relation", "property", "function"} {
		if text := *spec.Texts()[name]; text != nil && *text != "" && (name != "format" || *text != "number") {
			all = append(all, setting{column, name, *text, property.DigestOf(string(column.ID) + name + *text)})
		}
	}
	return all
}

func (r *Record) observeSettings(live *notion.Database, schema *workspace.Schema) {
	all, table := ownSettings(live), schema.Table()
	for _, column := range schema.Columns {
		all = append(all, columnSettings(column, table)...)
	}
	r.Settings = make([]property.Digest, len(all))
	for i, held := range all {
		r.Settings[i] = held.digest
	}
}

// managed names the database's own settings that are configured.
func (d Database) managed() (names []string) {
	for _, text := range d.texts() {
		if text.words != nil || d.awaits(text.name) {
			names = append(names, text.name)
		}
	}
	for _, cell := range d.Pictures {
		names = append(names, cell.Kind.Name)
	}
	return names
}

// started names the database's own settings that come under management.
func (e *tableEdit) started() []string {
	return slices.DeleteFunc(e.want.managed(), func(name string) bool { return slices.Contains(e.prior.managed(), name) })
}

// overwritten lists the settings that come under management with another value than they have.
func (e *tableEdit) overwritten(live *notion.Database) []setting {
	held, _ := followSettings(e.want, e.record, live)
	differs := map[string]bool{}
	for i, text := range e.want.texts() {
		differs[text.name] = due(nil, text.words, held.texts()[i].words) || e.want.awaits(text.name)
	}
	for _, cell := range e.want.Pictures {
		differs[cell.Kind.Name] = held.lacks(cell) || cell.Unknown
	}
	all := slices.DeleteFunc(ownSettings(live), func(s setting) bool { return !differs[s.name] || !slices.Contains(e.started(), s.name) })

	table := e.live.Table()
	for _, c := range e.columns {
		column, exists := e.live.ByID(c.id)
		if !exists || !c.touched {
			continue
		}
		now := c.want.Follow(column, table, e.record.Columns[c.id].Formula)
		for _, s := range columnSettings(column, table) {
			if *c.prior.Texts()[s.name] == nil && (c.want.Awaits(s.name) || due(nil, *c.want.Texts()[s.name], *now.Texts()[s.name])) {
				all = append(all, s)
			}
		}
	}
	return all
}

func listSettings(settings []setting) string {
	lines := make([]string, len(settings))
	for i, s := range settings {
		lines[i] = s.String()
	}
	return problem.Bullets(lines) + "\n"
}

// warnOfOverwrites reads the database only if one of its own settings comes under management.
func (m *Manager) warnOfOverwrites(ctx context.Context, e *tableEdit) (problems problem.List) {
	live := &notion.Database{}
	if len(e.started()) > 0 {
		var err error
		if live, err = m.workspace.Client.Database(ctx, e.prior.ID); problems.FailOn(err, problem.Location{}, "Cannot read the database") {
			return problems
		}
	}
	if settings := e.overwritten(live); len(settings) > 0 {
		problems.Warn(problem.Location{}, e.prior.Name()+" loses settings that Terraform does not manage yet", "The diff shows only what replaces them:\n"+listSettings(settings)+
			"\nTo keep one, configure it as it is, or leave it out")
	}
	return problems
}

// refuseLateOverwrites stops at a setting that the plan's refresh did not see, and that the plan therefore did not name.
func (e *tableEdit) refuseLateOverwrites(live *notion.Database) (problems problem.List) {
	if late := slices.DeleteFunc(e.overwritten(live), func(s setting) bool { return slices.Contains(e.record.Settings, s.digest) }); len(late) > 0 {
		problems.Fail(problem.Location{}, e.prior.Name()+" has changed in Notion", "These were set since Terraform last read it, and would be overwritten:\n"+listSettings(late)+
			"\nNothing was written. Plan again, with a refresh")
	}
	return problems
}
