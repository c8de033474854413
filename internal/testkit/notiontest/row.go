package notiontest

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
)

// Row is a page as Notion holds it.
type Row struct {
	ID, Title string
	// Parent is the ID of its data source or page.
	Parent string
	// Cells holds each value as short text, "" if empty. Sets are sorted, and lists joined by commas.
	// It has "@icon", "@cover", "@locked" and "@in_trash" too.
	Cells map[string]string
	raw   map[string]typed
}

// typed is a JSON object whose "type" names the key that holds its payload.
type typed map[string]json.RawMessage

func (v typed) kind() string             { return decode[string](v["type"]) }
func (v typed) payload() json.RawMessage { return v[v.kind()] }

func decode[T any](raw json.RawMessage) (value T) {
	_ = json.Unmarshal(raw, &value) // null and absence read as zero
	return value
}

type pageWire struct {
	ID          string
	Parent      typed
	Icon, Cover typed
	InTrash     bool `json:"in_trash"`
	IsLocked    bool `json:"is_locked"`
	Properties  map[string]typed
}

// Row reads a page.
func (s *Site) Row(id string) Row {
	s.t.Helper()
	var page pageWire
	s.Do(http.MethodGet, "/v1/pages/"+id, "", &page)
	return s.summarize(page)
}

// Rows reads a table's rows, oldest first.
func (s *Site) Rows(table Table) (rows []Row) {
	s.t.Helper()
	for cursor := ""; ; {
		var list struct {
			Results []pageWire
			Next    string `json:"next_cursor"`
		}
		s.Do(http.MethodPost, "/v1/data_sources/"+table.ID+"/query", members(`"sorts":[{"timestamp":"created_time","direction":"ascending"}]`, cursor), &list)
		for _, page := range list.Results {
			rows = append(rows, s.summarize(page))
		}
		if list.Next == "" {
			return rows
		}
		cursor = fmt.Sprintf(`"start_cursor":%q`, list.Next)
	}
}

// Find returns the table's one row with this title.
func (s *Site) Find(table Table, title string) Row {
	s.t.Helper()
	found := slices.DeleteFunc(s.Rows(table), func(row Row) bool { return row.Title != title })
	if len(found) != 1 {
		s.t.Fatalf("the table has %d rows titled %q, want 1", len(found), title)
	}
	return found[0]
}

// Differs lists the cells that do not hold what is wanted.
func (r Row) Differs(want map[string]string) error {
	var wrong []string
	for name, value := range want {
		if got, ok := r.Cells[name]; !ok || got != value {
			wrong = append(wrong, fmt.Sprintf("%s holds %q, want %q", name, got, value))
		}
	}
	if wrong == nil {
		return nil
	}
	return fmt.Errorf("row %q: %s", r.Title, Set(wrong...))
}

// Set returns a set as Cells holds it.
func Set(elements ...string) string { return strings.Join(slices.Sorted(slices.Values(elements)), ",") }

// Hosted returns an uploaded file as Cells holds it on the mock. A link is "name=url".
func Hosted(name, content string) string {
	return fmt.Sprintf("%s#%.4x", name, sha256.Sum256([]byte(content)))
}

func (s *Site) summarize(page pageWire) Row {
	row := Row{ID: page.ID, Parent: decode[string](page.Parent.payload()), raw: page.Properties, Cells: map[string]string{
		"@icon": s.describe(page.Icon), "@cover": s.describe(page.Cover),
		"@locked": strconv.FormatBool(page.IsLocked), "@in_trash": strconv.FormatBool(page.InTrash),
	}}
	for name, cell := range page.Properties {
		if row.Cells[name] = s.describe(cell); cell.kind() == "title" {
			row.Title = row.Cells[name]
		}
	}
	return row
}

func (s *Site) describe(value typed) string {
	payload := value.payload()
	if payload == nil || string(payload) == "null" {
		return ""
	}
	fields := decode[typed](payload)
	each := func(describe func(typed) string) (all []string) {
		for _, element := range decode[[]typed](payload) {
			all = append(all, describe(element))
		}
		return all
	}
	switch value.kind() {
	case "title", "rich_text":
		return strings.Join(each(describeSpan), "")
	case "multi_select":
		return Set(each(func(option typed) string { return option.join("name") })...)
	case "people", "relation":
		return Set(each(func(target typed) string { return target.join("id") })...)
	case "files":
		return strings.Join(each(func(file typed) string { return file.join("name") + s.describe(file) }), ",")
	case "external":
		return "=" + fields.join("url")
	case "file":
		if s.Mock == nil {
			return "#"
		}
		hash, _, _ := s.Mock.HostedContent(fields.join("url"))
		return fmt.Sprintf("#%.8s", hash)
	case "select", "status", "custom_emoji":
		return fields.join("name")
	case "icon":
		return fields.join("name", "color")
	case "date":
		return fields.join("start", "end", "time_zone")
	case "place":
		return fields.join("lat", "lon", "name", "address")
	case "verification":
		return strings.TrimSuffix(fields.join("state")+"/"+decode[typed](fields["date"]).join("end"), "/")
	case "formula", "rollup":
		return s.describe(fields)
	}
	return typed{"": payload}.join("")
}

// join gives the fields that are set, separated by slashes.
func (v typed) join(names ...string) string {
	var parts []string
	for _, name := range names {
		if text := decode[string](v[name]); text != "" {
			parts = append(parts, text)
		} else if raw := string(v[name]); raw != "" && raw != "null" && raw != `""` {
			parts = append(parts, raw)
		}
	}
	return strings.Join(parts, "/")
}

// describeSpan gives plain words as they are, and others as "<bold https://link|words>".
func describeSpan(span typed) string {
	var marks []string
	if span.kind() != "text" {
		marks = append(marks, span.kind())
	}
	annotations := decode[typed](span["annotations"])
	for _, style := range []string{"bold", "italic", "underline", "strikethrough", "code"} {
		if decode[bool](annotations[style]) {
			marks = append(marks, style)
		}
	}
	if color := annotations.join("color"); color != "default" {
		marks = append(marks, color)
	}
	if link := span.join("href"); link != "" && span.kind() == "text" {
		marks = append(marks, link)
	}
	if marks == nil {
		return span.join("plain_text")
	}
	return "<" + strings.Join(marks, " ") + "|" + span.join("plain_text") + ">"
}
