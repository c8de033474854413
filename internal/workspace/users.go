package workspace

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

// Users lists the workspace's members and bots, once a run.
func (w *Workspace) Users(ctx context.Context) ([]notion.User, error) {
	return w.users.Get(struct{}{}, func() ([]notion.User, error) {
		users, err := w.Client.Users(ctx)
		if notion.HasStatus(err, http.StatusForbidden) {
			err = fmt.Errorf("this token may not list users. A connection needs the capability to read user information, "+
				"and a personal access token can never list them: use user IDs with one.\n\n%w", err)
		}
		return users, err
	})
}

// Me returns the token's own user.
func (w *Workspace) Me(ctx context.Context) (*notion.User, error) {
	return w.me.Get(struct{}{}, func() (*notion.User, error) { return w.Client.Me(ctx) })
}

// UserByEmail finds a member, in any letter case.
func (w *Workspace) UserByEmail(ctx context.Context, email string) (notion.User, error) {
	users, err := w.Users(ctx)
	if err != nil {
		return notion.User{}, err
	}
	if i := slices.IndexFunc(users, func(u notion.User) bool { return strings.EqualFold(u.Person.Email, email) }); i >= 0 {
		return users[i], nil
	}
	if !slices.ContainsFunc(users, func(u notion.User) bool { return u.Person.Email != "" }) {
		return notion.User{}, fmt.Errorf("the connection cannot see e-mail addresses, so %q cannot be looked up. "+
			"Give it the capability to read user information including e-mail addresses, or use the user's ID", email)
	}
	return notion.User{}, fmt.Errorf("no member of the workspace has the address %q. Check it. Notion does not list guests, so give a guest by user ID", email)
}
