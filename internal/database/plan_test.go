package database_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/columnspec"
	"github.com/notion-rows/terraform-provider-notion/internal/database"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/run"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// sibling returns a rig for another database of the same site.
func (r *databaseRig) sibling() *databaseRig { return &databaseRig{Site: r.Site, t: r.t} }

// planIn plans a change in a run that other resources share.
func (r *databaseRig) planIn(w *run.Run, want database.Database) problem.List {
	_, problems := w.Databases.PlanUpdate(r.t.Context(), r.state.Database, want, r.state.Record)
	return problems
}

// planRow plans a new row with one empty cell.
func (r *databaseRig) planRow(w *run.Run, table string, kind *property.Kind, key string) problem.List {
	_, problems := w.Rows.PlanCreate(r.t.Context(), row.Row{Parent: table, Cells: []workspace.Cell{{Kind: kind, Key: key}}})
	return problems
}

func (r *databaseRig) warns(problems problem.List, words string) {
	r.t.Helper()
	r.succeeds(problems)
	if !slices.ContainsFunc(problems, func(p problem.Problem) bool { return strings.Contains(p.Summary+": "+p.Detail, words) }) {
		r.t.Errorf("no warning says %q: %+v", words, problems)
	}
}

func sumOf(relation, column string) columnspec.Column {
	return columnspec.Column{Type: "rollup", Relation: &relation, Property: &column, Function: new("sum")}
}

func TestDatabase_anUnknownSchemaFaultsNoRowOrRollup(t *testing.T) {
	teams := newDatabaseRig(t)
	teams.converge(nil)
	services := teams.sibling()
	team := columnspec.Column{Type: "relation", DataSourceID: new(teams.table().ID)}
	services.converge(columnSpecs{"Team": team})

	unknownColumns := teams.want(nil)
	unknownColumns.Unknown = []string{"columns"}
	for _, want := range []database.Database{
		unknownColumns,
		teams.want(columnSpecs{"Size": {Unknown: []string{"type"}}}),
		teams.want(columnSpecs{"Size": {Type: "number", Unknown: []string{"renamed_from"}}}),
	} {
		w := teams.run()
		teams.succeeds(teams.planIn(w, want))
		teams.succeeds(teams.planRow(w, teams.table().ID, property.NumberKind, "Size"))
		teams.succeeds(services.planIn(w, services.want(columnSpecs{"Team": team, "Sum": sumOf("Team", "Size")})))
	}
	teams.fails(teams.planRow(teams.run(), teams.table().ID, property.NumberKind, "Size"), `No column "Size"`)

	w := teams.run()
	team.Unknown = []string{"synced_name"}
	teams.succeeds(services.planIn(w, services.want(columnSpecs{"Team": team})))
	teams.succeeds(teams.planRow(w, teams.table().ID, property.RelationKind, "Services"))
}

func TestDatabase_thePlanNamesWhatAnUnknownValueMayDestroy(t *testing.T) {
	r := newDatabaseRig(t)
	base := columnSpecs{"Cost": {Type: "number"}, "Tier": choiceColumn("select", "Gold"), "Team": twoWayColumn(r.AddTable("Teams", ""), "Services")}
	r.converge(base)
	for key, spec := range (columnSpecs{
		"Cost": {Unknown: []string{"type"}}, "Tier": {Type: "select", Unknown: []string{"options"}}, "Team": {Type: "relation", Unknown: []string{"data_source_id"}},
	}) {
		want := r.want(maps.Clone(base))
		want.Columns[key] = spec
		r.warns(r.planIn(r.run(), want), `what becomes of "`+key+`":`)
	}
	for _, attribute := range []string{"columns", "on_remove"} {
		want := r.want(nil)
		want.Unknown = []string{attribute}
		r.warns(r.planIn(r.run(), want), `what becomes of "Cost", "Team", "Tier"`)
	}
	r.warns(r.plan(nil), `leaves its far side "Services"`)

	base["Cost"], base["New"] = columnspec.Column{Type: "number", Unknown: []string{"format"}}, columnspec.Column{Unknown: []string{"type"}}
	if problems := r.plan(base); len(problems) > 0 {
		t.Errorf("nothing is at risk, and the plan reports %+v", problems)
	}
}

func TestDatabase_aRollupCannotLoseItsColumnInAnotherTable(t *testing.T) {
	teams := newDatabaseRig(t)
	teams.converge(columnSpecs{"Size": {Type: "number"}})
	services := teams.sibling()
	columns := columnSpecs{"Team": {Type: "relation", DataSourceID: new(teams.table().ID)}, "Sum": sumOf("Team", "Size")}
	services.converge(columns)
	for _, next := range []columnSpecs{nil, {"People": {Type: "number", RenamedFrom: new("Size")}}} {
		w := teams.run()
		teams.succeeds(teams.planIn(w, teams.want(next)))
		teams.fails(services.planIn(w, services.want(columns)), `"Size", which the related table will not have`)
	}
}

func TestDatabase_twoNewTablesPlanTheirOwnFarSides(t *testing.T) {
	r := newDatabaseRig(t)
	teams, w := r.AddTable("Teams", ""), r.run()
	names := []string{"Services", "Projects"}
	for _, name := range names {
		r.succeeds(w.Databases.PlanCreate(t.Context(), r.want(columnSpecs{"Team": twoWayColumn(teams, name)})))
	}
	for _, name := range names {
		r.succeeds(r.planRow(w, teams.ID, property.RelationKind, name))
	}
}

func TestDatabase_aRenameInNotionIsUndoneWhereNoApplyGaveTheName(t *testing.T) {
	r := newDatabaseRig(t)
	table := r.AddTable("Services", `"Cost":{"number":{}}`)
	imported, problems := r.run().Databases.Import(t.Context(), notion.ID(table.ID))
	r.succeeds(problems)
	r.keep(imported)
	r.ChangeColumns(table, `"Cost":{"name":"Price"}`)
	r.converge(columnSpecs{"Cost": {Type: "number"}})
	r.holds(table, "Cost:number Name:title")

	// A key that follows a rename plans nothing, so no apply hears of it.
	followed := columnSpecs{"Price": {Type: "number"}}
	r.ChangeColumns(table, `"Cost":{"name":"Price"}`)
	r.succeeds(r.plan(followed))
	r.ChangeColumns(table, `"Price":{"name":"Fee"}`)
	r.converge(followed)
	r.holds(table, "Name:title Price:number")
}

func TestDatabase_aFormulaFollowsANameThatTheTitleGivesUp(t *testing.T) {
	r := newDatabaseRig(t)
	formula := columnspec.Column{Type: "formula", Expression: new(`prop("Name")`)}
	r.converge(columnSpecs{"Copy": formula})
	want := r.want(columnSpecs{"Copy": formula, "Name": {Type: "rich_text"}})
	want.TitleColumn = new("Service")
	snapshot, problems := r.run().Databases.Update(t.Context(), r.state.Database, want, r.state.Record)
	r.succeeds(problems)
	r.keep(snapshot)
	r.succeeds(r.plan(want.Columns))
	if got := *r.state.Database.Columns["Copy"].Expression; got != *formula.Expression {
		t.Errorf("the formula reads %s", got)
	}
}
