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
	errNoDataSource = errors.New("the database has no data source of its own. It may be in the Trash, or a linked view: restore it, or use the original's link")
)

// place is something that pages can be under.
type place struct {
	notion.Parent
	inTrash bool
}

// CheckParent finds what is wrong with a parent without asking Notion.
func CheckParent(text string) error {
	if text == TopLevel {
		return nil
	}
	_, err := notion.ParseID(text)
	return err
}

// isParent reports whether the text is a spelling of the parent.
func isParent(text string, parent notion.Parent) bool {
	id, err := notion.ParseID(text)
	if err != nil {
		return text == TopLevel && parent.Workspace
	}
	return id == parent.ID() || id == parent.DatabaseID
}

func spellParent(parent notion.Parent) string {
	if parent.Workspace {
		return TopLevel
	}
	return string(parent.ID())
}

// findParent works out what an ID or link stands for. Nothing in an ID says.
func (w *Workspace) findParent(ctx context.Context, text string) (place, error) {
	if text == TopLevel {
		return place{Parent: notion.Parent{Workspace: true}}, nil
	}
	id, err := notion.ParseID(text)
	if err != nil {
		return place{}, err
	}
	return w.parents.get(id, func() (place, error) {
		if page := w.pages.get(id); page != nil {
			return place{notion.Parent{PageID: id}, page.InTrash}, nil
		}
		var err error
		for _, find := range []func(context.Context, notion.ID) (place, error){w.findDataSource, w.findDatabase, w.findPage} {
			var found place
			// Notion answers 400 or 404 for an ID of another sort.
			if found, err = find(ctx, id); !notion.IsNotFound(err) && !notion.IsInvalid(err) {
				return found, err
			}
		}
		return place{}, fmt.Errorf("%w. %s\n\n%w", errNoSuchParent, SharingHelp, err)
	})
}

func (w *Workspace) findDataSource(ctx context.Context, id notion.ID) (place, error) {
	schema, err := w.liveSchema(ctx, id)
	if err != nil {
		return place{}, err
	}
	return place{notion.Parent{DataSourceID: id, DatabaseID: schema.DatabaseID}, schema.InTrash}, nil
}

func (w *Workspace) findDatabase(ctx context.Context, id notion.ID) (place, error) {
	database, err := w.client.Database(ctx, id)
	if err != nil {
		return place{}, err
	}
	if len(database.DataSources) == 1 {
		return place{notion.Parent{DataSourceID: database.DataSources[0].ID, DatabaseID: id}, database.InTrash}, nil
	}
	if len(database.DataSources) == 0 {
		return place{}, errNoDataSource
	}
	var listed strings.Builder
	for _, source := range database.DataSources {
		fmt.Fprintf(&listed, "  %s  %q\n", source.ID, source.Name)
	}
	return place{}, fmt.Errorf("the database has %d data sources. Use the ID of the one that you mean:\n%s", len(database.DataSources), &listed)
}

func (w *Workspace) findPage(ctx context.Context, id notion.ID) (place, error) {
	page, err := w.readDirect(ctx, id)
	if err != nil {
		return place{}, err
	}
	return place{notion.Parent{PageID: id}, page.InTrash}, nil
}

// destination returns where the row belongs, and whether that means moving it.
func (w *Workspace) destination(ctx context.Context, want Row, current notion.Parent) (_ place, moves bool, _ error) {
	if to, moving := w.moves.Load(want.ID); want.Guest && moving {
		return place{Parent: to.(notion.Parent)}, true, nil
	}
	if want.Guest || isParent(want.Parent, current) {
		return place{Parent: current}, false, nil
	}
	found, err := w.findParent(ctx, want.Parent)
	if err == nil && found.Workspace {
		err = errors.New("the API cannot move a page to the top of the workspace. Move it in Notion, or name another parent")
	}
	if moves = err == nil && found.ID() != current.ID(); moves {
		w.moves.Store(want.ID, found.Parent)
	}
	return found, moves, err
}

// confirmGone tells a deleted object from one that is no longer shared: Notion
// answers 404 for both, but sharing is usually lost for the parent too.
func (w *Workspace) confirmGone(ctx context.Context, parent notion.Parent, notFound error) error {
	reason := "neither it nor its parent can be read"
	if parent.Workspace {
		reason = "it cannot be read, and has no parent page that could show whether it was deleted"
	}
	if id := parent.ID(); id != "" {
		if _, err := w.findParent(ctx, string(id)); !errors.Is(err, errNoSuchParent) {
			return err
		}
	}
	return fmt.Errorf("%s, so it may still exist, and making it again could leave a duplicate. Its state is kept.\n\n"+
		"Most likely it is no longer shared with the connection. %s\n\n"+
		"If it is gone for good, forget it with: terraform state rm ADDRESS\n\n%w", reason, SharingHelp, notFound)
}
