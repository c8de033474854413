package database_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/columnspec"
	"github.com/notion-rows/terraform-provider-notion/internal/database"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/run"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

type columnSpecs = map[string]columnspec.Column

// databaseRig takes one database through plans and applies, each in a new workspace as Terraform does.
type databaseRig struct {
	*notiontest.Site
	t     *testing.T
	state database.Snapshot
}

func newDatabaseRig(t *testing.T) *databaseRig {
	t.Parallel()
	return &databaseRig{Site: notiontest.NewMock(t, notionmock.Options{}), t: t}
}

func (r *databaseRig) run() *run.Run {
	return r.runWith(workspace.Options{CheckSchema: true, CreateOptions: true})
}

func (r *databaseRig) runWith(options workspace.Options) *run.Run {
	client, err := notion.New(notion.Config{Token: r.Token, BaseURL: r.URL, Clock: r.Mock})
	if err != nil {
		r.t.Fatal(err)
	}
	return run.New(client, options, "")
}

func (r *databaseRig) want(columns columnSpecs) database.Database {
	return database.Database{Parent: r.Page, Title: new("Services"), Columns: columns, AllowDataLoss: true}
}

func (r *databaseRig) table() notiontest.Table {
	return notiontest.Table{DatabaseID: string(r.state.Database.ID), ID: string(r.state.Database.DataSourceID)}
}

// keep passes the record through JSON, as state does.
func (r *databaseRig) keep(snapshot database.Snapshot) {
	r.state = database.Snapshot{Database: snapshot.Database}
	encoded, err := json.Marshal(snapshot.Record)
	if err == nil {
		err = json.Unmarshal(encoded, &r.state.Record)
	}
	if err != nil {
		r.t.Fatal(err)
	}
}

func (r *databaseRig) plan(columns columnSpecs) problem.List {
	r.t.Helper()
	w := r.run()
	if problems := database.Check(r.want(columns)); problems.Failed() {
		return problems
	}
	if r.state.Database.ID == "" {
		return w.Databases.PlanCreate(r.t.Context(), r.want(columns))
	}
	snapshot, err := w.Databases.Refresh(r.t.Context(), r.state.Database, r.state.Record)
	if err != nil {
		r.t.Fatal(err)
	}
	r.keep(snapshot)
	_, problems := w.Databases.PlanUpdate(r.t.Context(), r.state.Database, r.want(columns), r.state.Record)
	return problems
}

func (r *databaseRig) apply(columns columnSpecs) (problems problem.List) {
	var snapshot database.Snapshot
	if r.state.Database.ID == "" {
		snapshot, problems = r.run().Databases.Create(r.t.Context(), r.want(columns))
	} else {
		snapshot, problems = r.run().Databases.Update(r.t.Context(), r.state.Database, r.want(columns), r.state.Record)
	}
	r.keep(snapshot)
	return problems
}

// converge plans and applies, and checks that a refresh then finds no drift.
func (r *databaseRig) converge(columns columnSpecs) {
	r.t.Helper()
	r.succeeds(r.plan(columns))
	if problems := r.apply(columns); len(problems) > 0 {
		r.t.Fatalf("the apply reports %+v", problems)
	}
	r.succeeds(r.plan(columns))
	if !reflect.DeepEqual(r.state.Database.Columns, columns) {
		r.t.Fatalf("state has %+v, want %+v", r.state.Database.Columns, columns)
	}
}

func (r *databaseRig) succeeds(problems problem.List) {
	r.t.Helper()
	if problems.Failed() {
		r.t.Fatalf("%+v", problems)
	}
}

func (r *databaseRig) fails(problems problem.List, words string) {
	r.t.Helper()
	if !slices.ContainsFunc(problems, func(p problem.Problem) bool { return !p.Warning && strings.Contains(p.Summary+": "+p.Detail, words) }) {
		r.t.Errorf("no error says %q: %+v", words, problems)
	}
}

// holds checks a table's columns, each as name:type and then its options.
func (r *databaseRig) holds(table notiontest.Table, want string) {
	r.t.Helper()
	type options struct{ Options []struct{ Name string } }
	var source struct {
		Properties map[string]struct {
			Type        string
			Select      options
			MultiSelect options `json:"multi_select"`
		}
	}
	r.Do(http.MethodGet, "/v1/data_sources/"+table.ID, "", &source)
	var held []string
	for _, name := range slices.Sorted(maps.Keys(source.Properties)) {
		column := source.Properties[name]
		words := fmt.Sprintf("%s:%s", name, column.Type)
		for _, option := range append(column.Select.Options, column.MultiSelect.Options...) {
			words += "/" + option.Name
		}
		held = append(held, words)
	}
	if got := strings.Join(held, " "); got != want {
		r.t.Errorf("the table has\n%s\nwant\n%s", got, want)
	}
}

// failPatches gives each PATCH, counted from 1, the fault that choose returns.
func (r *databaseRig) failPatches(choose func(nth int) *notionmock.Fault) {
	count := 0
	r.Mock.SetFaults(func(request notionmock.Request) *notionmock.Fault {
		if request.Method != http.MethodPatch {
			return nil
		}
		count++
		return choose(count)
	})
}

func choiceColumn(columnType string, names ...string) columnspec.Column {
	spec := columnspec.Column{Type: columnType}
	for _, name := range names {
		spec.Options = append(spec.Options, columnspec.Option{Name: name})
	}
	return spec
}

func twoWayColumn(far notiontest.Table, name string) columnspec.Column {
	return columnspec.Column{Type: "relation", DataSourceID: &far.ID, SyncedName: &name}
}
