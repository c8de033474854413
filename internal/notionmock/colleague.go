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

// DefaultToCreator makes a people column read as the row's creator while it is empty.
func (s *Server) DefaultToCreator(dataSourceID, columnName string) {
	alter(s, dataSourceID, func(source *dataSource) { source.mustHave(columnName, "people").defaultsToCreator = true })
}

// LimitToOnePage gives a relation the limit 1. A write of several pages keeps the first.
func (s *Server) LimitToOnePage(dataSourceID, columnName string) {
	alter(s, dataSourceID, func(source *dataSource) { source.mustHave(columnName, "relation").limitedToOne = true })
}

func (source *dataSource) mustHave(name, kind string) *column {
	col := source.columns.find(name)
	if col == nil || col.kind != kind {
		panic(fmt.Sprintf("notionmock: data source %s has no %s column %q", source.id, kind, name))
	}
	return col
}

// AddLinkedView puts a linked view into a page. It is listed as a database, and answers 400 when read.
func (s *Server) AddLinkedView(pageID, title string) (databaseID string) {
	alter(s, pageID, func(p *page) {
		c := s.colleagueCall()
		view := &database{entry: c.newEntry(), parent: p, title: plainSpans(title), inline: true, linkedView: true}
		s.objects[view.id], databaseID = view, view.id
		c.enterPage(p, view)
	})
	return databaseID
}

// MoveUnderAgent gives a page a parent of the type agent_id.
func (s *Server) MoveUnderAgent(pageID string) (agentID string) {
	alter(s, pageID, func(p *page) {
		c := s.colleagueCall()
		c.leavePage(p.parent, p)
		c.edit(p).parent = &agent{c.newEntry()}
		agentID = idOf(p.parent)
	})
	return agentID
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

func (s *Server) colleagueCall() *call {
	return &call{Server: s, now: s.Now(), actor: s.colleague, asColleague: true}
}

func (s *Server) editAsColleague(p *page) *pageVersion { return s.colleagueCall().edit(p) }

func alter[T node](s *Server, id string, change func(T)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.applyDueTemplates()
	canonical, _ := canonicalID(id)
	found, ok := s.objects[canonical].(T)
	if !ok {
		panic(fmt.Sprintf("notionmock: no object of the right kind has the ID %q", id))
	}
	change(found)
}
