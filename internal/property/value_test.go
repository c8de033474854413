package property_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/property"
)

type pairOfValues struct {
	kind *property.Kind
	a, b property.Value
}

func TestSpellingIsNotMeaning(t *testing.T) {
	bold := property.Style{Bold: true}
	for name, c := range map[string]pairOfValues{
		"normal form":     {property.TitleKind, property.NewPlainText("Café"), property.NewPlainText("Cafe\u0301")},
		"line ends":       {property.RichTextKind, property.NewPlainText("a\r\nb"), property.NewPlainText("a\nb")},
		"split text":      {property.FormattedTextKind, spans(property.Span{Text: "e", Style: bold}, property.Span{}, property.Span{Text: "\u0301", Style: bold}), spans(property.Span{Text: "é", Style: bold})},
		"default colour":  {property.FormattedTextKind, spans(property.Span{Text: "a", Style: property.Style{Color: "default"}}), spans(property.Span{Text: "a"})},
		"mention":         {property.FormattedTextKind, spans(property.Span{PageID: "https://www.notion.so/" + bareID}), spans(property.Span{DatabaseID: dashedID})},
		"bare host":       {property.FormattedTextKind, linked("https://Example.com"), linked("https://example.com/")},
		"default port":    {property.FormattedTextKind, linked("https://example.com:443/"), linked("https://example.com/")},
		"escapes":         {property.FormattedTextKind, linked("https://example.com/é b%2f?q=é%"), linked("https://example.com/%C3%A9%20b%2F?q=%c3%a9%")},
		"link to a page":  {property.FormattedTextKind, linked("https://app.notion.com/p/Title-" + bareID), decoded(t, property.FormattedTextKind, `[{"text":{"content":"a","link":{"url":"/`+bareID+`"}}}]`)},
		"negative zero":   {property.NumberKind, one(property.Number(math.Copysign(0, -1))), one(property.Number(0))},
		"option case":     {property.SelectKind, property.NewOptions(" GOLD"), property.NewOptions("Gold")},
		"final sigma":     {property.SelectKind, property.NewOptions("ΟΔΟΣ"), property.NewOptions("οδος")},
		"order of tags":   {property.MultiSelectKind, property.NewOptions("Go", "Rust", "go"), property.NewOptions("rust", "Go")},
		"seconds":         {property.DateKind, date("2031-03-04T09:30:45Z", "", ""), date("2031-03-04T09:30:00.000+00:00", "", "")},
		"zone and offset": {property.DateKind, date("2031-07-01T09:30:00", "", "Europe/Lisbon"), date("2031-07-01T10:30+0200", "", "")},
		"page IDs":        {property.RelationKind, property.NewRelation(secondID, "https://www.notion.so/Title-"+bareID), property.NewRelation(dashedID, secondID, bareID)},
		"user IDs":        {property.PeopleKind, property.NewPeople(bareID), property.NewPeople(dashedID)},
		"expiry":          {property.VerificationKind, verified("2020-01-01", "2021-01-01"), decoded(t, property.VerificationKind, `{"state":"expired","date":{"start":"2020-01-01T00:00:00.000Z","end":"2021-01-01T00:00:00.000Z"}}`)},
		"signature":       {property.FilesKind, one(property.File{Name: "a", HostedURL: "https://h/1/a?s=1"}), one(property.File{Name: "a", HostedURL: "https://h/1/a?s=2"})},
		"emoji selector":  {property.IconKind, one(property.Emoji("❤")), one(property.Emoji("❤\uFE0F"))},
		"gallery link":    {property.IconKind, picture("https://www.notion.so/icons/light-bulb_gray.svg"), one(property.NativeIcon{Name: "Light Bulb"})},
	} {
		if !c.kind.Satisfies(c.a, c.b) || !c.kind.Satisfies(c.b, c.a) || c.kind.Key(c.a) != c.kind.Key(c.b) {
			t.Errorf("%s: %q is not %q", name, c.kind.Key(c.a), c.kind.Key(c.b))
		}
	}
}

