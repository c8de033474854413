package rows

import (
	"context"
	"maps"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// goner is a row to trash.
type goner struct {
	id notion.ID
	// key is "" for a row that state does not hold.
	key string
	// warned reports that a plan has named what goes with it.
	warned bool
}

// destroyed parts the keys into those whose rows a destroy trashes, and the rest.
func (h *held) destroyed() (trashed, kept []string) {
	for _, key := range h.keys() {
		if prior, record := h.row(key, nil); h.trashes(record) && !prior.InTrash {
			trashed = append(trashed, key)
		} else {
			kept = append(kept, key)
		}
	}
	return trashed, kept
}

// PlanDestroy sums up what destroying the resource does. It returns the record for the apply.
func (m *Manager) PlanDestroy(ctx context.Context, state State) (Record, problem.List) {
	if m.workspace.Offline() {
		return state.Record, nil
	}
	defer m.claims.Busy()()
	h, sum := newHeld(state, &workspace.Schema{}), &summary{Manager: m, config: state.Config, destroys: true}
	var trashed []string
	var found findings
	trashed, sum.released = h.destroyed()
	m.workspace.ExpectReads(state.Record.Table.DataSourceID, len(trashed))
	m.planTrash(ctx, h, trashed, sum, &found)
	for _, key := range sum.released {
		found.add(place{key: key}, m.row.PlanRelease(h.row(key, nil)))
	}
	schema, _ := m.workspace.LiveSchema(ctx, state.Record.Table.DataSourceID) // only for its name
	subject := state.subject(schema)
	state.Record.Warned = true
	return state.Record, slices.Concat(sum.warning(subject), found.report(atResource, subject, "cannot be destroyed", ""))
}

// Destroy trashes the rows that are to go. After an error, the state that it returns holds the rest.
func (m *Manager) Destroy(ctx context.Context, state State) (State, problem.List) {
	h := newHeld(state, &workspace.Schema{})
	keys, _ := h.destroyed()
	going := make([]goner, len(keys))
	for i, key := range keys {
		going[i] = goner{id: state.IDs[key], key: key, warned: state.Record.Warned || i >= lookedInside}
	}
	var found findings
	progress, ctx := newProgress(ctx, m.workspace.Client, len(going))
	state.Rows, state.IDs, state.Record.Rows = maps.Clone(state.Rows), maps.Clone(state.IDs), maps.Clone(state.Record.Rows)
	for i, trashed := range m.trash(ctx, h, going, progress, &found) {
		if trashed {
			delete(state.Rows, going[i].key)
			delete(state.IDs, going[i].key)
			delete(state.Record.Rows, going[i].id)
		}
	}
	state.Record.Warned = false
	subject := state.subject(nil)
	return state, slices.Concat(found.report(atResource, subject, "could not be trashed", ""), progress.end(ctx, subject))
}

// trash reports which of the rows went.
func (m *Manager) trash(ctx context.Context, h *held, going []goner, progress *progress, found *findings) (trashed []bool) {
	trashed = make([]bool, len(going))
	each(ctx, len(going), func(i int) {
		var problems problem.List
		at := place{key: going[i].key}
		if at.key != "" {
			prior, record := h.row(at.key, nil)
			record.Warned = going[i].warned
			problems = m.row.Trash(ctx, prior, record)
		} else if _, err := m.bin.TrashPage(ctx, going[i].id); !notion.IsNotFound(err) {
			at.key = going[i].id.URL()
			problems.FailOn(err, atResource, "It cannot be moved to the Trash")
		}
		if trashed[i] = !problems.Failed(); trashed[i] || ctx.Err() == nil {
			found.add(at, problems)
		}
		progress.note(ctx, !trashed[i])
	})
	return trashed
}
