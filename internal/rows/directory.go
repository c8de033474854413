package rows

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"slices"
	"sync"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// directories finds people and related rows by name. Each list is read when it is first needed. It is safe for concurrent use.
type directories struct {
	*Manager
	indexes workspace.Once[notion.ID, *property.Index]
	// former holds those of recorded who have left, once the members have been listed.
	recorded, former map[notion.ID]memberRecord

	mu sync.Mutex
	// failure is the first list that could not be read. refusal says why members cannot be listed, which IDs do not need.
	failure, refusal error
}

func (d *directories) of(ctx context.Context, column notion.Column) *property.Index {
	var related notion.ID
	if column.Relation != nil {
		related = column.Relation.DataSourceID
	}
	if related == "" && !property.PeopleKind.Fits(column) {
		return nobody
	}
	index, _ := d.indexes.Get(related, func() (*property.Index, error) {
		entries, err := d.list(ctx, related)
		d.mu.Lock()
		defer d.mu.Unlock()
		switch {
		case related == "" && notion.HasStatus(err, http.StatusForbidden):
			d.refusal = err
		case notion.IsNotFound(err):
			d.failure = cmp.Or(d.failure, fmt.Errorf("the column %q relates to data source %s, which the connection cannot read. %s", column.Name, related, workspace.SharingHelp))
		case err != nil:
			d.failure = cmp.Or(d.failure, fmt.Errorf("reading whom the column %q can name: %w", column.Name, err))
		}
		return property.NewIndex(entries), nil
	})
	return index
}

func (d *directories) list(ctx context.Context, related notion.ID) (entries []property.Entry, _ error) {
	if related != "" {
		return d.row.Titles(ctx, related)
	}
	users, err := d.workspace.Users(ctx)
	if err != nil {
		return nil, err
	}
	for _, user := range users {
		entries = append(entries, property.Entry{ID: user.ID, Name: user.Name, Email: user.Person.Email})
	}
	d.former = formerMembers(d.recorded, users)
	for id, member := range d.former {
		entries = append(entries, property.Entry{ID: id, Name: member.Name, Email: member.Email})
	}
	return entries, nil
}

// ownRows is the directory of a relation within the table. The data's rows come before other people's, so that the table is seldom read for it.
type ownRows struct {
	own    *property.Index
	others func() *property.Index
	// taken holds the pages that are the data's, or that leave it.
	taken map[notion.ID]bool
}

func (o ownRows) ByID(id notion.ID) (property.Entry, bool) {
	if entry, ok := o.own.ByID(id); ok || id == "" || o.taken[id] {
		return entry, ok
	}
	return o.others().ByID(id)
}

func (o ownRows) Near(text string) []property.Entry {
	near := o.own.Near(text)
	if slices.ContainsFunc(near, func(entry property.Entry) bool { return property.SameName(entry.Name, text) }) {
		return near
	}
	return append(slices.DeleteFunc(slices.Clone(o.others().Near(text)), func(entry property.Entry) bool { return o.taken[entry.ID] }), near...)
}