func TestRealChangesAreSeen(t *testing.T) {
	first, second := property.File{Name: "a", URL: "https://example.com/a"}, property.File{Name: "b", URL: "https://example.com/b"}
	for name, c := range map[string]pairOfValues{
		"zero and empty":     {property.NumberKind, one(property.Number(0)), decoded(t, property.NumberKind, "null")},
		"last digit":         {property.NumberKind, one(property.Number(0.3)), one(property.Number(0.30000000000000004))},
		"day and midnight":   {property.DateKind, date("2031-03-04", "", ""), date("2031-03-04T00:00:00Z", "", "")},
		"a minute":           {property.DateKind, date("2031-03-04T09:30:59Z", "", ""), date("2031-03-04T09:31:00Z", "", "")},
		"an end":             {property.DateKind, date("2031-03-04", "", ""), date("2031-03-04", "2031-03-05", "")},
		"case of text":       {property.TitleKind, property.NewPlainText("go"), property.NewPlainText("Go")},
		"trailing space":     {property.RichTextKind, property.NewPlainText("a"), property.NewPlainText("a ")},
		"style":              {property.FormattedTextKind, spans(property.Span{Text: "a"}), spans(property.Span{Text: "a", Style: property.Style{Code: true}})},
		"equation":           {property.FormattedTextKind, spans(property.Span{Text: "x"}), spans(property.Span{Equation: "x"})},
		"user and page":      {property.FormattedTextKind, spans(property.Span{UserID: dashedID}), spans(property.Span{PageID: dashedID})},
		"escaped slash":      {property.FormattedTextKind, linked("https://example.com/a%2Fb"), linked("https://example.com/a/b")},
		"escaped ampersand":  {property.FormattedTextKind, linked("https://example.com/?q=a%26b"), linked("https://example.com/?q=a&b")},
		"escaped plus":       {property.FormattedTextKind, linked("https://example.com/?q=C%2B%2B"), linked("https://example.com/?q=C++")},
		"another view":       {property.FormattedTextKind, linked("https://www.notion.so/" + bareID + "?v=1"), linked("https://www.notion.so/" + bareID + "?v=2")},
		"dotted capital":     {property.SelectKind, property.NewOptions("İ"), property.NewOptions("I")},
		"dotless letter":     {property.SelectKind, property.NewOptions("sıra"), property.NewOptions("sira")},
		"one more tag":       {property.MultiSelectKind, property.NewOptions("Go", "go"), property.NewOptions("Go", "Rust")},
		"order of files":     {property.FilesKind, property.Value{first, second}, property.Value{second, first}},
		"a file twice":       {property.FilesKind, property.Value{first}, property.Value{first, first}},
		"file replaced":      {property.FilesKind, one(property.File{Name: "a", HostedURL: "https://h/1/a"}), one(property.File{Name: "a", HostedURL: "https://h/2/a"})},
		"name of a place":    {property.PlaceKind, one(property.Place{Lat: 1, Name: "a"}), one(property.Place{Lat: 1, Address: "a"})},
		"verification's end": {property.VerificationKind, verified("", ""), verified("", "2040-01-01")},
		"colour of an icon":  {property.IconKind, one(property.NativeIcon{Name: "snake"}), one(property.NativeIcon{Name: "snake", Color: "red"})},
		"form of an icon":    {property.IconKind, picture("https://example.com/a.png"), one(property.Emoji("🛒"))},
	} {
		if c.kind.Satisfies(c.a, c.b) || c.kind.Satisfies(c.b, c.a) || c.kind.Key(c.a) == c.kind.Key(c.b) {
			t.Errorf("%s: %q passes for %q", name, c.kind.Key(c.a), c.kind.Key(c.b))
		}
	}
}

func TestWhatTheConfigurationLeavesOpen(t *testing.T) {
	for name, c := range map[string]pairOfValues{
		"formatting of plain text": {property.RichTextKind, property.NewPlainText("ab"), spans(property.Span{Text: "a", Style: property.Style{Bold: true}}, property.Span{Text: "b"})},
		"start of a verification":  {property.VerificationKind, verified("", "2040-01-01"), verified("2031-03-04T09:30Z", "2040-01-01T00:00Z")},
		"name of a link":           {property.FilesKind, one(property.File{URL: "https://example.com/a"}), one(property.File{Name: "Wiki", URL: "https://example.com/a"})},
	} {
		if !c.kind.Satisfies(c.a, c.b) || c.kind.Satisfies(c.b, c.a) {
			t.Errorf("%s: want the first satisfied by the second, and not the reverse", name)
		}
	}
}

func TestAddressStandsForItsPerson(t *testing.T) {
	have := decoded(t, property.PeopleKind, `[{"id":"`+dashedID+`","person":{"email":"lead@example.com"}}]`)
	if !property.PeopleKind.Satisfies(property.NewPeople("Lead@Example.com", bareID), have) || property.PeopleKind.Satisfies(property.NewPeople("deputy@example.com"), have) {
		t.Error("want the person's own address to match, and no other")
	}
}

func TestRepeatedElementsGetTheirOwnDigests(t *testing.T) {
	file := property.File{URL: "https://example.com/a"}
	digests := property.Value{file, file, file}.Digests()
	if digests[0] != one(file).Digests()[0] || len(slices.Compact(slices.Sorted(slices.Values(digests)))) != 3 {
		t.Errorf("got %v", digests)
	}
}

