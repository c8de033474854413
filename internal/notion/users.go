package notion

import (
	"context"
	"net/http"
)

// User is a person, a bot or a group. Often only ID is filled in.
type User struct {
	Object    string `json:"object"`
	ID        ID     `json:"id"`
	Type      string `json:"type"`
	Name      string `json:"name"`
	AvatarURL string `json:"avatar_url"`
	Person    struct {
		Email string `json:"email"`
	} `json:"person"`
	Bot struct {
		// Owner has no user if the workspace owns the bot.
		Owner struct {
			User struct {
				ID ID `json:"id"`
			} `json:"user"`
		} `json:"owner"`
		Limits struct {
			MaxUploadBytes int64 `json:"max_file_upload_size_in_bytes"`
		} `json:"workspace_limits"`
	} `json:"bot"`
}

// Authors returns, for the token's own user, whom Notion may name as the author of its
// writes: the bot, and its owner, as with a personal access token.
func (u *User) Authors() []ID {
	if owner := u.Bot.Owner.User.ID; owner != "" {
		return []ID{u.ID, owner}
	}
	return []ID{u.ID}
}

// Users lists the workspace's members and bots. Notion leaves guests out.
func (c *Client) Users(ctx context.Context) ([]User, error) {
	return listAll[User](ctx, c, "/users")
}

// User reads one user, who may be a guest.
func (c *Client) User(ctx context.Context, id ID) (*User, error) {
	return fetch[User](ctx, c, request{method: http.MethodGet, path: "/users/" + id.escaped()})
}

// Me reads the token's own user.
func (c *Client) Me(ctx context.Context) (*User, error) { return c.User(ctx, "me") }
