package rows

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Plan is what the provider needs to know of a resource's change. Terraform makes it again during
// the apply and stops if it differs, so it holds nothing that the same apply could change first.
type Plan struct {
	// Table is "" while it is not known.
	Table notion.ID
	// Replaces reports another table. Nothing else is then set.
	Replaces bool
	// Blind reports that the rows cannot be known until apply. Such a plan promises to trash nothing, and to overwrite only managed cells.
	Blind bool
	// Acts reports that a row changes, in Notion or in state.
	Acts bool
	// Rows holds a source's cells as canonical text.
	Rows Grid
	// IDs has "" for a row to make.
	IDs map[string]notion.ID
	// Overwrites has a key for each cell that is overwritten unseen, and the ID of each row that is trashed.
	Overwrites row.Receipt
	Digest     string
	Uploads    map[string]string
}

func (s State) exists() bool { return s.Record.Table.DataSourceID != "" }

// Stays reports a parent that is a spelling of the table in state.
func (s State) Stays(parent string) bool {
	return s.exists() && workspace.IsParent(parent, s.Record.Table)
}

// Plan checks the data against the table, pairs its rows with pages, and says what the apply will do.
func (m *Manager) Plan(ctx context.Context, config Config, state State) (plan Plan, problems problem.List) {
	defer m.claims.Busy()()
	// An unknown parent is mostly a table that this run makes. If there is none it is taken for the present one, and the apply stops if it is not.
	if state.exists() && !state.Stays(config.Parent) && (!config.UnknownParent || len(m.workspace.NewTables()) > 0) {
		if _, problems = m.PlanDestroy(ctx, state); config.UnknownParent {
			problems.Warn(problem.AtParent, config.subject(nil)+": the parent is not known until apply",
				"It is taken for a table that this run makes, so the resource is replaced. If it is the same table as before, first apply what parent refers to, with -target. The rows then stay.")
		}
		return Plan{Replaces: true}, problems
	}
	if config.UnknownParent || m.workspace.Offline() {
		return m.planBlind(config, state, state.Record.Table.DataSourceID, nil)
	}
	schema, err := m.plannedSchema(ctx, config, state)
	if problems.FailOn(err, problem.AtParent, "Cannot use the parent") {
		return plan, problems
	}
	if config.Unknown || schema.Open {
		return m.planBlind(config, state, schema.DataSourceID, schema)
	}
	c := m.newChange(config, state, schema)
	if problems = c.read(ctx, nil); c.awaitsRelated || (problems.Failed() && !m.workspace.Options.CheckSchema) {
		return m.planBlind(config, state, schema.DataSourceID, schema)
	} else if problems.Failed() {
		return plan, problems
	}
	return c.plan(ctx)
}

var errNotATable = errors.New("it is a page, and rows need a table. Give the ID or link of a database or data source. " +
	"A database's link with p= in it stands for the row that was open: remove that part")

func (m *Manager) findTable(ctx context.Context, parent string) (workspace.Place, error) {
	place, err := m.workspace.FindParent(ctx, parent)
	if err == nil && place.DataSourceID == "" {
		err = errNotATable
	}
	return place, err
}

func (m *Manager) tableOf(ctx context.Context, config Config, state State) (workspace.Place, error) {
	if state.exists() {
		return m.findTable(ctx, string(state.Record.Table.DataSourceID))
	}
	return m.findTable(ctx, config.Parent)
}

func (m *Manager) plannedSchema(ctx context.Context, config Config, state State) (*workspace.Schema, error) {
	place, err := m.tableOf(ctx, config, state)
	if err != nil {
		return nil, err
	}
	return m.bin.SchemaToJoin(ctx, place)
}

