package database_test

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/columnspec"
	"github.com/notion-rows/terraform-provider-notion/internal/database"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

func TestDatabase_noSavedWriteIsRepeated(t *testing.T) {
	r := newDatabaseRig(t)
	teams := r.AddTable("Teams", "")
	r.converge(columnSpecs{"A": {Type: "url"}, "B": {Type: "email"}, "Old": {Type: "unique_id"}, "Gone": {Type: "date"}, "Tier": choiceColumn("select", "Gold")})
	r.failPatches(func(int) *notionmock.Fault { return &notionmock.Fault{Saved: true, Status: http.StatusBadGateway} })
	r.converge(columnSpecs{
		"A": {Type: "email", RenamedFrom: new("B")}, "B": {Type: "url", RenamedFrom: new("A")}, "New": {Type: "unique_id"},
		"Team": twoWayColumn(teams, "Services"), "Tier": choiceColumn("select", "Gold", "Tin"), "Two": {Type: "formula", Expression: new("1+1")},
	})
	r.holds(r.table(), "A:email B:url Name:title New:unique_id Team:relation Tier:select/Gold/Tin Two:formula")
	r.holds(teams, "Name:title Services:relation")

	// What the unanswered writes made is still known to be Terraform's.
	r.converge(columnSpecs{"Tier": choiceColumn("select", "Gold")})
	r.holds(r.table(), "Name:title Tier:select/Gold")
	r.holds(teams, "Name:title Services:relation")
}

func TestDatabase_optionsAreReadAgainAfterAWait(t *testing.T) {
	r := newDatabaseRig(t)
	r.converge(columnSpecs{"Tier": choiceColumn("select", "Gold")})
	table := r.table()
	r.failPatches(func(nth int) *notionmock.Fault {
		if nth > 1 {
			return nil
		}
		r.AddRow(table, "Theirs", `"Tier":{"select":{"name":"Lead"}}`)
		r.ChangeColumns(table, `"Site":{"url":{}}`)
		return &notionmock.Fault{Status: http.StatusTooManyRequests, RetryAfter: 30}
	})
	r.converge(columnSpecs{"Site": {Type: "url"}, "Tier": choiceColumn("select", "Gold", "Tin", "Lead")})
	r.converge(columnSpecs{"Tier": {Type: "select"}})
	r.holds(table, "Name:title Site:url Tier:select/Lead")
}

func TestDatabase_workDoneAfterThePlanSurvives(t *testing.T) {
	r := newDatabaseRig(t)
	r.converge(columnSpecs{"Cost": {Type: "number"}})

	added := columnSpecs{"Cost": {Type: "number"}, "Site": {Type: "url"}}
	r.succeeds(r.plan(added))
	r.ChangeColumns(r.table(), `"Site":{"files":{}}`)
	r.fails(r.apply(added), "Plan again")

	r.succeeds(r.plan(nil))
	r.ChangeColumns(r.table(), `"Cost":null`)
	r.ChangeColumns(r.table(), `"Cost":{"number":{}}`)
	r.succeeds(r.apply(nil))
	r.holds(r.table(), "Cost:number Name:title Site:files")
}

func TestDatabase_aColumnThatAColleagueChangedIsLetGo(t *testing.T) {
	r := newDatabaseRig(t)
	r.converge(columnSpecs{"A": {Type: "url"}, "B": {Type: "url"}, "C": {Type: "url"}})
	r.ChangeColumns(r.table(), `"A":{"name":"Theirs"}, "B":{"email":{}}`)
	r.converge(nil)
	r.holds(r.table(), "B:email Name:title Theirs:url")
}

func TestDatabase_renamedFromTakesEffectOnce(t *testing.T) {
	r := newDatabaseRig(t)
	r.converge(columnSpecs{"Cost": {Type: "number"}, "Twice": {Type: "formula", Expression: new(`prop("Cost") * 2`)}})
	columns := columnSpecs{
		"Price": {Type: "number", RenamedFrom: new("Cost")}, "Cost": {Type: "url"}, "Twice": {Type: "formula", Expression: new(`prop("Price") * 2`)},
	}
	r.converge(columns)
	r.ChangeColumns(r.table(), `"Price":null`)
	r.converge(columns)
	r.holds(r.table(), "Cost:url Name:title Price:number Twice:formula")
}

