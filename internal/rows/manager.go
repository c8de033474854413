// Package rows is the life of a whole table of rows. It matches them by key, sums up their plans and runs their
// changes. What a change does to one row is decided by package row, as for a single page.
//
// data.go reads what is wanted, and state.go what was. match.go pairs the two, and search.go looks in the table
// for the rest. plan.go and summary.go say what that will do, and apply.go does it.
package rows

import (
	"sync"

	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
	"github.com/notion-rows/terraform-provider-notion/internal/row"
	"github.com/notion-rows/terraform-provider-notion/internal/rows/table"
	"github.com/notion-rows/terraform-provider-notion/internal/trash"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Manager serves every table of a run, and is safe for concurrent use.
type Manager struct {
	workspace *workspace.Workspace
	claims    *claims.Pages
	row       *row.Manager
	bin       *trash.Bin
	// unforeseen holds the IDs of the tables whose rows a plan of this run could not know.
	unforeseen sync.Map
}

// New returns the Manager for one run.
func New(w *workspace.Workspace, held *claims.Pages, each *row.Manager, bin *trash.Bin) *Manager {
	return &Manager{workspace: w, claims: held, row: each, bin: bin}
}

// Cells is one row of the rows attribute, by header.
type Cells = map[string]table.Input

// Grid is the rows attribute, by row key.
type Grid = map[string]Cells

// Config is a resource's arguments.
type Config struct {
	Parent string
	// Source is "" if Rows holds the data.
	Source string
	Rows   Grid
	table.Settings
	Additive, Initial []string
	Template          string
	Exclusive         bool
	// Trashes says what becomes of a row that goes. If it is nil, only Terraform's own are trashed.
	Trashes     *bool
	KeepRemoved bool
	MaxTrashed  *int
	RenamedFrom map[string]string
	// Unknown marks an argument that is not known until apply, other than the parent or a cell.
	Unknown, UnknownParent bool
}

func (c Config) trashes(record row.Record) bool {
	if c.Trashes != nil {
		return *c.Trashes
	}
	return !record.Adopted
}

// atData is where a fault in the data is shown.
func (c Config) atData() problem.Location {
	if c.Source != "" {
		return problem.Location{Attribute: "source"}
	}
	return problem.Location{Attribute: "rows"}
}

// State is a resource as it was last applied or refreshed. Its Rows is set with a Source too. A new resource has the zero State.
type State struct {
	Config
	IDs    map[string]notion.ID
	Record Record
	// Uploads is set by an apply.
	Uploads map[string]string
}

var atResource = problem.Location{}
