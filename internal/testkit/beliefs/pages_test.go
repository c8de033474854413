package beliefs

import (
	"strings"
	"testing"
	"time"
)

const unknownID = "12345678-1234-4234-8234-123456789abc"

func TestANewPageNamesTheBotOrItsOwner(t *testing.T) {
	w := Assume(t, "When the answer to a create is lost, the row is made twice.")
	me, creator := w.Get("/users/me").OK(), w.Get("/pages/"+w.AddPage(w.Page)).OK().Text("created_by.id")
	if creator != me.Text("id") && creator != me.Text("bot.owner.user.id") {
		t.Errorf("the page names %s, and the token is %s of %s", creator, me.Text("id"), me.Text("bot.owner.user.id"))
	}
}

func TestChildrenAreListedAtOnce(t *testing.T) {
	w := Assume(t, "When the answer to a create is lost, a page or database is made twice.")
	page, table := w.AddPage(w.Page), w.AddTable(w.Page, "")
	w.Get("/blocks/"+w.Page+"/children").Says("results.*.id", "["+page+" "+table.DatabaseID+"]").
		Says("results.0.child_page.title", "Page").Says("results.1.child_database.title", "Table")
}

func TestADirectReadIsNeverStale(t *testing.T) {
	c := Assume(t, "A merge overwrites values that a colleague has just added.").cell("select")
	for _, name := range []string{"a", "b", "c"} {
		c.write(`{"name":"` + name + `"}`).OK()
		c.read().Says("name", name)
	}
}

func TestPagesAreStampedToTheMinute(t *testing.T) {
	w := Assume(t, "The provider takes needless care over rows made in the same minute.")
	if created := w.Get("/pages/" + w.Page).OK().Text("created_time"); !strings.HasSuffix(created, ":00.000Z") {
		t.Errorf("created_time is %s", created)
	}
}

func TestAnEditMovesTheEditTime(t *testing.T) {
	w := Assume(t, "A lagging query passes for fresh, and a colleague's edit is missed.")
	c := w.cell("number")
	before := w.Get("/pages/" + c.row).OK().Text("last_edited_time")
	w.Wait(time.Minute)
	if after := w.Write(c.row, `"C":{"number":1}`).OK().Text("last_edited_time"); after <= before {
		t.Errorf("last_edited_time went from %s to %s", before, after)
	}
}

func TestMembersAreListedWithTheirAddresses(t *testing.T) {
	w := Assume(t, "People cannot be named by e-mail address.")
	address := w.Get("/users/" + w.Person()).OK().Text("person.email")
	if !strings.Contains(address, "@") {
		w.Skip("it needs the capability to read e-mail addresses")
	}
	for page := w.Get("/users").OK(); !strings.Contains(page.Text("results.*.person.email"), address); {
		page = w.Get("/users?start_cursor=" + page.Says("has_more", "true").Text("next_cursor")).OK()
	}
}

func TestAnIDOfAnotherKindIsRefused(t *testing.T) {
	w := Assume(t, "The provider cannot tell what a parent is, or that a page is gone.")
	table := w.AddTable(w.Page, "")
	w.Get("/pages/" + unknownID).Refused(404)
	for _, path := range []string{"/pages/" + table.DatabaseID, "/data_sources/" + table.DatabaseID, "/data_sources/" + w.Page, "/databases/" + w.Page} {
		w.Get(path).Refused(400, 404)
	}
}

func TestALinkedViewIsRefusedInKnownWords(t *testing.T) {
	w := AssumeOnMock(t, "A linked view as parent gets the wrong advice.", "a linked view, made in the app")
	refusal := w.Get("/databases/" + w.Mock.AddLinkedView(w.Page, "View")).Refused(400).Text("message")
	if !strings.Contains(refusal, "does not contain any data sources") {
		t.Errorf("the refusal is %q", refusal)
	}
}

func TestALockedPageTakesWrites(t *testing.T) {
	w := Assume(t, "A row with locked = true cannot be updated.")
	c := w.cell("select")
	w.Patch(c.row, `{"is_locked":true}`).Says("is_locked", "true")
	c.write(`{"name":"a"}`).Says("name", "a")
}