func TestDatabase_aPartlyFailedUpdateRecordsWhatItDid(t *testing.T) {
	r := newDatabaseRig(t)
	r.converge(columnSpecs{"Cost": {Type: "number"}, "Gone": {Type: "url"}})
	columns := columnSpecs{"Price": {Type: "number", RenamedFrom: new("Cost")}, "New": {Type: "date"}, "Two": {Type: "formula", Expression: new("2")}}
	r.failPatches(func(nth int) *notionmock.Fault {
		if nth == 3 {
			return &notionmock.Fault{Status: http.StatusBadRequest}
		}
		return nil
	})
	r.fails(r.apply(columns), `writing the columns "Two"`)
	r.holds(r.table(), "Gone:url Name:title New:date Price:number")
	types := map[string]string{}
	for key, spec := range r.state.Database.Columns {
		types[key] = spec.Type
	}
	if want := map[string]string{"Gone": "url", "New": "date", "Price": "number"}; !maps.Equal(types, want) {
		t.Errorf("state has %v, want %v", types, want)
	}
	r.converge(columns)
	r.holds(r.table(), "Name:title New:date Price:number Two:formula")
}

func TestDatabase_retypingAChoiceCarriesItsOptions(t *testing.T) {
	r := newDatabaseRig(t)
	r.converge(columnSpecs{"Tier": choiceColumn("select", "Gold", "Tin")})
	r.AddRow(r.table(), "Theirs", `"Tier":{"select":{"name":"Lead"}}`)
	r.converge(columnSpecs{"Tier": choiceColumn("multi_select", "Gold", "Tin")})
	r.converge(columnSpecs{"Tier": choiceColumn("multi_select", "Gold")})
	r.holds(r.table(), "Name:title Tier:multi_select/Gold/Lead")
}

func TestDatabase_aColumnNamedLikeAnID(t *testing.T) {
	r := newDatabaseRig(t)
	r.converge(nil)
	r.converge(columnSpecs{"title": {Type: "url"}})
	r.holds(r.table(), "Name:title title:url")
}

func TestDatabase_respellingWritesNothing(t *testing.T) {
	r := newDatabaseRig(t)
	teams := r.AddTable("Teams", "")
	r.converge(columnSpecs{
		"ID": {Type: "unique_id", Prefix: new("svc")}, "Tier": choiceColumn("status", "Gold"), "Team": twoWayColumn(teams, "Services"),
		"Sum": {Type: "formula", Expression: new("1+2*3")},
	})
	r.Forget()
	r.converge(columnSpecs{
		"ID": {Type: "unique_id", Prefix: new("SVC")}, "Tier": choiceColumn("status", "GOLD"), "Team": {Type: "relation", DataSourceID: new(notion.ID(teams.DatabaseID).URL())},
		"Sum": {Type: "formula", Expression: new("(1 + (2 * 3))")},
	})
	if writes := r.Sent(notiontest.Writes); len(writes) > 0 {
		t.Errorf("sent %s", writes[0].Body)
	}
}

func TestDatabase_planErrors(t *testing.T) {
	r := newDatabaseRig(t)
	teams := r.AddTable("Teams", `"Size":{"number":{}}`)
	formula := func(expression string) columnspec.Column {
		return columnspec.Column{Type: "formula", Expression: &expression}
	}
	base := columnSpecs{
		"Cost": {Type: "number"}, "Where": {Type: "place"}, "Stage": choiceColumn("status", "Idea"), "Team": twoWayColumn(teams, "Services"),
		"Next": {Type: "relation", Self: new(true)}, "Sum": sumOf("Team", "Size"), "Twice": formula(`prop("Cost") * 2`),
	}
	r.converge(base)
	r.ChangeColumns(r.table(), fmt.Sprintf(`"Ticket":{"unique_id":{}}, "Parent":{"relation":{"data_source_id":%q,"dual_property":{}}}`, r.table().ID))
	for words, changes := range map[string]columnSpecs{
		`cannot turn a place column into a url`:        {"Where": {Type: "url"}},
		`needs at least one option`:                    {"Stage": {Type: "status"}},
		`"Name" is the title column`:                   {"Name": {Type: "url"}},
		`Rename it with title_column`:                  {"X": {Type: "url", RenamedFrom: new("Name")}},
		`Did you mean "Cost"?`:                         {"X": {Type: "number", RenamedFrom: new("Costs")}},
		`already a column "Where"`:                     {"Where": {Type: "unique_id", RenamedFrom: new("Ticket")}},
		`this one has "Ticket"`:                        {"X": {Type: "unique_id"}},
		`a table can have one at most`:                 {"X": {Type: "unique_id"}, "Y": {Type: "unique_id"}},
		`"Cost", which the table will not have`:        {"Cost": {}},
		`"Nope", which the table will not have`:        {"X": formula(`prop("Nope")`)},
		`depends on itself`:                            {"X": formula(`prop("Y")`), "Y": sumOf("Next", "X")},
		`"Cost" is a number column`:                    {"X": sumOf("Cost", "Size")},
		`which the related table will not have`:        {"X": sumOf("Team", "Sise")},
		`cannot roll up a rollup`:                      {"X": sumOf("Next", "Sum")},
		`already has a column "Size"`:                  {"Team": twoWayColumn(teams, "Size")},
		`already has a column "Services"`:              {"X": {Type: "relation", DataSourceID: &teams.DatabaseID, SyncedName: new("Services")}},
		`it stands for a page`:                         {"X": {Type: "relation", DataSourceID: &r.Page}},
		`cannot turn a number column into a unique_id`: {"Cost": {Type: "unique_id"}},
	} {
		columns := maps.Clone(base)
		maps.Copy(columns, changes)
		maps.DeleteFunc(columns, func(_ string, spec columnspec.Column) bool { return spec.Type == "" })
		r.fails(r.plan(columns), words)
	}
	r.fails(r.run().Databases.PlanCreate(t.Context(), database.Database{Parent: teams.ID}), "a database must be under a page")

	elsewhere := r.want(maps.Clone(base))
	elsewhere.AllowDataLoss, elsewhere.Columns["Next"] = false, columnspec.Column{Type: "relation", DataSourceID: &teams.ID}
	_, problems := r.run().Databases.PlanUpdate(t.Context(), r.state.Database, elsewhere, r.state.Record)
	r.fails(problems, "would relate to another table")
}

