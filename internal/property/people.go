package property

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
)

const groupPrefix = "group:"

// PeopleKind is a people column.
var PeopleKind = register(Kind{
	Name: "people", ColumnTypes: []string{"people"}, Shape: Set,
	decode:   decodeEach(personFromWire),
	encode:   encodeEach(person.wire),
	mayBeCut: func(value Value) bool { return len(value) == cutOffAt },
	overflow: "Name fewer people, or a group as group:<ID>",
	text:     textForm{read: readPerson},
})

// NewPeople reads user IDs, e-mail addresses and group:<ID>, skipping blanks.
func NewPeople(spellings ...string) (value Value) {
	for _, spelling := range spellings {
		text := strings.TrimSpace(spelling)
		if text == "" {
			continue
		}
		p := person{spelling: spelling}
		if strings.Contains(text, "@") {
			p.email = text
		} else {
			text, p.group = strings.CutPrefix(text, groupPrefix)
			p.id, _ = ParseOneID(text) // check reports an empty ID
		}
		value = append(value, p)
	}
	return value
}

type person struct {
	spelling    string
	id          notion.ID
	group       bool
	name, email string
}

func personFromWire(user notion.User) Element {
	p := person{spelling: string(user.ID), id: user.ID, group: user.Object == "group", name: user.Name, email: user.Person.Email}
	if p.group {
		p.spelling = groupPrefix + p.spelling
	}
	return p
}

func (p person) Key() string {
	if p.id == "" {
		return fold(p.spelling)
	}
	return string(p.id)
}

func (p person) String() string { return p.spelling }

func (p person) label() string {
	if known := strings.TrimSpace(p.name + " " + p.email); known != "" {
		return fmt.Sprintf("%s (%s)", p.spelling, known)
	}
	return p.spelling
}

func (p person) readable() string {
	address := cmp.Or(p.email, p.spelling)
	if p.name == "" {
		return address
	}
	return fmt.Sprintf("%s (%s)", p.name, address)
}

func (p person) accepts(have Element) bool {
	return p.email != "" && strings.EqualFold(p.email, have.(person).email)
}

func (p person) check() error {
	if p.id == "" && p.email == "" && p.name == "" {
		return errors.New("a person must be a user ID, an e-mail address or group:<ID>. To find someone by name, use the notion_user data source")
	}
	if strings.Count(p.email, "@") > 1 {
		return errors.New("one string holds several e-mail addresses. Give each person a string of their own")
	}
	return nil
}

func (p person) resolve(_ notion.Column, resolver Resolver) (_ Element, err error) {
	if p.id == "" && p.email == "" {
		return nil, errors.New("a person is known only by name. Write their e-mail address or ID")
	}
	if p.id == "" {
		p.id, err = resolver.UserID(p.email)
	}
	return p, err
}

func (p person) wire() any {
	if p.group {
		return object{"object": "group", "id": p.id}
	}
	return object{"object": "user", "id": p.id}
}
