package notion

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"slices"
	"time"
)

// ErrResultCap means that Notion stopped a query early and the rest cannot be reached.
var ErrResultCap = errors.New("the query matches more rows than the 10,000 that Notion returns, and cannot be continued")

// Query selects rows. Filter and Sorts are in Notion's own JSON.
type Query struct {
	Filter json.RawMessage
	Sorts  json.RawMessage
	// PageSize defaults to 100, the most that Notion allows. Pages are smaller while queries time out.
	PageSize int
	// Columns asks for these columns alone, by the rules of PageColumns.
	Columns []ColumnID
	// WithArchived includes archived rows.
	WithArchived bool
}

// Scan reads a query's results a page at a time. Without sorts it goes oldest
// first, which lets it continue past Notion's cap on results. Results may lag,
// and leave out trashed and archived rows. A Scan is for one goroutine at a time.
type Scan struct {
	client     *Client
	dataSource ID
	query      Query

	size     pageSizer
	restarts int
	cursor   string
	cursors  cursors
	seen     map[ID]bool
	// from is where the current pass began, and reached is its last row's creation.
	from, reached time.Time
	// capped is set once any page of the current pass says that it will end early.
	capped, done bool
}

// Scan prepares a query and sends nothing yet.
func (c *Client) Scan(dataSource ID, query Query) *Scan {
	if query.PageSize == 0 {
		query.PageSize = pageSize
	}
	return &Scan{client: c, dataSource: dataSource, query: query, size: pageSizer{now: query.PageSize, most: query.PageSize}, cursors: cursors{}, seen: map[ID]bool{}}
}

// Done reports whether every row has been returned.
func (s *Scan) Done() bool { return s.done }

// Next reads one page, and returns the rows that no earlier one did.
func (s *Scan) Next(ctx context.Context) ([]*Page, error) {
	reply, err := s.read(ctx)
	for IsInvalid(err) && s.askOtherwise() {
		reply, err = s.read(ctx)
	}
	if err != nil {
		return nil, err
	}
	s.size.answered()
	var rows []*Page
	for _, row := range reply.Results {
		if row.CreatedTime.After(s.reached) {
			s.reached = row.CreatedTime
		}
		if row.Object == "page" && !s.seen[row.ID] {
			s.seen[row.ID] = true
			rows = append(rows, &row)
		}
	}
	s.capped = s.capped || reply.stoppedEarly()
	switch {
	case reply.HasMore:
		s.cursor = reply.NextCursor
		return rows, s.cursors.follow(s.cursor)
	case !s.capped:
		s.done = true
	case s.query.Sorts != nil || !s.reached.After(s.from):
		return rows, ErrResultCap
	default:
		s.beginPass()
	}
	return rows, nil
}

func (s *Scan) read(ctx context.Context) (*list[Page], error) {
	return fetch[list[Page]](ctx, s.client, request{
		method: http.MethodPost, path: "/data_sources/" + s.dataSource.escaped() + "/query",
		query: onlyColumns(s.query.Columns), body: s.body(), isQuery: true,
		lighten: func() any {
			s.size.timedOut()
			return s.body()
		},
	})
}

// askOtherwise drops what Notion may have refused: the cursor, or else the list of columns.
func (s *Scan) askOtherwise() bool {
	switch {
	case s.cursor != "" && s.restarts < maxRestarts:
		s.restarts++
		s.beginPass()
	case s.cursor == "" && onlyColumns(s.query.Columns) != nil:
		s.query.Columns = nil
	default:
		return false
	}
	return true
}

// beginPass starts the query again. In the order of creation it can skip what has been read.
func (s *Scan) beginPass() {
	s.cursor, s.cursors, s.capped = "", cursors{}, false
	if s.query.Sorts == nil {
		s.from = s.reached
	}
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
		Archive    string          `json:"archive_status,omitempty"`
	}{Filter: s.query.Filter, Sorts: s.query.Sorts, Cursor: s.cursor, PageSize: s.size.now, ResultType: "page"}
	if s.query.WithArchived {
		body.Archive = "all"
	}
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

// AllOf joins filters, skipping nil ones. It keeps them flat, since Notion nests two deep at most.
func AllOf(filters ...json.RawMessage) json.RawMessage {
	var all []json.RawMessage
	for _, filter := range filters {
		if nested := partsOf(filter).And; nested != nil {
			all = append(all, nested...)
		} else if filter != nil {
			all = append(all, filter)
		}
	}
	switch len(all) {
	case 0:
		return nil
	case 1:
		return all[0]
	}
	joined := compound{And: all}
	// An "or" that is two deep already takes the other conditions into each of its branches.
	if i := slices.IndexFunc(all, isCompound); i >= 0 && !slices.ContainsFunc(all[i+1:], isCompound) {
		if branches := partsOf(all[i]).Or; slices.ContainsFunc(branches, isCompound) {
			joined = compound{}
			for _, branch := range branches {
				all[i] = branch
				joined.Or = append(joined.Or, AllOf(all...))
			}
		}
	}
	encoded, _ := json.Marshal(joined) // the parts are valid JSON
	return encoded
}

type compound struct {
	And []json.RawMessage `json:"and,omitempty"`
	Or  []json.RawMessage `json:"or,omitempty"`
}

func partsOf(filter json.RawMessage) (parts compound) {
	_ = json.Unmarshal(filter, &parts) // any other filter has no parts
	return parts
}

func isCompound(filter json.RawMessage) bool {
	parts := partsOf(filter)
	return parts.And != nil || parts.Or != nil
}