func TestDatabase_aLostCreateThatMadeNothingIsSentAgain(t *testing.T) {
	r := newDatabaseRig(t)
	creates := 0
	r.Mock.SetFaults(func(request notionmock.Request) *notionmock.Fault {
		if request.Method != http.MethodPost {
			return nil
		}
		if creates++; creates > 1 {
			return nil
		}
		r.AddTable("Services", `"Cost":{"number":{}}, "Theirs":{"url":{}}`)
		return &notionmock.Fault{Status: http.StatusBadGateway}
	})
	r.converge(columnSpecs{"Cost": {Type: "number"}})
	r.holds(r.table(), "Cost:number Name:title")
}

func TestDatabase_goneOrOnlyOutOfReach(t *testing.T) {
	r := newDatabaseRig(t)
	r.converge(nil)
	r.Mock.Unshare(r.Page)
	if _, err := r.run().Databases.Refresh(t.Context(), r.state.Database, r.state.Record); err == nil || errors.Is(err, workspace.ErrGone) {
		t.Errorf("out of reach gives %v, want an error that keeps it in state", err)
	}
	r.fails(r.run().Databases.Trash(t.Context(), r.state.Database, r.state.Record), "no longer shared")
	r.Mock.Share(r.Page)
	r.Mock.Purge(r.table().DatabaseID)
	if _, err := r.run().Databases.Refresh(t.Context(), r.state.Database, r.state.Record); !errors.Is(err, workspace.ErrGone) {
		t.Errorf("deleted gives %v, want ErrGone", err)
	}
	r.succeeds(r.run().Databases.Trash(t.Context(), r.state.Database, r.state.Record))
}

func TestDatabase_aTrashedDataSourceIsRestored(t *testing.T) {
	r := newDatabaseRig(t)
	r.converge(nil)
	r.Do(http.MethodPatch, "/v1/data_sources/"+r.table().ID, `{"in_trash":true}`, nil)
	r.converge(columnSpecs{"Site": {Type: "url"}})
	r.holds(r.table(), "Name:title Site:url")
}

func TestDatabase_destroyWaitsOutALaggingQuery(t *testing.T) {
	r := newDatabaseRig(t)
	r.converge(nil)
	r.state.Database.AllowDataLoss = false
	ours := r.AddRow(r.table(), "Ours", "")
	r.Mock.Advance(time.Minute)
	r.Mock.SetQueryLag(20 * time.Second)
	theirs := r.AddRow(r.table(), "Theirs", "")
	w := r.run()
	r.succeeds(w.Rows.Trash(t.Context(), row.Row{ID: notion.ID(ours)}, row.Record{}))
	r.fails(w.Databases.Trash(t.Context(), r.state.Database, r.state.Record), notion.ID(theirs).URL())

	r.Patch(theirs, `{"in_trash":true}`)
	r.failPatches(func(nth int) *notionmock.Fault {
		if nth == 1 {
			return &notionmock.Fault{Saved: true, Status: http.StatusBadGateway}
		}
		return nil
	})
	r.succeeds(r.run().Databases.Trash(t.Context(), r.state.Database, r.state.Record))
	if r.plan(nil); !r.state.Database.InTrash {
		t.Error("the database is not in the Trash")
	}
}

