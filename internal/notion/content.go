package notion

import (
	"context"
	"net/http"
	"net/url"
	"time"
)

const markdownVersion = "v2"

// Body is a page's content as Notion writes it.
type Body struct {
	Markdown  string `json:"markdown"`
	Truncated bool   `json:"truncated"`
	// UnknownBlockIDs lists the blocks past Notion's limit, and the children that are not shared.
	UnknownBlockIDs []ID `json:"unknown_block_ids"`
	Warnings        []struct {
		Code string `json:"code"`
	} `json:"warnings"`
}

// Body reads a page's content.
func (c *Client) Body(ctx context.Context, page ID) (*Body, error) {
	return fetch[Body](ctx, c, request{
		method: http.MethodGet, path: "/pages/" + page.escaped() + "/markdown",
		query: url.Values{"markdown_version": {markdownVersion}},
	})
}

// ReplaceBody replaces a page's content, and never deletes a sub-page. It calls
// compose right before each attempt, and gives up if that fails.
func (c *Client) ReplaceBody(ctx context.Context, page ID, compose func(context.Context) (markdown string, _ error)) (*Body, error) {
	return fetch[Body](ctx, c, request{
		method: http.MethodPatch, path: "/pages/" + page.escaped() + "/markdown",
		build: func(ctx context.Context, _ bool) (any, error) {
			markdown, err := compose(ctx)
			return map[string]any{"type": "replace_content", "replace_content": map[string]string{"new_str": markdown}, "markdown_version": markdownVersion}, err
		},
	})
}

// Block is a child of a page. Only sub-pages and databases are told apart.
type Block struct {
	ID            ID          `json:"id"`
	CreatedTime   time.Time   `json:"created_time"`
	CreatedBy     User        `json:"created_by"`
	ChildPage     *BlockTitle `json:"child_page"`
	ChildDatabase *BlockTitle `json:"child_database"`
}

// BlockTitle names a sub-page or database.
type BlockTitle struct {
	Title string `json:"title"`
}

// Children lists a page's top-level blocks.
func (c *Client) Children(ctx context.Context, page ID) ([]Block, error) {
	return listAll[Block](ctx, c, "/blocks/"+page.escaped()+"/children")
}
