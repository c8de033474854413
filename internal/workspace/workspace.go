// Package workspace is one run's view of Notion. It caches what is read, and
// plans, merges and writes rows so that nobody's work is lost unannounced.
package workspace

import (
	"sync"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// Options holds the provider's settings.
type Options struct {
	CreateOptions bool
	BatchReads    bool
	CheckSchema   bool
	// NotesDir is where a plan leaves notes for its apply.
	NotesDir string
}

// Workspace lives for one plan or one apply, and is safe for concurrent use.
type Workspace struct {
	client  *notion.Client
	options Options

	schemas  once[notion.ID, *Schema]
	planned  sync.Map // data source ID to *Schema
	parents  once[notion.ID, place]
	bodies   once[notion.ID, body]
	users    once[struct{}, []notion.User]
	me       once[struct{}, *notion.User]
	hashes   once[fileVersion, string]
	uploads  once[string, notion.ID]
	indexes  once[string, rowIndex]
	journals once[notion.ID, journal]
	existing once[notion.ID, map[notion.ID]bool]

	pages         pageCache
	claims        claims
	owners        owners
	notes         *notes
	warnedOptions sync.Map // new and lost options already warned of
	twins         sync.Map // title to *twins
	moves         sync.Map // page ID to the notion.Parent that this run moves it to
	restored      sync.Map // IDs of the pages that this run took out of the Trash
	pageLocks     sync.Map // page ID to *sync.Mutex
	// links keeps a merge of a two-way relation apart from writes to its far side.
	links sync.RWMutex
}

// New returns a workspace. With a nil client, as when the token is not known
// until apply, it plans what it can without Notion.
func New(client *notion.Client, options Options) *Workspace {
	notes := &notes{dir: options.NotesDir}
	return &Workspace{client: client, options: options, notes: notes, owners: owners{notes: notes}}
}

// Offline reports that Notion cannot be asked in this run.
func (w *Workspace) Offline() bool { return w.client == nil }

// lockPage keeps two resources from merging into one page at once.
func (w *Workspace) lockPage(id notion.ID) (unlock func()) {
	lock, _ := w.pageLocks.LoadOrStore(id, new(sync.Mutex))
	lock.(*sync.Mutex).Lock()
	return lock.(*sync.Mutex).Unlock
}
