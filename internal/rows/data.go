package rows

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// change is the way from a resource's state to its data. A plan and its apply each make one in the same way.
type change struct {
	*Manager
	config Config
	held   *held
	schema *workspace.Schema
	parent notion.Parent
	names  *directories

	// awaitsRelated reports that the data names rows of a table whose own rows are not known until apply.
	awaitsRelated bool

	data *table.Table
	// additive and key name columns of the table, and initial has one for each of the data's.
	additive, key []string
	initial       []bool
	// pairs has one for each row of the data, and leaving holds the keys in state that have none.
	pairs   []pair
	leaving []string
	found   findings
}

func (m *Manager) newChange(config Config, state State, schema *workspace.Schema) *change {
	return &change{
		Manager: m, config: config, held: newHeld(state, schema), schema: schema, names: &directories{Manager: m, recorded: state.Record.Members},
		parent: notion.Parent{DataSourceID: schema.DataSourceID, DatabaseID: schema.DatabaseID}, found: findings{private: config.private()},
	}
}

// subject heads a message about the whole resource.
func (c Config) subject(schema *workspace.Schema) string {
	switch {
	case c.Source != "":
		return filepath.Base(c.Source)
	case schema == nil:
		return "Rows"
	}
	return problem.Heading("Table", schema.Name, string(schema.DataSourceID))
}

func (c Config) read(settings table.Settings, columns []notion.Column) (*table.Table, *table.Errors) {
	if c.Source != "" {
		return table.ReadFile(c.Source, settings, columns)
	}
	return table.ReadRows(c.Rows, ".", settings, columns)
}

func (c Config) dataErrors(errs *table.Errors, schema *workspace.Schema) (problems problem.List) {
	return append(problems, problem.Problem{
		At: c.atData(), Summary: fmt.Sprintf("%s: %s in the data", c.subject(schema), count(errs.Count, "error")),
		Detail: strings.ReplaceAll(errs.Error(), "\n", "\n\n"),
	})
}

func (c *change) isOwnRelation(column notion.Column) bool {
	return column.Relation != nil && column.Relation.DataSourceID == c.schema.DataSourceID
}

// read reads the data. A relation within the table needs the rows paired first, so it is left as written while own is nil.
func (c *change) read(ctx context.Context, own property.Directory) (problems problem.List) {
	settings := c.config.Settings
	var relations []string
	settings.Directory = func(column notion.Column, _ []string) property.Directory {
		if c.isOwnRelation(column) {
			return own
		}
		if column.Relation != nil {
			_, unforeseen := c.unforeseen.Load(column.Relation.DataSourceID)
			relations, c.awaitsRelated = append(relations, property.NearKey(column.Name)), c.awaitsRelated || unforeseen
		}
		return c.names.of(ctx, column)
	}
	data, errs := c.config.read(settings, c.schema.Columns)
	switch {
	case problems.FailOn(c.names.failure, c.config.atData(), "Cannot look up the names in the data"):
		return problems
	case errs != nil:
		if problems = c.config.dataErrors(errs, c.schema); c.names.refusal != nil {
			problems[0].Detail += "\n\n" + problem.Sentence(c.names.refusal.Error())
		}
		if slices.ContainsFunc(errs.First, func(found table.Problem) bool { return slices.Contains(relations, property.NearKey(found.Column)) }) {
			problems[0].Detail += "\n\nIf another resource makes a related row, list that resource in depends_on."
		}
		problems[0].Detail += c.held.explainRenames(errs.First)
		return problems
	case c.data != nil && c.data.SHA256 != data.SHA256:
		return c.config.changedSincePlan()
	}
	c.data = data
	return slices.Concat(c.bindSettings(), c.fingerprint())
}

// readOwnRelations reads the data again, now that it is known which page each row is.
func (c *change) readOwnRelations(ctx context.Context) problem.List {
	at := slices.IndexFunc(c.data.Columns, func(column table.Column) bool { return c.isOwnRelation(column.Column) })
	if at < 0 {
		return nil
	}
	column, taken := c.data.Columns[at].Column, map[notion.ID]bool{}
	var entries []property.Entry
	for i, p := range c.pairs {
		if title := c.title(i); title != "" {
			entries, taken[p.id] = append(entries, property.Entry{ID: p.id, Name: title}), p.id != ""
		}
	}
	for _, key := range c.leaving {
		taken[c.held.IDs[key]] = c.trashesLeaving(key)
	}
	return c.read(ctx, ownRows{property.NewIndex(entries), func() *property.Index { return c.names.of(ctx, column) }, taken})
}

func (c *change) title(i int) string {
	if at := slices.IndexFunc(c.data.Columns, func(column table.Column) bool { return column.Kind == property.TitleKind }); at >= 0 {
		return c.data.Rows[i].Cells[at].Text
	}
	return ""
}

func (c *change) place(i int) place { return place{c.data.Rows[i].Key, c.data.Rows[i].Line} }

