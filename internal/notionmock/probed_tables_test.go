package notionmock_test

import (
	"net/url"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

func relationTo(source, settings string) string {
	return `"relation":{"data_source_id":"` + source + `",` + settings + `}`
}

func TestARelationMayBeLimitedToOnePage(t *testing.T) {
	c := start(t, notionmock.Options{})
	teams := c.table("")
	source, a, b := c.table(`"R":{`+relationTo(teams, `"single_property":{}`)+`}`), c.row(teams, "a", ""), c.row(teams, "b", "")
	c.LimitToOnePage(source, "R")
	c.editSchema(source, "").has("properties.R.relation.limit", "1")
	c.page(c.row(source, "r", `"R":`+references(a, b))).has("properties.R.relation", references(a))
	c.editSchema(source, `"R":{`+relationTo(teams, `"single_property":{},"limit":1`)+`}`).refused(400, "limit should be not present")
	c.editSchema(source, `"R":{`+relationTo(teams, `"single_property":{}`)+`}`).says("properties.R.relation.limit", "absent")
}

func TestATwoWayRelationToItsOwnTable(t *testing.T) {
	for named, far := range map[bool]string{true: "Children", false: "Related to Table (Parent)"} {
		c := start(t, notionmock.Options{NameFarColumns: named})
		source := c.table("")
		c.editSchema(source, `"Parent":{`+relationTo(source, `"dual_property":{"synced_property_name":"Children"}`)+`}`).
			says("properties.Parent.relation.dual_property.synced_property_name", far)
		parent := c.row(source, "parent", "")
		child := c.row(source, "child", `"Parent":`+references(parent))
		c.page(parent).has("properties."+far+".relation", references(child)).has("properties.Parent.relation", "[]")
	}
}

func TestKeysThatMeanNothingInACreate(t *testing.T) {
	c := start(t, notionmock.Options{})
	source := c.table("")
	for extra, reason := range map[string]string{
		`"markdown_version":"v2"`: "body.markdown_version", `"allow_async":true`: "body.allow_async", `"position":{"type":"page_end"}`: "body.position",
	} {
		c.try("POST", "/v1/pages", `{"parent":{"data_source_id":"`+source+`"},`+extra+`}`).refused(400, reason)
	}
	c.do("POST", "/v1/pages", `{"parent":{"page_id":"`+c.root+`"},"position":{"type":"page_end"}}`)
}

func TestATableUnderATrashedPage(t *testing.T) {
	c := start(t, notionmock.Options{})
	source := c.table("")
	c.do("PATCH", "/v1/pages/"+c.root, `{"in_trash":true}`)
	database := "/v1/databases/" + c.page(c.row(source, "a", "")).has("in_trash", "true").text("parent.database_id")
	c.do("GET", database, "").has("in_trash", "false")
	c.do("GET", "/v1/data_sources/"+source, "").has("in_trash", "true")
	c.do("PATCH", "/v1/pages/"+c.root, `{"in_trash":false}`)
	c.do("PATCH", database, `{"in_trash":true}`)
	c.try("POST", "/v1/pages", `{"parent":{"data_source_id":"`+source+`"}}`).refused(400, "archived")
}

func TestAMoveBringsValuesAndColumns(t *testing.T) {
	c := start(t, notionmock.Options{})
	from := c.table(`"N":{"number":{}},"Tier":{"select":{}},"Tags":{"multi_select":{}},"Clash":{"url":{}}`)
	to := c.table(`"N":{"number":{}},"Tier":{"select":{"options":[{"name":"gold"}]}},"Clash":{"number":{}}`)
	row := c.row(from, "a", `"N":1,"Tier":{"name":"Gold"},"Tags":[{"name":"x"}],"Clash":"https://example.com"`)
	c.do("POST", "/v1/pages/"+row+"/move", `{"parent":{"data_source_id":"`+to+`"}}`).has("properties.N.number", "1").
		says("properties.Tier.select.name", "gold").says("properties.Tags.multi_select.*.name", "[x]").has("properties.Clash.number", "null")
	c.editSchema(to, "").says("properties.Tags.type", "multi_select")
	c.query(from, "").lists("")
	c.query(to, "").lists("a")
	c.try("POST", "/v1/pages/"+c.root+"/move", `{"parent":{"page_id":"`+row+`"}}`).refused(400, "into itself")
}

func TestATrashedPageHidesItsPartsUntilARestoreThatMayEdit(t *testing.T) {
	c := start(t, notionmock.Options{})
	id := c.subPage(c.root, "a")
	c.do("PATCH", "/v1/pages/"+id, `{"in_trash":true}`)
	parts := []string{"/v1/pages/" + id + "/properties/title", "/v1/blocks/" + id + "/children"}
	for _, path := range parts {
		c.try("GET", path, "").refused(404, "object_not_found")
	}
	c.do("PATCH", "/v1/pages/"+id, `{"in_trash":false,"is_locked":true}`).has("in_trash", "false").has("is_locked", "true")
	for _, path := range parts {
		c.do("GET", path, "")
	}
}

func TestAPageUnderAnAgent(t *testing.T) {
	c := start(t, notionmock.Options{})
	id := c.subPage(c.root, "a")
	agent := c.MoveUnderAgent(id)
	c.page(id).has("parent", `{"type":"agent_id","agent_id":"`+agent+`"}`)
	c.do("GET", "/v1/blocks/"+c.root+"/children", "").has("results", "[]")
}

func TestALinkedViewIsListedAndCannotBeRead(t *testing.T) {
	c := start(t, notionmock.Options{})
	view := c.AddLinkedView(c.root, "Open tasks")
	c.do("GET", "/v1/blocks/"+c.root+"/children", "").says("results.0.child_database.title", "Open tasks")
	c.try("GET", "/v1/databases/"+view, "").refused(400, "does not contain any data sources accessible by this API bot")
	c.try("GET", "/v1/data_sources/"+view, "").refused(404, "object_not_found")
}

func TestFilterProperties(t *testing.T) {
	c, row, _ := costs(t, "sum")
	page := c.page(row)
	query, id := "/v1/data_sources/"+page.text("parent.data_source_id")+"/query", page.text("properties.Parts.id")
	for _, keys := range []string{"filter_properties=Parts", "filter_properties[]=" + id, "filter_properties=" + url.QueryEscape(id)} {
		c.do("POST", query+"?"+keys, "").has("results.0.properties.Parts.has_more", "true").says("results.0.properties.Name", "absent").says("results.0.id", row)
		c.do("GET", "/v1/pages/"+row+"?"+keys, "").has("properties.Parts.has_more", "true").says("properties.Name", "absent")
	}
	c.try("POST", query+"?filter_properties=Gone", "").refused(400, "filter_properties contains an invalid attribute: Gone")
	c.try("POST", query, `{"filter_properties":["Parts"]}`).refused(400, "body.filter_properties should be not present")
}

func TestEqualsIgnoresCaseAndEmptiness(t *testing.T) {
	c := start(t, notionmock.Options{})
	source := c.table(`"S":{"select":{}}`)
	c.row(source, "API", `"S":{"name":"x"}`)
	c.row(source, "Web", "")
	for filter, want := range map[string]string{
		`"Name","title":{"equals":"api"}`: "API", `"Name","title":{"equals":""}`: "Web API",
		`"S","select":{"equals":""}`: "Web API", `"S","select":{"equals":[]}`: "Web API",
	} {
		c.query(source, `{"filter":{"property":`+filter+`}}`).lists(want)
	}
}

func TestUniqueIDColumns(t *testing.T) {
	c := start(t, notionmock.Options{})
	source := c.table(`"ID":{"unique_id":{"prefix":"A-1"}}`)
	for _, prefix := range []string{`null`, `""`} {
		c.editSchema(source, `"ID":{"unique_id":{"prefix":`+prefix+`}}`).says("properties.ID.unique_id.prefix", "A-1")
	}
	for _, prefix := range []string{"T", "MY_SVC", "1A", "ABCDEFGHIJK"} {
		c.editSchema(source, `"ID":{"unique_id":{"prefix":"`+prefix+`"}}`).refused(400, "2 to 10")
	}
	c.editSchema(source, `"ID":{"number":{}}`).refused(400, "Cannot change the type")
	c.editSchema(c.table(`"N":{"number":{}}`), `"N":{"unique_id":{}}`).refused(400, "Cannot change the type")
}

func TestANameBesideUnchangedLinkSettingsIsIgnored(t *testing.T) {
	c := start(t, notionmock.Options{})
	relation := relationTo(c.table(""), `"single_property":{}`)
	rollup := func(function string) string {
		return `"rollup":{"function":"` + function + `","relation_property_name":"R","rollup_property_name":"Name"}`
	}
	source := c.table(`"R":{` + relation + `},"U":{` + rollup("count") + `}`)
	c.editSchema(source, `"R":{"name":"New",`+relation+`}`).says("properties.R.name", "R")
	c.editSchema(source, `"U":{"name":"New",`+rollup("count")+`}`).says("properties.U.name", "U")
	c.editSchema(source, `"U":{"name":"New",`+rollup("unique")+`}`).says("properties.New.rollup.function", "unique")
}

func TestRenamingAnOptionChangesNothing(t *testing.T) {
	c := start(t, notionmock.Options{})
	source := c.table(`"S":{"select":{"options":[{"name":"Old"}]}}`)
	id := c.editSchema(source, "").text("properties.S.select.options.0.id")
	c.editSchema(source, `"S":{"select":{"options":[{"id":"`+id+`","name":"New"}]}}`).says("properties.S.select.options.*.name", "[Old]")
}

func TestRetypingConvertsValues(t *testing.T) {
	for _, test := range []struct{ from, value, to, path, want string }{
		{"rich_text", words("12.5"), `"number":{}`, "number", "12.5"},
		{"rich_text", words("many"), `"number":{}`, "number", "<nil>"},
		{"rich_text", words("a, b"), `"multi_select":{}`, "multi_select.*.name", "[a b]"},
		{"multi_select", `[{"name":"a"},{"name":"b"}]`, `"select":{}`, "select.name", "a"},
		{"select", `{"name":"a"}`, `"multi_select":{"options":[{"name":"b"}]}`, "multi_select", "[]"},
		{"select", `{"name":"Done"}`, `"status":{}`, "status.name", "Done"},
		{"number", `1`, `"status":{}`, "status.name", "Not started"},
	} {
		c, row := oneCell(t, test.from)
		c.editSchema(c.write(row, `"C":`+test.value).text("parent.data_source_id"), `"C":{`+test.to+`}`).ok()
		c.page(row).says("properties.C."+test.path, test.want)
	}
}

func TestAnInlineDatabaseHasNoCover(t *testing.T) {
	c := start(t, notionmock.Options{})
	covered := `{"parent":{"type":"page_id","page_id":"` + c.root + `"},"cover":{"external":{"url":"https://example.com/a.png"}}`
	c.try("POST", "/v1/databases", covered+`,"is_inline":true}`).refused(400, "inline")
	c.try("PATCH", "/v1/databases/"+c.do("POST", "/v1/databases", covered+"}").text("id"), `{"is_inline":true}`).refused(400, "inline")
}
