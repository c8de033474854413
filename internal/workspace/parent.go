package workspace

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// TopLevel is the parent of a page that is under no other.
const TopLevel = "workspace"

// SharingHelp says how to let a connection see a page.
const SharingHelp = "To share it, open it in Notion, choose ••• and then Connections, and add the connection that the token belongs to."

var (
	errNoSuchParent = errors.New("no data source, database or page with this ID is shared with the connection. Check the ID")
	errLinkedView   = errors.New("it is a linked view, which only shows another database's rows, or its data source is not shared with the connection. " +
		"In Notion, click the source's name with the arrow at the top of the view to open the original, and use that link. Share the original too")
	errNoDataSource = errors.New("the database has no data source of its own. It may be in the Trash, or a linked view: restore it, or use the original's link")
)

// Place is something that pages can be under.
type Place struct {
	notion.Parent
	InTrash bool
}

// CheckParent finds what is wrong with a parent without asking Notion.
func CheckParent(text string) error {
	if text == TopLevel {
		return nil
	}
	_, err := notion.ParseID(text)
	return err
}

// IsParent reports whether the text is a spelling of the parent.
func IsParent(text string, parent notion.Parent) bool {
	id, err := notion.ParseID(text)
	if err != nil {
		return text == TopLevel && parent.Workspace
	}
	return id == parent.ID() || id == parent.DatabaseID
}

func SpellParent(parent notion.Parent) string {
	if parent.Workspace {
		return TopLevel
	}
	return string(parent.ID())
}

// FindParent works out what an ID or link stands for. Nothing in an ID says.
func (w *Workspace) FindParent(ctx context.Context, text string) (Place, error) {
	if text == TopLevel {
		return Place{Parent: notion.Parent{Workspace: true}}, nil
	}
	id, err := notion.ParseID(text)
	if err != nil {
		return Place{}, err
	}
	return w.parents.Get(id, func() (Place, error) {
		if page := w.pages.get(id); page != nil {
			return Place{notion.Parent{PageID: id}, page.InTrash}, nil
		}
		var err error
		for _, find := range []func(context.Context, notion.ID) (Place, error){w.findDataSource, w.findDatabase, w.findPage} {
			var found Place
			// Notion answers 400 or 404 for an ID of another sort.
			if found, err = find(ctx, id); !notion.IsNotFound(err) && !notion.IsInvalid(err) {
				return found, err
			}
		}
		return Place{}, fmt.Errorf("%w. %s\n\n%w", errNoSuchParent, SharingHelp, err)
	})
}

func (w *Workspace) findDataSource(ctx context.Context, id notion.ID) (Place, error) {
	schema, err := w.LiveSchema(ctx, id)
	if err != nil {
		return Place{}, err
	}
	return Place{notion.Parent{DataSourceID: id, DatabaseID: schema.DatabaseID}, schema.InTrash}, nil
}

func (w *Workspace) findDatabase(ctx context.Context, id notion.ID) (Place, error) {
	database, err := w.Client.Database(ctx, id)
	if isLinkedView(err) {
		return Place{}, errLinkedView
	}
	if err != nil {
		return Place{}, err
	}
	if len(database.DataSources) == 1 {
		return Place{notion.Parent{DataSourceID: database.DataSources[0].ID, DatabaseID: id}, database.InTrash}, nil
	}
	if len(database.DataSources) == 0 {
		return Place{}, errNoDataSource
	}
	var listed strings.Builder
	for _, source := range database.DataSources {
		fmt.Fprintf(&listed, "  %s  %q\n", source.ID, source.Name)
	}
	return Place{}, fmt.Errorf("the database has %d data sources. Use the ID of the one that you mean:\n%s", len(database.DataSources), &listed)
}

func (w *Workspace) findPage(ctx context.Context, id notion.ID) (Place, error) {
	page, err := w.ReadDirect(ctx, id)
	if err != nil {
		return Place{}, err
	}
	return Place{notion.Parent{PageID: id}, page.InTrash}, nil
}

// confirmGone tells a deleted object from one that is no longer shared: Notion
// answers 404 for both, but sharing is usually lost for the parent too.
func (w *Workspace) confirmGone(ctx context.Context, parent notion.Parent, notFound error) error {
	reason := "neither it nor its parent can be read"
	if parent.Workspace {
		reason = "it cannot be read, and has no parent page that could show whether it was deleted"
	}
	if id := parent.ID(); id != "" {
		if _, err := w.FindParent(ctx, string(id)); !errors.Is(err, errNoSuchParent) {
			return err
		}
	}
	return fmt.Errorf("%s, so it may still exist, and making it again could leave a duplicate. Its state is kept.\n\n"+
		"Most likely it is no longer shared with the connection. %s\n\n"+
		"If it is gone for good, forget it with: terraform state rm ADDRESS\n\n%w", reason, SharingHelp, notFound)
}

// ErrGone means that the page was deleted for good.
var ErrGone = errors.New("the page is gone")

// ExplainAbsence returns ErrGone, or why it cannot be told whether something that is not found still exists.
func (w *Workspace) ExplainAbsence(ctx context.Context, parent notion.Parent, spelt string, notFound error) error {
	if parent == (notion.Parent{}) {
		parent.PageID, _ = notion.ParseID(spelt) // state from another provider; any sort of ID will do
	}
	if err := w.confirmGone(ctx, parent, notFound); err != nil {
		return err
	}
	return ErrGone
}

func isLinkedView(err error) bool {
	return notion.IsInvalid(err) && strings.Contains(err.Error(), "does not contain any data sources")
}
