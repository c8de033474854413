package database

import (
	"maps"
	"slices"

	"github.com/notion-rows/terraform-provider-notion/internal/columnspec"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/trash"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Database is what a resource says of a database and its table, in its
// configuration or in state. What is nil is not managed.
type Database struct {
	ID, DataSourceID notion.ID
	URL              string
	InTrash          bool
	// ColumnIDs has an entry for each of Columns, and for TitleColumn.
	ColumnIDs map[string]notion.ColumnID

	Parent             string
	Title, Description *string
	Inline, Locked     *bool
	// Pictures holds the icon and the cover.
	Pictures    []workspace.Cell
	TitleColumn *string
	Columns     map[string]columnspec.Column

	AllowDataLoss bool
	// KeepRemoved lets go of a column or option when it is dropped.
	KeepRemoved bool
	// Unknown names the attributes that are not known until apply.
	Unknown []string
}

func (d Database) awaits(attributes ...string) bool {
	return slices.ContainsFunc(attributes, func(name string) bool { return slices.Contains(d.Unknown, name) })
}

func (d Database) columnKeys() []string { return slices.Sorted(maps.Keys(d.Columns)) }

// Record is a database's private data: what Terraform made, and what
// the plan saw. Names are digests. Its JSON is part of the state format.
type Record struct {
	Parent notion.Parent `json:"parent"`
	// Seen holds the shape of every column at the last read. An apply retypes no other.
	Seen map[notion.ColumnID]property.Digest `json:"seen,omitempty"`
	// Settings lists those of the database and its columns at the last refresh. An apply overwrites no other that is not managed.
	Settings []property.Digest `json:"settings,omitempty"`
	// Columns holds those that an apply has managed, or that were renamed while in state.
	Columns map[notion.ColumnID]ColumnMemory `json:"columns,omitempty"`
	// Renames lists each renamed_from that has had its effect, so that it can stay in the configuration.
	Renames []property.Digest `json:"renames,omitempty"`
	// Uploads says which bytes a hosted icon or cover came from.
	Uploads map[property.Digest]property.Fingerprint `json:"uploads,omitempty"`
	// Shown is set by a plan to destroy that has named what goes to the Trash.
	Shown *trash.Shown `json:"shown,omitempty"`
}

// ColumnMemory is a column as Terraform left it.
type ColumnMemory struct {
	Name  property.Digest `json:"name"`
	Shape property.Digest `json:"shape"`
	// Former lists the names that state has given it since, and that someone has changed in Notion.
	Former []property.Digest `json:"former,omitempty"`
	// Made marks a column that Terraform created. It deletes no other.
	Made bool `json:"made,omitempty"`
	// MadeOptions lists the IDs of the options that Terraform created.
	MadeOptions []string           `json:"made_options,omitempty"`
	Formula     columnspec.Rewrite `json:"formula,omitzero"`
}

func (m ColumnMemory) wasNamed(name string) bool {
	return m.Name == property.DigestOf(name) || slices.Contains(m.Former, property.DigestOf(name))
}

// shapeOf changes when a column's values may be lost: with its type, or a relation's target.
func shapeOf(column notion.Column) property.Digest {
	if column.Relation != nil {
		return property.DigestOf(column.Type + " " + string(column.Relation.DataSourceID))
	}
	return property.DigestOf(column.Type)
}

func renameDigest(from, to string) property.Digest { return property.DigestOf(from, to) }

func (r Record) clone() Record {
	columns := map[notion.ColumnID]ColumnMemory{}
	maps.Copy(columns, r.Columns)
	r.Columns, r.Renames = columns, slices.Clone(r.Renames)
	return r
}

// observe notes every column, since any may come under management in this plan.
func (r *Record) observe(schema *workspace.Schema) {
	r.Shown, r.Seen = nil, map[notion.ColumnID]property.Digest{}
	for _, column := range schema.Columns {
		r.Seen[column.ID] = shapeOf(column)
	}
}

var atTitleColumn = problem.Location{Attribute: "title_column"}

func atColumn(key string) problem.Location { return problem.Location{Attribute: "columns", Key: key} }
