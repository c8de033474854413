package row

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row/decide"
	"github.com/notion-rows/terraform-provider-notion/internal/trash"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Effects is what the plan of a listed row has to say, for its resource to sum up.
type Effects struct {
	// Changes reports a cell that differs from state, even if Notion holds the new value already.
	Changes bool
	// Requests is about how many the apply takes. It is 0 if nothing is written.
	Requests int
	// AwaitsTemplate reports a new row that waits for its template, to empty cells that it fills.
	AwaitsTemplate bool
	// Lost has a line for each cell whose diff shows other people's values going, and Doubled one for each file that gets a namesake.
	Lost, Doubled []string
	// Staying names the columns whose values the diff shows going, but that are only let go of.
	Staying    []string
	NewOptions []NewOption
}

// NewOption is a select option that a write creates.
type NewOption struct {
	Column, Name string
	// Suggestion is a sentence that offers an option with nearly that name, or "".
	Suggestion string
}

const requestsPerUpload = 2

func (e *edit) effects(found losses, writes bool) Effects {
	effects := Effects{Changes: len(e.changes) > 0, Lost: found.lines, Doubled: found.twins, Staying: found.staying, NewOptions: e.newOptions}
	if !writes {
		return effects
	}
	effects.Requests++
	if e.want.ID != "" && e.touches(func(c *change) bool { return c.Look() == decide.Reread }) {
		effects.Requests++
	}
	for _, c := range e.changes {
		for _, element := range c.cell.Value {
			if file, _ := property.FileOf(element); file.IsUpload() && !c.Memory.HasUploaded(file) {
				effects.Requests += requestsPerUpload
			}
		}
	}
	return effects
}

// where names a cell as its resource does.
func (e *edit) where(c *change) string {
	if e.want.Listed {
		return "the column " + strconv.Quote(c.Column.Name)
	}
	return c.cell.Location().String()
}

// facts spares a listed row the requests that a long rollup takes.
func (m *Manager) facts(ctx context.Context, r Row, page *workspace.Page) (*workspace.Facts, problem.List) {
	if r.Listed {
		return &workspace.Facts{Page: page.Page}, nil
	}
	return m.workspace.Facts(ctx, page)
}

var errSameKey = errors.New("another new row, here or in another resource, has a key that means the same. Leave one of them out, or make their keys differ")

func (m *Manager) identityOfNew(ctx context.Context, want Row, table *workspace.Schema) (*edit, identity, error) {
	e, _ := m.newEdit(Row{}, want, table, Record{}) // the plan reports a cell that does not fit
	who, err := m.identity(ctx, e)
	return e, who, err
}

// Find returns the rows that match want.AdoptBy and those that nearly do, and keeps any other new row from having
// the same values. It takes none over. While a value is unknown it finds nothing.
// It fails for a row that is not there, and that could not be found once it is made.
func (m *Manager) Find(ctx context.Context, want Row, table *workspace.Schema) (matches, near []*workspace.Page, _ error) {
	e, who, err := m.identityOfNew(ctx, want, table)
	if who == nil {
		return nil, nil, err
	}
	if m.claims.Pages.Reserve(string(table.DataSourceID)+who.key()) != nil {
		return nil, nil, errSameKey
	}
	parent := notion.Parent{DataSourceID: table.DataSourceID, DatabaseID: table.DatabaseID}
	if matches, near, err = m.search(ctx, parent, who); err == nil && len(matches) == 0 && m.workspace.Options.CheckSchema {
		from, _ := m.findTemplate(ctx, parent, want.Template) // the plan reports one that cannot be used
		err = m.checkFindable(ctx, e, from)
	}
	return matches, near, err
}

// Stragglers returns a search by AdoptBy among the rows that queries did not show when those in taken were found. It is nil if there can be none.
func (m *Manager) Stragglers(ctx context.Context, table *workspace.Schema, taken []notion.ID) (find func(want Row) ([]*workspace.Page, error), _ error) {
	var found []*workspace.Page
	for _, id := range taken {
		if page := m.workspace.Cached(id); page != nil {
			found = append(found, page)
		}
	}
	rows, err := m.creator.Stragglers(ctx, table.DataSourceID, found)
	if err != nil || len(rows) == 0 {
		return nil, err
	}
	var known index
	return func(want Row) ([]*workspace.Page, error) {
		_, who, err := m.identityOfNew(ctx, want, table)
		if who == nil {
			return nil, err
		}
		matches, _, err := m.lookUp(ctx, &known, rows, who)
		return slices.Clone(matches), err
	}, nil
}

// Twins returns the other rows that match want.AdoptBy, bar those that this run trashes.
func (m *Manager) Twins(ctx context.Context, want Row, table *workspace.Schema) ([]*workspace.Page, error) {
	_, who, err := m.identityOfNew(ctx, want, table)
	if who == nil {
		return nil, err
	}
	matches, _, err := m.search(ctx, notion.Parent{DataSourceID: table.DataSourceID, DatabaseID: table.DatabaseID}, who)
	return slices.DeleteFunc(matches, func(page *workspace.Page) bool { return page.ID == want.ID || m.claims.Pages.Goes(page.ID) }), err
}

// MadeHere reports a page that this connection's bot made. Under a personal token Notion names a person, so none is.
func (m *Manager) MadeHere(ctx context.Context, id notion.ID) (bool, error) {
	me, err := m.workspace.Me(ctx)
	if err != nil {
		return false, err
	}
	page, err := m.workspace.ReadBatched(ctx, id, notion.Parent{})
	return err == nil && me.Type != "person" && page.CreatedBy.ID == me.ID, err
}

// Reclaimed returns the record of a row that an earlier run made and lost. The wanted values that it holds count as written by Terraform.
func (m *Manager) Reclaimed(want Row, record Record) Record {
	record = record.clone()
	record.Adopted = false
	page := m.workspace.Cached(want.ID)
	if page == nil {
		return record
	}
	columns := workspace.SchemaOfPage(page.Page)
	for _, cell := range want.Cells {
		column, ok := columns.ColumnOf(cell)
		if !ok || !cell.Kind.Fits(column) {
			continue
		}
		have, _ := page.Value(column.ID) // what cannot be read is not owned
		memory, digests := record.Cells[column.ID], have.Digests()
		for _, h := range cell.Kind.Pair(cell.Value, have) {
			if h != property.Unpaired {
				memory.Own(digests[h])
			}
		}
		record.Cells[column.ID] = memory
	}
	return record
}

// Contents names what would go to the Trash with a row and is not Terraform's. Looking inside the page costs a request.
func (m *Manager) Contents(ctx context.Context, page *workspace.Page, record Record, inside bool) trash.Contents {
	foreign := foreignParts(record)
	if inside {
		return m.bin.InPage(ctx, page, foreign)
	}
	return m.bin.InCells(ctx, page, foreign.Cell)
}

// Differs reports, without a request, whether an update may have something to do.
func Differs(prior, want Row) bool {
	return prior.InTrash || prior.Parent != want.Parent || len(prior.Cells) != len(want.Cells) || slices.ContainsFunc(want.Cells, func(cell workspace.Cell) bool {
		i := slices.IndexFunc(prior.Cells, func(before workspace.Cell) bool { return before.Kind == cell.Kind && before.Key == cell.Key })
		return i < 0 || cell.Unknown || cell.Kind.Key(cell.Value) != cell.Kind.Key(prior.Cells[i].Value)
	})
}