// column finds one that a setting names, by its name, its ID or its header.
func (c *change) column(name string) (notion.Column, bool) {
	if at := slices.IndexFunc(c.data.Columns, func(column table.Column) bool { return column.Kind.Fixed != "" && column.Name == name }); at >= 0 {
		return c.data.Columns[at].Column, true
	}
	column, ok := c.schema.Find(name)
	if target := c.config.Columns[name]; !ok && target != nil {
		return c.schema.Find(*target)
	}
	return column, ok
}

func (c *change) bindSettings() (problems problem.List) {
	c.additive, c.key, c.initial = nil, nil, make([]bool, len(c.data.Columns))
	for _, name := range c.config.Additive {
		at := problem.Location{Attribute: "additive"}
		switch column, ok := c.column(name); {
		case !ok:
			problems.Fail(at, fmt.Sprintf("No column %q", name), c.schema.ExplainMissing(name))
		case property.ForColumn(column.Type) == nil || !property.ForColumn(column.Type).IsList():
			problems.Fail(at, fmt.Sprintf("Column %q cannot be additive", name),
				"Only multi-select, people, relation and files columns can hold other people's values beside Terraform's. To set a first value and then let go, list it in initial.")
		default:
			c.additive = append(c.additive, column.Name)
		}
	}
	for _, name := range c.config.Initial {
		column, ok := c.column(name)
		if !ok {
			problems.Fail(problem.Location{Attribute: "initial"}, fmt.Sprintf("No column %q", name), c.schema.ExplainMissing(name))
		} else if at := slices.IndexFunc(c.data.Columns, func(other table.Column) bool { return other.ID == column.ID }); at >= 0 {
			c.initial[at] = true
		}
	}
	for _, at := range c.data.Key {
		column := c.data.Columns[at]
		if c.key = append(c.key, column.Name); c.isOwnRelation(column.Column) || column.Kind == property.FilesKind || slices.Contains(c.additive, column.Name) {
			problems.Fail(problem.Location{Attribute: "key"}, fmt.Sprintf("Column %q cannot identify a row", column.Name),
				"It holds files, is additive, or relates to this same table. Choose other columns for key.")
		}
	}
	return problems
}

// uploads calls visit for each cell of a column that can hold files.
func (c *change) uploads(visit func(i int, column table.Column, cell *table.Cell)) {
	for at, column := range c.data.Columns {
		if column.Kind == property.FilesKind || column.Kind == property.IconKind || column.Kind == property.CoverKind {
			for i := range c.data.Rows {
				visit(i, column, &c.data.Rows[i].Cells[at])
			}
		}
	}
}

func (c *change) fingerprint() problem.List {
	found := findings{private: c.config.private()}
	c.uploads(func(i int, column table.Column, cell *table.Cell) {
		cells := []workspace.Cell{newCell(column, cell.Value)}
		found.add(c.place(i), c.workspace.Fingerprint(cells, true))
		cell.Value = cells[0].Value
	})
	return found.report(c.config.atData(), c.config.subject(c.schema), "cannot be read", "")
}

// uploadHashes is by the path that the cells give, which is the same in any checkout.
func (c *change) uploadHashes() map[string]string {
	hashes := map[string]string{}
	c.uploads(func(_ int, column table.Column, cell *table.Cell) {
		for i, element := range cell.Value {
			if file, _ := property.FileOf(element); file.IsUpload() {
				hashes[column.Kind.Text(cell.Value[i:i+1])] = file.Fingerprint.SHA256
			}
		}
	})
	return hashes
}

// header is the name that a cell has in state.
func (c *change) header(i, at int) string {
	if c.config.Source != "" {
		return asStored(c.data.Columns[at].Name)
	}
	return cmp.Or(c.data.Rows[i].Cells[at].Header, asStored(c.data.Columns[at].Name))
}

// shown returns a row as state is to hold it.
func (c *change) shown(i int) Cells {
	r := c.data.Rows[i]
	if c.config.Source == "" {
		return c.config.Rows[r.Key]
	}
	var before []heldCell
	if was := c.pairs[i].was; was != "" && slices.Contains(c.initial, true) {
		before = c.held.cells(was)
	}
	cells := make(Cells, len(r.Cells))
	for at, cell := range r.Cells {
		column, header := c.data.Columns[at], c.header(i, at)
		// An empty status is not shown as its default, which a column that this run makes does not have yet.
		if cells[header] = table.Text(cell.Text); len(cell.Value) == 0 {
			cells[header] = table.Text(column.Kind.Text(nil))
		}
		if given, ok := givenAlready(before, column); ok && c.initial[at] {
			cells[header] = table.Text(given.column.Kind.Text(given.value))
			if text, isText := given.input.(table.Text); isText {
				cells[header] = text
			}
		}
	}
	return cells
}

// givenAlready finds the first value that state holds for a column. It is of the type that the column had then.
func givenAlready(before []heldCell, column table.Column) (heldCell, bool) {
	for _, cell := range before {
		if cell.column.ID == column.ID {
			return cell, len(cell.value) > 0 || cell.unreadable
		}
	}
	return heldCell{}, false
}
