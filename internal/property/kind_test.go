package property_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

const secret = "hunter2"

func secretOf(length int) string { return secret + strings.Repeat("x", length-len(secret)) }

func numbered(count int, format string) (texts []string) {
	for i := range count {
		texts = append(texts, fmt.Sprintf(format, i))
	}
	return texts
}

func TestLimitsAreExact(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	targets := s.addTargets(101)
	for _, c := range []struct {
		kind  *property.Kind
		limit int
		value func(size int) property.Value
		want  string
	}{
		{property.RichTextKind, 200_000, func(n int) property.Value { return property.NewPlainText(secretOf(n)) }, "101 pieces"},
		{property.FormattedTextKind, 100, func(n int) property.Value { return spans(slices.Repeat([]property.Span{{Equation: secret}}, n)...) }, "101 pieces"},
		{property.FormattedTextKind, 2000, func(n int) property.Value { return linked("mailto:" + secretOf(n-7)) }, "link is 2001"},
		{property.URLKind, 2000, func(n int) property.Value { return property.NewURL(secretOf(n)) }, "2000 at most"},
		{property.EmailKind, 100, func(n int) property.Value { return property.NewAddress(secretOf(n-2) + "🛒") }, "101 characters"},
		{property.MultiSelectKind, 100, func(n int) property.Value { return property.NewOptions(numbered(n, "Tag %d")...) }, "fewer tags"},
		{property.RelationKind, 100, func(n int) property.Value { return property.NewRelation(targets[:n]...) }, "from the other side"},
		{property.FilesKind, 100, func(n int) property.Value { return slices.Repeat(one(property.File{URL: "https://example.com"}), n) }, "fewer files"},
		{property.FilesKind, 100, func(n int) property.Value { return one(property.File{Name: secretOf(n), URL: "https://example.com"}) }, "file's name is 101"},
	} {
		s.roundTrip(t, c.kind, c.value(c.limit))
		wantRefusal(t, c.kind, c.value(c.limit+1), c.want)
	}
}

func wantRefusal(t *testing.T, kind *property.Kind, value property.Value, want string) {
	t.Helper()
	if err := kind.Check(value); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), secret) {
		t.Errorf("%s %.60q: got %.300v, want %q and no free text", kind.Name, value, err, want)
	}
}

