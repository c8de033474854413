package notionmock

import (
	"fmt"
	"net/http"
	"strings"

	"github.com/google/uuid"
)

// User is a person or a bot.
type User struct{ ID, Name, Email string }

// UserAccess is what the token may learn about users.
type UserAccess int

const (
	// UsersWithEmail is the default.
	UsersWithEmail UserAccess = iota
	// UsersWithoutEmail leaves addresses out.
	UsersWithoutEmail
	// UsersForbidden answers 403 for all but users/me, and shows people in values by ID alone.
	UsersForbidden
	// PersonalAccessToken writes as the first of People, while users/me is the bot that this person owns.
	// It can neither list nor fetch other users.
	PersonalAccessToken
)

const initialPeople = 50

type userKind int

const (
	member userKind = iota
	guest
	bot
	group
	formerMember
)

type user struct {
	id, name, email string
	kind            userKind
}

func (u *user) public() User { return User{ID: u.id, Name: u.name, Email: u.email} }

func (u *user) reference() object { return object{{"object", "user"}, {"id", u.id}} }

type directory struct {
	users          []*user
	usersByID      map[string]*user
	bot, colleague *user
	userAccess     UserAccess
}

func newDirectory() directory {
	d := directory{usersByID: map[string]*user{}}
	for n := 1; n <= initialPeople; n++ {
		d.addUser(member, fmt.Sprintf("Person %d", n), fmt.Sprintf("person%d@example.com", n))
	}
	d.bot, d.colleague = d.addUser(bot, "Mock integration", ""), d.users[1]
	return d
}

// addUser gives the same IDs on every run, so that configurations can hold them.
func (d *directory) addUser(kind userKind, name, email string) *user {
	id := uuid.NewSHA1(uuid.MustParse(workspaceID), fmt.Append(nil, len(d.users))).String()
	u := &user{id: id, name: name, email: email, kind: kind}
	d.users, d.usersByID[id] = append(d.users, u), u
	return u
}

func (d *directory) tokenUser() *user {
	if d.userAccess == PersonalAccessToken {
		return d.users[0]
	}
	return d.bot
}

// People returns the workspace's members. Colleague acts as the second.
func (s *Server) People() []User {
	s.mu.Lock()
	defer s.mu.Unlock()
	var people []User
	for _, u := range s.users {
		if u.kind == member {
			people = append(people, u.public())
		}
	}
	return people
}

// Bot returns the integration's own user.
func (s *Server) Bot() User { return s.bot.public() }

// AddPerson adds a member.
func (s *Server) AddPerson(name, email string) User { return s.join(member, name, email) }

// AddGuest adds a person who can be fetched by ID but is not listed.
func (s *Server) AddGuest(name, email string) User { return s.join(guest, name, email) }

// AddGroup adds a group that people columns can hold.
func (s *Server) AddGroup(name string) (id string) { return s.join(group, name, "").ID }

func (s *Server) join(kind userKind, name, email string) User {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.addUser(kind, name, email).public()
}

// RemovePerson makes someone leave the workspace. Cells and mentions keep the bare ID, which is
// neither listed nor found, and cannot be written through the API.
func (s *Server) RemovePerson(id string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	u := s.usersByID[id]
	if u == nil || (u.kind != member && u.kind != guest) {
		panic(fmt.Sprintf("notionmock: no person has the ID %q", id))
	}
	u.kind = formerMember
}

// SetUserAccess changes what the token may learn about users.
func (s *Server) SetUserAccess(access UserAccess) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.userAccess = access
}

func (c *call) access() UserAccess {
	if c.asColleague {
		return UsersWithEmail
	}
	return c.userAccess
}

// renderUser is a user inside a value, where even the token's own bot has no details.
func (c *call) renderUser(u *user) object {
	switch {
	case u.kind == group:
		return object{{"object", "group"}, {"id", u.id}, {"name", u.name}}
	case c.access() == UsersForbidden, u.kind == formerMember:
		return u.reference()
	case u.kind == bot:
		return profile(u, "bot", object{})
	case c.access() == UsersWithoutEmail:
		return profile(u, "person", object{})
	default:
		return profile(u, "person", object{{"email", u.email}})
	}
}

func profile(u *user, kind string, details object) object {
	return object{{"object", "user"}, {"id", u.id}, {"name", nullIfEmpty(u.name)}, {"avatar_url", nil}, {"type", kind}, {kind, details}}
}

func (c *call) renderAccount(u *user) object {
	if u != c.bot {
		return c.renderUser(u)
	}
	owner := tagged("workspace", true)
	if c.userAccess == PersonalAccessToken {
		owner = tagged("user", c.renderUser(c.tokenUser()))
	}
	return profile(u, "bot", object{
		{"owner", owner},
		{"workspace_name", "Mock workspace"},
		{"workspace_id", workspaceID},
		{"workspace_limits", object{{"max_file_upload_size_in_bytes", c.options.MaxUploadBytes}}},
	})
}

func (c *call) requireUserAccess() {
	err := stockError(http.StatusForbidden)
	switch c.access() {
	case UsersForbidden:
		c.fail(err)
	case PersonalAccessToken:
		err.message = "Personal access tokens cannot list users or retrieve other users."
		c.fail(err)
	}
}

func (c *call) getMe() object {
	if c.asColleague {
		return c.renderAccount(c.actor)
	}
	return c.renderAccount(c.bot)
}

func (c *call) getUser() object {
	id := c.path.key("user_id").id()
	if id != c.actor.id && id != c.bot.id {
		c.requireUserAccess()
	}
	u := c.usersByID[id]
	if u == nil || u.kind == group || u.kind == formerMember {
		c.userNotFound(id)
		return nil
	}
	return c.renderAccount(u)
}

func (c *call) listUsers() object {
	c.requireUserAccess()
	var listed []*user
	for _, u := range c.users {
		if u.kind == member || u.kind == bot {
			listed = append(listed, u)
		}
	}
	shown, next := pageOf(c, listed, c.pagingFromQuery(maxPageSize), func(u *user) string { return u.id })
	return renderList("user", renderEach(shown, c.renderAccount), next)
}

// readPerson reads an element of a people cell, where an unknown ID that is no version 4 UUID is taken for a group's.
func (c *call) readPerson(in input) *user {
	if id := in.key("id").id(); !c.failed() && c.usersByID[id] == nil && uuid.MustParse(id).Version() != 4 {
		c.refuse("Could not find group with ID: %s.", id)
	}
	return c.readUser(in, "user", "group")
}

// readUser takes a bare reference or a user copied from a reply. A group has to say that it is one.
// That someone who has left cannot be sent back is unconfirmed.
func (c *call) readUser(in input, kinds ...string) *user {
	id := in.only("object", "id", "name", "avatar_url", "type", "person", "bot").key("id")
	kind, u := in.key("object").oneOfOr("user", kinds...), c.usersByID[id.id()]
	switch {
	case (kind == "group") != (u != nil && u.kind == group):
		c.refuse("Could not find %s with ID: %s.", kind, id.text())
	case u == nil, id.text() != strings.ToLower(id.text()), u.kind == formerMember && !c.asColleague:
		c.userNotFound(id.text())
	}
	return u
}

func (c *call) userNotFound(id string) {
	c.notFoundBecause("user", id, "Make sure your integration has capabilities to read user information. "+
		"With those capabilities, only members and guests in the integration's workspace are visible.")
}
