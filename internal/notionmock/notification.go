package notionmock

import "slices"

// Notifications counts the people whom page creates and updates through the API have notified so far:
// those added to a people cell or newly mentioned in a text cell, unless the request was silent.
func (s *Server) Notifications() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.notified
}

func (c *call) readSilence() bool {
	in := c.body.key("notifications")
	return in.given && in.only("mode").key("mode").oneOf("silent", "default") == "silent"
}

// notify comes before the writes are stored.
func (c *call) notify(p *page, writes []cellWrite) {
	told := map[*user]bool{}
	for _, w := range writes {
		for _, u := range w.cell.users() {
			if !c.asColleague && u != c.actor && u.kind != bot && !slices.Contains(p.cell(w.column).users(), u) {
				told[u] = true
			}
		}
	}
	c.notified += len(told)
}

func (stored *cell) users() []*user {
	users := slices.Clone(stored.people)
	for _, s := range stored.text {
		if s.mention != nil && s.mention.user != nil {
			users = append(users, s.mention.user)
		}
	}
	return users
}
