package notionmock

import (
	"strings"
	"time"

	"github.com/google/uuid"
)

const (
	workspaceID = "6d0c4a52-1b7e-4c39-9f08-5a3e7d21b6c4"
	linkPrefix  = "https://app.notion.com/p/"
)

// workspace is everything that the server's lock guards.
type workspace struct {
	directory
	objects map[string]node
	// inOrder holds pages and data sources as they were created, for search.
	inOrder []node

	uploads     []*upload
	uploadsByID map[string]*upload
	hosted      map[string]*hostedFile
	signatures  int
	emojis      []*customEmoji
	tasks       map[string]object
	iconNames   []string
	respelling  func(kind, text string) string

	notified      int
	templateDelay time.Duration
	templateJobs  []templateJob

	queryLag     time.Duration
	openQueries  []*queryResult
	columnSerial int
}

func newWorkspace() workspace {
	return workspace{
		directory:     newDirectory(),
		templateDelay: DefaultTemplateDelay,
		objects:       map[string]node{},
		uploadsByID:   map[string]*upload{},
		hosted:        map[string]*hostedFile{},
		tasks:         map[string]object{},
	}
}

// node is a page, a database or a data source.
type node interface {
	record() *entry
	// container is nil at the top of the workspace.
	container() node
	trashedItself() bool
}

// entry is what every node has.
type entry struct {
	id        string
	serial    int
	created   time.Time
	createdBy *user
	unshared  bool
	purged    bool
}

func (e *entry) record() *entry { return e }

func (c *call) newEntry() entry {
	return entry{id: uuid.NewString(), serial: len(c.objects), created: c.now, createdBy: c.actor}
}

func idOf(n node) string { return n.record().id }

func undashed(id string) string { return strings.ReplaceAll(id, "-", "") }

// inTrash is inherited: recorded searches show a trashed database's data sources as trashed.
func inTrash(n node) bool {
	for ; n != nil; n = n.container() {
		if n.trashedItself() {
			return true
		}
	}
	return false
}

func isWithin(n, ancestor node) bool {
	for ; n != nil; n = n.container() {
		if n == ancestor {
			return true
		}
	}
	return false
}

func (c *call) canSee(n node) bool {
	for ; n != nil; n = n.container() {
		if e := n.record(); e.purged || (e.unshared && !c.asColleague) {
			return false
		}
	}
	return true
}

// visible returns nil for an ID that is unknown, purged or not shared.
func (c *call) visible(id string) node {
	if n := c.objects[id]; n != nil && c.canSee(n) {
		return n
	}
	return nil
}

func (c *call) findPage(in input) *page {
	id := in.id()
	switch found := c.visible(id).(type) {
	case *page:
		return found
	case *database:
		c.refuse("Provided ID %s is a database, not a page. Use the retrieve database API instead", id)
	default:
		c.notFound("page", id)
	}
	return nil
}

func (c *call) findDatabase(in input) *database {
	id := in.id()
	switch found := c.visible(id).(type) {
	case *database:
		if !found.linkedView || c.asColleague {
			return found
		}
		c.refuse("Database with ID %s does not contain any data sources accessible by this API bot.", id)
	case *page:
		c.refuse("Provided ID %s is a page, not a database. Use the retrieve page API instead", id)
	default:
		c.notFound("database", id)
	}
	return nil
}

func (c *call) findDataSource(in input) *dataSource {
	id := in.id()
	found, ok := c.visible(id).(*dataSource)
	if !ok {
		c.notFound("data source", id)
	}
	return found
}

func (c *call) requireLive(n node) {
	if n == nil {
		return
	}
	if n.trashedItself() {
		c.refuse("Can't edit block that is archived. You must unarchive the block before editing.")
	}
	c.requireLiveAncestors(n)
}

func (c *call) requireLiveAncestors(n node) {
	if inTrash(n.container()) {
		c.refuse("Can't edit page on block with an archived ancestor. You must unarchive the ancestor before editing page.")
	}
}

// requireEditable lets a trashed object take a restore only. A page takes other changes in the
// same request. Whether a database or data source does is unconfirmed.
func (c *call) requireEditable(n node) {
	if _, isPage := n.(*page); (isPage || len(c.body.keys()) == 1) && !c.body.key("in_trash").booleanOr(true) {
		c.requireLiveAncestors(n)
		return
	}
	c.requireLive(n)
}

// hideIfTrashed is for the routes that do not find a page which is itself in the Trash.
func (c *call) hideIfTrashed(p *page, kind string) {
	if p != nil && p.trashed && !c.asColleague {
		c.notFound(kind, p.id)
	}
}

// readParent is findParent for a parent that must not be in the Trash.
func (c *call) readParent(in input, kinds ...string) node {
	parent := c.findParent(in, kinds...)
	c.requireLive(parent)
	return parent
}

// findParent returns nil for the workspace, and when the call fails.
func (c *call) findParent(in input, kinds ...string) node {
	var parent node
	var alongside []string
	if in.key("data_source_id").given {
		// A parent copied from a reply names the database too.
		kinds, alongside = without(kinds, "database_id"), []string{"database_id"}
	}
	switch kind, content := in.variant(kinds, alongside...); kind {
	case "workspace":
		content.mustBeTrue()
	case "page_id":
		parent = c.findPage(content)
	case "database_id":
		parent = c.findDatabase(content)
	case "data_source_id":
		parent = c.findDataSource(content)
	}
	if c.failed() {
		return nil
	}
	return parent
}

// agent is a parent that the API names and cannot read.
type agent struct{ entry }

func (*agent) container() node     { return nil }
func (*agent) trashedItself() bool { return false }

func renderParent(parent node) object {
	switch p := parent.(type) {
	case *page:
		return tagged("page_id", p.id)
	case *database:
		return tagged("database_id", p.id)
	case *dataSource:
		return tagged("data_source_id", p.id).with(field{"database_id", p.database.id})
	case *agent:
		return tagged("agent_id", p.id)
	default:
		return tagged("workspace", true)
	}
}

// without returns a copy, since earlier versions of a page may share the list.
func without[T comparable](list []T, unwanted T) []T {
	kept := make([]T, 0, len(list))
	for _, item := range list {
		if item != unwanted {
			kept = append(kept, item)
		}
	}
	return kept
}
