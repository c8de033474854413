package rows

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
)

// Someone who leaves stays in their cells but is no longer listed, so the record keeps what the data may call them.

// namedMembers returns the members that the data names, for the record.
func (c *change) namedMembers(ctx context.Context) map[notion.ID]memberRecord {
	members := map[notion.ID]memberRecord{}
	for at, column := range c.data.Columns {
		if column.Kind != property.PeopleKind {
			continue
		}
		for _, r := range c.data.Rows {
			for _, person := range r.Cells[at].Value {
				if entry, ok := c.names.of(ctx, column.Column).ByID(notion.ID(person.Key())); ok {
					members[entry.ID] = memberRecord{entry.Name, entry.Email}
				}
			}
		}
	}
	return members
}

// formerMembers returns those of the record who are not listed. One whose address has passed to another account is forgotten.
func formerMembers(recorded map[notion.ID]memberRecord, listed []notion.User) map[notion.ID]memberRecord {
	former := maps.Clone(recorded)
	maps.DeleteFunc(former, func(id notion.ID, member memberRecord) bool {
		return slices.ContainsFunc(listed, func(user notion.User) bool {
			return user.ID == id || (member.Email != "" && strings.EqualFold(user.Person.Email, member.Email))
		})
	})
	return former
}

// refuseFormerMembers fails for a cell that is known not to hold a former member and would get one, which Notion refuses.
func (c *change) refuseFormerMembers(prior, want row.Row) (problems problem.List) {
	for _, cell := range want.Cells {
		if cell.Kind != property.PeopleKind {
			continue
		}
		before, known := findCell(prior, cell)
		isAdded := func(person property.Element) bool {
			_, former := c.names.former[notion.ID(person.Key())]
			return former && (!known || !slices.ContainsFunc(before.Value, func(held property.Element) bool { return held.Key() == person.Key() }))
		}
		if (known || want.ID == "") && slices.ContainsFunc(cell.Value, isAdded) {
			problems.Fail(atResource, fmt.Sprintf("%q names someone who has left the workspace", cell.Key),
				"They can stay in a cell that holds them, but cannot be added to one. Take them out of this row.")
		}
	}
	return problems
}
