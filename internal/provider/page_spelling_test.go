package provider_test

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

// respellings are ways to rewrite words that the provider knows nothing of. None loses a meaning.
var respellings = map[string][]func(string) string{
	notionmock.SpellText: {
		strings.ToUpper, strings.NewReplacer(`"`, "“", " - ", " – ", "...", "…").Replace, strings.NewReplacer(" ", "\u00a0", "ü", "ue").Replace,
		func(text string) string { return text + "\u200b" },
	},
	notionmock.SpellLink:         linkRespellings,
	notionmock.SpellURL:          linkRespellings,
	notionmock.SpellFileURL:      linkRespellings,
	notionmock.SpellEmail:        {strings.ToUpper, func(address string) string { return "<" + address + ">" }},
	notionmock.SpellPhone:        {strings.NewReplacer(" ", "", "(", "", ")", "").Replace, func(number string) string { return "+1 " + number }},
	notionmock.SpellOption:       {strings.NewReplacer(" ", "_").Replace, strings.NewReplacer("&", "and").Replace},
	notionmock.SpellFileName:     {strings.ToLower, strings.NewReplacer(" ", "-").Replace},
	notionmock.SpellPlaceName:    {strings.ToUpper},
	notionmock.SpellPlaceAddress: {func(address string) string { return address + ", DE" }},
	notionmock.SpellIcon:         {func(string) string { return "token" }},
}

var linkRespellings = []func(string) string{
	strings.NewReplacer("://www.", "://").Replace, strings.NewReplacer("https:", "http:").Replace,
	func(link string) string { return link + "&ref=n" }, strings.NewReplacer("~", "%7e", "/docs", "/DOCS").Replace,
}

func wordyRow(table notiontest.Table, version int, additive string) pages {
	link := fmt.Sprintf("https://www.example.com/docs/~a?v=%d", version)
	return pages{"row": fmt.Sprintf(`{"parent":%[1]q,"title":"Office - plan %[2]d","icon":{"name":"rocket"},"cover":{"url":%[3]q},"additive":[%[4]s],"properties":{
		"rich_text":{"Text":"Say \"when\"... für %[2]d"}, "formatted_text":{"Notes":{"spans":[{"text":"Read it ","bold":true},{"text":"here %[2]d","link":%[3]q}]}},
		"url":{"Site":%[3]q}, "email":{"Mail":"ops%[2]d@example.com"}, "phone_number":{"Phone":"(555) 010 %[2]d"},
		"select":{"Tier":"Research & design %[2]d"}, "multi_select":{"Tags":["Search & rescue","Level %[2]d"]},
		"place":{"Where":{"lat":52.5,"lon":13.4,"name":"Office","address":"Main Street %[2]d"}},
		"files":{"Files":{"items":[{"name":"The Wiki","url":%[3]q},{"name":"Run Book.txt","content":"%[2]d"}]}}}}`, table.ID, version, link, additive)}
}

