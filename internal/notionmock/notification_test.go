package notionmock_test

import "testing"

func TestOnlyPageWritesCanBeSilent(t *testing.T) {
	const silent = `"notifications":{"mode":"silent"}`
	c, row := oneCell(t, "people")
	source, people := c.page(row).text("parent.data_source_id"), c.People()
	want := func(count int) {
		t.Helper()
		if got := c.Notifications(); got != count {
			t.Errorf("%d people were notified, want %d", got, count)
		}
	}
	first := `"properties":{"C":` + references(people[0].ID) + `}`
	c.createIn(source, first+","+silent).ok()
	c.do("PATCH", "/v1/pages/"+row, "{"+first+","+silent+"}")
	want(0)
	c.createIn(source, first).ok()
	want(1)
	c.write(row, `"C":`+references(people[0].ID, people[1].ID)+`,"Name":[{"mention":{"user":{"id":"`+people[2].ID+`"}}}]`).ok()
	want(3)

	c.try("PATCH", "/v1/pages/"+row, `{"notifications":{"mode":"quiet"}}`).refused(400, "body.notifications.mode")
	c.try("POST", "/v1/pages/"+row+"/move", `{"parent":{"page_id":"`+c.root+`"},`+silent+"}").refused(400, "body.notifications")
	c.try("PATCH", "/v1/data_sources/"+source, "{"+silent+"}").refused(400, "body.notifications")
	c.try("PATCH", "/v1/pages/"+row+"/markdown", `{"type":"replace_content","replace_content":{"new_str":""},`+silent+"}").refused(400, "body.notifications")
}
