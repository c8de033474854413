package notionmock

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/google/uuid"
)

// Colleague does what a person would in the app, through the API's routes and JSON.
// It is not logged, limited, faulted or lagged; it sees what is not shared; its replies are
// not cut at 25, and it may write lists of more than 100. body may be "".
// A non-2xx answer is returned along with an error.
func (s *Server) Colleague(method, path, body string) ([]byte, error) {
	route, query, _ := strings.Cut(path, "?")
	sent := received{Request: Request{Method: method, Path: route, Query: query, Body: []byte(body)}, mediaType: "application/json"}
	answer := s.dispatch(sent, true)
	encoded := answer.encode(uuid.NewString())
	if answer.status >= http.StatusMultipleChoices {
		return encoded, fmt.Errorf("%s %s: status %d: %s", method, path, answer.status, encoded)
	}
	return encoded, nil
}

// Unshare makes a page, database or data source, and all under it, answer 404.
// Like the other methods that set a scene, it panics on an ID that the workspace lacks.
func (s *Server) Unshare(id string) {
	alter(s, id, func(n node) { n.record().unshared = true })
}

// Share undoes Unshare of the same ID.
func (s *Server) Share(id string) {
	alter(s, id, func(n node) { n.record().unshared = false })
}

// Purge deletes a page or database for good, as emptying the Trash does.
func (s *Server) Purge(pageOrDatabaseID string) {
	alter(s, pageOrDatabaseID, func(n node) { n.record().purged = true })
}

// MakeWiki adds the columns of a wiki, "Verification" and "Owner".
func (s *Server) MakeWiki(dataSourceID string) {
	alter(s, dataSourceID, func(source *dataSource) {
		source.addFixedColumn(&column{id: "verification", name: "Verification", kind: "verification", slot: s.nextSlot()})
		source.addFixedColumn(&column{id: wikiOwnerID, name: "Owner", kind: "people", slot: s.nextSlot()})
	})
}

// AddForeignColumn adds a column that the API cannot create: a button, or a type invented tomorrow.
func (s *Server) AddForeignColumn(dataSourceID, name, typeName string) {
	alter(s, dataSourceID, func(source *dataSource) {
		source.addFixedColumn(s.newColumn(name, typeName))
	})
}

// SetRawIcon gives a page an icon that is returned exactly as written here.
func (s *Server) SetRawIcon(pageID, iconJSON string) {
	if !json.Valid([]byte(iconJSON)) {
		panic("notionmock: the icon is not JSON: " + iconJSON)
	}
	alter(s, pageID, func(p *page) {
		s.editAsColleague(p).icon = &image{foreign: json.RawMessage(iconJSON)}
	})
}

// AppendForeignMention ends a text cell with a mention of a type invented tomorrow.
func (s *Server) AppendForeignMention(pageID, columnName, mentionType, plainText string) {
	alter(s, pageID, func(p *page) {
		col := schemaUnder(p.parent).find(columnName)
		if col == nil || (col.kind != "title" && col.kind != "rich_text") {
			panic(fmt.Sprintf("notionmock: page %s has no text column %q", pageID, columnName))
		}
		mention := span{kind: "mention", style: plainStyle, content: plainText, mention: &mention{kind: mentionType}}
		text := append(slices.Clone(p.cell(col).text), mention)
		s.editAsColleague(p).cells[col.slot] = &cell{text: text}
	})
}

func (s *Server) editAsColleague(p *page) *pageVersion {
	return (&call{Server: s, now: s.Now(), actor: s.colleague}).edit(p)
}

func alter[T node](s *Server, id string, change func(T)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	canonical, _ := canonicalID(id)
	found, ok := s.objects[canonical].(T)
	if !ok {
		panic(fmt.Sprintf("notionmock: no object of the right kind has the ID %q", id))
	}
	change(found)
}
