package notionmock

// The kinds of text that a respelling is asked about.
const (
	// SpellText is the words of one span, after neighbours of one style are merged.
	SpellText = "text"
	// SpellLink is a link in text, after Notion's known rewriting.
	SpellLink = "link"
	// SpellURL, SpellEmail and SpellPhone are the values of columns of those types.
	SpellURL   = "url"
	SpellEmail = "email"
	SpellPhone = "phone_number"
	// SpellOption is an option's name that matches none of the column's as it was sent.
	SpellOption = "option"
	// SpellFileName is a name in a files cell.
	SpellFileName = "file_name"
	// SpellFileURL is the address of an external file, icon or cover.
	SpellFileURL      = "file_url"
	SpellPlaceName    = "place_name"
	SpellPlaceAddress = "place_address"
	// SpellIcon is the name of a built-in icon.
	SpellIcon = "icon"
)

// SetRespelling makes the mock store what respell returns in place of text that is written through
// the API, to stand for rewritings that nobody knows of yet. Colleague's writes, filters and Markdown
// are left alone. respell runs under the server's lock, so it must not call the Server.
// SetRespelling(nil) removes it.
func (s *Server) SetRespelling(respell func(kind, text string) string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.respelling = respell
}

func (c *call) respell(kind, text string) string {
	if c.respelling == nil || c.asColleague || text == "" {
		return text
	}
	return c.respelling(kind, text)
}
