package row

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row/decide"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Receipt maps each thing that an apply destroys, and that the diff cannot show, to what it holds. It travels in the
// plan file. Terraform plans again during the apply and stops if it differs, and the write compares it once more.
type Receipt map[string]string

const bodyKey = "markdown"

var errNotInReceipt = errors.New("it holds something that the plan did not show in overwrites. Plan again to see it")

func (r Receipt) add(key, entry string) {
	if entry != "" {
		r[key] = entry
	}
}

// receiptKey is the key as it is configured, so that a column which the same apply renames keeps it.
func (c *change) receiptKey() string {
	cell := c.cell
	if cell.Kind.Fixed != "" || slices.Contains([]string{bodyKey, "title", "icon", "cover", "locked"}, cell.Key) {
		return cell.Location().String()
	}
	return norm.NFC.String(cell.Key) // as Terraform hands it back
}

// receiptEntry returns the line for a cell that holds have, or "" if nothing in it is overwritten unseen.
func (m *Manager) receiptEntry(ctx context.Context, e *edit, c *change, have property.Value) (entry string, err error) {
	if c.Case != decide.Started || e.schema.Remade[c.Column.ID] {
		return "", nil
	}
	asPlanned := c.Change
	asPlanned.Column = e.schema.Original(c.Column.ID)
	overwritten := asPlanned.Decide(m.beforeThisRun(e, c, have)).Overwritten
	return c.Entry(overwritten, func(element property.Element) string {
		name, failure := m.readable(ctx, c, element)
		err = cmp.Or(err, failure)
		return name
	}), err
}

// beforeThisRun takes out of a value what the same apply changes first, so that plan and apply find the same.
func (m *Manager) beforeThisRun(e *edit, c *change, have property.Value) property.Value {
	id := e.want.ID
	if page, made := m.made.Load(id); made {
		first, _ := page.(*workspace.Page).Value(c.Column.ID)
		m.claims.Writes.Note(id, notion.Column{ID: c.Column.ID}, nil, first)
	}
	// Notion hides a link to a page in the Trash.
	for _, trashed := range m.claims.Pages.TrashedAmong(c.Memory.Seen) {
		m.claims.Writes.Note(id, notion.Column{ID: c.Column.ID}, property.NewRelation(string(trashed)), nil)
	}
	// The table's own plan shows the options that it deletes.
	lost := e.schema.LostOptions[c.Column.ID]
	return slices.DeleteFunc(slices.Clone(m.claims.Writes.Undo(id, c.Column.ID, c.Kind, have)), func(element property.Element) bool {
		return len(lost) > 0 && property.OptionNamed(lost, element.String()) >= 0
	})
}

// readable gives an element as a reviewer would read it, and a related page by the title that it had before this run.
func (m *Manager) readable(ctx context.Context, c *change, element property.Element) (string, error) {
	if c.Kind != property.RelationKind {
		return property.Readable(property.WithoutTitles(element)), nil
	}
	var table notion.Parent
	if c.Column.Relation != nil {
		table.DataSourceID = c.Column.Relation.DataSourceID
	}
	id := notion.ID(element.Key())
	page, err := m.workspace.ReadBatched(ctx, id, table)
	if notion.IsNotFound(err) || notion.HasStatus(err, http.StatusForbidden) {
		return string(id), nil
	} else if err != nil {
		return string(id), fmt.Errorf("reading the title of a related page: %w", err)
	}
	title, _ := page.Value(notion.TitleID)
	if title = m.claims.Writes.Undo(id, notion.TitleID, property.TitleKind, title); len(title) == 0 {
		return string(id), nil
	}
	return fmt.Sprintf("%.40s (%s)", strings.Join(strings.Fields(title[0].String()), " "), id), nil
}

// warning has one summary for all rows, since the diff shows the details.
func (r Receipt) warning() (problems problem.List) {
	if len(r) > 0 {
		problems.Warn(atRow, "Applying overwrites values that are already in Notion",
			"Each row's overwrites attribute shows them. To keep one, configure it, leave its key out or, for a list, add the column to additive.\n\n"+
				"If someone edits one of them before the apply, or an unknown value turns out to be one of them, nothing is written to that row. "+InconsistentPlan)
	}
	return problems
}

// InconsistentPlan goes with every warning that an apply may stop.
const InconsistentPlan = `Terraform words that as "Provider produced inconsistent final plan". It is no bug: plan again.`

// promisesNothing is for a plan that cannot tell which row it touches, or which cells.
func promisesNothing() (problems problem.List) {
	problems.Warn(atRow, "The plan cannot see what a row already holds",
		"The row, or which of its cells are configured, is not known until apply. If the apply finds something to overwrite, it writes nothing to that row, and the next plan shows it.\n\n"+InconsistentPlan)
	return problems
}

func (e *edit) warnOfUnknownKeys() problem.List {
	if e.want.ID == "" || (len(e.want.Unknown.Kinds) == 0 && !e.want.Unknown.Additive) {
		return nil
	}
	return promisesNothing()
}
