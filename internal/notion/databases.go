package notion

import (
	"context"
	"encoding/json"
	"net/http"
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

// Option is one choice in a column.
type Option struct {
	ID          string `json:"id"`
	Name        string `json:"name"`
	Color       string `json:"color"`
	Description string `json:"description"`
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
	Dual         *SyncedColumn `json:"dual_property"`
}

// SyncedColumn is the far side of a two-way relation.
type SyncedColumn struct {
	ID   ColumnID `json:"synced_property_id"`
	Name string   `json:"synced_property_name"`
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
