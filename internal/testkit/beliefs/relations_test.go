package beliefs

import (
	"strings"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

func relationTo(table notiontest.Table, kind string) string {
	return `"R":{"relation":{"data_source_id":"` + table.ID + `","` + kind + `_property":{}}}`
}

func related(ids ...string) string {
	return `"R":{"relation":[{"id":"` + strings.Join(ids, `"},{"id":"`) + `"}]}`
}

// farColumn returns the path of the cells on the other side of the table's relation R.
func (w *Trial) farColumn(table notiontest.Table) string {
	w.t.Helper()
	return "properties." + w.Get("/data_sources/"+table.ID).OK().Text("properties.R.relation.dual_property.synced_property_name") + ".relation"
}

func TestOnlyThePropertyEndpointGivesOver25Relations(t *testing.T) {
	w := Assume(t, "A merge drops related pages that the provider never saw, and rollups are too low.")
	parts := w.AddTable(w.Page, "")
	var ids []string
	for range 26 {
		ids = append(ids, w.AddRow(parts, "part", ""))
	}
	table := w.AddTable(w.Page, relationTo(parts, "single")+`,"N":{"rollup":{"function":"count","relation_property_name":"R","rollup_property_name":"Name"}}`)
	path := "/pages/" + w.AddRow(table, "a", related(ids...))
	page := w.Get(path).Says("properties.R.has_more", "true")
	w.Get(path+"/properties/"+page.Text("properties.R.id")+"?page_size=100").Says("results.#", "26")
	w.Get(path+"/properties/"+page.Text("properties.N.id")+"?page_size=100").Says("property_item.rollup.number", "26")
}

func TestThePropertyEndpointGivesOver25People(t *testing.T) {
	w := AssumeOnMock(t, "A merge drops people that the provider never saw.", "26 people, who would all be notified")
	var people []string
	for _, person := range w.Mock.People()[:26] {
		people = append(people, `{"id":"`+person.ID+`"}`)
	}
	c := w.cell("people")
	c.write("[" + strings.Join(people, ",") + "]").OK()
	w.Get("/pages/"+c.row+"/properties/"+w.Get("/pages/"+c.row).Text("properties.C.id")+"?page_size=100").Says("results.#", "26")
}

func TestTheFarSideFollowsWithoutAnEdit(t *testing.T) {
	w := Assume(t, "The far side of a relation lags, or last_edited_time changes on a row that the plan left alone.")
	teams := w.AddTable(w.Page, "")
	table, team := w.AddTable(w.Page, relationTo(teams, "dual")), w.AddRow(teams, "team", "")
	edited := w.Get("/pages/" + team).OK().Text("last_edited_time")
	w.Wait(time.Minute)
	row := w.AddRow(table, "a", related(team))
	w.Get("/pages/"+team).Says(w.farColumn(table)+".*.id", "["+row+"]").Says("last_edited_time", edited)
}

func TestATwoWayRelationToItsOwnTableWorks(t *testing.T) {
	w := Assume(t, "Such a column fails the apply or comes out one-way.")
	table := w.AddTable(w.Page, "")
	w.ChangeColumns(table, relationTo(table, "dual")).Says("properties.R.relation.type", "dual_property")
	parent := w.AddRow(table, "parent", "")
	child, far := w.AddRow(table, "child", related(parent)), w.farColumn(table)
	w.Soon(func() Answer { return w.Get("/pages/" + parent) }, far+".*.id", "["+child+"]")
}

func TestTheFarColumnCanBeRenamed(t *testing.T) {
	w := Assume(t, "The far column of a two-way relation cannot be given its name.")
	teams := w.AddTable(w.Page, "")
	path := "/data_sources/" + w.AddTable(w.Page, relationTo(teams, "dual")).ID
	const far = "properties.R.relation.dual_property.synced_property_"
	w.ChangeColumns(teams, `"`+w.Get(path).Text(far+"id")+`":{"name":"Far"}`).OK()
	w.Get(path).Says(far+"name", "Far")
}

func TestARelationHidesATrashedPageUntilItIsRestored(t *testing.T) {
	w := Assume(t, "A relation to a trashed row shows as drift in another way than the manual says.")
	teams := w.AddTable(w.Page, "")
	team := w.AddRow(teams, "team", "")
	row := w.AddRow(w.AddTable(w.Page, relationTo(teams, "single")), "a", related(team))
	read := func() Answer { return w.Get("/pages/" + row) }
	w.Patch(team, `{"in_trash":true}`).OK()
	w.Soon(read, "properties.R.relation.#", "0")
	w.Patch(team, `{"in_trash":false}`).OK()
	w.Soon(read, "properties.R.relation.#", "1")
}

func TestARelationLimitedToOnePageShowsWhatItKept(t *testing.T) {
	w := AssumeOnMock(t, "A second related page is lost without a word.", "a limit that only the app can set")
	teams := w.AddTable(w.Page, "")
	table := w.AddTable(w.Page, relationTo(teams, "single"))
	w.Mock.LimitToOnePage(table.ID, "R")
	w.Get("/data_sources/"+table.ID).Says("properties.R.relation.limit", "1")
	w.Write(w.AddRow(table, "a", ""), related(w.AddRow(teams, "x", ""), w.AddRow(teams, "y", ""))).Says("properties.R.relation.#", "1")
}
