package lookup_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/lookup"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

func lookupWorkspace(t *testing.T, site *notiontest.Site) *lookup.Finder {
	t.Helper()
	client, err := notion.New(notion.Config{Token: site.Token, BaseURL: site.URL, Clock: site.Mock})
	if err != nil {
		t.Fatal(err)
	}
	return lookup.New(workspace.New(client, workspace.Options{BatchReads: true}))
}

func lookupIDs(found lookup.Rows) (ids []string) {
	for _, page := range found.Pages {
		ids = append(ids, string(page.Facts.ID))
	}
	return ids
}

func lookupFails(t *testing.T, problems problem.List, at, words string) {
	t.Helper()
	if !problems.Failed() || problems[0].At.String() != at || !strings.Contains(problems[0].Detail, words) {
		t.Errorf("got %+v, want an error at %q that says %q", problems, at, words)
	}
}

func TestLookUpRows_whereIsTypedByTheColumn(t *testing.T) {
	site := notiontest.NewMock(t, notionmock.Options{})
	teams := site.AddTable("Teams", "")
	team, person := site.AddRow(teams, "Red", ""), site.Mock.People()[4]
	table := site.AddTable("Services", fmt.Sprintf(`"Text":{"rich_text":{}}, "Cost":{"number":{}}, "Live":{"checkbox":{}}, "Stage":{"status":{}},
		"Tier":{"select":{}}, "Tags":{"multi_select":{}}, "Site":{"url":{}}, "Mail":{"email":{}}, "Phone":{"phone_number":{}},
		"Owners":{"people":{}}, "When":{"date":{}}, "Serial":{"unique_id":{"prefix":"SVC"}}, "Twice":{"formula":{"expression":"2"}},
		"Author":{"created_by":{}}, "Made":{"created_time":{}}, "Team":{"relation":{"data_source_id":%q,"single_property":{}}}`, teams.ID))
	full := site.AddRow(table, "Full", fmt.Sprintf(`"Text":{"rich_text":%s}, "Cost":{"number":0}, "Live":{"checkbox":true}, "Stage":{"status":{"name":"Done"}},
		"Tier":{"select":{"name":"Gold"}}, "Tags":{"multi_select":[{"name":"Go"},{"name":"Zig"}]}, "Site":{"url":"https://example.com"},
		"Mail":{"email":"a@example.com"}, "Phone":{"phone_number":"112"}, "Owners":{"people":[{"id":%q}]},
		"When":{"date":{"start":"2031-03-04T09:30:00Z"}}, "Team":{"relation":[{"id":%q}]}`, notiontest.Text("42"), person.ID, team))
	site.Mock.Advance(48 * time.Hour)
	blank := site.AddRow(table, "Blank", "")
	w := lookupWorkspace(t, site)
	search := func(where map[string]string) (lookup.Rows, problem.List) {
		return w.Rows(t.Context(), lookup.RowSearch{Parent: table.DatabaseID, Where: where})
	}

	for _, c := range []struct{ key, value, want string }{
		{"Name", "Full", full}, {"title", "Blank", blank}, {"Text", "42", full}, {"Text", "4", ""}, {"Text", "", blank},
		{"Cost", "0", full}, {site.ColumnID(table, "Cost"), "", blank}, {"Live", "true", full}, {"Live", "false", blank}, {"Live", "", blank},
		{"Stage", "done", full}, {"Tier", " GOLD", full}, {"Tier", "", blank}, {"Tags", "zig", full},
		{"Site", "https://example.com", full}, {"Mail", "a@example.com", full}, {"Phone", "112", full},
		{"Owners", person.ID, full}, {"Owners", person.Email, full}, {"Owners", "", blank}, {"Author", person.ID, ""},
		{"When", "2031-03-04", full}, {"When", "2031-03-04T10:30:20+01:00", full}, {"Made", site.Mock.Now().Format(time.DateOnly), blank},
		{"Serial", "svc-1", full}, {"Serial", "2", blank}, {"Team", notion.ID(team).URL(), full},
	} {
		found, problems := search(map[string]string{c.key: c.value})
		if got := strings.Join(lookupIDs(found), ","); got != c.want || len(problems) > 0 {
			t.Errorf("%s = %q finds %q with %+v, want %q", c.key, c.value, got, problems, c.want)
		}
	}
	if found, problems := search(map[string]string{"Tier": "Gold", "Live": "false"}); len(found.Pages) > 0 || len(problems) > 0 {
		t.Errorf("two conditions that no row meets together find %v with %+v", lookupIDs(found), problems)
	}

	for _, c := range []struct{ key, value, want string }{
		{"Tiers", "Gold", `Did you mean "Tier"?`}, {"Tier", "Golt", `Did you mean "Gold"?`}, {"Cost", "NaN", "not a number"},
		{"Live", "yes", "true or false"}, {"Serial", "APP-1", `"SVC-7"`}, {"When", "4 March", "must be a day"},
		{"Team", "Red", "not its title"}, {"Owners", "Person 5", "notion_user"}, {"Owners", "nobody@example.com", "guests"}, {"Twice", "2", "filter"},
	} {
		_, problems := search(map[string]string{c.key: c.value})
		lookupFails(t, problems, fmt.Sprintf("where[%q]", c.key), c.want)
	}

	later := site.AddRow(table, "Later", `"Tier":{"select":{"name":"Tin"}}`)
	if found, problems := search(map[string]string{"Tier": "Tin"}); !slices.Equal(lookupIDs(found), []string{later}) {
		t.Errorf("an option made during the run finds %v with %+v", lookupIDs(found), problems)
	}
}

