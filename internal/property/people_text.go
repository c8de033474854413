package property

import (
	"cmp"
	"errors"
	"regexp"
	"strings"
)

var (
	emailAddress   = regexp.MustCompile(`^[^\s@<>(),;"]+@[^\s@<>(),;"]+$`)
	nameAndAddress = regexp.MustCompile(`^[^@;]*[<(]([^\s@<>()]+@[^\s@<>()]+)[>)]$`)
)

// readPerson takes an address, an ID or, failing those, a name.
func readPerson(_ *Reader, text string) (Value, error) {
	return Value{personFromText(text)}, nil
}

func personFromText(text string) person {
	text = strings.TrimSpace(text)
	if parts := nameAndAddress.FindStringSubmatch(text); parts != nil {
		text = parts[1]
	}
	if p := NewPeople(text)[0].(person); p.id != "" || emailAddress.MatchString(text) {
		return p
	}
	return person{spelling: text, name: text}
}

// identify takes an ID as it is, since guests and groups are in no directory.
func (p person) identify(directory Directory) (Value, error) {
	if p.id != "" {
		return Value{p}, nil
	}
	switch members := p.namesakes(directory); {
	case len(members) == 0:
		return nil, unknownName{errors.New("no member of the workspace has that name or address. Check its spelling, put commas between people, and name a guest by ID")}
	case len(members) > 1:
		return nil, errors.New("several members have that name. Write the person's e-mail address or ID")
	default:
		p.id = members[0].ID
		return Value{p}, nil
	}
}

func (p person) namesakes(directory Directory) []Entry {
	key := fold(p.spelling)
	return entriesWhere(directory, p.spelling, func(member Entry) bool {
		return p.email != "" && fold(member.Email) == key || p.email == "" && fold(member.Name) == key
	})
}

// named prefers the address, which outlasts a change of name and a new namesake.
func (p person) named(directory Directory) Element {
	if p.id == "" {
		return p
	}
	if p.spelling = string(p.id); p.group {
		p.spelling = groupPrefix + p.spelling
	}
	member, _ := directory.ByID(p.id)
	p.name, p.email = cmp.Or(member.Name, p.name), cmp.Or(member.Email, p.email)
	for _, spelling := range []string{member.Email, member.Name} {
		if strings.TrimSpace(spelling) == "" {
			continue
		}
		if found, err := personFromText(spelling).identify(directory); err == nil && found[0].Key() == p.Key() {
			p.spelling = strings.TrimSpace(spelling)
			break
		}
	}
	return p
}

func (p person) joined(next Element) reference {
	if other := next.(person); p.id == "" && p.email == "" && other.id == "" && other.email == "" {
		return personFromText(p.spelling + ", " + other.spelling)
	}
	return nil
}
