package notion

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"strconv"
)

const pageSize = 100

// list is one page of results.
type list[T any] struct {
	Results []T `json:"results"`
	paging
}

// paging says how a list goes on.
type paging struct {
	HasMore    bool   `json:"has_more"`
	NextCursor string `json:"next_cursor"`
	Status     struct {
		Type string `json:"type"`
	} `json:"request_status"`
}

// stoppedEarly reports a list that will end before its last result. Any page may say so.
func (p paging) stoppedEarly() bool { return p.Status.Type == "incomplete" }

var errPartialList = errors.New("the list cannot be read to its end, because Notion marked it as incomplete")

// cursors guards against paging for ever.
type cursors map[string]bool

func (seen cursors) follow(next string) error {
	if next == "" || seen[next] {
		return errors.New("the list cannot be read to its end, because Notion repeated a cursor or gave none. Try again")
	}
	seen[next] = true
	return nil
}

func pageRequest(path, cursor string) request {
	query := url.Values{"page_size": {strconv.Itoa(pageSize)}}
	if cursor != "" {
		query.Set("start_cursor", cursor)
	}
	return request{method: http.MethodGet, path: path, query: query}
}

// maxRestarts bounds how often one listing starts again because Notion refused its own cursor.
const maxRestarts = 3

// readPages calls read with each cursor in turn. After a refused cursor it calls
// with "" again, and read must then forget what it has gathered.
func readPages(read func(cursor string) (paging, error)) error {
	seen, cursor, restarts := cursors{}, "", 0
	for {
		page, err := read(cursor)
		switch {
		case IsInvalid(err) && cursor != "" && restarts < maxRestarts:
			seen, cursor, restarts = cursors{}, "", restarts+1
			continue
		case err != nil:
			return err
		case page.stoppedEarly():
			return errPartialList
		case !page.HasMore:
			return nil
		}
		cursor = page.NextCursor
		if err := seen.follow(cursor); err != nil {
			return err
		}
	}
}

func listAll[T any](ctx context.Context, c *Client, path string) ([]T, error) {
	var all []T
	err := readPages(func(cursor string) (paging, error) {
		if cursor == "" {
			all = nil
		}
		var page list[T]
		err := c.do(ctx, pageRequest(path, cursor), &page)
		all = append(all, page.Results...)
		return page.paging, err
	})
	if err != nil {
		return nil, err
	}
	return all, nil
}

// fetch sends a request whose reply is one object.
func fetch[T any](ctx context.Context, c *Client, r request) (*T, error) {
	var reply T
	if err := c.do(ctx, r, &reply); err != nil {
		return nil, err
	}
	return &reply, nil
}
