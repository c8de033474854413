package notion

import (
	"context"
	"encoding/json"
	"net/http"
	"slices"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

func TestAuthorsIncludeWhoeverNotionNames(t *testing.T) {
	for access, count := range map[notionmock.UserAccess]int{notionmock.UsersWithEmail: 1, notionmock.PersonalAccessToken: 2} {
		withRig(t, Config{}, func(r *rig) {
			r.mock.SetUserAccess(access)
			me, err := r.Me(r.ctx)
			r.must(err)
			page, err := r.CreatePage(r.ctx, Parent{PageID: r.page}, PageWrite{})
			r.must(err)
			if got := me.Authors(); len(got) != count || !slices.Contains(got, page.CreatedBy.ID) {
				r.Errorf("the authors are %v, and the page names %s", got, page.CreatedBy.ID)
			}
		})
	}
}

func TestArchivedPageUnderAnAgent(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		agent := ID(r.mock.MoveUnderAgent(string(r.page)))
		_, err := r.mock.Colleague(http.MethodPatch, "/v1/pages/"+string(r.page), `{"is_archived":true}`)
		r.must(err)
		page, err := r.Page(r.ctx, r.page)
		r.must(err)
		if page.Parent != (Parent{AgentID: agent}) || page.Parent.ID() != agent || !page.IsArchived {
			r.Errorf("got %+v", page)
		}
	})
}

// State holds a parent's JSON.
func TestParentEncodesOnlyItsOwnForm(t *testing.T) {
	if encoded, err := json.Marshal(Parent{PageID: "a"}); string(encoded) != `{"page_id":"a"}` {
		t.Errorf("got %s, %v", encoded, err)
	}
}

func TestRelationLimitIsReadAndNotSent(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		table, _ := r.table(0)
		define := func(column Column) error {
			_, err := r.UpdateColumns(r.ctx, table, func(context.Context, bool) (ColumnWrites, error) {
				return ColumnWrites{"Parent": {Definition: &column}}, nil
			})
			return err
		}
		r.must(define(Column{Type: "relation", Relation: &RelationSettings{DataSourceID: table}}))
		r.mock.LimitToOnePage(string(table), "Parent")
		source, err := r.DataSource(r.ctx, table)
		r.must(err)
		if limit := source.Columns["Parent"].Relation.Limit; limit != 1 {
			r.Errorf("the limit is %d", limit)
		}
		r.must(define(source.Columns["Parent"]))
	})
}
