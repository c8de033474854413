package lookup

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/workspace"
)

// UserSearch names a user in one way. The zero value is the token's own user.
type UserSearch struct {
	ID          notion.ID
	Email, Name string
}

// User finds exactly one user.
func (f *Finder) User(ctx context.Context, search UserSearch) (notion.User, error) {
	switch {
	case f.workspace.Offline():
		return notion.User{}, workspace.ErrOffline
	case search.ID != "":
		return f.userByID(ctx, search.ID)
	case search.Email != "":
		return f.workspace.UserByEmail(ctx, search.Email)
	case search.Name != "":
		return f.userByName(ctx, search.Name)
	}
	me, err := f.workspace.Me(ctx)
	if err != nil {
		return notion.User{}, err
	}
	return *me, nil
}

// Users lists members and bots by name, since Notion keeps to no order.
func (f *Finder) Users(ctx context.Context) ([]notion.User, error) {
	if f.workspace.Offline() {
		return nil, workspace.ErrOffline
	}
	users, err := f.workspace.Users(ctx)
	return slices.SortedFunc(slices.Values(users), func(a, b notion.User) int {
		return cmp.Or(cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)), cmp.Compare(a.ID, b.ID))
	}), err
}

func (f *Finder) userByID(ctx context.Context, id notion.ID) (notion.User, error) {
	user, err := f.workspace.Client.User(ctx, id)
	switch {
	case err == nil:
		return *user, nil
	case notion.HasStatus(err, http.StatusForbidden):
		err = fmt.Errorf("this token may not read other users. A connection needs the capability to read user information, "+
			"and a personal access token can read only its own user. A people column takes the ID as it is, with no look-up.\n\n%w", err)
	case notion.IsNotFound(err):
		err = fmt.Errorf("no member, guest or bot of the workspace has this ID. Check it, and that the connection has the capability "+
			"to read user information. A group cannot be looked up: name it in a people column as group:<ID>.\n\n%w", err)
	}
	return notion.User{}, err
}

func (f *Finder) userByName(ctx context.Context, name string) (notion.User, error) {
	users, err := f.Users(ctx)
	if err != nil {
		return notion.User{}, err
	}
	var matches []notion.User
	var names []string
	for _, user := range users {
		if property.SameName(strings.ToLower(strings.TrimSpace(user.Name)), strings.ToLower(name)) {
			matches = append(matches, user)
		}
		names = append(names, user.Name)
	}
	switch len(matches) {
	case 0:
		return notion.User{}, fmt.Errorf("no member or bot of the workspace is called %q.%s Notion does not list guests, so give a guest by id", name, property.Suggest(name, names))
	case 1:
		return matches[0], nil
	}
	var listed strings.Builder
	for _, user := range matches {
		fmt.Fprintf(&listed, "  %s  %s\n", user.ID, cmp.Or(user.Person.Email, user.Type))
	}
	return notion.User{}, fmt.Errorf("%d users are called %q. Give the id or email of the one that you mean:\n%s", len(matches), name, &listed)
}
