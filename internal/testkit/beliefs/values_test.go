package beliefs

import (
	"fmt"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

// cell is one cell of a column "C", in a table of its own.
type cell struct {
	w         *Trial
	table     notiontest.Table
	row, kind string
}

func (w *Trial) cell(kind string) cell {
	w.t.Helper()
	table := w.AddTable(w.Page, `"C":{"`+kind+`":{}}`)
	return cell{w, table, w.AddRow(table, "a", ""), kind}
}

// write returns the answer, in which paths start at the cell's payload if it succeeded.
func (c cell) write(payload string) Answer {
	c.w.t.Helper()
	return c.within(c.w.Write(c.row, `"C":{"`+c.kind+`":`+payload+`}`))
}

func (c cell) read() Answer {
	c.w.t.Helper()
	return c.within(c.w.Get("/pages/" + c.row))
}

func (c cell) within(page Answer) Answer {
	if page.Text("object") == "page" {
		for _, key := range []string{"properties", "C", c.kind} {
			fields, _ := page.body.(map[string]any)
			page.body = fields[key]
		}
	}
	return page
}

func link(address string) string {
	return `[{"text":{"content":"a","link":{"url":"` + address + `"}}}]`
}

func TestAWriteLeavesOtherCellsAlone(t *testing.T) {
	w := Assume(t, "An update empties the columns that Terraform does not manage.")
	row := w.AddRow(w.AddTable(w.Page, `"A":{"number":{}},"B":{"number":{}}`), "a", `"A":{"number":1}`)
	w.Write(row, `"B":{"number":2}`).Says("properties.A.number", "1").Says("properties.Name.title.0.plain_text", "a")
}

func TestARefusedWriteSavesNothing(t *testing.T) {
	w := Assume(t, "A failed apply leaves half of a row written, and state does not know.")
	c := w.cell("number")
	w.Write(c.row, `"C":{"number":1},"Missing":{"number":1}`).Refused(400)
	w.Get("/pages/"+c.row).Says("properties.C.number", "null")
}

func TestAColumnIDWorksAsAKey(t *testing.T) {
	w := Assume(t, "No cell can be written.")
	row := w.cell("number").row
	w.Write(row, `"`+w.Get("/pages/"+row).Text("properties.C.id")+`":{"number":1}`).Says("properties.C.number", "1")
}

func TestAWriteAnswersWithWhatLaterReadsGive(t *testing.T) {
	c := Assume(t, "A spelling learnt from a write does not match the next read, which shows as drift.").cell("rich_text")
	written := c.write(`[{"text":{"content":" a\u00a0b\n","link":{"url":"https://Example.com/a b?q=c+d&e"}}}]`).OK()
	c.read().Says("*.text", written.Text("*.text"))
}

func TestNullEmptiesASingleValue(t *testing.T) {
	w := Assume(t, "A cell that is set to null or removed cannot be emptied.")
	var columns, filled, emptied []string
	values := map[string]string{
		"number": `1`, "url": `"https://example.com"`, "email": `"a@example.com"`, "phone_number": `"1"`,
		"select": `{"name":"a"}`, "date": `{"start":"2031-03-04"}`, "place": `{"lat":1,"lon":2}`,
	}
	for kind, value := range values {
		member := `"` + kind + `":{"` + kind + `":%s}`
		columns, filled, emptied = append(columns, fmt.Sprintf(member, "{}")), append(filled, fmt.Sprintf(member, value)), append(emptied, fmt.Sprintf(member, "null"))
	}
	row := w.AddRow(w.AddTable(w.Page, strings.Join(columns, ",")), "a", strings.Join(filled, ","))
	answer := w.Write(row, strings.Join(emptied, ","))
	for kind := range values {
		answer.Says("properties."+kind+"."+kind, "null")
	}
}

func TestAListIsReplacedWhole(t *testing.T) {
	c := Assume(t, "Values cannot be removed from a list.").cell("multi_select")
	c.write(`[{"name":"a"},{"name":"b"}]`).Says("#", "2")
	c.write(`[{"name":"b"}]`).Says("*.name", "[b]")
	c.write(`[]`).Says("#", "0")
}

func TestNumbersAreNotRounded(t *testing.T) {
	w := Assume(t, "A precise, huge or tiny number is reported as changed, and stays drift.")
	row := w.cell("number").row
	for _, number := range []float64{0.30000000000000004, -1234567.123456789, 1 << 53, 1e21, 1e-9} {
		w.Write(row, fmt.Sprintf(`"C":{"number":%v}`, number)).Says("properties.C.number", fmt.Sprint(number))
	}
}

func TestAddressesAreKeptAsWritten(t *testing.T) {
	w := Assume(t, "An imported or adopted URL, e-mail address or phone number plans a needless write.")
	row := w.AddRow(w.AddTable(w.Page, `"U":{"url":{}},"E":{"email":{}},"P":{"phone_number":{}}`), "a", "")
	w.Write(row, `"U":{"url":"Example.com?q=a+b"},"E":{"email":"Ops@Example.com"},"P":{"phone_number":"+1 (555) 0100"}`).
		Says("properties.U.url", "Example.com?q=a+b").Says("properties.E.email", "Ops@Example.com").Says("properties.P.phone_number", "+1 (555) 0100")
}

func TestTextIsKeptAsWritten(t *testing.T) {
	const text = " Cafe\u0301  *a*\n<b> \"😀\" "
	Assume(t, "Imported or adopted text plans a needless write, and a row is not found by its title.").cell("rich_text").
		write(notiontest.Text(text)).Says("0.plain_text", text)
}

func TestLongTextCanBeSentInPieces(t *testing.T) {
	c := Assume(t, "Text of over 2,000 characters cannot be written.").cell("rich_text")
	piece := `{"text":{"content":"` + strings.Repeat("😀", 1000) + `"}}`
	if got := strings.Count(c.write("["+piece+","+piece+"]").OK().Text("*.plain_text"), "😀"); got != 2000 {
		t.Errorf("%d of 2000 characters came back", got)
	}
}

func TestALinkIsRewrittenAsByAURLParser(t *testing.T) {
	c := Assume(t, "An imported or adopted link plans a needless write.").cell("rich_text")
	c.write(link("https://Example.com?q=a+b&p=x/y&k")).Says("0.href", "https://example.com/?q=a%20b&p=x%2Fy&k=")
	c.write(link("mailto:Ops@Example.com")).Says("0.href", "mailto:Ops@example.com")
}

func TestRelativeAndFTPLinksAreRefused(t *testing.T) {
	c := Assume(t, "The plan objects to a link that Notion would take.").cell("rich_text")
	c.write(link("docs/setup.md")).Refused(400)
	c.write(link("ftp://example.com/a")).Refused(400)
}

func TestAMentionKeepsItsTarget(t *testing.T) {
	w := Assume(t, "A mention of a page is a diff for ever.")
	w.cell("rich_text").write(`[{"mention":{"page":{"id":"`+w.Page+`"}}}]`).Says("0.mention.page.id", w.Page)
}

func TestAWriteCreatesAnOptionThatAnyCaseFinds(t *testing.T) {
	c := Assume(t, "New options fail, or another letter case makes a second option.").cell("select")
	id := c.write(`{"name":"Gold"}`).OK().Text("id")
	c.write(`{"name":"GOLD"}`).Says("id", id).Says("name", "Gold")
}

func TestOptionNamesAreNotNormalised(t *testing.T) {
	c := Assume(t, "Two names that differ in Unicode form alone are one option, and a list that has both loses one.").cell("multi_select")
	c.write(`[{"name":"Caf\u00e9"},{"name":"Cafe\u0301"}]`).Says("#", "2")
}

func TestAnOptionNameHas100CharactersAndNoComma(t *testing.T) {
	c := Assume(t, "The plan's check of option names is too strict or too lax.").cell("select")
	c.write(`{"name":"` + strings.Repeat("a", 100) + `"}`).OK()
	c.write(`{"name":"` + strings.Repeat("b", 101) + `"}`).Refused(400)
	c.write(`{"name":"a, b"}`).Refused(400)
}

func TestALockedDatabaseTakesANewOption(t *testing.T) {
	w := Assume(t, "A new option passes the plan and fails the apply in a locked database.")
	c := w.cell("select")
	w.Send("PATCH", "/v1/databases/"+c.table.DatabaseID, `{"is_locked":true}`).Says("is_locked", "true")
	c.write(`{"name":"New"}`).Says("name", "New")
}

func TestAStatusIsNeverEmptyOrNew(t *testing.T) {
	w := Assume(t, "An emptied status is a diff for ever, or the plan refuses a status that Notion would take.")
	c := w.cell("status")
	c.write(`{"name":"New"}`).Refused(400)
	c.write(`{"name":"Done"}`).OK()
	c.write(`null`).Says("name", w.Get("/data_sources/"+c.table.ID).Text("properties.C.status.default_option"))
}

func TestATimeKeepsItsMinuteAndOffset(t *testing.T) {
	c := Assume(t, "A date with a time is stored as another instant.").cell("date")
	c.write(`{"start":"2031-03-04T09:30:45+05:30"}`).Says("start", "2031-03-04T09:30:00.000+05:30")
	c.write(`{"start":"2031-03-04"}`).Says("start", "2031-03-04")
}

func TestAZoneGivesEachEndItsOwnOffset(t *testing.T) {
	Assume(t, "A range across a change of clocks ends an hour wrong.").cell("date").
		write(`{"start":"2031-01-01T09:00:00","end":"2031-07-01T09:00:00","time_zone":"Europe/Berlin"}`).
		Says("start", "2031-01-01T09:00:00.000+01:00").Says("end", "2031-07-01T09:00:00.000+02:00")
}

func TestARangeTakesTheOffsetOfItsStart(t *testing.T) {
	Assume(t, "The provider converts the end of a range for no reason.").cell("date").
		write(`{"start":"2031-01-01T09:00:00+01:00","end":"2031-07-01T09:00:00+02:00"}`).Says("end", "2031-07-01T09:00:00.000+01:00")
}

func TestAPlaceIsKeptAsWritten(t *testing.T) {
	Assume(t, "A place is reported as changed, and stays drift.").cell("place").
		write(`{"lat":52.520008,"lon":-13.4,"name":"Office"}`).
		Says("lat", "52.520008").Says("lon", "-13.4").Says("name", "Office").Says("address", "null")
}

func TestAPersonIsWrittenByID(t *testing.T) {
	w := Assume(t, "People columns cannot be written or emptied.")
	person, c := w.Person(), w.cell("people")
	c.write(`[{"object":"user","id":"`+person+`"}]`).Says("*.id", "["+person+"]")
	c.write(`[]`).Says("#", "0")
}

func TestAnUnknownPersonIsRefused(t *testing.T) {
	Assume(t, "A mistyped user ID is dropped, and stays drift.").cell("people").
		write(`[{"object":"user","id":"`+unknownID+`"}]`).Refused(400, 404)
}

func TestSomeoneWhoLeftIsShownAndCannotBeSentBack(t *testing.T) {
	w := AssumeOnMock(t, "A list that holds a former member is merged wrongly.", "a member who has left")
	person, c := w.Person(), w.cell("people")
	list := `[{"object":"user","id":"` + person + `"}]`
	c.write(list).OK()
	w.Mock.RemovePerson(person)
	c.read().Says("0.id", person)
	c.write(list).Refused(400, 404)
}

func TestAColumnThatDefaultsToTheCreatorIsNeverEmpty(t *testing.T) {
	w := AssumeOnMock(t, "An empty list of people is judged wrongly in such a column.", "a default that only the app can set")
	c := w.cell("people")
	w.Mock.DefaultToCreator(c.table.ID, "C")
	c.write(`[]`).Says("0.id", w.Get("/pages/"+c.row).Text("created_by.id"))
}

func TestAVerificationCanBeSetAndTakenBack(t *testing.T) {
	w := AssumeOnMock(t, "verification cannot be written.", "a wiki, which only the app can make")
	table := w.AddTable(w.Page, "")
	w.Mock.MakeWiki(table.ID)
	row := w.AddRow(table, "a", "")
	w.Write(row, `"Verification":{"verification":{"state":"verified","date":{"start":"2020-01-01T00:00:00Z","end":"2099-01-01T00:00:00Z"}}}`).
		Says("properties.Verification.verification.date.end", "2099-01-01T00:00:00.000+00:00")
	w.Write(row, `"Verification":{"verification":{"state":"unverified"}}`).Says("properties.Verification.verification.state", "unverified")
}
