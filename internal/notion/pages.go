package notion

import (
	"context"
	"encoding/json"
	"net/http"
	"net/url"
	"slices"
	"time"
)

// Parent says where a page or database is. One form is set; in replies a data
// source comes with its database.
type Parent struct {
	DataSourceID ID   `json:"data_source_id,omitempty"`
	DatabaseID   ID   `json:"database_id,omitempty"`
	PageID       ID   `json:"page_id,omitempty"`
	BlockID      ID   `json:"block_id,omitempty"`
	AgentID      ID   `json:"agent_id,omitempty"`
	Workspace    bool `json:"workspace,omitempty"`
}

// ID returns the nearest parent, or "" for the workspace.
func (p Parent) ID() ID {
	for _, id := range []ID{p.DataSourceID, p.DatabaseID, p.PageID, p.AgentID} {
		if id != "" {
			return id
		}
	}
	return p.BlockID
}

func (p Parent) forRequest() Parent {
	if p.DataSourceID != "" {
		return Parent{DataSourceID: p.DataSourceID}
	}
	return p
}

// Page is a row or a plain page. A partial reply has ID alone.
type Page struct {
	Object         string              `json:"object"`
	ID             ID                  `json:"id"`
	Parent         Parent              `json:"parent"`
	CreatedTime    time.Time           `json:"created_time"`
	LastEditedTime time.Time           `json:"last_edited_time"`
	CreatedBy      User                `json:"created_by"`
	LastEditedBy   User                `json:"last_edited_by"`
	InTrash        bool                `json:"in_trash"`
	IsArchived     bool                `json:"is_archived"`
	IsLocked       bool                `json:"is_locked"`
	URL            string              `json:"url"`
	PublicURL      string              `json:"public_url"`
	Icon           json.RawMessage     `json:"icon"`
	Cover          json.RawMessage     `json:"cover"`
	Properties     map[string]Property `json:"properties"`
}

// Property is a value of any type, with its payload left undecoded.
type Property struct {
	ID      ColumnID
	Type    string
	HasMore bool
	Payload json.RawMessage
}

// UnmarshalJSON picks the payload from the key that the type names.
func (p *Property) UnmarshalJSON(data []byte) error {
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(data, &fields); err != nil {
		return err
	}
	// A field of another shape belongs to a kind of data that is carried, not refused.
	_ = json.Unmarshal(fields["id"], &p.ID)
	_ = json.Unmarshal(fields["type"], &p.Type)
	p.HasMore = string(fields["has_more"]) == "true"
	p.Payload = fields[p.Type]
	return nil
}

// PageWrite holds what a create or update sends. Unset fields are left alone.
type PageWrite struct {
	// Properties maps a column's ID or name to its type, and that to the payload.
	Properties map[string]map[string]json.RawMessage `json:"properties,omitempty"`
	Icon       json.RawMessage                       `json:"icon,omitempty"`
	Cover      json.RawMessage                       `json:"cover,omitempty"`
	IsLocked   json.RawMessage                       `json:"is_locked,omitempty"`
	// Template is for a create. An update that is repeated would apply it twice.
	Template *TemplateChoice `json:"template,omitempty"`
}

// Empty reports a write that would change nothing.
func (w PageWrite) Empty() bool {
	return len(w.Properties) == 0 && w.Icon == nil && w.Cover == nil && w.IsLocked == nil && w.Template == nil
}

// pageBody is the body of every page create and update.
type pageBody struct {
	Parent *Parent `json:"parent,omitempty"`
	PageWrite
	InTrash       *bool           `json:"in_trash,omitempty"`
	Notifications json.RawMessage `json:"notifications,omitempty"`
}

func (c *Client) pageBody(write PageWrite) pageBody {
	body := pageBody{PageWrite: write}
	if c.config.Silent {
		body.Notifications = json.RawMessage(`{"mode":"silent"}`)
	}
	return body
}

