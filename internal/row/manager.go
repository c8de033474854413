// Package row is one row's life: refresh, plan, create, update and destroy.
//
// A change goes one way. changes.go says which cells change, and in which case.
// Package decide says what that does to each. review.go turns the decisions into
// the plan's receipt and warnings, write.go sends them, and answer.go records what Notion took.
package row

import (
	"sync"
	"sync/atomic"

	"github.com/notion-rows/terraform-provider-notion/internal/body"
	"github.com/notion-rows/terraform-provider-notion/internal/claims"
	"github.com/notion-rows/terraform-provider-notion/internal/creation"
	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/trash"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// Manager serves every row of a run, and is safe for concurrent use.
type Manager struct {
	workspace *workspace.Workspace
	claims    *claims.Claims
	creator   *creation.Creator
	bin       *trash.Bin

	bodies   workspace.Once[notion.ID, body.Body]
	indexes  workspace.Once[string, *index]
	children workspace.Once[notion.ID, []*workspace.Page]
	made     sync.Map // page ID to the *workspace.Page that this run's create gave
	moves    sync.Map // page ID to the notion.Parent that this run moves it to, which is zero until it is known
	titles   sync.Map // data source ID to the *plannedTitles of its rows
	restored sync.Map // IDs of the pages that this run took out of the Trash

	templates     templates
	fillings      fillings
	plansNewPages atomic.Bool
	// links keeps a merge of a two-way relation apart from writes to its far side.
	links sync.RWMutex
}

// New returns the Manager for one run.
func New(w *workspace.Workspace, held *claims.Claims, creator *creation.Creator, bin *trash.Bin) *Manager {
	return &Manager{workspace: w, claims: held, creator: creator, bin: bin}
}
