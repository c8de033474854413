package notionmock_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

// withTemplate makes a table whose default template sets A, B and C to 1, an icon and a body.
func withTemplate(t *testing.T) (c *client, source, template string) {
	c = start(t, notionmock.Options{})
	source = c.table(`"A":{"number":{}},"B":{"number":{}},"C":{"number":{}}`)
	template = c.AddTemplate(source, "Incident", true)
	c.asColleague("PATCH", "/v1/pages/"+template, `{"properties":{"A":1,"B":1,"C":1},"icon":{"emoji":"🔥"}}`)
	c.replaceBody(template, "Steps").ok()
	return c, source, template
}

func (c *client) createIn(source, others string) answer {
	c.t.Helper()
	return c.try("POST", "/v1/pages", `{"parent":{"data_source_id":"`+source+`"},`+others+`}`)
}

func (c *client) bodyOf(id string) answer {
	c.t.Helper()
	return c.do("GET", "/v1/pages/"+id+"/markdown?markdown_version=v2", "")
}

func byID(template string) string {
	return `"template":{"type":"template_id","template_id":"` + template + `"}`
}

const byDefault = `"template":{"type":"default"}`

func TestTemplatesAreListedAndAreNoRows(t *testing.T) {
	c, source, template := withTemplate(t)
	c.AddTemplate(source, "Change", false)
	path := "/v1/data_sources/" + source + "/templates"
	next := c.do("GET", path+"?page_size=1", "").says("object", "absent").has("has_more", "true").
		has("templates", `[{"id":"`+template+`","name":"Incident","is_default":true}]`).text("next_cursor")
	c.do("GET", path+"?start_cursor="+next, "").says("templates.*.is_default", "[false]").has("next_cursor", "null")
	c.do("GET", path+"?name=HANG", "").says("templates.*.name", "[Change]")
	c.try("GET", path+"?page_size=101", "").refused(400, "page_size")
	c.query(source, "").lists("")
}

func TestATemplateFillsANewPageLater(t *testing.T) {
	c, source, _ := withTemplate(t)
	row := c.createIn(source, byDefault+`,"properties":{"Name":`+words("Mine")+`,"A":2,"B":{"number":null}}`).
		has("properties.A.number", "2").has("properties.C.number", "null").has("icon", "null").text("id")
	c.Advance(notionmock.DefaultTemplateDelay - time.Second)
	c.write(row, `"C":3`).has("properties.B.number", "null")
	c.bodyOf(row).says("markdown", "")
	c.Advance(time.Second)
	c.page(row).says("properties.Name.title.0.plain_text", "Mine").says("icon.emoji", "🔥").
		has("properties.A.number", "2").has("properties.B.number", "1").has("properties.C.number", "1")
	c.bodyOf(row).says("markdown", "Steps")
}

func TestATemplateFromElsewhereGivesNoValues(t *testing.T) {
	c, _, template := withTemplate(t)
	c.SetTemplateDelay(0)
	row := c.createIn(c.table(`"A":{"number":{}}`), byID(template)).ok().text("id")
	c.page(row).has("properties.A.number", "null")
	c.bodyOf(row).says("markdown", "Steps")
}

func TestATemplateOnAnUpdateFillsOnlyWhatIsEmpty(t *testing.T) {
	c, source, _ := withTemplate(t)
	row := c.createIn(source, `"template":{"type":"none"},"icon":{"emoji":"🛒"},"markdown":"Mine"`).ok().text("id")
	c.do("PATCH", "/v1/pages/"+row, "{"+byDefault+"}")
	c.write(row, `"A":2`).has("properties.B.number", "null")
	c.Advance(notionmock.DefaultTemplateDelay)
	c.page(row).has("properties.A.number", "2").has("properties.B.number", "1").says("icon.emoji", "🛒")
	if body := c.bodyOf(row).text("markdown"); !slices.Equal(strings.Fields(body), []string{"Mine", "Steps"}) {
		t.Errorf("the body is %q", body)
	}
}

func TestTemplatesThatAreRefused(t *testing.T) {
	c, source, _ := withTemplate(t)
	c.createIn(source, byID(unknownID)).refused(404, "object_not_found")
	c.createIn(c.table(""), byDefault).refused(400, "No default template")
	c.createIn(source, `"template":{"type":"default","timezone":"Mars"}`).refused(400, "time zone")
	c.createIn(source, byDefault+`,"children":[]`).refused(400, "body.children")
	c.createIn(source, byDefault+`,"markdown":"a"`).refused(400, "body.markdown")
	row := c.createIn(source, byDefault+`,"markdown":""`).ok().text("id")
	for body, reason := range map[string]string{
		`"template":{"type":"none"}`: "body.template.type", byDefault + `,"icon":null`: "body.icon", byDefault + `,"cover":null`: "body.cover",
	} {
		c.try("PATCH", "/v1/pages/"+row, "{"+body+"}").refused(400, reason)
	}
}