// Page reads a page directly, which unlike a query never lags.
func (c *Client) Page(ctx context.Context, id ID) (*Page, error) {
	return fetch[Page](ctx, c, request{method: http.MethodGet, path: "/pages/" + id.escaped()})
}

// PageColumns is Page with fewer columns. The title is left out unless it is listed. All columns come if
// none or over 100 are listed, or if Notion refuses the list, as it may when a column has been deleted.
func (c *Client) PageColumns(ctx context.Context, id ID, columns []ColumnID) (*Page, error) {
	query := onlyColumns(columns)
	page, err := fetch[Page](ctx, c, request{method: http.MethodGet, path: "/pages/" + id.escaped(), query: query})
	if IsInvalid(err) && query != nil {
		return c.Page(ctx, id)
	}
	return page, err
}

const maxListedColumns = 100

// onlyColumns is nil for a list that cannot be sent.
func onlyColumns(columns []ColumnID) url.Values {
	var ids []string
	for _, column := range columns {
		ids = append(ids, column.Decoded())
	}
	slices.Sort(ids)
	if ids = slices.Compact(ids); len(ids) == 0 || len(ids) > maxListedColumns {
		return nil
	}
	return url.Values{"filter_properties": ids}
}

// CreatePage is not repeated after a conflict or an unknown outcome: the caller must look first.
func (c *Client) CreatePage(ctx context.Context, parent Parent, write PageWrite) (*Page, error) {
	body := c.pageBody(write)
	body.Parent = new(parent.forRequest())
	return fetch[Page](ctx, c, request{method: http.MethodPost, path: "/pages", body: body, creates: true})
}

// UpdatePage calls build right before each attempt, so that a write made from
// a read is never sent after a wait has made that read stale.
func (c *Client) UpdatePage(ctx context.Context, id ID, build func(ctx context.Context, maybeSaved bool) (PageWrite, error)) (*Page, error) {
	return fetch[Page](ctx, c, request{
		method: http.MethodPatch, path: "/pages/" + id.escaped(),
		build: func(ctx context.Context, maybeSaved bool) (any, error) {
			write, err := build(ctx, maybeSaved)
			if err == nil && write.Empty() {
				err = ErrNothingToSend
			}
			return c.pageBody(write), err
		},
	})
}

// SetPageInTrash trashes or restores a page.
func (c *Client) SetPageInTrash(ctx context.Context, id ID, inTrash bool) (*Page, error) {
	body := c.pageBody(PageWrite{})
	body.InTrash = &inTrash
	return fetch[Page](ctx, c, request{method: http.MethodPatch, path: "/pages/" + id.escaped(), body: body})
}

// MovePage moves a page under a page or data source.
func (c *Client) MovePage(ctx context.Context, id ID, parent Parent, guard Guard) (*Page, error) {
	return fetch[Page](ctx, c, request{method: http.MethodPost, path: "/pages/" + id.escaped() + "/move", build: guard.before(map[string]Parent{"parent": parent.forRequest()})})
}

// WholeProperty reads a value that the page may have cut off. For a list, the
// result holds its elements; for a rollup, the final value and the items that went into it.
func (c *Client) WholeProperty(ctx context.Context, page ID, column ColumnID) (whole Property, items []Property, err error) {
	path := "/pages/" + page.escaped() + "/properties/" + column.escaped()
	err = readPages(func(cursor string) (paging, error) {
		if cursor == "" {
			items = nil
		}
		var raw json.RawMessage
		if err := c.do(ctx, pageRequest(path, cursor), &raw); err != nil {
			return paging{}, err
		}
		var reply struct {
			list[Property]
			Object string   `json:"object"`
			Item   Property `json:"property_item"`
		}
		if err := c.decodeReply(raw, &reply); err != nil {
			return paging{}, err
		}
		if reply.Object != "list" {
			return paging{}, c.decodeReply(raw, &whole)
		}
		whole, items = reply.Item, append(items, reply.Results...)
		return reply.paging, nil
	})
	if err != nil {
		return Property{}, nil, err
	}
	return whole, items, nil
}
