package provider_test

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/tfcli"
)

func TestAccDatabase_movesAndComesBackFromTheTrash(t *testing.T) {
	l := newLab(t)
	var table notiontest.Table
	other := l.AddPage(l.Page, "Other")
	under := func(parent, columns, properties string) string {
		return strings.Replace(l.databaseConfig("columns = {"+columns+"}", rowInDatabase(properties)), "parent = local.page", fmt.Sprintf("parent = %q", parent), 1)
	}
	same := resource.TestCheckResourceAttrPtr(theDatabase, "id", &table.DatabaseID)
	const cost, site = `Cost = { type = "number" }`, `Cost = { type = "number" }, Site = { type = "url" }`
	l.run(resource.TestStep{Config: under(l.Page, cost, "number = { Cost = 1 }"), Check: keepTable(theDatabase, &table)},
		resource.TestStep{Config: under("https://www.notion.so/Tests-"+strings.ReplaceAll(l.Page, "-", ""), cost, "number = { Cost = 1 }"), PlanOnly: true},
		resource.TestStep{Config: under(other, cost, "number = { Cost = 1 }"), Check: all(same, l.hasSettings(&table, cells{"parent": other}))},
		resource.TestStep{
			PreConfig: func() { l.patchDatabase(table, `{"in_trash":true}`) },
			Config: under(other, site, "number = { Cost = 1 }\nurl = { Site = \"https://example.com\" }") + `
			resource "notion_page" "new" { parent = notion_database.db.id }`,
			ConfigPlanChecks: beforeApply(updates(theDatabase), l.warned("Database … is in the Trash, and will be restored")),
			Check: all(same, l.hasSettings(&table, cells{"in_trash": "false"}), l.holds(theRow, cells{"Cost": "1", "Site": "https://example.com"}),
				check(func() error { return expect("the number of rows", len(l.Rows(table)), 2) })),
		})
}

func TestAccDatabase_movesOutOfAPageThatIsDestroyed(t *testing.T) {
	l := newLab(t)
	var table notiontest.Table
	var outer, inner string
	const pages = `resource "notion_page" "outer" { parent = local.page }
		resource "notion_page" "inner" { parent = notion_page.outer.id }`
	inTrash := func(id *string) resource.TestCheckFunc {
		return check(func() error {
			var page heldDatabase
			l.Do(http.MethodGet, "/v1/pages/"+*id, "", &page)
			return expect("being in the Trash", page.InTrash, true)
		})
	}
	l.run(resource.TestStep{
		Config: strings.Replace(l.databaseConfig("", pages), "parent = local.page", "parent = notion_page.inner.id", 1),
		Check:  all(keepTable(theDatabase, &table), keepID("notion_page.outer", &outer), keepID("notion_page.inner", &inner)),
	}, resource.TestStep{
		Config: l.databaseConfig(""),
		Check:  all(l.hasSettings(&table, cells{"parent": l.Page, "in_trash": "false"}), inTrash(&outer), inTrash(&inner)),
	})
}

func TestAccDatabase_destroySparesOtherPeoplesRows(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	var table notiontest.Table
	var theirs string
	l.run(resource.TestStep{Config: l.databaseConfig("", rowInDatabase("")), Check: keepTable(theDatabase, &table)},
		resource.TestStep{
			PreConfig: func() {
				theirs = l.AddRow(table, "Theirs", "")
				l.Mock.Advance(time.Hour)
				l.Mock.SetQueryLag(30 * time.Minute)
			},
			Config: l.config(""), ExpectError: says("still has rows … allow_data_loss = true"),
			ConfigPlanChecks: beforeApply(l.warned(`holds rows that Terraform does not manage … then fails … "Theirs"`)),
		},
		resource.TestStep{
			PreConfig: func() {
				if err := l.hasSettings(&table, cells{"in_trash": "false"})(nil); err != nil {
					t.Error(err)
				}
				l.Patch(theirs, `{"in_trash":true}`)
			},
			Config: l.config(""), Check: l.hasSettings(&table, cells{"in_trash": "true"}),
		})
}

func TestAccDatabase_destroyWithLeaveOrNotAtAll(t *testing.T) {
	l := newLab(t)
	var table, kept notiontest.Table
	l.run(resource.TestStep{
		Config: l.databaseConfig("allow_data_loss = true", "resource \"notion_database\" \"kept\" {\n parent = local.page\n on_destroy = \"keep\"\n}"),
		Check:  all(keepTable(theDatabase, &table), keepTable("notion_database.kept", &kept)),
	}, resource.TestStep{
		PreConfig: func() { l.AddRow(table, "Theirs", "") },
		Config:    l.config(""), ConfigPlanChecks: beforeApply(l.warned(`goes to the Trash with … the rows "Theirs"`)),
		Check: all(l.hasSettings(&table, cells{"in_trash": "true"}), l.hasSettings(&kept, cells{"in_trash": "false"})),
	})
}