func TestATrashedRowIsReadableAndComesBackWhole(t *testing.T) {
	w := Assume(t, "A trashed row is taken for deleted, and a new one is made.")
	c := w.cell("select")
	c.write(`{"name":"a"}`).OK()
	w.Patch(c.row, `{"in_trash":true}`).Says("in_trash", "true")
	w.Get("/pages/"+c.row).Says("in_trash", "true")
	c.write(`{"name":"b"}`).Refused(400)
	w.Patch(c.row, `{"in_trash":false}`).Says("in_trash", "false").Says("properties.C.select.name", "a")
}

func TestATrashedPageHidesItsPropertiesAndChildren(t *testing.T) {
	w := Assume(t, "The provider does without reads of a trashed row that would work.")
	page := w.AddPage(w.Page)
	w.Patch(page, `{"in_trash":true}`).OK()
	w.Get("/pages/" + page + "/properties/title").Refused(404)
	w.Get("/blocks/" + page + "/children").Refused(404)
}

func TestWhatIsUnderATrashedPageReadsAsTrashed(t *testing.T) {
	w := Assume(t, "A plan misses that a table went to the Trash with its page, and the apply fails.")
	page := w.AddPage(w.Page)
	table := w.AddTable(page, "")
	row := w.AddRow(table, "a", "")
	w.Patch(page, `{"in_trash":true}`).OK()
	w.Get("/data_sources/"+table.ID).Says("in_trash", "true")
	w.Get("/pages/"+row).Says("in_trash", "true")
	w.Patch(page, `{"in_trash":false}`).OK()
	w.Get("/pages/"+row).Says("in_trash", "false")
}

func TestAMovedRowKeepsItsIDAndBringsItsColumns(t *testing.T) {
	w := Assume(t, "The plan of a change of parent warns of the wrong things.")
	row, to := w.AddRow(w.AddTable(w.Page, `"N":{"number":{}}`), "a", `"N":{"number":1}`), w.AddTable(w.Page, "")
	w.Send("POST", "/v1/pages/"+row+"/move", `{"parent":{"data_source_id":"`+to.ID+`"}}`).Says("id", row)
	w.Get("/pages/"+row).Says("parent.data_source_id", to.ID).Says("properties.N.number", "1")
}

func TestComputedValuesAreInTheAnswerToAWrite(t *testing.T) {
	w := Assume(t, "formula and unique_id are stale until the next refresh.")
	row := w.AddRow(w.AddTable(w.Page, `"N":{"number":{}},"F":{"formula":{"expression":"prop(\"N\") * 2"}},"ID":{"unique_id":{}}`), "a", "")
	w.Write(row, `"N":{"number":2}`).Says("properties.F.formula.number", "4").Says("properties.ID.unique_id.number", "1")
}

func TestPageWritesTakeSilence(t *testing.T) {
	const silent = `"notifications":{"mode":"silent"}`
	w := Assume(t, `With notifications = "silent", every write fails.`)
	page := w.Send("POST", "/v1/pages", `{"parent":{"page_id":"`+w.Page+`"},`+silent+`}`).OK().Text("id")
	w.Patch(page, `{"in_trash":true,`+silent+`}`).Says("in_trash", "true")
	w.Patch(page, `{"in_trash":false,`+silent+`}`).Says("in_trash", "false")
	w.Patch(page, `{"is_locked":true,`+silent+`}`).Says("is_locked", "true")
}

func TestASilentWriteNotifiesNobody(t *testing.T) {
	w := AssumeOnMock(t, `People are notified despite notifications = "silent".`, "a look into someone's inbox")
	w.Patch(w.cell("people").row, `{"properties":{"C":{"people":[{"id":"`+w.Person()+`"}]}},"notifications":{"mode":"silent"}}`).Says("properties.C.people.#", "1")
	if count := w.Mock.Notifications(); count != 0 {
		t.Errorf("%d people were notified", count)
	}
}