func TestDatabase_anArchivedRowHoldsUpDestroy(t *testing.T) {
	r := newDatabaseRig(t)
	r.converge(nil)
	r.state.Database.AllowDataLoss = false
	row := r.AddRow(r.table(), "Old", "")
	r.Patch(row, `{"is_archived":true}`)
	r.fails(r.run().Databases.Trash(t.Context(), r.state.Database, r.state.Record), notion.ID(row).URL())
	if r.plan(nil); r.state.Database.InTrash {
		t.Error("the database is in the Trash")
	}
}

func TestDatabase_anUnreadableTargetFailsTheApplyWithChecksOff(t *testing.T) {
	r := newDatabaseRig(t)
	teams := r.AddTable("Teams", "")
	r.converge(nil)
	r.Mock.SetFaults(func(request notionmock.Request) *notionmock.Fault {
		if request.Path != "/v1/data_sources/"+teams.ID {
			return nil
		}
		return &notionmock.Fault{Status: http.StatusForbidden}
	})
	want := r.want(columnSpecs{"Team": {Type: "relation", DataSourceID: &teams.ID}})
	_, problems := r.runWith(workspace.Options{}).Databases.Update(t.Context(), r.state.Database, want, r.state.Record)
	r.fails(problems, `finding the target of columns["Team"]`)
	r.holds(r.table(), "Name:title")
}

func TestDatabase_saysWhenARenamedFromIsUsedUp(t *testing.T) {
	r := newDatabaseRig(t)
	swapped := func(a, b string) columnSpecs {
		return columnSpecs{"A": {Type: a, RenamedFrom: new("B")}, "B": {Type: b, RenamedFrom: new("A")}}
	}
	r.converge(columnSpecs{"A": {Type: "url"}, "B": {Type: "number"}})
	r.converge(swapped("number", "url"))
	want := r.want(swapped("url", "number"))
	want.AllowDataLoss = false
	r.fails(r.planIn(r.run(), want), "apply once without it")
	r.converge(columnSpecs{"A": {Type: "number"}, "B": {Type: "url"}})
	r.succeeds(r.planIn(r.run(), want))
}

func TestDatabase_aTwoWayRelationToItsOwnTable(t *testing.T) {
	r := newDatabaseRig(t)
	columns := columnSpecs{"Parent": {Type: "relation", Self: new(true), SyncedName: new("Children")}}
	columns["Count"] = columnspec.Column{Type: "rollup", Relation: new("Children"), Property: new("Name"), Function: new("count")}
	r.converge(columns)
	r.fails(r.plan(columnSpecs{"Parent": columns["Parent"], "Children": {Type: "url"}}), "configured too")
	columns["Parent"] = columnspec.Column{Type: "relation", Self: new(true), SyncedName: new("Children"), Description: new("Above")}
	r.converge(columns)
	r.holds(r.table(), "Children:relation Count:rollup Name:title Parent:relation")
	parent := r.AddRow(r.table(), "Parent", "")
	child := r.AddRow(r.table(), "Child", fmt.Sprintf(`"Parent":{"relation":[{"id":%q}]}`, parent))
	if err := r.Row(parent).Differs(map[string]string{"Children": child}); err != nil {
		t.Error(err)
	}
}

func TestDatabase_anAnswerOfSuccessIsChecked(t *testing.T) {
	r := newDatabaseRig(t)
	forgetful := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		sent, _ := io.ReadAll(request.Body)
		request.Body = io.NopCloser(strings.NewReader(strings.NewReplacer(`"euro"`, `"peso"`, "Services", "Untitled").Replace(string(sent))))
		r.Mock.ServeHTTP(w, request)
	}))
	defer forgetful.Close()
	faithful, columns := r.URL, columnSpecs{"Cost": {Type: "number", Format: new("euro")}, "Site": {Type: "url"}}
	r.URL = forgetful.URL
	for range 2 { // a create, and an update
		r.succeeds(r.plan(columns))
		r.warns(r.apply(columns), `did not take title, columns["Cost"]:`)
	}
	r.URL = faithful
	r.converge(columns)
}
