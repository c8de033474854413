package notionmock_test

import (
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

const unknownID = "12345678-1234-4234-8234-123456789abc"

func TestAValueForAComputedColumnIsIgnored(t *testing.T) {
	c := start(t, notionmock.Options{})
	row := c.row(c.table(`"F":{"formula":{"expression":"1"}},"T":{"created_time":{}},"ID":{"unique_id":{}}`), "a", "")
	c.write(row, `"F":{"number":2},"T":{"created_time":"2020-01-01"},"ID":{"unique_id":{"number":9}}`).
		has("properties.F.formula.number", "1").has("properties.ID.unique_id.number", "1").says("properties.T.created_time", "2026-06-27T17:01:00.000Z")
}

func TestABareValueIsAccepted(t *testing.T) {
	for kind, bare := range map[string]string{
		"number": `3`, "checkbox": `true`, "url": `"https://example.com"`, "date": `{"start":"2031-03-04","end":null,"time_zone":null}`,
	} {
		c, row := oneCell(t, kind)
		c.write(row, `"C":`+bare).has("properties.C."+kind, bare)
	}
}

func TestMisfitColumnsShareOneMessage(t *testing.T) {
	c, row := oneCell(t, "number")
	c.write(row, `"A":{"number":1},"C":{"url":null}`).refused(400, "A is not a property that exists. C is expected to be number.")
}

func TestAColumnGivenByNameAndIDIsRefused(t *testing.T) {
	c := start(t, notionmock.Options{})
	c.write(c.row(c.table(""), "a", ""), `"Name":[],"title":[]`).refused(400, "Cannot set property with ID: title")
}

func TestAQuotedValueIsCutAt55(t *testing.T) {
	c, row := oneCell(t, "number")
	c.write(row, `"C":{"number":"`+strings.Repeat("a", 80)+`"}`).refused(400, "`\""+strings.Repeat("a", 54)+"...`")
}

func TestThePropertyEndpointTakesANameAndAnyCursor(t *testing.T) {
	c, row := oneCell(t, "rich_text")
	c.write(row, `"C":`+words("a")).ok()
	c.do("GET", "/v1/pages/"+row+"/properties/C?start_cursor=nonsense", "").says("results.*.rich_text.plain_text", "[a]")
}

func linked(link string) string {
	return `"C":[{"text":{"content":"a","link":{"url":"` + link + `"}}}]`
}

func TestTextLinksThatAreRefused(t *testing.T) {
	c, row := oneCell(t, "rich_text")
	for _, link := range []string{"ftp://example.com/a", "file:///a", "sms:+15550100", "slack://open", "vscode://file/a.go", "https://", "/docs", "#top"} {
		c.write(row, linked(link)).refused(400, "Invalid URL for link.")
	}
}

func TestTextLinksAreRewritten(t *testing.T) {
	c, row := oneCell(t, "rich_text")
	page := "/" + strings.Repeat("a", 32)
	for sent, want := range map[string]string{
		"example.com": "example.com", page: page, "tel:+15550100": "tel:+15550100",
		"HTTPS://Bücher.Example:443":              "https://xn--bcher-kva.example:443/",
		"https://example.com/A?q=a+b&p=x/y&k":     "https://example.com/A?q=a%20b&p=x%2Fy&k=",
		"https://example.com/a b|é?a=1&b&a=2#c d": "https://example.com/a%20b%7Cé?a=1&a=2&b=#c%20d",
		"mailto:Ops@Example.com":                  "mailto:Ops@example.com",
	} {
		c.write(row, linked(sent)).says("properties.C.rich_text.0.href", want)
		c.write(row, linked(want)).says("properties.C.rich_text.0.text.link.url", want)
	}
}

func TestMentionsOfWhatIsMissing(t *testing.T) {
	c, row := oneCell(t, "rich_text")
	mention := func(kind string) answer { return c.write(row, `"C":[{"mention":{"`+kind+`":{"id":"`+unknownID+`"}}}]`) }
	for _, kind := range []string{"page", "database"} {
		mention(kind).says("properties.C.rich_text.0.mention.page.id", unknownID).says("properties.C.rich_text.0.plain_text", "Untitled")
	}
	mention("user").refused(404, "Could not find user")
}

func TestAnEquationHas1To2000Characters(t *testing.T) {
	c, row := oneCell(t, "rich_text")
	write := func(length int) answer {
		return c.write(row, `"C":[{"equation":{"expression":"`+strings.Repeat("x", length)+`"}}]`)
	}
	write(0).refused(400, "length")
	write(2000).ok()
	write(2001).refused(400, "`2000`")
}

func TestOptionNamesAreTrimmedAndShort(t *testing.T) {
	c, row := oneCell(t, "select")
	id := c.write(row, `"C":{"name":"Gold"}`).text("properties.C.select.id")
	c.write(row, `"C":{"name":" Gold "}`).says("properties.C.select.id", id)
	c.write(row, `"C":{"name":"`+strings.Repeat("a", 100)+`"}`).ok()
	c.write(row, `"C":{"name":"`+strings.Repeat("a", 101)+`"}`).refused(400, "`101`")
}

func TestPeopleWhoAreNotFound(t *testing.T) {
	c, row := oneCell(t, "people")
	c.write(row, `"C":`+references(unknownID)).refused(404, "Could not find user")
	c.write(row, `"C":`+references("12345678-1234-8234-8234-123456789abc")).refused(400, "Could not find group")
	c.write(row, `"C":`+references(strings.ToUpper(c.People()[0].ID))).refused(404, "Could not find user")
}

func TestAPeopleColumnMayDefaultToTheCreator(t *testing.T) {
	c, row := oneCell(t, "people")
	c.DefaultToCreator(c.page(row).text("parent.data_source_id"), "C")
	person := c.People()[3].ID
	c.write(row, `"C":`+references(person)).says("properties.C.people.*.id", "["+person+"]")
	c.write(row, `"C":[]`).says("properties.C.people.*.id", "["+c.Bot().ID+"]")
}

func TestAMemberWhoHasLeft(t *testing.T) {
	c, row := oneCell(t, "people")
	person := c.People()[3].ID
	c.write(row, `"C":`+references(person)).ok()
	c.RemovePerson(person)
	c.page(row).has("properties.C.people", `[{"object":"user","id":"`+person+`"}]`)
	c.do("GET", "/v1/users", "").has("results.#", "50").says("results.3.name", "Person 5")
	c.try("GET", "/v1/users/"+person, "").refused(404, "Could not find user")
	c.write(row, `"C":`+references(person)).refused(404, "Could not find user")
}

func TestAPersonalTokenWritesAsItsOwner(t *testing.T) {
	c := start(t, notionmock.Options{})
	c.page(c.subPage(c.root, "a")).says("created_by.id", c.Bot().ID)
	c.SetUserAccess(notionmock.PersonalAccessToken)
	owner := c.People()[0].ID
	c.do("GET", "/v1/users/me", "").says("id", c.Bot().ID).says("bot.owner.user.id", owner)
	c.page(c.subPage(c.root, "b")).says("created_by.id", owner)
}

func TestAnUploadHasOneURLAndOnePlaceInACell(t *testing.T) {
	c, row := oneCell(t, "files")
	upload := `"file_upload":{"id":"` + c.ColleagueUpload("a.png", nil) + `"}`
	page := c.do("PATCH", "/v1/pages/"+row, `{"icon":{`+upload+`},"cover":{`+upload+`},
		"properties":{"C":[{"name":"one",`+upload+`},{"name":"two",`+upload+`}]}}`).says("properties.C.files.*.name", "[one]")
	address, _, _ := strings.Cut(page.text(firstFileURL), "?")
	for _, path := range []string{"icon.file.url", "cover.file.url"} {
		if !strings.HasPrefix(page.text(path), address+"?") {
			t.Errorf("%s is %s, and the cell has %s", path, page.text(path), address)
		}
	}
}

func TestOnlyAFileMayHaveAnyTextForAURL(t *testing.T) {
	c, row := oneCell(t, "files")
	c.write(row, `"C":[{"name":"a","external":{"url":"top shelf"}}]`).says("properties.C.files.0.external.url", "top shelf")
	for _, use := range []string{"icon", "cover"} {
		c.try("PATCH", "/v1/pages/"+row, `{"`+use+`":{"external":{"url":"top shelf"}}}`).refused(400, "Invalid page "+use+" URL.")
	}
}

func TestUploadNamesAndTypes(t *testing.T) {
	c, row := oneCell(t, "files")
	create := func(name string) answer { return c.do("POST", "/v1/file_uploads", `{"filename":"`+name+`"}`) }
	for extension := range strings.FieldsSeq("yaml yml xml py js ts zip gz tar dwg stl") {
		create("a." + extension)
	}
	create("a.mp4").says("content_type", "application/mp4")
	upload := create("Café menu, new.TXT").says("filename", "Caf_menu_new.txt").says("content_type", "text/plain; charset=utf-8").text("id")
	c.sendPart(upload, "application/octet-stream", "", []byte("a")).says("content_type", "text/plain; charset=utf-8")
	c.write(row, `"C":[{"name":"Café menu","file_upload":{"id":"`+upload+`"}}]`).says("properties.C.files.0.name", "Café menu")
}

func TestIconLabelsAndUnknownNames(t *testing.T) {
	c := start(t, notionmock.Options{})
	set := func(name string) answer {
		return c.try("PATCH", "/v1/pages/"+c.root, `{"icon":{"icon":{"name":"`+name+`"}}}`)
	}
	for label, name := range map[string]string{"Book Open": "book", "star circle": "token", "paperclip": "attachment", "Snake": "snake"} {
		set(label).says("icon.icon.name", name)
	}
	set("what?").refused(400, "built-in icon")
	c.SetIconNames("book")
	set("Book Open").ok()
	set("snake").refused(400, "built-in icon")
}

func TestDatesAreReadLoosely(t *testing.T) {
	c, row := oneCell(t, "date")
	for _, test := range []struct{ sent, start, end string }{
		{`"start":"2031-03-04T09:00+01:00","end":"2031-04-04T09:00+02:00"`, "2031-03-04T09:00:00.000+01:00", "2031-04-04T09:00:00.000+01:00"},
		{`"start":"2031-03-04T09:00-05:30"`, "2031-03-04T09:00:00.000+00:00", "<nil>"},
		{`"start":"2031-03-04T09:00+05:30"`, "2031-03-04T09:00:00.000+05:30", "<nil>"},
		{`"start":"2031-03-04","end":"2031-03-05T09:00Z"`, "2031-03-04T00:00:00.000+00:00", "2031-03-05T09:00:00.000+00:00"},
		{`"start":"2031-W10-2","end":"2031-064"`, "2031-03-04", "2031-03-05"},
		{`"start":"2031-03-04T09:00:00Z","time_zone":"Europe/Berlin"`, "2031-03-04T09:00:00.000+01:00", "<nil>"},
	} {
		c.write(row, `"C":{`+test.sent+`}`).says("properties.C.date.start", test.start).says("properties.C.date.end", test.end)
	}
	c.write(row, `"C":{"start":"2031-W53-1"}`).refused(400, "ISO 8601")
	for _, zone := range []string{"America/Coyhaique", "Factory"} {
		c.write(row, `"C":{"start":"2031-03-04T09:00","time_zone":"`+zone+`"}`).refused(400, "time zone")
	}
}
