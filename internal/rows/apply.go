package rows

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// outcome is what an apply has done with one row of the data.
type outcome struct {
	id     notion.ID
	record rowRecord
	// tried marks a record that has been through the apply, and written a row that holds what is wanted, bar links to rows that are yet to be made.
	tried, written, restored bool
	// partial is what was sent, if it lacks such links.
	partial *row.Row
}

// applying is a change that is being carried out.
type applying struct {
	*change
	receipt  row.Receipt
	receipts map[string]row.Receipt
	outcomes []outcome
	progress *progress
}

// Apply carries out a plan. It reads the data again and pairs it by the plan's IDs, so the plan alone says what is taken over,
// overwritten and trashed. After an error, the state that it returns holds what was done.
func (m *Manager) Apply(ctx context.Context, config Config, state State, plan Plan) (_ State, problems problem.List) {
	c, plan, problems := m.prepare(ctx, config, state, plan)
	if problems.Failed() {
		return state, problems
	}
	a := &applying{change: c, receipt: plan.Overwrites, receipts: byRow(plan.Overwrites), outcomes: make([]outcome, len(c.pairs))}
	going, works := a.going(), make([]bool, len(c.pairs))
	total := len(going)
	for i := range works {
		prior, want, _ := c.versions(i)
		if works[i] = c.pairs[i].was == "" || row.Differs(prior, want); works[i] {
			total++
		}
	}
	a.progress, ctx = newProgress(ctx, m.workspace.Client, total)

	newRows := c.newRows()
	made := map[string]notion.ID{}
	find := func(title string) notion.ID { return made[title] }
	for _, wave := range c.waves(newRows) {
		each(ctx, len(wave), func(n int) {
			i := wave[n]
			c.link(i, find)
			if failed := a.note(ctx, c.place(i), a.write(ctx, i)); works[i] {
				a.progress.note(ctx, failed)
			}
		})
		for _, i := range wave {
			if c.pairs[i].id == "" {
				made[c.title(i)] = a.outcomes[i].id
			}
		}
	}
	each(ctx, len(c.pairs), func(i int) { a.note(ctx, c.place(i), a.finishLinks(ctx, i, find)) })
	trashed := m.trash(ctx, c.held, going, a.progress, &c.found)

	subject := config.subject(c.schema)
	problems = slices.Concat(c.found.report(config.atData(), subject, "could not be written", applyAgain), a.progress.end(ctx, subject))
	return a.state(ctx, going, trashed), problems
}

// prepare makes the plan's change again. With check_schema off even the apply's own plan may have been blind, and then it plans here.
func (m *Manager) prepare(ctx context.Context, config Config, state State, plan Plan) (c *change, _ Plan, problems problem.List) {
	place, err := m.tableOf(ctx, config, state)
	if problems.FailOn(err, problem.AtParent, "Cannot use the parent") {
		return nil, plan, problems
	}
	if plan.Blind {
		m.workspace.ForgetSchema(place.DataSourceID)
	}
	schema, err := m.workspace.LiveSchema(ctx, place.DataSourceID)
	if problems.FailOn(err, problem.AtParent, "Cannot read the table's columns") {
		return nil, plan, problems
	}
	c = m.newChange(config, state, schema)
	if problems = c.read(ctx, nil); problems.Failed() {
		return nil, plan, problems
	}
	if c.data.SHA256 != plan.Digest || (!plan.Blind && !maps.Equal(c.uploadHashes(), plan.Uploads)) {
		return nil, plan, config.changedSincePlan()
	}
	if !plan.Blind {
		c.pairByID(plan.IDs)
	} else if plan, problems = c.plan(ctx); len(plan.Overwrites) > 0 {
		problems.Fail(atResource, "The plan did not show what this would overwrite", "Nothing was written. Plan again to see it.")
	}
	c.found.all = nil
	if problems = problems.Errors(); problems.Failed() || problems.FailOn(c.pairStragglers(ctx), atResource, "Cannot look for the rows of an unfinished run") {
		return nil, plan, problems
	}
	return c, plan, c.readOwnRelations(ctx)
}

// note leaves out the errors of rows that an interruption cut short: one error speaks for them all.
func (a *applying) note(ctx context.Context, at place, problems problem.List) (failed bool) {
	if ctx.Err() != nil {
		a.found.add(at, problems.Warnings())
	} else {
		a.found.add(at, problems)
	}
	return problems.Failed()
}

func (a *applying) write(ctx context.Context, i int) (problems problem.List) {
	prior, want, record := a.versions(i)
	want.Overwrites = a.receipts[a.data.Rows[i].Key]
	unlinked := slices.ContainsFunc(want.Cells, func(cell workspace.Cell) bool { return cell.Unknown })
	for n := range want.Cells {
		want.Cells[n].Unknown = false // the rest of its links come later
	}
	var out row.Outcome
	switch {
	case a.pairs[i].was != "":
		out, problems = a.row.Update(ctx, prior, want, record)
	case want.ID == "":
		want.AdoptBy = a.key
		out, problems = a.row.Create(ctx, want)
	default:
		if problems = a.noteMaker(ctx, &want); problems.Failed() {
			return problems
		}
		if out, problems = a.row.Create(ctx, want); want.Reclaimed {
			out.Record = a.row.Reclaimed(want, out.Record)
		}
	}
	want.ID, want.AdoptBy = out.ID, nil
	a.outcomes[i] = outcome{id: out.ID, tried: true, written: !problems.Failed(), restored: out.Restored}
	a.outcomes[i].record.pack(a.parent, out.Record)
	if unlinked {
		a.outcomes[i].partial = &want
	}
	return problems
}

// finishLinks adds the links to rows that were made after this one.
func (a *applying) finishLinks(ctx context.Context, i int, made func(string) notion.ID) (problems problem.List) {
	done := &a.outcomes[i]
	if !done.written || done.partial == nil {
		return nil
	}
	linked, left := a.link(i, made)
	if linked {
		_, want, _ := a.versions(i)
		want.ID, want.Initial = done.id, nil
		record := done.record.unpack(a.parent, nil)
		for n, cell := range want.Cells {
			// A first value that gave way to someone's own gets no more links either.
			if want.Cells[n].Unknown = false; slices.Contains(done.partial.Initial, cell.Key) && record.Cells[a.columnID(cell.Key)].HoldsForeign() {
				want.Cells[n] = done.partial.Cells[n]
			}
		}
		var out row.Outcome
		out, problems = a.row.Update(ctx, *done.partial, want, record)
		if done.record.pack(a.parent, out.Record); !problems.Failed() {
			done.partial = &want
		}
	}
	if left != "" {
		problems.Fail(atResource, "It lacks a link", fmt.Sprintf("The related row %q has not been made. If another resource makes it, list that in depends_on.", left))
	}
	return problems
}

func (a *applying) columnID(name string) notion.ColumnID {
	column, _ := a.schema.Find(name)
	return column.ID
}

// going lists the rows to trash: those that the receipt names.
func (a *applying) going() (going []goner) {
	keys, paired := a.keysByID(), a.pairedIDs()
	for _, named := range slices.Sorted(maps.Keys(a.receipt)) {
		if id, err := notion.ParseID(named); err == nil && string(id) == named && !paired[id] {
			going = append(going, goner{id: id, key: keys[id], warned: true})
		}
	}
	return going
}
