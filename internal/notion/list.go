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
	Results    []T    `json:"results"`
	HasMore    bool   `json:"has_more"`
	NextCursor string `json:"next_cursor"`
	Status     struct {
		Type string `json:"type"`
	} `json:"request_status"`
}

// stoppedEarly reports a list that will end before its last result. Any page may say so.
func (l list[T]) stoppedEarly() bool { return l.Status.Type == "incomplete" }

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

func listAll[T any](ctx context.Context, c *Client, path string) ([]T, error) {
	var all []T
	for seen, cursor := (cursors{}), ""; ; {
		var page list[T]
		if err := c.do(ctx, pageRequest(path, cursor), &page); err != nil {
			return nil, err
		}
		if page.stoppedEarly() {
			return nil, errPartialList
		}
		all = append(all, page.Results...)
		if !page.HasMore {
			return all, nil
		}
		cursor = page.NextCursor
		if err := seen.follow(cursor); err != nil {
			return nil, err
		}
	}
}

// fetch sends a request whose reply is one object.
func fetch[T any](ctx context.Context, c *Client, r request) (*T, error) {
	var reply T
	if err := c.do(ctx, r, &reply); err != nil {
		return nil, err
	}
	return &reply, nil
}
