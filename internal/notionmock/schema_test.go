package notionmock_test

import (
	"fmt"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

func TestAnOptionListIsTheWholeList(t *testing.T) {
	c := start(t, notionmock.Options{})
	source := c.table(`"C":{"description":"d","multi_select":{"options":[{"name":"a","color":"red"},{"name":"b"}]}}`)
	row := c.row(source, "r", `"C":{"multi_select":[{"name":"A"},{"name":"b"},{"name":"new"}]}`)
	c.editSchema(source, `"C":{"name":"C"}`).says("properties.C.description", "d").says("properties.C.multi_select.options.*.name", "[a b new]")
	c.editSchema(source, `"C":{"multi_select":{"options":[{"name":"a","color":"blue"}]}}`).refused(400, "Cannot update color")
	c.editSchema(source, `"C":{"multi_select":{"options":[{"name":"a"}]}}`).has("properties.C.description", "null")
	c.page(row).says("properties.C.multi_select.*.color", "[red]")
}

func TestStatusGroups(t *testing.T) {
	c := start(t, notionmock.Options{})
	source := c.table(`"C":{"status":{"options":[{"name":"Idea"},{"name":"Live","group":"Complete"}]}}`)
	c.editSchema(source, "").says("properties.C.status.groups.*.option_ids.#", "[1 0 1]").says("properties.C.status.default_option", "Idea")
}

func TestSchemaEdits(t *testing.T) {
	c := start(t, notionmock.Options{})
	source := c.table(`"N":{"number":{}},"Office":{"place":{}},"ID":{"unique_id":{"prefix":"svc"}}`)
	row := c.row(source, "a", `"N":{"number":1}`)
	id := c.page(row).has("properties.ID.unique_id", `{"prefix":"SVC","number":1}`).text("properties.N.id")
	for edit, reason := range map[string]string{
		`"Name":null`: "title", `"Name":{"rich_text":{}}`: "Cannot change", `"Other":{"title":{}}`: "exactly one title",
		`"Office":{"url":{}}`: "Cannot change", `"N":{"name":"Office"}`: "already exists", `"Gone":null`: "Could not find",
		`"Gone":{"name":"Back"}`: "body.properties.Gone", `"F":{"formula":{"expression":"prop(\"Gone\")"}}`: "Gone",
	} {
		c.editSchema(source, edit).refused(400, reason)
	}
	c.editSchema(source, `"N":{"name":"M"},"Office":null,"B":{"button":{}}`).says("properties.M.id", id).
		says("properties.Office", "absent").says("properties.B", "absent")
	c.page(row).has("properties.M.number", "1")
	c.editSchema(source, `"M":{"rich_text":{}}`).says("properties.M.id", id)
	c.page(row).says("properties.M.rich_text.0.plain_text", "1")
}

func TestDatabasesMoveAndGoToTheTrash(t *testing.T) {
	c := start(t, notionmock.Options{})
	source, elsewhere := c.table(""), c.subPage(c.root, "Elsewhere")
	row := c.row(source, "a", "")
	path := "/v1/databases/" + c.page(row).text("parent.database_id")
	c.do("PATCH", path, `{"parent":{"type":"page_id","page_id":"`+elsewhere+`"},"title":`+words("New")+`}`).says("data_sources.0.name", "New")
	c.do("GET", "/v1/blocks/"+elsewhere+"/children", "").has("results.#", "1")
	c.try("PATCH", path, `{"icon":null}`).refused(400, "body.icon")
	c.do("PATCH", path, `{"in_trash":true}`)
	c.do("GET", "/v1/data_sources/"+source, "").has("in_trash", "true")
	c.write(row, "").refused(400, "archived ancestor")
	c.query(source, "").refused(404, "object_not_found")
	c.do("PATCH", path, `{"in_trash":false}`)
	c.query(source, "").lists("a")
}

func TestTwoWayRelations(t *testing.T) {
	c := start(t, notionmock.Options{})
	teams := c.table("")
	relation := `"Team":{"relation":{"data_source_id":"` + teams + `","%s_property":{}}}`
	services, team := c.table(fmt.Sprintf(relation, "single")), c.row(teams, "t", "")
	service := c.row(services, "s", `"Team":{"relation":`+references(team)+`}`)
	twin := c.editSchema(services, fmt.Sprintf(relation, "dual")).
		says("properties.Team.relation.dual_property.synced_property_name", "Related to Table (Team)").
		text("properties.Team.relation.dual_property.synced_property_id")
	c.editSchema(teams, `"`+twin+`":{"name":"Services"}`).ok()
	c.page(team).has("properties.Services.relation", references(service))
	c.write(team, `"Services":{"relation":[]}`).ok()
	c.page(service).has("properties.Team.relation", "[]")
	c.write(service, `"Team":{"relation":`+references(service)+`}`).refused(400, "not in the data source")
	c.editSchema(services, `"Team":null`).ok()
	c.editSchema(teams, "").says("properties.Services.relation.type", "single_property")
}

// costs makes a row that relates to 40 parts, which cost 1 to 40.
func costs(t *testing.T, function string) (c *client, row string, parts []string) {
	c = start(t, notionmock.Options{})
	source := c.table(`"Cost":{"number":{}}`)
	for n := 1; n <= 40; n++ {
		parts = append(parts, c.row(source, "part", fmt.Sprintf(`"Cost":{"number":%d}`, n)))
	}
	wholes := c.table(`"Parts":{"relation":{"data_source_id":"` + source + `","single_property":{}}},
		"Total":{"rollup":{"function":"` + function + `","relation_property_name":"Parts","rollup_property_name":"Cost"}},
		"Count":{"formula":{"expression":"prop(\"Parts\").length()"}}`)
	return c, c.row(wholes, "whole", `"Parts":{"relation":`+references(parts...)+`}`), parts
}

func TestOnlyThePropertyEndpointSeesPast25(t *testing.T) {
	c, row, _ := costs(t, "sum")
	page := c.page(row).has("properties.Parts.relation.#", "25").has("properties.Parts.has_more", "true").
		has("properties.Total.rollup.number", "325").has("properties.Count.formula.number", "25")
	item := func(name string) string {
		return "/v1/pages/" + row + "/properties/" + page.text("properties."+name+".id")
	}
	c.do("GET", item("Parts")+"?page_size=100", "").has("results.#", "40")
	c.do("GET", item("Count"), "").has("formula.number", "40")
	next := c.do("GET", item("Total"), "").says("property_item.rollup.type", "incomplete").text("next_cursor")
	c.do("GET", item("Total")+"?start_cursor="+next, "").has("property_item.rollup.number", "820")
}

func TestRollupFunctions(t *testing.T) {
	for function, want := range map[string]string{
		"count": "25", "average": "13", "median": "13", "min": "1", "range": "24", "unique": "25", "empty": "0", "percent_not_empty": "1",
	} {
		c, row, _ := costs(t, function)
		c.page(row).has("properties.Total.rollup.number", want)
	}
}

func TestRelationsHideWhatCannotBeSeen(t *testing.T) {
	c, row, parts := costs(t, "sum")
	c.do("PATCH", "/v1/pages/"+parts[0], `{"in_trash":true}`)
	c.page(row).says("properties.Parts.relation.0.id", parts[1])
	c.Unshare(c.page(parts[1]).text("parent.data_source_id"))
	c.page(row).has("properties.Parts.relation", "[]").says("properties.Total.rollup.type", "incomplete")
	c.write(row, `"Parts":{"relation":`+references(parts[1])+`}`).refused(404, "shared with your integration")
}

func TestFormulaColumns(t *testing.T) {
	for expression, want := range map[string]string{
		`prop("Cost") * 12`:                  `{"type":"number","number":24}`,
		`prop("Name") + "!"`:                 `{"type":"string","string":"a!"}`,
		`prop("Cost") > 1`:                   `{"type":"boolean","boolean":true}`,
		`dateAdd(prop("Due"), 1, "months")`:  `{"type":"date","date":{"start":"2031-02-28","end":null,"time_zone":null}}`,
		`[1, 2].map(current * prop("Cost"))`: `{"type":"unsupported","unsupported":{}}`,
	} {
		c := start(t, notionmock.Options{})
		source := c.table(fmt.Sprintf(`"Cost":{"number":{}},"Due":{"date":{}},"F":{"formula":{"expression":%q}}`, expression))
		row := c.row(source, "a", `"Cost":{"number":2},"Due":{"date":{"start":"2031-01-31"}}`)
		stored := c.editSchema(source, `"Cost":{"name":"Price"}`).text("properties.F.formula.expression")
		c.editSchema(source, fmt.Sprintf(`"F":{"formula":{"expression":%q}}`, stored)).says("properties.F.formula.expression", stored)
		c.page(row).has("properties.F.formula", want)
	}
}
