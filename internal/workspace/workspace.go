// Package workspace is one run's cached and batched reads of Notion: schemas,
// rows, parents, users and uploads. It decides nothing.
package workspace

import (
	"errors"
	"sync"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/problem"
)

// Options holds the provider's settings.
type Options struct {
	CreateOptions bool
	BatchReads    bool
	CheckSchema   bool
}

// Workspace lives for one plan or one apply, and is safe for concurrent use.
type Workspace struct {
	// Client is nil when offline.
	Client  *notion.Client
	Options Options

	schemas   Once[notion.ID, *Schema]
	planned   sync.Map // data source ID to *Schema
	newTables sync.Map // the *Schema of each table that this run will make
	parents   Once[notion.ID, Place]
	titles    Once[notion.ID, []*Page]
	users     Once[struct{}, []notion.User]
	me        Once[struct{}, *notion.User]
	hashes    Once[fileVersion, string]
	uploads   Once[string, notion.ID]
	pages     pageCache
	pageLocks sync.Map // page ID to *sync.Mutex
}

// New returns a workspace. With a nil client, as when the token is not known
// until apply, it plans what it can without Notion.
func New(client *notion.Client, options Options) *Workspace {
	return &Workspace{Client: client, Options: options}
}

// Offline reports that Notion cannot be asked in this run.
func (w *Workspace) Offline() bool { return w.Client == nil }

// LockPage keeps two resources from merging into one page at once.
func (w *Workspace) LockPage(id notion.ID) (unlock func()) {
	lock, _ := w.pageLocks.LoadOrStore(id, new(sync.Mutex))
	lock.(*sync.Mutex).Lock()
	return lock.(*sync.Mutex).Unlock
}

// ErrOffline is returned for what cannot wait until the provider's settings are known.
var ErrOffline = errors.New("the provider's token or base_url is not known until apply, and this needs Notion now. Apply what they depend on first, with -target")

// Checked drops the errors that are left for apply to find.
func (w *Workspace) Checked(schema *Schema, problems problem.List) problem.List {
	if w.Options.CheckSchema && (schema == nil || !schema.Open) {
		return problems
	}
	return problems.Warnings()
}
