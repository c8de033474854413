package notion

import (
	"context"
	"encoding/json"
	"net/http"
	"reflect"
	"slices"
	"time"
)

// Database is a container of data sources.
type Database struct {
	ID          ID              `json:"id"`
	Parent      Parent          `json:"parent"`
	Title       json.RawMessage `json:"title"`
	Description json.RawMessage `json:"description"`
	Icon        json.RawMessage `json:"icon"`
	Cover       json.RawMessage `json:"cover"`
	IsInline    bool            `json:"is_inline"`
	IsLocked    bool            `json:"is_locked"`
	InTrash     bool            `json:"in_trash"`
	URL         string          `json:"url"`
	CreatedTime time.Time       `json:"created_time"`
	DataSources []DataSourceRef `json:"data_sources"`
}

// DataSourceRef is a data source as its database lists it.
type DataSourceRef struct {
	ID   ID     `json:"id"`
	Name string `json:"name"`
}

// DataSource is a table: columns, and the rows under it.
type DataSource struct {
	ID      ID                `json:"id"`
	Parent  Parent            `json:"parent"`
	InTrash bool              `json:"in_trash"`
	Columns map[string]Column `json:"properties"`
	Title   []struct {
		Words string `json:"plain_text"`
	} `json:"title"`
}

// Name returns the words of the data source's title.
func (d *DataSource) Name() (name string) {
	for _, span := range d.Title {
		name += span.Words
	}
	return name
}

// Column is a property's definition. Only the settings of its type are set.
type Column struct {
	ID          ColumnID          `json:"id"`
	Name        string            `json:"name"`
	Type        string            `json:"type"`
	Description string            `json:"description"`
	Select      *OptionSettings   `json:"select"`
	MultiSelect *OptionSettings   `json:"multi_select"`
	Status      *OptionSettings   `json:"status"`
	Number      *NumberSettings   `json:"number"`
	Relation    *RelationSettings `json:"relation"`
	Rollup      *RollupSettings   `json:"rollup"`
	Formula     *FormulaSettings  `json:"formula"`
	UniqueID    *UniqueIDSettings `json:"unique_id"`
}

// Choices returns a select, multi-select or status column's options, or nil.
func (c Column) Choices() *OptionSettings {
	for _, settings := range []*OptionSettings{c.Select, c.MultiSelect} {
		if settings != nil {
			return settings
		}
	}
	return c.Status
}

// OptionSettings lists a column's options. Groups and DefaultOption belong to status.
type OptionSettings struct {
	Options       []Option      `json:"options"`
	Groups        []OptionGroup `json:"groups"`
	DefaultOption string        `json:"default_option"`
}

// StatusGroups are the stages of a status column, as a write names them.
var StatusGroups = []string{"To-do", "In progress", "Complete"}

// GroupOf returns the option's stage as a write names it, or "" if it has none.
// A stage that was renamed in the app is known by its position.
func (s *OptionSettings) GroupOf(option Option) string {
	for i, group := range s.Groups {
		switch {
		case !slices.Contains(group.OptionIDs, option.ID):
		case slices.Contains(StatusGroups, group.Name):
			return group.Name
		case len(s.Groups) == len(StatusGroups):
			return StatusGroups[i]
		}
	}
	return option.Group
}

// Option is one choice in a column.
type Option struct {
	ID          string `json:"id"`
	Name        string `json:"name"`
	Color       string `json:"color"`
	Description string `json:"description"`
	// Group is for writes. A reply lists the groups apart: see GroupOf.
	Group string `json:"-"`
}

// OptionGroup is a stage of a status column.
type OptionGroup struct {
	Name      string   `json:"name"`
	OptionIDs []string `json:"option_ids"`
}

// NumberSettings says how a number is shown.
type NumberSettings struct {
	Format string `json:"format"`
}

// RelationSettings names the related table and, if two-way, the column there.
type RelationSettings struct {
	DataSourceID ID            `json:"data_source_id"`
	DatabaseID   ID            `json:"database_id"`
	Dual         *SyncedColumn `json:"dual_property"`
	// Limit is 1 where the app allows one page only, and else 0. No write is known to take it.
	Limit int `json:"limit,omitempty"`
}

// SyncedColumn is the far side of a two-way relation.
type SyncedColumn struct {
	ID   ColumnID `json:"synced_property_id,omitempty"`
	Name string   `json:"synced_property_name,omitempty"`
}

// RollupSettings says what a rollup reads. Its IDs arrive without percent-encoding.
type RollupSettings struct {
	Function     string `json:"function"`
	RelationID   string `json:"relation_property_id"`
	RelationName string `json:"relation_property_name"`
	PropertyID   string `json:"rollup_property_id"`
	PropertyName string `json:"rollup_property_name"`
}

// FormulaSettings holds the expression as Notion rewrote it.
type FormulaSettings struct {
	Expression string `json:"expression"`
}

// UniqueIDSettings holds the prefix, if any.
type UniqueIDSettings struct {
	Prefix string `json:"prefix"`
}

// Database reads a database.
func (c *Client) Database(ctx context.Context, id ID) (*Database, error) {
	return fetch[Database](ctx, c, request{method: http.MethodGet, path: "/databases/" + id.escaped()})
}

// DataSource reads a table's columns.
func (c *Client) DataSource(ctx context.Context, id ID) (*DataSource, error) {
	return fetch[DataSource](ctx, c, request{method: http.MethodGet, path: "/data_sources/" + id.escaped()})
}