func TestLookUpRows_neverGivesASilentPart(t *testing.T) {
	const rows, queryCap = 230, 150
	site := notiontest.NewMock(t, notionmock.Options{QueryCap: queryCap})
	table := site.AddTable("Services", `"Cost":{"number":{}}`)
	var oldestFirst []string
	for i := range rows {
		oldestFirst = append(oldestFirst, site.AddRow(table, "Row", fmt.Sprintf(`"Cost":{"number":%d}`, i)))
		site.Mock.Advance(time.Minute)
	}
	dearestFirst := slices.Clone(oldestFirst)
	slices.Reverse(dearestFirst)
	byCost := json.RawMessage(`[{"property":"Cost","direction":"descending"}]`)
	w := lookupWorkspace(t, site)

	for name, c := range map[string]struct {
		search  lookup.RowSearch
		want    []string
		hasMore bool
		queries int
	}{
		"past the cap":          {lookup.RowSearch{}, oldestFirst, false, 3},
		"a small limit":         {lookup.RowSearch{Limit: 3}, oldestFirst[:3], true, 1},
		"a limit of every row":  {lookup.RowSearch{Limit: rows}, oldestFirst, false, 3},
		"a limit inside a page": {lookup.RowSearch{Limit: rows - 1}, oldestFirst[:rows-1], true, 3},
		"sorted, up to the cap": {lookup.RowSearch{Sorts: byCost, Limit: queryCap}, dearestFirst[:queryCap], true, 2},
		"sorted and filtered": {
			lookup.RowSearch{Sorts: byCost, Filter: json.RawMessage(`{"property":"Cost","number":{"less_than":2}}`)}, dearestFirst[rows-2:], false, 1,
		},
	} {
		site.Forget()
		c.search.Parent = table.ID
		found, problems := w.Rows(t.Context(), c.search)
		if queries := len(site.Sent("/query$")); !slices.Equal(lookupIDs(found), c.want) || found.HasMore != c.hasMore || queries != c.queries {
			t.Errorf("%s: %d rows, more %t, in %d queries with %+v; want %d in order, %t, %d",
				name, len(found.Pages), found.HasMore, queries, problems, len(c.want), c.hasMore, c.queries)
		}
	}
	for _, limit := range []int{0, queryCap + 1} {
		_, problems := w.Rows(t.Context(), lookup.RowSearch{Parent: table.ID, Sorts: byCost, Limit: limit})
		lookupFails(t, problems, "sorts", "Remove sorts")
	}
}

func TestLookUpRows_namesWhatCannotBeSearched(t *testing.T) {
	site := notiontest.NewMock(t, notionmock.Options{})
	table, trashed := site.AddTable("Services", ""), site.AddTable("Old", "")
	site.Do("PATCH", "/v1/databases/"+trashed.DatabaseID, `{"in_trash":true}`, nil)
	for _, c := range []struct {
		search   lookup.RowSearch
		at, want string
	}{
		{lookup.RowSearch{Parent: site.Page}, "parent", "only a database has rows"},
		{lookup.RowSearch{Parent: trashed.ID}, "parent", "Trash"},
		{lookup.RowSearch{Parent: table.ID, Filter: json.RawMessage(`{"property":"Cost","number":{"equals":1}}`)}, "filter", "Could not find property"},
		{lookup.RowSearch{Parent: table.ID, Sorts: json.RawMessage(`[{"property":"Cost","direction":"ascending"}]`)}, "sorts", "Could not find sort property"},
	} {
		_, problems := lookupWorkspace(t, site).Rows(t.Context(), c.search)
		lookupFails(t, problems, c.at, c.want)
	}
}