// Users' state holds these digests, and they are how Terraform tells its own values from other people's.
// If one changes, that knowledge is lost for every existing row. Keep the Key, or add a state upgrade.
func TestDigestsNeverChange(t *testing.T) {
	file := property.File{URL: "https://example.com/a"}
	for name, c := range map[string]struct {
		value property.Value
		want  property.Digest
	}{
		"plain text": {property.NewPlainText("Cafe\u0301\r\n🛒"), "h1dCCUvh0LiV"},
		"formatted text": {spans(
			property.Span{Text: "a", Link: "https://Example.com:443/a%2fb%20c?q=1#top", Style: property.Style{Bold: true, Code: true, Color: "red"}},
			property.Span{Text: "b", Link: "https://www.notion.so/" + bareID + "?v=1", Style: property.Style{Italic: true}},
			property.Span{Equation: "x^2", Style: property.Style{Underline: true}}, property.Span{UserID: bareID}, property.Span{PageID: bareID},
			property.Span{Date: &property.Date{Start: "2031-03-04"}}), "9DjD1SzyvTal"},
		"number":        {one(property.Number(-1.5e21)), "WfpPvupzfGte"},
		"checkbox":      {property.NewTick(true), "tb6kG2xiP3wJ"},
		"option":        {property.NewOptions(" Gold ς"), "_Y1_5iQytozP"},
		"day":           {date("2031-03-04", "", ""), "9RaiBNw5menI"},
		"range":         {date("2031-07-01T09:30:45", "2031-07-02T10:00", "Europe/Lisbon"), "ERZVaU1HqAX4"},
		"url":           {property.NewURL("https://Example.com"), "U4atnEoLszvY"},
		"address":       {property.NewAddress("Lead@example.com"), "ThkYT9i3OJwu"},
		"person":        {property.NewPeople(bareID), "DXTUUHIaBiKH"},
		"group":         {property.NewPeople("group:" + secondID), "9G8bCi5jjybP"},
		"relation":      {property.NewRelation(bareID), "DXTUUHIaBiKH"},
		"linked file":   {one(file), "zJeBb-2EQLvc"},
		"repeated file": {property.Value{file, file}, "4k0Z_CbrRIkX"},
		"hosted file":   {one(property.File{Name: "a.pdf", HostedURL: "https://h/1/a.pdf?s=1"}), "ZQA2y1e9h-rK"},
		"upload":        {one(property.File{Source: "a.pdf", Fingerprint: property.Fingerprint{Planned: "f"}}), "cbrlOPVOAE6G"},
		"place":         {one(property.Place{Lat: 52.52, Lon: 13.4, Name: "Berlin", Address: "Mitte"}), "BKPqt1wfyZRp"},
		"verification":  {verified("2031-03-04", "2032-03-04T09:30:45+01:00"), "agyZlUg-pesn"},
		"emoji":         {one(property.Emoji("❤\uFE0F")), "T5EsgnPgF6DR"},
		"custom emoji":  {one(property.CustomEmoji(bareID)), "Tq_HgnyWjiTy"},
		"native icon":   {one(property.NativeIcon{Name: "Light Bulb"}), "SidT1nQLo9wP"},
		"picture":       {picture("https://example.com/a.png"), "qFwpI54VWbpb"},
	} {
		if got := c.value.Digests()[len(c.value)-1]; got != c.want {
			t.Errorf("%s: the digest is %q, want %q", name, got, c.want)
		}
	}
}

func TestReadable(t *testing.T) {
	for want, value := range map[string]property.Value{
		`say "hi"`: property.NewPlainText(`say "hi"`),
		"Read [this](bold, link https://example.com)":         spans(property.Span{Text: "Read "}, property.Span{Text: "this", Link: "https://example.com", Style: property.Style{Bold: true}}),
		"Ann (ann@example.com)":                               decoded(t, property.PeopleKind, `[{"id":"`+dashedID+`","name":"Ann","person":{"email":"ann@example.com"}}]`),
		"Ann (" + dashedID + ")":                              decoded(t, property.PeopleKind, `[{"id":"`+dashedID+`","name":"Ann"}]`),
		"Wiki (https://example.com/a)":                        one(property.File{Name: "Wiki", URL: "https://example.com/a"}),
		"2031-03-04T09:00 → 2031-03-05T09:00 (Europe/Berlin)": date("2031-03-04T09:00", "2031-03-05T09:00", "Europe/Berlin"),
		"verified from 2031-03-04 until 2032-03-04":           verified("2031-03-04", "2032-03-04"),
		"Office at Mitte (52.52, 13.4)":                       one(property.Place{Lat: 52.52, Lon: 13.4, Name: "Office", Address: "Mitte"}),
	} {
		if got := property.Readable(value[0]); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	hosted := func(link string) string { return property.Readable(property.File{Name: "a.pdf", HostedURL: link}) }
	if got := hosted("https://h/1/a?s=1"); !strings.HasPrefix(got, "a.pdf (uploaded)") || got != hosted("https://h/1/a?s=2") || got == hosted("https://h/2/a?s=1") {
		t.Errorf("an upload reads as %s", got)
	}
}