func TestCheckNamesTheCause(t *testing.T) {
	for _, c := range []struct {
		kind  *property.Kind
		value property.Value
		want  string
	}{
		{property.SelectKind, property.NewOptions("Ops, West"), `"Ops, West" holds a comma`},
		{property.SelectKind, property.NewOptions(secretOf(2001)), "option's name is 2001"},
		{property.FormattedTextKind, spans(property.Span{Equation: secretOf(2001)}), "spans[0]: equation is 2001"},
		{property.FormattedTextKind, linked("FTP://example.com/" + secret), "starts with ftp:"},
		{property.FormattedTextKind, linked("sms:" + secret), "starts with sms:"},
		{property.RelationKind, property.NewRelation("https://www.notion.so/A-" + bareID + ",https://www.notion.so/" + secondID), "several IDs"},
		{property.RelationKind, property.NewRelation("https://www.notion.so/A-" + bareID + "?pvs=4 https://www.notion.so/" + secondID), "several IDs"},
		{property.FormattedTextKind, spans(property.Span{PageID: "https://www.notion.so/" + bareID + ";https://www.notion.so/" + secondID}), "several IDs"},
		{property.PeopleKind, property.NewPeople("a@example.com, " + secret + "@example.com"), "several e-mail"},
		{property.DateKind, date("0001-01-01T00:00+05:31", "", ""), "years 1 to 9999"},
		{property.NumberKind, one(property.Number(math.Inf(-1))), "too large"},
		{property.PeopleKind, property.NewPeople(secret), "user ID, an e-mail address or group:<ID>"},
		{property.PeopleKind, property.NewPeople("group:" + secret), "group:<ID>"},
		{property.PeopleKind, property.NewPeople(numbered(101, "person%d@example.com")...), "fewer people"},
		{property.RelationKind, property.NewRelation(dashedID, secret), "given by its ID"},
		{property.PlaceKind, one(property.Place{Lat: 91, Name: secret}), "swapped"},
		{property.PlaceKind, one(property.Place{Lon: -181}), "-180 to 180"},
		{property.FormattedTextKind, spans(property.Span{Text: "a"}, property.Span{UserID: secret}), "spans[1]: user_id"},
		{property.FormattedTextKind, spans(property.Span{Text: secret, Style: property.Style{Color: "teal"}}), "color must be"},
		{property.FormattedTextKind, spans(property.Span{Equation: secret, Link: "https://example.com"}), "only text can have a link"},
		{property.FormattedTextKind, spans(property.Span{Date: &property.Date{Start: secret}}), "ISO 8601"},
		{property.FilesKind, one(property.File{Content: new(secret)}), "needs url, source, or a name"},
		{property.FilesKind, one(property.File{URL: "https://prod-files-secure.s3.us-west-2.amazonaws.com/a?X-Amz-Signature=" + secret}), "expire"},
		{property.VerificationKind, one(property.Verification{State: "expired"}), "expires by itself"},
		{property.VerificationKind, one(property.Verification{State: property.Unverified, End: "2040-01-01"}), "has no dates"},
		{property.VerificationKind, verified("2040-01-02", "2040-01-01"), "end is before start"},
		{property.VerificationKind, verified(secret, ""), "start is not"},
		{property.VerificationKind, verified("", "2040-01-01T09:00"), "end has a time but no offset"},
		{property.IconKind, one(property.NativeIcon{Name: "snake", Color: "default"}), "color must be"},
		{property.IconKind, one(property.CustomEmoji(secret)), "custom_emoji_id"},
	} {
		wantRefusal(t, c.kind, c.value, c.want)
	}
	for _, emoji := range []string{"", ":" + secret + ":", "100", ":-)", "日本", "🛒\n"} {
		wantRefusal(t, property.IconKind, one(property.Emoji(emoji)), "the character itself")
	}
	for _, link := range []string{"docs/setup.md", "/" + secret, "#top", "//example.com", "example.com/a", "https://", "https:example.com", `C:\pics\a.png`, "c:/a.png", "./a.png", "~/a.png", `\\server\a.png`, "file:///a.png"} {
		wantRefusal(t, property.FormattedTextKind, linked(link), "link is not an absolute URL")
		wantRefusal(t, property.FilesKind, one(property.File{URL: link}), "url is not an absolute URL")
		wantRefusal(t, property.CoverKind, picture(link), "url is not an absolute URL")
		wantRefusal(t, property.IconKind, picture(link), "set source")
	}
}

func TestUnknownColumnTypesAreIgnored(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.Mock.AddForeignColumn(s.table.ID, "Mood", "hologram")
	s.readColumns(t)
	s.roundTrip(t, property.TitleKind, property.NewPlainText("Still works"))
	for _, columnType := range []string{s.columns["Mood"].Type, "button", "formula", "rollup", "unique_id", "created_by"} {
		if kind := property.ForColumn(columnType); kind != nil {
			t.Errorf("%s would be written as %s", columnType, kind.Name)
		}
	}
	if property.ForColumn("rich_text") != property.RichTextKind || property.NumberKind.Fits(s.columns["rich_text"]) || !property.FormattedTextKind.Fits(s.columns["Name"]) {
		t.Error("text columns are matched with the wrong kinds")
	}
}

func TestUnknownKindsOfDataAreCarried(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.roundTrip(t, property.RichTextKind, property.NewPlainText("Ask "))
	s.Mock.AppendForeignMention(string(s.row), "rich_text", "agent", "@Helper")
	if have, _, err := s.read(property.RichTextKind); err != nil || !property.RichTextKind.Satisfies(property.NewPlainText("Ask @Helper"), have) {
		t.Errorf("a mention: got %q, %v", have, err)
	}

	s.Mock.SetRawIcon(string(s.row), `{"type":"hologram","hologram":{"depth":3}}`)
	if have, _, err := s.read(property.IconKind); err != nil || len(have) != 1 || have[0].String() != "icon of type hologram" {
		t.Errorf("an icon: got %q, %v", have, err)
	}

	const files = `[{"drive":{"id":"1"},"name":"Plan","type":"drive"}]`
	if sent, err := property.FilesKind.Encode(decoded(t, property.FilesKind, files)); err != nil || strings.TrimSpace(string(sent)) != files {
		t.Errorf("a file: sent back as %s, %v", sent, err)
	}

	if have := decoded(t, property.VerificationKind, `{"state":"disputed"}`); len(have) != 1 || property.VerificationKind.Satisfies(verified("", ""), have) {
		t.Errorf("a verification: got %q", have)
	}
}
