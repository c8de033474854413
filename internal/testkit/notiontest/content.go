package notiontest

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
)

// Table is a database and its data source.
type Table struct {
	DatabaseID, ID string
}

// Text returns plain text in Notion's JSON.
func Text(words string) string {
	quoted, _ := json.Marshal(words)
	return fmt.Sprintf(`[{"text":{"content":%s}}]`, quoted)
}

func members(parts ...string) string {
	return "{" + strings.TrimSuffix(strings.Join(parts, ","), ",") + "}"
}

// AddTable makes a table with the title column "Name" and these others, given as the members of a JSON object.
func (s *Site) AddTable(title, columns string) Table {
	s.t.Helper()
	var database struct {
		ID      string
		Sources []struct{ ID string } `json:"data_sources"`
	}
	s.Do(http.MethodPost, "/v1/databases", fmt.Sprintf(`{"parent":{"type":"page_id","page_id":%q},"title":%s,"initial_data_source":{"properties":%s}}`,
		s.Page, Text(title), members(`"Name":{"title":{}}`, columns)), &database)
	return Table{database.ID, database.Sources[0].ID}
}

// ChangeColumns adds, changes or deletes columns, given as the members of a JSON object.
func (s *Site) ChangeColumns(table Table, columns string) {
	s.t.Helper()
	s.Do(http.MethodPatch, "/v1/data_sources/"+table.ID, `{"properties":`+members(columns)+`}`, nil)
}

// ColumnID returns a column's ID, percent-encoded.
func (s *Site) ColumnID(table Table, name string) string {
	s.t.Helper()
	var source struct {
		Properties map[string]struct{ ID string }
	}
	s.Do(http.MethodGet, "/v1/data_sources/"+table.ID, "", &source)
	return source.Properties[name].ID
}

// AddRow makes a row with these cells, given as the members of a JSON object, and returns its ID.
func (s *Site) AddRow(table Table, title, cells string) string {
	s.t.Helper()
	return s.addPage(fmt.Sprintf(`{"data_source_id":%q}`, table.ID), title, cells)
}

// AddPage makes a page under another.
func (s *Site) AddPage(parent, title string) string {
	s.t.Helper()
	return s.addPage(fmt.Sprintf(`{"page_id":%q}`, parent), title)
}

func (s *Site) addPage(parent, title string, cells ...string) string {
	s.t.Helper()
	var page struct{ ID string }
	properties := members(append([]string{`"title":{"title":` + Text(title) + `}`}, cells...)...)
	s.Do(http.MethodPost, "/v1/pages", fmt.Sprintf(`{"parent":%s,"properties":%s}`, parent, properties), &page)
	return page.ID
}

// Patch updates a page with a whole request body.
func (s *Site) Patch(page, body string) {
	s.t.Helper()
	s.Do(http.MethodPatch, "/v1/pages/"+page, body, nil)
}

// Edit overwrites cells, given as the members of a JSON object.
func (s *Site) Edit(page, cells string) {
	s.t.Helper()
	s.Patch(page, `{"properties":`+members(cells)+`}`)
}

// Append adds one element, in Notion's JSON, to the end of a list cell.
func (s *Site) Append(page, column, element string) {
	s.t.Helper()
	cell := s.Row(page).raw[column]
	var elements []json.RawMessage
	if err := json.Unmarshal(cell.payload(), &elements); err != nil {
		s.t.Fatal(err)
	}
	if cell.kind() == "people" { // a user is written by ID alone
		for i, user := range elements {
			var bare struct {
				Object string `json:"object"`
				ID     string `json:"id"`
			}
			_ = json.Unmarshal(user, &bare)
			elements[i], _ = json.Marshal(bare)
		}
	}
	list, _ := json.Marshal(append(elements, json.RawMessage(element)))
	s.Edit(page, fmt.Sprintf(`%q:{%q:%s}`, column, cell.kind(), list))
}

// Upload returns a files element that attaches a colleague's new upload. It needs the mock.
func (s *Site) Upload(name, content string) string {
	return fmt.Sprintf(`{"name":%q,"type":"file_upload","file_upload":{"id":%q}}`, name, s.Mock.ColleagueUpload(name, []byte(content)))
}

// Body returns a page's Markdown.
func (s *Site) Body(page string) string {
	s.t.Helper()
	var body struct{ Markdown string }
	s.Do(http.MethodGet, "/v1/pages/"+page+"/markdown?markdown_version=v2", "", &body)
	return body.Markdown
}

// SetBody replaces a page's Markdown.
func (s *Site) SetBody(page, markdown string) {
	s.t.Helper()
	quoted, _ := json.Marshal(markdown)
	s.Do(http.MethodPatch, "/v1/pages/"+page+"/markdown",
		fmt.Sprintf(`{"type":"replace_content","replace_content":{"new_str":%s},"markdown_version":"v2"}`, quoted), nil)
}