func TestAccDatabase_uploadsItsIconOnce(t *testing.T) {
	l := newLab(t)
	var table notiontest.Table
	icon := filepath.Join(t.TempDir(), "icon.png")
	draw := func(content string) func() {
		return func() {
			if err := os.WriteFile(icon, []byte(content), 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
	config := func(title string) string {
		return l.databaseConfig(fmt.Sprintf("title = %q\nicon = { source = %q }", title, icon))
	}
	const uploads = `^POST /v1/file_uploads$`
	l.run(
		resource.TestStep{PreConfig: draw("one"), Config: config("A"), Check: all(keepTable(theDatabase, &table), l.hasSettings(&table, cells{"icon": "file"}))},
		resource.TestStep{Config: config("B"), Check: all(l.sent(uploads, 0), l.hasSettings(&table, cells{"title": "B"}))},
		resource.TestStep{PreConfig: draw("another"), Config: config("B"), Check: all(l.sent(uploads, 1), l.sent("^PATCH /v1/databases", 1))},
		resource.TestStep{Config: l.databaseConfig(`icon = { emoji = "" }`), PlanOnly: true, ExpectError: says("The API cannot remove a database's icon")},
	)
}

func TestAccDatabase_anIgnoredPictureOrLockIsNamedAndStaysDrift(t *testing.T) {
	s := newStory(t, notionmock.Options{})
	var ignores atomic.Bool
	s.serve(func(w http.ResponseWriter, r *http.Request) {
		if ignores.Load() && r.Method == http.MethodPatch && strings.HasPrefix(r.URL.Path, "/v1/databases") {
			r.Body = io.NopCloser(strings.NewReader(`{"is_inline":false}`))
		}
		s.Mock.ServeHTTP(w, r)
	})
	config := func(picture, rest string) string {
		s.terraform.write("icon.png", picture)
		return s.databaseConfig(fmt.Sprintf("icon = { source = %q }\n%s", filepath.Join(s.terraform.dir, "icon.png"), rest))
	}
	s.settle(config("one", ""))
	ignores.Store(true)
	changed := config("another", "locked = true\ncover = { url = \"https://example.com/a.png\" }")
	s.apply(changed).has("Notion did not take locked, icon, cover")
	ignores.Store(false)
	s.Forget()
	s.settle(changed).lacks("did not take")
	table := notiontest.Table{DatabaseID: s.terraform.state().Resources[0].Instances[0].Attributes["id"].(string)}
	if err := all(s.sent(`^POST /v1/file_uploads$`, 1), s.hasSettings(&table, cells{"icon": "file", "cover": "external", "locked": "true"}))(nil); err != nil {
		t.Error(err)
	}
}

func (l *lab) hasDatabases(want int) resource.TestCheckFunc {
	return check(func() error {
		var children struct{ Results []struct{ ID string } }
		l.Do(http.MethodGet, "/v1/blocks/"+l.Page+"/children", "", &children)
		return expect("the number of databases", len(children.Results), want)
	})
}

func TestAccDatabase_aTroubledCreateMakesOneAndIsNotTainted(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	var table notiontest.Table
	twin := l.AddTable("Services", `"Cost":{"number":{}}`)
	config := l.databaseConfig(`title = "Services"
		columns = { Cost = { type = "number" }, Yearly = { type = "formula", expression = "prop(\"Cost\") * 12" } }`)
	l.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
		switch {
		case r.Method == http.MethodPost && r.Path == "/v1/databases":
			return &notionmock.Fault{Saved: true, Transport: notionmock.DropConnection}
		case r.Method == http.MethodPatch:
			return &notionmock.Fault{Status: http.StatusBadRequest}
		}
		return nil
	})
	l.run(resource.TestStep{
		Config: config, ExpectNonEmptyPlan: true,
		Check: all(keepTable(theDatabase, &table), l.hasDatabases(2), check(l.warned("was made, but not finished")),
			check(func() error { return expect("taking the earlier table", table == twin, false) })),
	}, resource.TestStep{
		PreConfig: func() { l.Mock.SetFaults(nil) },
		Config:    config, ConfigPlanChecks: beforeApply(plancheck.ExpectResourceAction(theDatabase, plancheck.ResourceActionUpdate)),
		Check: all(l.hasDatabases(2), l.hasColumns(&table, cells{"Yearly": `formula prop("Cost") * 12`})),
	})
}

func TestAccDatabase_importGeneratesConfigurationThatPlansEmpty(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	teams := l.AddTable("Teams", `"Size":{"number":{}}`)
	table := l.AddTable("Services", everyColumn+fmt.Sprintf(`, "ID":{"unique_id":{"prefix":"SVC"}}, "Made":{"created_time":{}, "description":"When"},
		"Team":{"relation":{"data_source_id":%q,"dual_property":{}}}, "Yearly":{"formula":{"expression":"1 + prop(\"Cost\") * 12"}},
		"Size":{"rollup":{"relation_property_name":"Team","rollup_property_name":"Size","function":"sum"}}`, teams.ID))
	l.ChangeColumns(table, fmt.Sprintf(`"Parent":{"relation":{"data_source_id":%q,"dual_property":{"synced_property_name":"Children"}}}`, table.ID))
	l.patchDatabase(table, `{"icon":{"emoji":"🛒"},"is_inline":true,"description":`+notiontest.Text("What we run")+`}`)
	l.Mock.AddForeignColumn(table.ID, "Deploy", "button")
	l.Mock.AddForeignColumn(table.ID, "Mood", "hologram")
	l.Mock.MakeWiki(table.ID)
	before := l.heldColumns(table)

	terraform := l.cli()
	if !terraform.Has(tfcli.QuotedKeys) { // the far column's name has spaces
		for name := range l.heldColumns(teams) {
			if strings.Contains(name, " ") {
				l.ChangeColumns(teams, fmt.Sprintf(`%q:{"name":"Services"}`, name))
			}
		}
		before = l.heldColumns(table)
	}
	terraform.write("main.tf", l.config("import {\n to = %s\n id = %q\n}\nimport {\n to = notion_database.teams\n id = %q\n}",
		theDatabase, "https://www.notion.so/"+strings.ReplaceAll(table.DatabaseID, "-", "")+"?v=1", teams.ID))
	if out := terraform.run("plan", "-generate-config-out=generated.tf"); !says("2 to import, 0 to add, 0 to change, 0 to destroy … \"Deploy\" is not imported").MatchString(out) {
		t.Fatalf("the plan is more than an import, or does not name the button:\n%s", out)
	}
	generated := terraform.read("generated.tf")
	if !strings.Contains(generated, `"1 + (prop(\"Cost\") * 12)"`) || strings.Contains(generated, "Deploy") {
		t.Errorf("the formula is not spelt by name, or the button is there:\n%s", generated)
	}
	terraform.run("apply", "-auto-approve")
	terraform.planIsEmpty()

	terraform.write("generated.tf", "")
	terraform.write("main.tf", l.databaseConfig("allow_data_loss = true", "resource \"notion_database\" \"teams\" { parent = local.page }"))
	if out := terraform.run("apply", "-auto-approve"); !says(`keeps the columns "Children", "Cost"`).MatchString(out) {
		t.Errorf("no warning says that the columns stay:\n%s", out)
	}
	terraform.planIsEmpty()
	if err := errors.Join(l.sent(notiontest.Writes, 0)(nil), l.hasColumns(&table, before)(nil)); err != nil {
		t.Error(err)
	}
}

func TestAccDatabase_whatIsKeptNeverGoesToTheTrashWithItsPage(t *testing.T) {
	for _, kind := range []string{"notion_database", "notion_page"} {
		t.Run(kind, func(t *testing.T) {
			l := newLab(t)
			var id string
			config := func(onDestroy string) string {
				return l.config(`resource "notion_page" "outer" {
					parent     = local.page
					on_destroy = %q
				}
				resource %q "kept" {
					parent     = notion_page.outer.id
					on_destroy = "keep"
				}`, onDestroy, kind)
			}
			stays := check(func() error {
				var held heldDatabase
				l.Do(http.MethodGet, "/v1/"+strings.TrimPrefix(kind, "notion_")+"s/"+id, "", &held)
				return expect("being in the Trash", held.InTrash, false)
			})
			l.run(
				resource.TestStep{Config: config("trash"), Check: keepID(kind+".kept", &id)},
				resource.TestStep{Config: l.config(""), ExpectError: says(`would go to the Trash with its parent … on_destroy = "keep" to the parent`)},
				resource.TestStep{Config: config("keep")},
				resource.TestStep{Config: l.config(""), Check: stays},
			)
		})
	}
}

func TestAccDatabase_saysHowToMoveRowsOutBeforeADestroy(t *testing.T) {
	l := newLab(t)
	var table notiontest.Table
	const old = `resource "notion_database" "old" { parent = local.page }`
	row := rowInDatabase("")
	l.run(
		resource.TestStep{Config: l.databaseConfig("", old, strings.Replace(row, theDatabase, "notion_database.old", 1)), Check: keepTable(theDatabase, &table)},
		resource.TestStep{Config: l.databaseConfig("", row), ExpectError: says("still has rows … -target"),
			ConfigPlanChecks: beforeApply(l.warned("cannot be destroyed before its rows have moved … moved block"))},
		resource.TestStep{Config: l.databaseConfig("", old, row)},
		resource.TestStep{Config: l.databaseConfig("", row), Check: check(func() error { return expect("the number of rows", len(l.Rows(table)), 1) })},
	)
}
