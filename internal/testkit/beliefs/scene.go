package beliefs

import (
	"fmt"
	"mime/multipart"
	"net/http"
	"net/textproto"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

// Columns and cells are given here as the members of a JSON object, as in notiontest.

func members(first, others string) string {
	return "{" + strings.TrimSuffix(first+","+others, ",") + "}"
}

// Get reads a path below /v1.
func (w *Trial) Get(path string) Answer {
	w.t.Helper()
	return w.Send(http.MethodGet, "/v1"+path, "")
}

// AddPage makes a page under another, and returns its ID.
func (w *Trial) AddPage(parent string) string {
	w.t.Helper()
	return w.Send(http.MethodPost, "/v1/pages", fmt.Sprintf(`{"parent":{"page_id":%q},"properties":{"title":{"title":%s}}}`,
		parent, notiontest.Text("Page"))).OK().Text("id")
}

// AddTable makes a table with the title column "Name" and these others.
func (w *Trial) AddTable(parent, columns string) notiontest.Table {
	w.t.Helper()
	made := w.Send(http.MethodPost, "/v1/databases", fmt.Sprintf(`{"parent":{"type":"page_id","page_id":%q},"title":%s,"initial_data_source":{"properties":%s}}`,
		parent, notiontest.Text("Table"), members(`"Name":{"title":{}}`, columns))).OK()
	return notiontest.Table{DatabaseID: made.Text("id"), ID: made.Text("data_sources.0.id")}
}

// AddRow makes a row, and returns its ID.
func (w *Trial) AddRow(table notiontest.Table, title, cells string) string {
	w.t.Helper()
	return w.Send(http.MethodPost, "/v1/pages", fmt.Sprintf(`{"parent":{"data_source_id":%q},"properties":%s}`,
		table.ID, members(`"title":{"title":`+notiontest.Text(title)+`}`, cells))).OK().Text("id")
}

// Patch updates a page with a whole request body.
func (w *Trial) Patch(page, body string) Answer {
	w.t.Helper()
	return w.Send(http.MethodPatch, "/v1/pages/"+page, body)
}

// Write overwrites cells.
func (w *Trial) Write(page, cells string) Answer {
	w.t.Helper()
	return w.Patch(page, `{"properties":{`+cells+`}}`)
}

// ChangeColumns adds, changes or deletes columns.
func (w *Trial) ChangeColumns(table notiontest.Table, columns string) Answer {
	w.t.Helper()
	return w.Send(http.MethodPatch, "/v1/data_sources/"+table.ID, `{"properties":{`+columns+`}}`)
}

// Query waits until the query gives rows with these titles, oldest first and separated by spaces.
// others are more members of its body.
func (w *Trial) Query(table notiontest.Table, others, titles string) Answer {
	w.t.Helper()
	body := members(`"sorts":[{"timestamp":"created_time","direction":"ascending"}],"result_type":"page"`, others)
	return w.Soon(func() Answer { return w.Send(http.MethodPost, "/v1/data_sources/"+table.ID+"/query", body) },
		"results.*.properties.Name.title.0.plain_text", "["+titles+"]")
}

// Upload sends a small file as the provider does, and returns the upload's ID.
func (w *Trial) Upload(filename, content string) string {
	w.t.Helper()
	upload := w.Send(http.MethodPost, "/v1/file_uploads", fmt.Sprintf(`{"mode":"single_part","filename":%q}`, filename)).OK()
	var body strings.Builder
	form := multipart.NewWriter(&body)
	// Writes to a strings.Builder cannot fail.
	_, _ = form.CreatePart(textproto.MIMEHeader{
		"Content-Disposition": {multipart.FileContentDisposition("file", filename)}, "Content-Type": {upload.Text("content_type")},
	})
	body.WriteString(content)
	_ = form.Close()
	return w.exchange(http.MethodPost, "/v1/file_uploads/"+upload.Text("id")+"/send", form.FormDataContentType(), body.String()).
		Says("status", "uploaded").Text("id")
}

// Person returns whoever made the test page, so that a trial notifies nobody else.
func (w *Trial) Person() string {
	w.t.Helper()
	if w.Mock != nil {
		return w.Mock.People()[0].ID
	}
	creator := w.Get("/pages/" + w.Get("/pages/"+w.Page).OK().Text("parent.page_id")).OK().Text("created_by.id")
	if w.Get("/users/"+creator).Text("type") != "person" {
		w.Skip("it needs a test page that a person made")
	}
	return creator
}
