package notion

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"time"
)

// ErrResultCap means that Notion stopped a query early and the rest cannot be reached.
var ErrResultCap = errors.New("the query matches more rows than the 10,000 that Notion returns, and cannot be continued")

// Query selects rows. Filter and Sorts are in Notion's own JSON.
type Query struct {
	Filter json.RawMessage
	Sorts  json.RawMessage
	// PageSize defaults to 100, the most that Notion allows.
	PageSize int
}

// Scan reads a query's results a page at a time. Without sorts it goes oldest
// first, which lets it continue past Notion's cap on results. Results may lag,
// and leave out trashed and archived rows. A Scan is for one goroutine at a time.
type Scan struct {
	client     *Client
	dataSource ID
	query      Query

	cursor  string
	cursors cursors
	seen    map[ID]bool
	// from is where the current pass began, and reached is its last row's creation.
	from, reached time.Time
	done          bool
}

// Scan prepares a query and sends nothing yet.
func (c *Client) Scan(dataSource ID, query Query) *Scan {
	if query.PageSize == 0 {
		query.PageSize = pageSize
	}
	return &Scan{client: c, dataSource: dataSource, query: query, cursors: cursors{}, seen: map[ID]bool{}}
}

// Done reports whether every row has been returned.
func (s *Scan) Done() bool { return s.done }

// Next makes one request, and returns the rows that no earlier one did.
func (s *Scan) Next(ctx context.Context) ([]*Page, error) {
	var reply list[json.RawMessage]
	r := request{method: http.MethodPost, path: "/data_sources/" + s.dataSource.escaped() + "/query", body: s.body(), isQuery: true}
	if err := s.client.do(ctx, r, &reply); err != nil {
		return nil, err
	}
	var rows []*Page
	for _, raw := range reply.Results {
		row := new(Page)
		if err := decodeReply(raw, row); err != nil {
			return nil, err
		}
		s.reached = row.CreatedTime
		if row.Object == "page" && !s.seen[row.ID] {
			s.seen[row.ID] = true
			rows = append(rows, row)
		}
	}
	switch {
	case reply.HasMore:
		s.cursor = reply.NextCursor
		return rows, s.cursors.follow(s.cursor)
	case reply.Status.Type != "incomplete":
		s.done = true
	case s.query.Sorts != nil || !s.reached.After(s.from):
		return rows, ErrResultCap
	default:
		s.from, s.cursor, s.cursors = s.reached, "", cursors{}
	}
	return rows, nil
}

// All reads the remaining rows.
func (s *Scan) All(ctx context.Context) ([]*Page, error) {
	var all []*Page
	for !s.done {
		rows, err := s.Next(ctx)
		if err != nil {
			return nil, err
		}
		all = append(all, rows...)
	}
	return all, nil
}

func (s *Scan) body() any {
	body := struct {
		Filter     json.RawMessage `json:"filter,omitempty"`
		Sorts      json.RawMessage `json:"sorts"`
		Cursor     string          `json:"start_cursor,omitempty"`
		PageSize   int             `json:"page_size"`
		ResultType string          `json:"result_type"`
	}{s.query.Filter, s.query.Sorts, s.cursor, s.query.PageSize, "page"}
	if body.Sorts == nil {
		body.Sorts = json.RawMessage(`[{"timestamp":"created_time","direction":"ascending"}]`)
	}
	if !s.from.IsZero() {
		body.Filter = AllOf(body.Filter, CreatedSince(s.from))
	}
	return body
}

// CreatedSince matches rows made in that minute or later.
func CreatedSince(moment time.Time) json.RawMessage {
	minute := moment.UTC().Truncate(time.Minute).Format(time.RFC3339)
	return json.RawMessage(`{"timestamp":"created_time","created_time":{"on_or_after":"` + minute + `"}}`)
}

// TitleEquals matches rows by their title's words.
func TitleEquals(words string) json.RawMessage {
	quoted, _ := json.Marshal(words) // a string always encodes
	return json.RawMessage(`{"property":"title","title":{"equals":` + string(quoted) + `}}`)
}

// AllOf joins filters, skipping nil ones. It flattens "and", since Notion nests two deep at most.
func AllOf(filters ...json.RawMessage) json.RawMessage {
	type conjunction struct {
		And []json.RawMessage `json:"and"`
	}
	var all conjunction
	for _, filter := range filters {
		var nested conjunction
		if json.Unmarshal(filter, &nested) == nil && nested.And != nil {
			all.And = append(all.And, nested.And...)
		} else if filter != nil {
			all.And = append(all.And, filter)
		}
	}
	switch len(all.And) {
	case 0:
		return nil
	case 1:
		return all.And[0]
	}
	joined, _ := json.Marshal(all) // the parts are valid JSON
	return joined
}
