package notionmock

import (
	"bytes"
	"encoding/json"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

type route struct {
	method, pattern string
	// handle's result is ignored if the call has failed.
	handle    func(*call) object
	queryKeys []string
}

var (
	pagingKeys = []string{"start_cursor", "page_size"}
	trimKeys   = []string{"filter_properties", "filter_properties[]"}
)

var routes = []route{
	{"POST", "/v1/pages", (*call).createPage, trimKeys},
	{"GET", "/v1/pages/{page_id}", (*call).getPage, trimKeys},
	{"PATCH", "/v1/pages/{page_id}", (*call).updatePage, trimKeys},
	{"POST", "/v1/pages/{page_id}/move", (*call).movePage, nil},
	{"GET", "/v1/pages/{page_id}/properties/{property_id}", (*call).getPropertyItem, pagingKeys},
	{"GET", "/v1/pages/{page_id}/markdown", (*call).getMarkdown, []string{"markdown_version", "include_transcript"}},
	{"PATCH", "/v1/pages/{page_id}/markdown", (*call).updateMarkdown, nil},
	{"GET", "/v1/async_tasks/{task_id}", (*call).getTask, nil},
	{"GET", "/v1/blocks/{block_id}/children", (*call).listChildren, pagingKeys},
	{"POST", "/v1/databases", (*call).createDatabase, nil},
	{"GET", "/v1/databases/{database_id}", (*call).getDatabase, nil},
	{"PATCH", "/v1/databases/{database_id}", (*call).updateDatabase, nil},
	{"POST", "/v1/data_sources", (*call).createDataSource, nil},
	{"GET", "/v1/data_sources/{data_source_id}", (*call).getDataSource, nil},
	{"PATCH", "/v1/data_sources/{data_source_id}", (*call).updateDataSource, nil},
	{"POST", "/v1/data_sources/{data_source_id}/query", (*call).queryDataSource, trimKeys},
	{"GET", "/v1/data_sources/{data_source_id}/templates", (*call).listTemplates, []string{"start_cursor", "page_size", "name"}},
	{"POST", "/v1/search", (*call).search, nil},
	{"GET", "/v1/users", (*call).listUsers, pagingKeys},
	{"GET", "/v1/users/me", (*call).getMe, nil},
	{"GET", "/v1/users/{user_id}", (*call).getUser, nil},
	{"GET", "/v1/custom_emojis", (*call).listCustomEmojis, []string{"start_cursor", "page_size", "name"}},
	{"POST", "/v1/file_uploads", (*call).createUpload, nil},
	{"GET", "/v1/file_uploads", (*call).listUploads, []string{"start_cursor", "page_size", "status"}},
	{"GET", "/v1/file_uploads/{file_upload_id}", (*call).getUpload, nil},
	{"POST", "/v1/file_uploads/{file_upload_id}/send", (*call).sendUpload, nil},
	{"POST", "/v1/file_uploads/{file_upload_id}/complete", (*call).completeUpload, nil},
}

// match returns the path's parameters, each decoded exactly once.
func (r route) match(method string, segments []string) (map[string]any, bool) {
	if method != r.method || strings.Count(r.pattern, "/")+1 != len(segments) {
		return nil, false
	}
	parameters := map[string]any{}
	for i, want := range strings.Split(r.pattern, "/") {
		name, isParameter := strings.CutPrefix(want, "{")
		if !isParameter {
			if want != segments[i] {
				return nil, false
			}
			continue
		}
		decoded, err := url.PathUnescape(segments[i])
		if err != nil || decoded == "" {
			return nil, false
		}
		parameters[strings.TrimSuffix(name, "}")] = decoded
	}
	return parameters, true
}

func (s *Server) dispatch(sent received, asColleague bool) reply {
	segments := strings.Split(sent.Path, "/")
	for _, r := range routes {
		if parameters, ok := r.match(sent.Method, segments); ok {
			return s.run(r, parameters, sent, asColleague)
		}
	}
	return badRequest("invalid_request_url", "Invalid request URL.").reply()
}

func (s *Server) run(r route, parameters map[string]any, sent received, asColleague bool) reply {
	query, body, err := decodeRequest(r, sent)
	if err != nil {
		return err.reply()
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.applyDueTemplates()
	c := &call{Server: s, now: s.Now(), actor: s.tokenUser(), asColleague: asColleague, query: query, form: sent.form, fault: sent.fault, status: http.StatusOK}
	if asColleague {
		c.actor = s.colleague
	}
	c.path = input{call: c, path: "path", raw: parameters, given: true}
	c.body = input{call: c, path: "body", raw: body, given: true}
	if fields, _ := body.(map[string]any); c.fault != nil && c.fault.IgnoreTrash && fields["in_trash"] == true {
		delete(fields, "in_trash")
	}
	result := r.handle(c)
	if c.failed() {
		return c.err.reply()
	}
	c.keep()
	return reply{status: c.status, body: result, createdID: c.createdID}
}

func decodeRequest(r route, sent received) (url.Values, any, *apiError) {
	if sent.err != nil {
		return nil, nil, sent.err
	}
	query, err := url.ParseQuery(sent.Query)
	if err != nil {
		return nil, nil, badRequest("invalid_request_url", "Invalid request URL.")
	}
	for key := range query {
		if !slices.Contains(r.queryKeys, key) {
			return nil, nil, badRequest("validation_error", "query failed validation: query.%s should be not present.", key)
		}
	}
	if len(bytes.TrimSpace(sent.Body)) == 0 {
		return query, map[string]any{}, nil
	}
	if sent.mediaType != "application/json" {
		return nil, nil, badRequest("validation_error", "Content-Type should be application/json, instead was %q.", sent.mediaType)
	}
	var body any
	if err := json.Unmarshal(sent.Body, &body); err != nil {
		return nil, nil, badRequest("invalid_json", "Error parsing JSON body.")
	}
	return query, body, nil
}
