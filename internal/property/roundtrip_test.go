package property_test

import (
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

// The seed is fixed, so that a failure is never chance. -rapid.seed and -rapid.checks still override it.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "20310304", "rapid.checks": "40", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

func TestAnyValidValueReadsBackTheSame(t *testing.T) {
	s := newSheet(t, notionmock.Options{CutMentions: true})
	for kind, values := range valueGenerators(s) {
		t.Run(kind.Name, rapid.MakeCheck(func(t *rapid.T) {
			have := s.roundTrip(t, kind, values.Draw(t, "value"))
			// Imports and merges write what they have read.
			if again := s.roundTrip(t, kind, have); kind.Key(again) != kind.Key(have) {
				t.Fatalf("%q became %q when it was sent back", kind.Key(have), kind.Key(again))
			}
		}))
	}
}

func anyOf[T any](choices ...T) *rapid.Generator[T] { return rapid.SampledFrom(choices) }

func joined(parts *rapid.Generator[string], least, most int) *rapid.Generator[string] {
	return rapid.Map(rapid.SliceOfN(parts, least, most), func(all []string) string { return strings.Join(all, "") })
}

func listOf(texts *rapid.Generator[string], most int, value func(...string) property.Value) *rapid.Generator[property.Value] {
	return rapid.Custom(func(t *rapid.T) property.Value {
		count := anyOf(0, 1, 2, 5, most).Draw(t, "count")
		return value(rapid.SliceOfN(texts, count, count).Draw(t, "elements")...)
	})
}

var (
	characters = rapid.OneOf(
		anyOf("a", " ", "\n", "\r\n", "é", "e\u0301", "\u0301", "🛒", "👩\u200d💻", "한", "\u1112\u1161", `"`, `\`, "<&>", "\u2028"),
		rapid.StringN(1, 1, -1))
	shortText = joined(characters, 0, 12)
	anyText   = joined(rapid.OneOf(shortText, rapid.Custom(func(t *rapid.T) string {
		return strings.Repeat("x", rapid.IntRange(1996, 2000).Draw(t, "run")) + joined(characters, 1, 4).Draw(t, "boundary")
	})), 0, 3)
	optionNames = joined(anyOf("go", "Go", "GO", " ", "é", "E\u0301", "ς", "Σ", "σ", "İ", "ı", "i", "ß", "🛒"), 0, 2)
	links       = rapid.Custom(func(t *rapid.T) string {
		return anyOf("https://example.com", "http://EXAMPLE.com:80", "https://www.notion.so").Draw(t, "origin") +
			anyOf("", "/", "/a b.pdf", "/caf%C3%A9", "/caf%E9", "/a%2Fb", "/Title-"+bareID, "/icons/snake_purple.svg").Draw(t, "path") +
			anyOf("", "?a=b%26c&d=é", "#top").Draw(t, "rest")
	})
	numbers = rapid.OneOf(rapid.Float64(), anyOf(0, math.Copysign(0, -1), 0.1, 1e21, 1<<53+2, math.MaxFloat64, -math.MaxFloat64, math.SmallestNonzeroFloat64))
)

var dates = rapid.Custom(func(t *rapid.T) property.Date {
	name := anyOf("UTC", "Europe/Lisbon", "America/New_York", "Australia/Lord_Howe", "Asia/Kathmandu", "Africa/Monrovia", "Antarctica/Casey", "Pacific/Apia").Draw(t, "zone")
	zone, err := time.LoadLocation(name)
	if err != nil {
		t.Fatal(err)
	}
	start := time.Date(rapid.IntRange(1850, 2100).Draw(t, "year"), 1, rapid.IntRange(1, 365).Draw(t, "day"), 0, 0, 0, 0, zone)
	if _, change := start.ZoneBounds(); !change.IsZero() {
		start = change
	}
	start = start.Add(time.Duration(rapid.IntRange(-7200, 7200).Draw(t, "seconds")) * time.Second)
	layout := anyOf(time.DateOnly, time.RFC3339, "2006-01-02T15:04-0700", "2006-01-02T15:04:05.000", "2006-01-02 15:04").Draw(t, "layout")
	date := property.Date{Start: start.Format(layout)}
	if days := rapid.IntRange(0, 200).Draw(t, "days"); days > 1 {
		date.End = start.Add(time.Duration(days) * 24 * time.Hour).Format(layout)
	}
	if strings.Contains(layout, "15") && !strings.Contains(layout, "07") {
		date.TimeZone = name
	}
	return date
})

func spanGenerator(s *sheet, users, pages *rapid.Generator[string]) *rapid.Generator[property.Span] {
	return rapid.Custom(func(t *rapid.T) (span property.Span) {
		switch rapid.IntRange(0, 6).Draw(t, "form") {
		case 0:
			span.Text = anyText.Draw(t, "text")
		case 1:
			span.Text, span.Link = anyText.Draw(t, "text"), links.Draw(t, "link")
		case 2:
			span.Equation = shortText.Draw(t, "equation")
		case 3:
			span.UserID = users.Draw(t, "user")
		case 4:
			span.PageID = pages.Draw(t, "page")
		case 5:
			span.DatabaseID = s.targets.DatabaseID
		case 6:
			span.Date = new(dates.Draw(t, "date"))
		}
		span.Style = anyOf(property.Style{}, property.Style{Color: "default"}, property.Style{Bold: true, Color: "default_background"},
			property.Style{Italic: true, Underline: true, Color: "red"}, property.Style{Strikethrough: true, Code: true, Color: "blue_background"}).Draw(t, "style")
		return span
	})
}

func valueGenerators(s *sheet) map[*property.Kind]*rapid.Generator[property.Value] {
	var userIDs, emails, pageIDs []string
	for _, person := range s.Mock.People() {
		userIDs = append(userIDs, person.ID, strings.ToUpper(strings.ReplaceAll(person.ID, "-", "")))
		emails = append(emails, strings.ToUpper(person.Email))
	}
	for _, id := range s.addTargets(40) {
		pageIDs = append(pageIDs, id, "https://app.notion.com/p/Target-"+strings.ReplaceAll(id, "-", ""))
	}
	users, pages := anyOf(userIDs...), anyOf(pageIDs...)
	manyMentions := rapid.SliceOfN(rapid.Map(users, func(id string) property.Span { return property.Span{UserID: id} }), 24, 27)
	empty := rapid.Just[property.Value](nil)
	option := func(name string) property.Value { return property.NewOptions(name) }
	return map[*property.Kind]*rapid.Generator[property.Value]{
		property.TitleKind:         rapid.Map(anyText, property.NewPlainText),
		property.RichTextKind:      rapid.Map(anyText, property.NewPlainText),
		property.FormattedTextKind: rapid.Map(rapid.OneOf(rapid.SliceOfN(spanGenerator(s, users, pages), 0, 6), manyMentions), property.NewFormattedText),
		property.NumberKind:        rapid.OneOf(rapid.Map(numbers, func(n float64) property.Value { return one(property.Number(n)) }), empty),
		property.CheckboxKind:      rapid.Map(rapid.Bool(), property.NewTick),
		property.LockKind:          rapid.Map(rapid.Bool(), property.NewTick),
		property.SelectKind:        rapid.Map(optionNames, option),
		property.StatusKind:        rapid.Map(anyOf("", "Done", "DONE", " in progress"), option),
		property.MultiSelectKind:   listOf(optionNames, 100, property.NewOptions),
		property.DateKind:          rapid.Map(dates, property.NewDate),
		property.URLKind:           rapid.Map(rapid.OneOf(links, shortText), property.NewURL),
		property.EmailKind:         rapid.Map(shortText, property.NewAddress),
		property.PhoneKind:         rapid.Map(shortText, property.NewAddress),
		property.PeopleKind:        listOf(anyOf(slices.Concat([]string{"", "group:" + s.Mock.AddGroup("Ops")}, userIDs, emails)...), 60, property.NewPeople),
		property.RelationKind:      listOf(pages, 100, property.NewRelation),
		property.FilesKind: rapid.Map(rapid.SliceOfN(rapid.Custom(func(t *rapid.T) property.Element {
			return property.File{Name: shortText.Draw(t, "name"), URL: links.Draw(t, "url")}
		}), 0, 4), func(files []property.Element) property.Value { return files }),
		property.PlaceKind: rapid.OneOf(rapid.Custom(func(t *rapid.T) property.Value {
			return one(property.Place{
				Lat: property.Number(rapid.Float64Range(-90, 90).Draw(t, "lat")), Lon: property.Number(rapid.Float64Range(-180, 180).Draw(t, "lon")),
				Name: shortText.Draw(t, "name"), Address: shortText.Draw(t, "address"),
			})
		}), empty),
		property.VerificationKind: rapid.OneOf(rapid.Custom(func(t *rapid.T) property.Value {
			return verified(anyOf("", "2020-01-01", "2020-01-01T10:00:45+05:45").Draw(t, "start"),
				anyOf("", "2021-06-01", "2031-03-04T09:30:10Z", "2031-03-04T09:30:50Z", "2040-01-01T00:00-08:00").Draw(t, "end"))
		}), empty),
		property.IconKind: rapid.OneOf(rapid.Map(links, picture), anyOf(nil,
			one(property.Emoji("🛒")), one(property.Emoji("1️⃣")), one(property.Emoji("ℹ️")), one(property.Emoji("👩🏽\u200d💻")), one(property.Emoji("🇵🇹")),
			one(property.NativeIcon{Name: "snake"}), one(property.NativeIcon{Name: "Light Bulb", Color: "red"}),
			one(property.CustomEmoji(strings.ToUpper(s.Mock.AddCustomEmoji("party")))))),
		property.CoverKind: rapid.OneOf(rapid.Map(links, picture), empty),
	}
}

func TestEmptyValuesAreSentAsNotionWantsThem(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	for _, c := range []struct {
		kind  *property.Kind
		value property.Value
		sent  string
	}{
		{property.URLKind, property.NewURL(""), "null"},
		{property.EmailKind, property.NewAddress(""), "null"},
		{property.PhoneKind, property.NewAddress(""), "null"},
		{property.SelectKind, property.NewOptions(" "), "null"},
		{property.StatusKind, nil, "null"},
		{property.DateKind, date("", "", "UTC"), "null"},
		{property.RichTextKind, property.NewPlainText(""), "[]"},
		{property.MultiSelectKind, property.NewOptions(""), "[]"},
		{property.PeopleKind, property.NewPeople(" "), "[]"},
		{property.RelationKind, property.NewRelation(""), "[]"},
		{property.FilesKind, nil, "[]"},
		{property.CheckboxKind, nil, "false"},
		{property.VerificationKind, property.NewVerification(property.Verification{State: property.Unverified}), `{"state":"unverified"}`},
	} {
		s.roundTrip(t, c.kind, c.value)
		if want := fmt.Sprintf(`{%q:%s}`, c.kind.Name, c.sent); !strings.Contains(s.lastWrite(), want) {
			t.Errorf("sent %s, want %s", s.lastWrite(), want)
		}
	}
}

func TestListsPastTwentyFiveAreReadWhole(t *testing.T) {
	s := newSheet(t, notionmock.Options{CutMentions: true})
	var people []string
	var mentions []property.Span
	for _, person := range s.Mock.People() {
		people, mentions = append(people, person.ID), append(mentions, property.Span{UserID: person.ID})
	}
	targets := s.addTargets(40)
	for _, count := range []int{24, 30, 40} {
		for kind, value := range map[*property.Kind]property.Value{
			property.PeopleKind: property.NewPeople(people[:count]...), property.RelationKind: property.NewRelation(targets[:count]...),
			property.FormattedTextKind: spans(mentions[:count]...),
		} {
			s.roundTrip(t, kind, value)
			have, wasCut, err := s.read(kind)
			if err != nil || wasCut != (count > 25) || strings.Contains(fmt.Sprint(have), "Anonymous") {
				t.Errorf("%s of %d: cut %t, %v: %v", kind.Name, count, wasCut, err, have)
			}
		}
	}
}
