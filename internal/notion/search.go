package notion

import (
	"context"
	"net/http"
)

// SearchDataSources lists up to limit of the data sources that are shared with the connection, and whose title has the words.
// Results may lag, and include trashed ones.
func (c *Client) SearchDataSources(ctx context.Context, words string, limit int) (found []DataSource, _ error) {
	body := struct {
		Query    string            `json:"query,omitempty"`
		Filter   map[string]string `json:"filter"`
		Cursor   string            `json:"start_cursor,omitempty"`
		PageSize int               `json:"page_size"`
	}{Query: words, Filter: map[string]string{"property": "object", "value": "data_source"}, PageSize: pageSize}
	for seen := (cursors{}); ; {
		var page list[DataSource]
		if err := c.do(ctx, request{method: http.MethodPost, path: "/search", body: body}, &page); err != nil {
			return nil, err
		}
		if found = append(found, page.Results...); !page.HasMore || len(found) >= limit {
			return found[:min(len(found), limit)], nil
		}
		body.Cursor = page.NextCursor
		if err := seen.follow(body.Cursor); err != nil {
			return nil, err
		}
	}
}
