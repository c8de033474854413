package provider_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

func (l *lab) mustHold(id string, want cells) {
	l.t.Helper()
	if err := l.Row(id).Differs(want); err != nil {
		l.t.Error(err)
	}
}

func (c *cli) fails(words string, args ...string) {
	c.t.Helper()
	if out, err := c.try(args...); err == nil || !says(words).MatchString(out) {
		c.t.Errorf("terraform %s should fail with %q, and gave %v:\n%s", args[0], words, err, out)
	}
}

func TestAccSavedPlan_thatCouldNotShowThePageOverwritesNothing(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	terraform := l.cli()
	l.locals["row"] = l.AddRow(l.table("table", everyColumn), "Theirs", theirCells)
	const values = "properties {\n number = { Cost = 2 }\n multi_select = { Tags = [\"Go\"] }\n}"
	terraform.write("main.tf", l.config("%s", guest("cells", "local.row", values)))
	terraform.run("plan") // never applied, so it does not count as shown
	terraform.write("main.tf", l.config("resource \"terraform_data\" \"late\" { input = local.row }%s", guest("cells", "terraform_data.late.output", values)))
	terraform.fails("cannot see what a row already holds … "+inconsistentPlan, "apply", "-auto-approve")
	l.mustHold(l.locals["row"], cells{"Cost": "1", "Tags": "Rust"})
	terraform.run("apply", "-auto-approve")
	terraform.planIsEmpty()
	l.mustHold(l.locals["row"], cells{"Cost": "2", "Tags": "Go"})
}

func TestAccSavedPlan_keepsAFileAddedDuringAnUpload(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	terraform, id := l.cli(), l.AddRow(l.table("table", everyColumn), "Theirs", "")
	l.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
		if strings.HasSuffix(r.Path, "/send") {
			l.Append(id, "Files", l.Upload("scan.pdf", "theirs"))
		}
		return nil
	})
	terraform.write("main.tf", l.config("%s", guest("cells", fmt.Sprintf("%q", id),
		"additive = [\"Files\"]\nproperties { files = { Files = { items = [{ name = \"a.txt\", content = \"ours\" }] } } }")))
	terraform.run("apply", "-auto-approve")
	terraform.planIsEmpty()
	l.mustHold(id, cells{"Files": notiontest.Hosted("scan.pdf", "theirs") + "," + notiontest.Hosted("a.txt", "ours")})
}

func TestSavedPlan_droppingAKeySparesEditsThatQueriesDoNotShowYet(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table, d := l.table("table", everyColumn), l.driver()
	d.converge(numbered(table, 20, func(int) string { return `"properties":{"number":{"Cost":1}}` }))
	l.Mock.Advance(time.Minute)
	l.Mock.SetQueryLag(30 * time.Second)
	dropped := numbered(table, 20, func(int) string { return `"properties":{}` })
	plan := d.plan(dropped)
	for name := range dropped {
		l.Edit(d.id(name), `"Cost":{"number":2}`)
	}
	d.succeed(d.apply(t.Context(), plan))
	for name := range dropped {
		l.mustHold(d.id(name), cells{"Cost": "2"})
	}
}

func TestAccSavedPlan_anIDColumnAddedSinceLeavesItConsistent(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table, terraform := l.table("table", everyColumn), l.cli()
	terraform.write("main.tf", l.row(""))
	terraform.run("apply", "-auto-approve")
	terraform.write("main.tf", l.row(`properties { number = { Cost = 1 } }`))
	terraform.run("plan", "-out=saved")
	l.ChangeColumns(table, `"ID":{"unique_id":{}}`)
	terraform.run("apply", "saved")
	terraform.planIsEmpty()
	l.mustHold(l.Find(table, "Row").ID, cells{"Cost": "1"})
}

func TestAccPage_adoptionNeverLeadsToTrashingALiveRow(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table, terraform := l.table("table", everyColumn), l.cli()
	terraform.write("main.tf", l.config("%s", adopter("old", `"Row"`, "")))
	terraform.run("apply", "-auto-approve")
	terraform.run("taint", "notion_page.old")
	terraform.fails("another resource instance holds it", "apply", "-auto-approve")
	terraform.run("untaint", "notion_page.old")

	terraform.write("main.tf", l.config("%s", adopter("new", `"Row"`, "")))
	terraform.run("apply", "-auto-approve", "-target=notion_page.new")
	terraform.fails("Two resource instances hold … terraform state rm", "apply", "-auto-approve")
	terraform.run("state rm", "notion_page.old")
	terraform.planIsEmpty()
	l.mustHold(l.Find(table, "Row").ID, cells{"@in_trash": "false"})
}

func TestFaults_aKilledRunLeavesNoDuplicatesWithAdoptBy(t *testing.T) {
	for name, lostAnswers := range map[string]int{"every create answered": 0, "one never answered": 1} {
		t.Run(name, func(t *testing.T) {
			l := newMockLab(t, notionmock.Options{QueryLag: 40 * time.Second})
			table, killed := l.table("table", ""), l.driver()
			config := numbered(table, 3, func(int) string { return `"adopt_by":["title"]` })
			killed.arguments = `,"retry_timeout":"1ms"`
			l.failCreates([]notionmock.Fault{{Status: http.StatusBadGateway, Saved: true}}[:lostAnswers]...)
			if result := killed.apply(t.Context(), killed.plan(config)); len(result.errors) != lostAnswers {
				t.Fatalf("the first run gave the errors %q", result.errors)
			}
			next := l.driver() // with none of the first run's state
			next.converge(config)
			next.holdsExactly(table, config, 0)
		})
	}
}