func TestLookUpPage_isReadAnewAndSaysWhenItsBodyIsCut(t *testing.T) {
	site := notiontest.NewMock(t, notionmock.Options{})
	table := site.AddTable("Services", "")
	row := site.AddRow(table, "Row", "")
	w := lookupWorkspace(t, site)
	if found, problems := w.Page(t.Context(), notion.ID(row), true); found.BodyTruncated || found.Facts.IsLocked || len(problems) > 0 {
		t.Fatalf("got %+v with %+v", found, problems)
	}

	site.Patch(row, `{"is_locked":true}`)
	site.Mock.Unshare(site.AddPage(row, "Private"))
	found, problems := w.Page(t.Context(), notion.ID(row), true)
	if !found.BodyTruncated || !found.Facts.IsLocked || len(problems) != 1 || !problems[0].Warning {
		t.Errorf("got %+v with %+v, want a locked page, and a warning that its body is cut", found, problems)
	}
	_, problems = w.Page(t.Context(), notion.ID(table.DatabaseID), false)
	lookupFails(t, problems, "id", "not a database's")
}

func TestLookUpDatabase_takesEitherID(t *testing.T) {
	site := notiontest.NewMock(t, notionmock.Options{})
	table := site.AddTable("Services", "")
	var second struct{ ID string }
	site.Do("POST", "/v1/data_sources", fmt.Sprintf(`{"parent":{"database_id":%q},"properties":{"Key":{"title":{}}}}`, table.DatabaseID), &second)
	w := lookupWorkspace(t, site)
	for id, column := range map[string]string{table.DatabaseID: "Name", table.ID: "Name", second.ID: "Key"} {
		found, err := w.Database(t.Context(), notion.ID(id))
		if err != nil || len(found.Database.DataSources) != 2 || !slices.Equal(found.Schema.Names(), []string{column}) {
			t.Errorf("%s gives %+v and %v, want two data sources and the column %q", id, found, err, column)
		}
	}
	if _, err := w.Database(t.Context(), notion.ID(site.Page)); err == nil || !strings.Contains(err.Error(), workspace.SharingHelp) {
		t.Errorf("a page's ID gives %v", err)
	}
}

func TestLookUpUser_explainsEachFailure(t *testing.T) {
	site := notiontest.NewMock(t, notionmock.Options{})
	people, guest := site.Mock.People(), site.Mock.AddGuest("Guest", "guest@example.com")
	twin := site.Mock.AddPerson("person 2", "twin@example.com")
	type search = lookup.UserSearch
	for _, c := range []struct {
		access          notionmock.UserAccess
		search          search
		wantID, wantErr string
	}{
		{search: search{ID: notion.ID(guest.ID)}, wantID: guest.ID},
		{search: search{Email: guest.Email}, wantErr: "guests"},
		{search: search{Name: guest.Name}, wantErr: "guests"},
		{search: search{Name: "Persn 1"}, wantErr: `Did you mean "Person 1"?`},
		{search: search{Name: "Person 2"}, wantErr: twin.ID},
		{search: search{ID: notion.ID(site.Page)}, wantErr: "no member, guest or bot"},
		{access: notionmock.UsersWithoutEmail, search: search{Name: "PERSON 3"}, wantID: people[2].ID},
		{access: notionmock.UsersWithoutEmail, search: search{Email: people[2].Email}, wantErr: "including e-mail addresses"},
		{access: notionmock.UsersForbidden, wantID: site.Mock.Bot().ID},
		{access: notionmock.UsersForbidden, search: search{ID: notion.ID(guest.ID)}, wantErr: "capability"},
		{access: notionmock.PersonalAccessToken, wantID: site.Mock.Bot().ID},
		{access: notionmock.PersonalAccessToken, search: search{ID: notion.ID(people[2].ID)}, wantErr: "personal access token can"},
		{access: notionmock.PersonalAccessToken, search: search{Name: "Person 3"}, wantErr: "personal access token can"},
	} {
		site.Mock.SetUserAccess(c.access)
		user, err := lookupWorkspace(t, site).User(t.Context(), c.search)
		if string(user.ID) != c.wantID || (err == nil) != (c.wantErr == "") || !strings.Contains(fmt.Sprint(err), c.wantErr) {
			t.Errorf("%+v gives %q and %v", c, user.ID, err)
		}
	}
}

func TestLookUp_needsTheToken(t *testing.T) {
	w := lookup.New(workspace.New(nil, workspace.Options{}))
	_, pageProblems := w.Page(t.Context(), "", false)
	_, rowsProblems := w.Rows(t.Context(), lookup.RowSearch{})
	_, databaseErr := w.Database(t.Context(), "")
	_, userErr := w.User(t.Context(), lookup.UserSearch{})
	_, usersErr := w.Users(t.Context())
	for i, said := range []string{fmt.Sprint(pageProblems), fmt.Sprint(rowsProblems), fmt.Sprint(databaseErr), fmt.Sprint(userErr), fmt.Sprint(usersErr)} {
		if !strings.Contains(said, workspace.ErrOffline.Error()[1:]) {
			t.Errorf("look-up %d says %s", i, said)
		}
	}
}
