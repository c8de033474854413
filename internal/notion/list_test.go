package notion

import (
	"fmt"
	"testing"
)

func TestListsEndInAnErrorRatherThanAPart(t *testing.T) {
	more := func(cursor string) string {
		return fmt.Sprintf(`{"object":"list","results":[],"has_more":true,"next_cursor":%s}`, cursor)
	}
	for name, c := range map[string]struct {
		replies []string
		want    string
	}{
		"repeated cursor": {[]string{more(`"a"`), more(`"b"`), more(`"a"`)}, "repeated a cursor"},
		"no cursor":       {[]string{more(`null`)}, "gave none"},
		"incomplete":      {[]string{`{"object":"list","results":[],"request_status":{"type":"incomplete"}}`}, "cannot be"},
	} {
		for what, read := range map[string]func(*rig) error{
			"users":    func(r *rig) error { _, err := r.Users(r.ctx); return err },
			"children": func(r *rig) error { _, err := r.Children(r.ctx, r.page); return err },
			"property": func(r *rig) error { _, _, err := r.WholeProperty(r.ctx, r.page, TitleID); return err },
			"query":    func(r *rig) error { _, err := r.Scan(r.page, Query{}).All(r.ctx); return err },
		} {
			t.Run(name+"/"+what, func(t *testing.T) {
				withRig(t, Config{}, func(r *rig) {
					r.answer(200, c.replies...)
					r.wantError(read(r), c.want)
					r.wantSent(len(c.replies))
				})
			})
		}
	}
}

func TestUsersAreReadPastTheFirstPage(t *testing.T) {
	withRig(t, Config{}, func(r *rig) {
		for i := range 100 {
			r.mock.AddPerson("Member", fmt.Sprintf("member%d@example.com", i))
		}
		users, err := r.Users(r.ctx)
		r.must(err)
		if want := len(r.mock.People()) + 1; len(users) != want {
			r.Errorf("got %d users, want %d", len(users), want)
		}
	})
}