func TestSpelling_isLearntFromTheAnswerAndHidesNoEdit(t *testing.T) {
	for seed := range uint64(12) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			l := newMockLab(t, notionmock.Options{})
			table, d, random := l.table("table", everyColumn), l.driver(), rand.New(rand.NewPCG(seed, 0))
			chosen, sent := map[string]func(string) string{}, map[string]bool{}
			for _, kind := range slices.Sorted(maps.Keys(respellings)) {
				chosen[kind] = respellings[kind][random.IntN(len(respellings[kind]))]
			}
			l.Mock.SetRespelling(func(kind, text string) string {
				if !sent[kind+text] { // what it has respelt once, it takes as it is
					text = chosen[kind](text)
					sent[kind+text] = true
				}
				return text
			})
			additive := []string{"", `"Tags","Files"`}[seed%2]
			settle := func(config pages) {
				t.Helper()
				result := d.apply(t.Context(), d.plan(config))
				if d.succeed(result); slices.ContainsFunc(result.warnings, says("did not take").MatchString) {
					t.Fatal(result.warnings)
				}
				d.planIsEmpty(config)
			}
			if seed%3 == 0 {
				l.failCreates(notionmock.Fault{Status: 502, Saved: true})
			}
			settle(wordyRow(table, 1, additive))
			config := wordyRow(table, 2, additive)
			settle(config)
			id := d.id("row")
			settled := l.Row(id).Cells
			if strings.Count(settled["Tags"], ",") != 1 || strings.Count(settled["Files"], ",") != 1 || len(l.Rows(table)) != 1 {
				t.Fatalf("the table has %d rows, and ours holds %v", len(l.Rows(table)), settled)
			}

			for _, edit := range []string{
				`"Text":{"rich_text":` + notiontest.Text(strings.Replace(settled["Text"], "2", "3", 1)) + `}`, fmt.Sprintf(`"Site":{"url":%q}`, settled["Site"]+"0"),
				fmt.Sprintf(`"Mail":{"email":%q}`, "x"+settled["Mail"]), `"Tier":{"select":{"name":"Gold"}}`, `"Tags":{"multi_select":[]}`, `"Notes":{"rich_text":[]}`,
			} {
				if l.Edit(id, edit); len(d.plan(config).changes) == 0 {
					t.Errorf("no drift shows after %s", edit)
				}
				settle(config)
			}
			if err := l.Row(id).Differs(settled); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestSpelling_anAnswerThatLostTheMeaningIsReported(t *testing.T) {
	for column, c := range map[string]struct {
		kind string
		lose func(string) string
	}{
		"Text":  {notionmock.SpellText, func(text string) string { return strings.Replace(text, "für", "fr", 1) }},
		"Mail":  {notionmock.SpellEmail, func(address string) string { return "dev" + address }},
		"Site":  {notionmock.SpellURL, func(link string) string { return strings.Replace(link, "~a", "~b", 1) }},
		"Notes": {notionmock.SpellLink, func(string) string { return "https://other.example.org/" }},
		"Tier":  {notionmock.SpellOption, func(name string) string { return strings.Replace(name, "Research & design 1", "Gold", 1) }},
		"Phone": {notionmock.SpellPhone, func(number string) string { return number[:5] }},
	} {
		t.Run(column, func(t *testing.T) {
			l := newMockLab(t, notionmock.Options{})
			table, d := l.table("table", everyColumn), l.driver()
			l.Mock.SetRespelling(func(kind, text string) string {
				if kind == c.kind {
					return c.lose(text)
				}
				return text
			})
			config := wordyRow(table, 1, "")
			result := d.apply(t.Context(), d.plan(config))
			if len(result.warnings) == 0 || !slices.ContainsFunc(result.warnings, says(fmt.Sprintf("did not take the value for %q", column)).MatchString) {
				t.Errorf("the apply says %q", result.warnings)
			}
			if len(d.plan(config).changes) == 0 {
				t.Error("the next plan is empty")
			}
			l.Mock.SetRespelling(nil)
			d.converge(config)
			d.holdsExactly(table, config, 0)
		})
	}
}

func TestAccSpelling_knownRewritingsNeedNoWriteToLearnFrom(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	config := s.row(`%s
	icon = { name = "Book Open" }
	properties {
	  formatted_text = {
	    Notes = { spans = [{ text = "a", link = "https://Example.com/search?q=a+b/c&all" }, { text = "b", link = "mailto:ops@Example.com" }] }
	    Text  = { spans = [{ date = { start = "2031-03-04T09:00:00-05:30" } }, { date = { start = "2031-03-04T09:00:00", time_zone = "America/Coyhaique" } }] }
	  }
	  date = { When = { start = "2031-03-04T09:00:00+01:00", end = "2031-07-04T09:00:00+02:00" } }
	}`, byTitle)
	s.settle(config).lacks("did not take")
	s.mustHold(s.id("Row"), cells{"When": "2031-03-04T09:00:00.000+01:00/2031-07-04T08:00:00.000+01:00", "@icon": "book/gray"})
	s.terraform.run("state rm", theRow)
	s.Forget()
	s.settle(config).lacks("overwrites =")
	if writes := s.Sent(notiontest.Writes); len(writes) > 0 {
		t.Errorf("the adoption wrote %s", writes[0].Body)
	}

	s.failing(s.row(`properties { formatted_text = { Notes = { spans = [{ text = "a", link = "ftp://example.com" }] } } }`), "plan").has(`formatted_text["Notes"] … ftp`)
	s.plan(s.row(`properties { select = { Tier = %q } }`, strings.Repeat("x", 101))).has(`Notion may not keep properties.select["Tier"]`)
	s.failing(s.databaseConfig("inline = true\ncover = { url = \"https://example.com/a.png\" }\ncolumns = { ID = { type = \"unique_id\", prefix = \"MY_SVC\" } }"), "plan").
		has("cover on an inline database", `The prefix "MY_SVC"`)
}

func TestAccSpelling_aPeopleColumnThatFallsBackToTheCreator(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	s.Mock.DefaultToCreator(s.table.ID, "Owners")
	person := s.Mock.People()[3].ID
	for _, owners := range []string{"", strconv.Quote(person), ""} {
		s.settle(s.row(`properties { people = { Owners = [%s] } }`, owners)).prints(0)
		s.mustHold(s.id("Row"), cells{"Owners": cmp.Or(strings.Trim(owners, `"`), s.Mock.Bot().ID)})
	}
}

func TestAccPage_aTrashedRowWithALongRelationIsRestored(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	parts := s.AddTable("Parts", "")
	s.ChangeColumns(s.table, relationTo("Parts", parts))
	var ids []string
	for range 30 {
		ids = append(ids, s.AddRow(parts, "Part", ""))
	}
	config := s.row("markdown = \"Text\"\nproperties { relation = { Parts = split(\",\", %q) } }", strings.Join(ids, ","))
	s.settle(config)
	id := s.id("Row")
	s.Patch(id, `{"in_trash":true}`)
	s.settle(config).has("will be restored", "0 added")
	s.mustHold(id, cells{"@in_trash": "false"})
}

func TestAccPage_movesAndOddParents(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	small := s.lab.table("small", `"Cost":{"number":{}}`)
	config := s.row(`properties { number = { Cost = 1 } }`)
	s.settle(config)
	id := s.id("Row")
	agent := s.Mock.MoveUnderAgent(id)
	s.settle(config).has(agent)
	s.settle(strings.Replace(config, "local.table", "local.small", 1)).has(`Moving a row may add … "Tier" … to its new table`)
	if row := s.Row(id); row.Parent != small.ID || row.Cells["Cost"] != "1" {
		t.Errorf("the row is %+v", row)
	}
}

func TestFaults_aLostCreateUnderAPersonalToken(t *testing.T) {
	l := newMockLab(t, notionmock.Options{QueryLag: 5 * time.Second})
	l.Mock.SetUserAccess(notionmock.PersonalAccessToken)
	table, d := l.table("table", ""), l.driver()
	config := pages{"row": fmt.Sprintf(`{"parent":%q,"title":"Row"}`, table.ID)}
	l.failCreates(notionmock.Fault{Status: 502, Saved: true})
	d.converge(config)
	l.Mock.Advance(time.Minute)
	d.holdsExactly(table, config, 0)
}

func TestFaults_aLostCreateWhoseTitleWasRespeltIsNotSentAgain(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table, d := l.table("table", ""), l.driver()
	l.Mock.SetRespelling(func(_, text string) string { return strings.ReplaceAll(text, "ü", "ue") })
	l.failCreates(notionmock.Fault{Status: 502, Saved: true})
	result := d.apply(t.Context(), d.plan(pages{"row": fmt.Sprintf(`{"parent":%q,"title":"Büro"}`, table.ID)}))
	output{t, fmt.Sprint(result.errors)}.has("might be it … " + bare(l.Find(table, "Buero").ID) + " … terraform import")
}

func TestAccSpelling_anUnsavedWriteIsNone(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	s.settle(s.row(`properties { multi_select = { Tags = ["C"] } }`))
	s.failOnce("^PATCH", notionmock.Fault{Status: 502}, nil)
	s.settle(s.row(`properties { multi_select = { Tags = ["C++"] } }`))
	s.mustHold(s.id("Row"), cells{"Tags": "C++"})
}

func TestAccSpelling_anIgnoredWriteIsNone(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	s.settle(s.row(`properties { rich_text = { Text = "Balance -1.50 ✅" } }`))
	s.failOnce("^PATCH", notionmock.Fault{IgnoreCells: []string{"Text"}}, nil)
	config := s.row(`properties { rich_text = { Text = "Balance 150 ❌" } }`)
	s.apply(config)
	s.settle(config)
	s.mustHold(s.id("Row"), cells{"Text": "Balance 150 ❌"})
}