// plan takes over once the data has been read.
func (c *change) plan(ctx context.Context) (plan Plan, problems problem.List) {
	subject := c.config.subject(c.schema)
	refused := func() problem.List { return c.found.report(c.config.atData(), subject, "cannot be planned", "") }
	c.pairByKey()
	if c.match(ctx); c.found.failed() {
		return plan, refused()
	}
	sum := &summary{Manager: c.Manager, config: c.config}
	going, problems := c.planGoing(ctx, sum)
	if problems.Failed() {
		return plan, problems
	}
	if problems = c.readOwnRelations(ctx); problems.Failed() {
		return plan, problems
	}

	plans := make([]row.Plan, len(c.pairs))
	each(ctx, len(plans), func(i int) {
		var found problem.List
		prior, want, record := c.versions(i)
		c.found.add(c.place(i), c.refuseFormerMembers(prior, want))
		if c.pairs[i].was != "" {
			plans[i], found = c.row.PlanUpdate(ctx, prior, want, record)
		} else if found = c.noteMaker(ctx, &want); !found.Failed() {
			plans[i], found = c.row.PlanCreate(ctx, want)
		}
		c.found.add(c.place(i), found)
	})
	if problems.FailOn(ctx.Err(), atResource, "The plan was interrupted") {
		return plan, problems
	}
	if c.found.failed() {
		return plan, refused()
	}
	c.warnOfTwins(ctx, plans)

	plan = Plan{Table: c.schema.DataSourceID, IDs: make(map[string]notion.ID, len(plans)), Overwrites: going, Digest: c.data.SHA256, Uploads: c.uploadHashes()}
	for i, p := range c.pairs {
		key := c.data.Rows[i].Key
		plan.IDs[key] = p.id
		for cell, entry := range plans[i].Overwrites {
			plan.Overwrites[receiptKey(key, cell)] = entry
		}
		if p.id == "" && slices.ContainsFunc(c.data.Key, func(at int) bool { return c.data.Rows[i].Cells[at].Unknown }) {
			sum.unkeyed++
		}
		sum.addRow(key, p, c.held.Record.Rows[p.id], plans[i])
	}
	for _, header := range c.held.renamed {
		if name := c.held.columns[header].Name; c.isSetAside(header) && !slices.Contains(sum.setAside, name) {
			sum.acts, sum.setAside = true, append(sum.setAside, name)
		}
	}
	plan.Acts = sum.acts
	if c.config.Source != "" && (plan.Acts || !c.sameHeaders()) {
		plan.Rows = make(Grid, len(plans))
		for i, r := range c.data.Rows {
			plan.Rows[r.Key] = c.shown(i)
		}
	}
	return plan, slices.Concat(sum.warning(subject), c.config.dataWarnings(subject, c.data.Warnings), refused())
}

// sameHeaders reports that state shows a source's columns under their present names, and no others.
func (c *change) sameHeaders() bool {
	names := make([]string, len(c.data.Columns))
	for at, column := range c.data.Columns {
		names[at] = asStored(column.Name)
	}
	slices.Sort(names)
	return c.held.Source != "" && slices.Equal(names, slices.Sorted(maps.Keys(c.held.Record.Headers)))
}

const receiptSeparator = ": "

func receiptKey(rowKey, cellKey string) string { return asStored(rowKey + receiptSeparator + cellKey) }

// byRow gives each row its own receipt. Either part of a key may hold the separator, so each way to part it is filed.
func byRow(receipt row.Receipt) map[string]row.Receipt {
	receipts := map[string]row.Receipt{}
	for key, entry := range receipt {
		for at := range len(key) {
			if cellKey, ok := strings.CutPrefix(key[at:], receiptSeparator); ok {
				if receipts[key[:at]] == nil {
					receipts[key[:at]] = row.Receipt{}
				}
				receipts[key[:at]][cellKey] = entry
			}
		}
	}
	return receipts
}

func (c Config) dataWarnings(subject string, warnings []table.Problem) (problems problem.List) {
	if len(warnings) > 0 {
		problems = c.dataErrors(&table.Errors{First: warnings[:min(len(warnings), mostNamed)]}, nil)
		problems[0].Warning, problems[0].Summary = true, subject+": "+count(len(warnings), "doubt")+" about the data"
	}
	return problems
}
