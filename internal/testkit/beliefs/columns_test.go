package beliefs

import (
	"strconv"
	"strings"
	"testing"
)

func TestARenamedColumnKeepsItsIDAndValues(t *testing.T) {
	w := Assume(t, "A renamed column looks deleted, or loses its values.")
	c := w.cell("select")
	c.write(`{"name":"a"}`).OK()
	id := w.Get("/data_sources/" + c.table.ID).OK().Text("properties.C.id")
	w.ChangeColumns(c.table, `"`+id+`":{"name":"New"}`).Says("properties.New.id", id)
	w.Get("/pages/"+c.row).Says("properties.New.select.name", "a")
}

func TestNullDeletesOneColumn(t *testing.T) {
	w := Assume(t, "A column cannot be deleted, or takes others with it.")
	w.ChangeColumns(w.AddTable(w.Page, `"A":{"number":{}},"B":{"number":{}}`), `"A":null`).Says("properties.A", "absent").Says("properties.B.type", "number")
}

func TestAListOfOptionsIsTheWholeList(t *testing.T) {
	w := Assume(t, "A removed option is a diff for ever, or rows lose an option that stays.")
	c := w.cell("multi_select")
	kept := c.write(`[{"name":"a"},{"name":"b"}]`).Says("*.name", "[a b]").Text("0.id")
	w.ChangeColumns(c.table, `"C":{"multi_select":{}}`).Says("properties.C.multi_select.options.#", "2")
	w.ChangeColumns(c.table, `"C":{"multi_select":{"options":[{"id":"`+kept+`","name":"a"}]}}`).Says("properties.C.multi_select.options.*.name", "[a]")
	c.read().Says("*.name", "[a]")
}

func TestAnOptionCannotBeRecoloured(t *testing.T) {
	w := Assume(t, "The provider leaves a colour that it could change.")
	table := w.AddTable(w.Page, `"C":{"select":{"options":[{"name":"a","color":"red"}]}}`)
	w.ChangeColumns(table, `"C":{"select":{"options":[{"name":"a","color":"blue"}]}}`)
	w.Get("/data_sources/"+table.ID).Says("properties.C.select.options.0.color", "red")
}

func TestAStatusOptionCanBePutInAGroup(t *testing.T) {
	w := Assume(t, "Status columns with groups cannot be made.")
	table := w.AddTable(w.Page, `"C":{"status":{"options":[{"name":"Idea","group":"To-do"},{"name":"Live","group":"Complete"}]}}`)
	w.Get("/data_sources/"+table.ID).Says("properties.C.status.groups.*.option_ids.#", "[1 0 1]")
}

func TestARetypedColumnKeepsItsID(t *testing.T) {
	w := Assume(t, "A column whose type changed looks deleted.")
	table := w.AddTable(w.Page, `"C":{"number":{}}`)
	id := w.Get("/data_sources/" + table.ID).OK().Text("properties.C.id")
	w.ChangeColumns(table, `"C":{"rich_text":{},"description":"d"}`).Says("properties.C.id", id).Says("properties.C.description", "d")
}

func TestAFormulaAsReadCanBeSentBack(t *testing.T) {
	w := Assume(t, "A formula is a diff for ever, or its description cannot be changed.")
	table := w.AddTable(w.Page, `"N":{"number":{}},"F":{"formula":{"expression":"1+prop(\"N\")*2"}}`)
	const path = "properties.F.formula.expression"
	stored := w.Get("/data_sources/" + table.ID).OK().Text(path)
	w.ChangeColumns(table, `"F":{"formula":{"expression":`+strconv.Quote(stored)+`}}`).Says(path, stored)
}

func TestAUniqueIDPrefixCannotBeRemovedNorTheColumnRetyped(t *testing.T) {
	w := Assume(t, "The plan objects to a change of a unique ID column that Notion would make.")
	// A prefix has to be unique in its workspace.
	prefix := "b" + w.Page[len(w.Page)-8:]
	table := w.AddTable(w.Page, `"ID":{"unique_id":{"prefix":"`+prefix+`"}}`)
	w.ChangeColumns(table, `"ID":{"unique_id":{"prefix":null}}`).Says("properties.ID.unique_id.prefix", strings.ToUpper(prefix))
	w.ChangeColumns(table, `"ID":{"unique_id":{"prefix":"MY_SVC"}}`).Refused(400)
	w.ChangeColumns(table, `"ID":{"number":{}}`).Refused(400)
}

func TestAnInlineDatabaseRefusesACover(t *testing.T) {
	w := Assume(t, "The plan objects to a cover that Notion would take.")
	path := "/v1/databases/" + w.AddTable(w.Page, "").DatabaseID
	w.Send("PATCH", path, `{"is_inline":true}`).Says("is_inline", "true")
	w.Send("PATCH", path, `{"cover":{"external":{"url":"https://example.com/a.png"}}}`).Refused(400)
}

func TestADatabaseComesBackFromTheTrashWithItsRows(t *testing.T) {
	w := Assume(t, "A trashed database cannot be restored, and is made anew.")
	table := w.AddTable(w.Page, "")
	w.AddRow(table, "a", "")
	w.Send("PATCH", "/v1/databases/"+table.DatabaseID, `{"in_trash":true}`).OK()
	w.Get("/databases/"+table.DatabaseID).Says("in_trash", "true")
	w.Send("PATCH", "/v1/databases/"+table.DatabaseID, `{"in_trash":false}`).Says("in_trash", "false")
	w.Query(table, "", "a")
}
