package property_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notion"
	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

// sheet is one row on the mock, with a column for each kind, reached through the real client.
type sheet struct {
	*notiontest.Site
	client         *notion.Client
	table, targets notiontest.Table
	row            notion.ID
	columns        map[string]notion.Column
	newOptions     []string
}

func newSheet(t *testing.T, options notionmock.Options) *sheet {
	t.Helper()
	options.Now = func() time.Time { return time.Date(2031, 3, 4, 9, 30, 20, 0, time.UTC) }
	s := &sheet{Site: notiontest.NewMock(t, options)}
	var err error
	if s.client, err = notion.New(notion.Config{Token: s.Token, BaseURL: s.URL, Clock: s.Mock}); err != nil {
		t.Fatal(err)
	}
	s.targets = s.AddTable("Targets", `"Cost":{"number":{}}`)
	columns := fmt.Sprintf(`"relation":{"relation":{"data_source_id":%q,"single_property":{}}}`, s.targets.ID)
	for _, name := range strings.Fields("rich_text number checkbox select status multi_select date url email phone_number people files place") {
		columns += fmt.Sprintf(`,%q:{%[1]q:{}}`, name)
	}
	s.table = s.AddTable("Values", columns)
	s.Mock.MakeWiki(s.table.ID)
	s.row = notion.ID(s.AddRow(s.table, "Row", ""))
	s.readColumns(t)
	return s
}

func (s *sheet) readColumns(t *testing.T) {
	t.Helper()
	source, err := s.client.DataSource(t.Context(), notion.ID(s.table.ID))
	if err != nil {
		t.Fatal(err)
	}
	s.columns = source.Columns
}

func (s *sheet) column(kind *property.Kind) notion.Column {
	name := kind.ColumnTypes[0]
	switch kind {
	case property.TitleKind:
		name = "Name"
	case property.VerificationKind:
		name = "Verification"
	}
	return s.columns[name]
}

func (s *sheet) addTargets(count int) (ids []string) {
	for i := range count {
		ids = append(ids, s.AddRow(s.targets, fmt.Sprint("Target ", i), fmt.Sprintf(`"Cost":{"number":%d}`, i+1)))
	}
	return ids
}

// write checks, resolves and sends a value, and returns it as resolved.
func (s *sheet) write(kind *property.Kind, value property.Value) (resolved property.Value, err error) {
	if err := kind.Check(value); err != nil {
		return nil, err
	}
	column := s.column(kind)
	for _, element := range value {
		if element, err = property.Resolve(element, column, s); err != nil {
			return nil, err
		}
		resolved = append(resolved, element)
	}
	payload, err := kind.Encode(resolved)
	if err != nil {
		return nil, err
	}
	var write notion.PageWrite
	switch kind {
	case property.IconKind:
		write.Icon = payload
	case property.CoverKind:
		write.Cover = payload
	case property.LockKind:
		write.IsLocked = payload
	default:
		write.Properties = map[string]map[string]json.RawMessage{string(column.ID): {column.Type: payload}}
	}
	_, err = s.client.UpdatePage(context.Background(), s.row, func(context.Context, bool) (notion.PageWrite, error) { return write, nil })
	return resolved, err
}

// read returns the whole value, and whether that took the property endpoint.
func (s *sheet) read(kind *property.Kind) (value property.Value, wasCut bool, err error) {
	page, err := s.client.Page(context.Background(), s.row)
	if err != nil {
		return nil, false, err
	}
	cell := page.Properties[s.column(kind).Name]
	switch kind {
	case property.IconKind:
		cell.Payload = page.Icon
	case property.CoverKind:
		cell.Payload = page.Cover
	case property.LockKind:
		cell.Payload = fmt.Append(nil, page.IsLocked)
	}
	if value, err = kind.Decode(cell.Payload); err != nil || (!cell.HasMore && !kind.MayBeCut(value)) {
		return value, false, err
	}
	_, items, err := s.client.WholeProperty(context.Background(), s.row, cell.ID)
	if err == nil {
		value, err = kind.DecodeItems(items)
	}
	return value, true, err
}

type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

// roundTrip writes a value, and returns what is read back, which must satisfy it.
func (s *sheet) roundTrip(t failer, kind *property.Kind, value property.Value) property.Value {
	t.Helper()
	resolved, err := s.write(kind, value)
	if err != nil {
		t.Fatalf("writing %s %.200q: %v", kind.Name, value, err)
	}
	have, _, err := s.read(kind)
	if err != nil {
		t.Fatalf("reading %s: %v", kind.Name, err)
	}
	if want := kind.Effective(resolved, s.column(kind)); !kind.Satisfies(want, have) || kind.Gist(want) != kind.Gist(have) {
		t.Fatalf("wrote %s %.300q, and read %.300q", kind.Name, kind.Key(want), kind.Key(have))
	}
	return have
}

func (s *sheet) lastWrite() string {
	writes := s.Sent("^PATCH ")
	return string(writes[len(writes)-1].Body)
}

func (s *sheet) UserID(email string) (notion.ID, error) {
	for _, person := range s.Mock.People() {
		if strings.EqualFold(person.Email, email) {
			return notion.ID(person.ID), nil
		}
	}
	return "", errors.New("no such person")
}

func (s *sheet) NewOption(_ notion.Column, name string) error {
	s.newOptions = append(s.newOptions, name)
	return nil
}

func (s *sheet) Attach(file property.File) (_ property.File, err error) {
	file.UploadID, err = s.client.Upload(context.Background(), file.UploadName(), strings.NewReader(*file.Content), int64(len(*file.Content)))
	return file, err
}

func (s *sheet) Now() time.Time { return s.Mock.Now() }

func decoded(t *testing.T, kind *property.Kind, payload string) property.Value {
	t.Helper()
	value, err := kind.Decode(json.RawMessage(payload))
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func spans(all ...property.Span) property.Value { return property.NewFormattedText(all) }

func linked(link string) property.Value { return spans(property.Span{Text: "a", Link: link}) }

func date(start, end, zone string) property.Value {
	return property.NewDate(property.Date{Start: start, End: end, TimeZone: zone})
}

func verified(start, end string) property.Value {
	return property.NewVerification(property.Verification{State: property.Verified, Start: start, End: end})
}

func one(element property.Element) property.Value { return property.Value{element} }

func picture(link string) property.Value {
	return one(property.Picture{File: property.File{URL: link}})
}

const (
	dashedID = "1f3c5b7a-9d2e-4f60-8a1b-2c3d4e5f6a7b"
	bareID   = "1f3c5b7a9d2e4f608a1b2c3d4e5f6a7b"
	secondID = "aaaabbbb-cccc-4ddd-8eee-ffff00001111"
)
