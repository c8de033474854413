package beliefs

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
)

func TestAQueryShowsANewRowWithin45Seconds(t *testing.T) {
	w := Assume(t, "When the answer to a create is lost, the row is made twice.")
	table := w.AddTable(w.Page, "")
	created := w.Get("/pages/" + w.AddRow(table, "a", "")).Text("created_time")
	w.Query(table, `"filter":{"timestamp":"created_time","created_time":{"on_or_after":"`+created+`"}}`, "a")
}

func TestAQueryLeavesOutTrashedRowsAndCanShowArchivedOnes(t *testing.T) {
	w := Assume(t, "A database is destroyed with rows in it, or never.")
	table := w.AddTable(w.Page, "")
	w.Patch(w.AddRow(table, "trashed", ""), `{"in_trash":true}`).OK()
	w.Patch(w.AddRow(table, "archived", ""), `{"is_archived":true}`).Says("is_archived", "true")
	w.Query(table, `"archive_status":"all"`, "archived")
	w.Query(table, "", "")
}

func TestACursorOutlastsAChangeOfPageSize(t *testing.T) {
	w := Assume(t, "After a timeout, a scan starts again or misses rows.")
	table := w.AddTable(w.Page, "")
	for range 3 {
		w.AddRow(table, "a", "")
	}
	all := w.Query(table, "", "a a a")
	cursor := w.Query(table, `"page_size":2`, "a a").Text("next_cursor")
	w.Query(table, `"page_size":1,"start_cursor":"`+cursor+`"`, "a").Says("results.0.id", all.Text("results.2.id")).Says("has_more", "false")
}

func TestEqualsFindsATitleInAnyCase(t *testing.T) {
	w := Assume(t, "where and adopt_by match other rows than the manual says.")
	table := w.AddTable(w.Page, "")
	w.AddRow(table, "API", "")
	w.Query(table, `"filter":{"property":"title","title":{"equals":"api"}}`, "API")
	w.Query(table, `"filter":{"property":"title","title":{"equals":"AP"}}`, "")
}

func TestACompoundFilterTakes100Conditions(t *testing.T) {
	w := Assume(t, "A look-up of many rows at once fails.")
	table := w.AddTable(w.Page, "")
	w.AddRow(table, "a", "")
	w.Query(table, `"filter":{"and":[{"or":[`+strings.Repeat(`{"property":"title","title":{"equals":"b"}},`, 99)+`{"property":"title","title":{"equals":"a"}}]}]}`, "a")
}

func TestFilterPropertiesGivesTheNamedColumnsAlone(t *testing.T) {
	w := Assume(t, "Reads are slower than they need be, or lack a managed column.")
	table := w.AddTable(w.Page, `"N":{"number":{}}`)
	row := w.AddRow(table, "a", `"N":{"number":1}`)
	id, err := url.PathUnescape(w.Get("/pages/" + row).OK().Text("properties.N.id"))
	if err != nil {
		t.Fatal(err)
	}
	only := "?filter_properties=" + url.QueryEscape(id)
	w.Get("/pages/"+row+only).Says("properties.N.number", "1").Says("properties.Name", "absent")
	w.Soon(func() Answer { return w.Send("POST", "/v1/data_sources/"+table.ID+"/query"+only, "{}") }, "results.0.properties.N.number", "1").
		Says("results.0.properties.Name", "absent")
}

func TestAQueryThatStopsEarlySaysSo(t *testing.T) {
	w := AssumeOnMock(t, "Rows past the first 10,000 are missed.", "over 10,000 rows")
	table := w.AddTable(w.Page, "")
	for range mockQueryCap + 1 {
		w.AddRow(table, "a", "")
	}
	w.Wait(mockLag)
	w.Query(table, "", strings.TrimSpace(strings.Repeat("a ", mockQueryCap))).Says("request_status.type", "incomplete")
}

func TestSearchGivesATableWithItsColumns(t *testing.T) {
	w := Assume(t, "A destroy does not name one-way links from other tables, and terraform query lists no databases.")
	table := w.AddTable(w.Page, `"Cost":{"number":{}}`)
	w.Send(http.MethodPatch, "/v1/data_sources/"+table.ID, `{"title":[{"text":{"content":"`+table.ID+`"}}]}`).OK()
	w.Soon(func() Answer {
		return w.Send(http.MethodPost, "/v1/search", `{"query":"`+table.ID+`","filter":{"property":"object","value":"data_source"}}`)
	}, "results.*.properties.Cost.type", "[number]")
}

func TestAWriteNamesItsTokenAsTheLastEditor(t *testing.T) {
	w := Assume(t, "After a lost answer, what Terraform wrote counts as a colleague's, and an upload may be added twice.")
	me := w.Get("/users/me").OK()
	if editor := w.Write(w.AddPage(w.Page), `"title":{"title":[]}`).OK().Text("last_edited_by.id"); editor != me.Text("id") && editor != me.Text("bot.owner.user.id") {
		t.Errorf("the last editor is %s", editor)
	}
}