// DatabaseWrite holds what a create or update sends. Unset fields are left alone.
type DatabaseWrite struct {
	Parent      DatabaseParent  `json:"parent,omitzero"`
	Title       json.RawMessage `json:"title,omitempty"`
	Description json.RawMessage `json:"description,omitempty"`
	Icon        json.RawMessage `json:"icon,omitempty"`
	Cover       json.RawMessage `json:"cover,omitempty"`
	IsInline    *bool           `json:"is_inline,omitempty"`
	IsLocked    *bool           `json:"is_locked,omitempty"`
	InTrash     *bool           `json:"in_trash,omitempty"`
}

// Empty reports a write that would change nothing.
func (w DatabaseWrite) Empty() bool { return reflect.ValueOf(w).IsZero() }

// DatabaseParent is a page or the workspace.
type DatabaseParent Parent

// MarshalJSON adds the type, which only a database's parent needs.
func (p DatabaseParent) MarshalJSON() ([]byte, error) {
	if p.Workspace {
		return []byte(`{"type":"workspace","workspace":true}`), nil
	}
	return json.Marshal(map[string]ID{"type": "page_id", "page_id": p.PageID})
}

// ColumnWrites maps a column's ID, or a new column's name, to its change. A nil change deletes it.
type ColumnWrites map[string]*ColumnWrite

// ColumnWrite renames a column, gives it a whole definition, or both.
type ColumnWrite struct {
	Name       string
	Definition *Column
	// KeepOptions leaves the options out, which leaves them as they are.
	KeepOptions bool
}

// MarshalJSON writes the settings under the key that the type names.
func (w ColumnWrite) MarshalJSON() ([]byte, error) {
	wire := map[string]any{}
	if w.Name != "" {
		wire["name"] = w.Name
	}
	if c := w.Definition; c != nil {
		wire[c.Type], wire["description"] = c.settingsWire(w.KeepOptions), nullIfEmpty(c.Description)
	}
	return Encode(wire)
}

func (c Column) settingsWire(keepOptions bool) map[string]any {
	switch {
	case c.Choices() != nil && !keepOptions:
		options := []map[string]any{}
		for _, option := range c.Choices().Options {
			options = append(options, option.wire())
		}
		return map[string]any{"options": options}
	case c.Number != nil:
		return map[string]any{"format": c.Number.Format}
	case c.UniqueID != nil:
		return map[string]any{"prefix": nullIfEmpty(c.UniqueID.Prefix)}
	case c.Formula != nil:
		return map[string]any{"expression": c.Formula.Expression}
	case c.Rollup != nil:
		return map[string]any{"function": c.Rollup.Function, "relation_property_name": c.Rollup.RelationName, "rollup_property_name": c.Rollup.PropertyName}
	case c.Relation != nil && c.Relation.Dual != nil:
		return map[string]any{"data_source_id": c.Relation.DataSourceID, "dual_property": c.Relation.Dual}
	case c.Relation != nil:
		return map[string]any{"data_source_id": c.Relation.DataSourceID, "single_property": struct{}{}}
	}
	return map[string]any{}
}

// wire leaves out the colour of an option that exists, which cannot be changed.
func (o Option) wire() map[string]any {
	wire := map[string]any{"name": o.Name, "description": nullIfEmpty(o.Description)}
	if o.ID != "" {
		wire["id"] = o.ID
	} else if o.Color != "" {
		wire["color"] = o.Color
	}
	if o.Group != "" {
		wire["group"] = o.Group
	}
	return wire
}

func nullIfEmpty(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}

type columnsBody struct {
	Properties ColumnWrites `json:"properties"`
}

// CreateDatabase is not repeated after a conflict or an unknown outcome: the caller must look first.
func (c *Client) CreateDatabase(ctx context.Context, write DatabaseWrite, columns ColumnWrites) (*Database, error) {
	body := struct {
		DatabaseWrite
		Source columnsBody `json:"initial_data_source"`
	}{write, columnsBody{columns}}
	return fetch[Database](ctx, c, request{method: http.MethodPost, path: "/databases", body: body, creates: true})
}

// UpdateDatabase changes a database's own settings. A restore must be sent alone.
func (c *Client) UpdateDatabase(ctx context.Context, id ID, write DatabaseWrite) (*Database, error) {
	return fetch[Database](ctx, c, request{method: http.MethodPatch, path: "/databases/" + id.escaped(), body: write})
}

// TrashDatabase moves a database to the Trash.
func (c *Client) TrashDatabase(ctx context.Context, id ID, guard Guard) (*Database, error) {
	return fetch[Database](ctx, c, request{method: http.MethodPatch, path: "/databases/" + id.escaped(), build: guard.before(DatabaseWrite{InTrash: new(true)})})
}

// UpdateColumns calls build right before each attempt, since few changes to a
// column are harmless to repeat and a list of options goes stale in a wait.
func (c *Client) UpdateColumns(ctx context.Context, id ID, build func(ctx context.Context, maybeSaved bool) (ColumnWrites, error)) (*DataSource, error) {
	return fetch[DataSource](ctx, c, request{
		method: http.MethodPatch, path: "/data_sources/" + id.escaped(),
		build: func(ctx context.Context, maybeSaved bool) (any, error) {
			writes, err := build(ctx, maybeSaved)
			if err == nil && len(writes) == 0 {
				err = ErrNothingToSend
			}
			return columnsBody{writes}, err
		},
	})
}

// RestoreDataSource takes a table out of the Trash.
func (c *Client) RestoreDataSource(ctx context.Context, id ID) (*DataSource, error) {
	return fetch[DataSource](ctx, c, request{method: http.MethodPatch, path: "/data_sources/" + id.escaped(), body: map[string]bool{"in_trash": false}})
}
