package beliefs

import (
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

func (w *Trial) createWith(table notiontest.Table, others string) Answer {
	w.t.Helper()
	return w.Send("POST", "/v1/pages", `{"parent":{"data_source_id":"`+table.ID+`"},`+others+`}`)
}

func TestATemplateFillsWhatACreateLeavesOutWithin45Seconds(t *testing.T) {
	w := Assume(t, "A template overwrites configured values, or arrives after the provider has stopped waiting.")
	table := w.AddTable(w.Page, `"A":{"number":{}},"B":{"number":{}}`)
	model := w.AddRow(table, "model", `"A":{"number":1},"B":{"number":1}`)
	row := w.createWith(table, `"template":{"type":"template_id","template_id":"`+model+`"},
		"properties":{"Name":{"title":`+notiontest.Text("mine")+`},"A":{"number":2}}`).Says("properties.A.number", "2").Text("id")
	w.Soon(func() Answer { return w.Get("/pages/" + row) }, "properties.B.number", "1").
		Says("properties.A.number", "2").Says("properties.Name.title.0.plain_text", "mine")
}

func TestATemplateFillsACellThatWasSentEmpty(t *testing.T) {
	w := Assume(t, "The provider empties a cell again after a template for no reason.")
	table := w.AddTable(w.Page, `"A":{"number":{}}`)
	model := w.AddRow(table, "model", `"A":{"number":1}`)
	row := w.createWith(table, `"template":{"type":"template_id","template_id":"`+model+`"},"properties":{"A":{"number":null}}`).OK().Text("id")
	w.Soon(func() Answer { return w.Get("/pages/" + row) }, "properties.A.number", "1")
}

func TestAMissingTemplateIsRefused(t *testing.T) {
	w := Assume(t, "A row is made without its template, and nothing says so.")
	table := w.AddTable(w.Page, "")
	w.Get("/data_sources/"+table.ID+"/templates?page_size=100").Says("templates", "[]").Says("has_more", "false")
	w.createWith(table, `"template":{"type":"default"}`).Refused(400)
	w.createWith(table, `"template":{"type":"template_id","template_id":"`+unknownID+`"}`).Refused(400, 404)
}

func TestTemplatesAreListedByName(t *testing.T) {
	w := AssumeOnMock(t, "A template cannot be chosen by its name.", "a template, made in the app")
	table := w.AddTable(w.Page, "")
	id := w.Mock.AddTemplate(table.ID, "Incident", true)
	w.Get("/data_sources/"+table.ID+"/templates").Says("templates.0.id", id).Says("templates.0.name", "Incident").Says("templates.0.is_default", "true")
}
