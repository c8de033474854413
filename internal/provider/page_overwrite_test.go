package provider_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

const wikiLink = "Wiki=https://example.com/wiki"

// lists is a row with tags and files, which always include a link to the wiki.
func (l *lab) lists(tags, files, rest string) string {
	return l.row(`properties {
	  multi_select = { Tags = [%s] }
	  files        = { Files = { items = [{ name = "Wiki", url = "https://example.com/wiki" }, %s] } }
	}
	%s`, tags, files, rest)
}

func (l *lab) addTagAndScan(id *string, tag string) func() {
	return func() {
		l.Append(*id, "Tags", fmt.Sprintf(`{"name":%q}`, tag))
		l.Append(*id, "Files", l.Upload("scan.pdf", "theirs"))
	}
}

func TestAccPage_planShowsWhatAColleagueLoses(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table := l.table("table", everyColumn)
	terraform := l.cli()
	terraform.write("main.tf", l.lists(`"Go"`, "", ""))
	terraform.run("apply", "-auto-approve")
	id := l.Find(table, "Row").ID
	l.addTagAndScan(&id, "Perl")()

	plan := terraform.run("plan")
	for _, want := range []string{`- "Perl",`, `- name = "scan.pdf" -> null`, `"Tags" loses … "Perl"`, `"Files" loses … "scan.pdf" … cannot be restored`} {
		if !says(want).MatchString(plan) {
			t.Errorf("the plan lacks %s:\n%s", want, plan)
		}
	}
	for _, step := range []struct{ files, want string }{
		{`{ name = "scan.pdf" }, { url = "https://example.com/b" }`, wikiLink + "," + notiontest.Hosted("scan.pdf", "theirs") + ",b=https://example.com/b"},
		{"", wikiLink},
	} {
		terraform.write("main.tf", l.lists(`"Go"`, step.files, ""))
		terraform.run("apply", "-auto-approve")
		terraform.planIsEmpty()
		if err := l.Row(id).Differs(cells{"Tags": "Go", "Files": step.want}); err != nil {
			t.Error(err)
		}
	}
}

func TestAccPage_takingOverAColumnNamesWhatIsOverwritten(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	l.table("table", everyColumn)
	var id string
	l.run(
		resource.TestStep{Config: l.row(""), Check: keepID(theRow, &id)},
		resource.TestStep{
			PreConfig: func() {
				l.addTagAndScan(&id, "Perl")()
				l.Edit(id, `"Cost":{"number":7}, "Tier":{"select":{"name":"Gold"}}, "Text":{"rich_text":`+notiontest.Text("Call me first")+`}`)
				l.Patch(id, `{"icon":{"emoji":"🐙"}}`)
				l.SetBody(id, "Their notes")
			},
			Config: l.row(`
			icon     = { emoji = "🛒" }
			markdown = sensitive("hunter2")
			properties {
			  multi_select = { Tags = ["Go"] }
			  files        = { Files = null }
			  number       = { Cost = null }
			  select       = { Tier = "Gold" }
			  rich_text    = { Text = sensitive("hunter2") }
			}`),
			ConfigPlanChecks: beforeApply(l.neverWarned("hunter2"), overwrites(theRow, cells{
				"Tags": "Perl", "Files": "scan.pdf … cannot be restored…", "Cost": "7", "Text": "Call me first", "icon": "🐙", "markdown": "Their notes (1 line, …)",
			})),
			Check: l.holds(theRow, cells{"Tags": "Go", "Files": "", "Cost": "", "Text": "hunter2", "@icon": "🛒"}),
		},
		resource.TestStep{
			PreConfig:        func() { l.Edit(id, `"Text":{"rich_text":`+notiontest.Text("hunter2 (rotate this)")+`}`) },
			Config:           l.row(`properties { rich_text = { Text = sensitive("swordfish") } }`),
			ConfigPlanChecks: beforeApply(l.warned(`"Text" loses`), l.neverWarned("hunter2"), l.neverWarned("swordfish")),
			// Terraform found Gold there, so it leaves it there.
			Check: l.holds(theRow, cells{"Text": "swordfish", "Tags": "", "Tier": "Gold", "@icon": "🛒"}),
		},
	)
}

func TestAccPage_whatArrivesAfterThePlanSurvives(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	l.table("table", everyColumn)
	changed := l.lists(`"Rust"`, `{ name = "a.txt", content = "ours" }`, "")
	ours := wikiLink + "," + notiontest.Hosted("a.txt", "ours")
	var id string
	l.run(
		resource.TestStep{Config: l.lists(`"Go"`, "", ""), Check: keepID(theRow, &id)},
		resource.TestStep{
			PreConfig: l.addTagAndScan(&id, "Perl"),
			Config:    changed, ConfigPlanChecks: beforeApply(meanwhile(l.addTagAndScan(&id, "Zig"))), ExpectNonEmptyPlan: true,
			Check: all(l.holds(theRow, cells{"Tags": "Rust,Zig", "Files": ours + "," + notiontest.Hosted("scan.pdf", "theirs")}),
				check(l.warned(`"Tags" keeps values that the plan did not show … "Zig"`))),
		},
		resource.TestStep{
			Config: changed, ConfigPlanChecks: beforeApply(l.warned(`"Tags" loses … "Zig"`), l.warned(`"Files" loses … "scan.pdf"`)),
			Check: all(l.holds(theRow, cells{"Tags": "Rust", "Files": ours}), l.sent("file_uploads", 0)),
		},
	)
}

func TestAccPage_additive(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	l.table("table", everyColumn)
	const additive = `additive = ["Tags", "Files"]`
	theirs := notiontest.Hosted("scan.pdf", "theirs")
	var id string
	l.run(
		resource.TestStep{Config: l.lists(`"Go", "Rust"`, "", additive), Check: keepID(theRow, &id)},
		resource.TestStep{PreConfig: l.addTagAndScan(&id, "Perl"), Config: l.lists(`"Go", "Rust"`, "", additive), PlanOnly: true},
		resource.TestStep{
			PreConfig:        func() { l.Edit(id, `"Tags":{"multi_select":[{"name":"Perl"},{"name":"Rust"}]}`) },
			Config:           l.lists(`"Go"`, `{ url = "https://example.com/b" }`, additive),
			ConfigPlanChecks: beforeApply(l.neverWarned("…")),
			Check:            l.holds(theRow, cells{"Tags": "Go,Perl", "Files": wikiLink + "," + theirs + ",b=https://example.com/b"}),
		},
		resource.TestStep{
			Config:           l.lists(`"Go"`, "", `additive = ["Files"]`),
			ConfigPlanChecks: beforeApply(overwrites(theRow, cells{"Tags": "Perl"}), meanwhile(func() { l.Append(id, "Tags", `{"name":"Zig"}`) })),
			Check:            l.holds(theRow, cells{"Tags": "Go,Zig", "Files": wikiLink + "," + theirs}), ExpectNonEmptyPlan: true,
		},
		resource.TestStep{
			Config: l.lists(`"Go"`, "", additive), ConfigPlanChecks: beforeApply(l.warned(`values stay in "Tags"`)),
			Check: all(l.holds(theRow, cells{"Tags": "Go,Zig"}), l.sent(notiontest.Writes, 0)),
		},
		resource.TestStep{Config: l.row(additive), Check: l.holds(theRow, cells{"Tags": "Zig", "Files": theirs})},
	)
}

func TestAccPage_droppingAKeyTakesOutOnlyTerraformsOwn(t *testing.T) {
	l := newLab(t)
	l.table("table", `"A":{"number":{}}, "B":{"number":{}}, "C":{"number":{}}, "D":{"number":{}}, "Tags":{"multi_select":{}}`)
	var id string
	l.run(
		resource.TestStep{Config: l.row("properties {\n number = { A = 1, B = 1, C = 1, D = 1 }\n multi_select = { Tags = [\"Go\"] }\n}"), Check: keepID(theRow, &id)},
		resource.TestStep{
			PreConfig:        func() { l.Edit(id, `"B":{"number":2}, "Tags":{"multi_select":[{"name":"Go"},{"name":"Perl"}]}`) },
			Config:           l.row(`properties { number = { D = 1 } }`),
			ConfigPlanChecks: beforeApply(l.warned(`values stay in "B", "Tags":`), meanwhile(func() { l.Edit(id, `"C":{"number":3}`) })),
			Check:            l.holds(theRow, cells{"A": "", "B": "2", "C": "3", "D": "1", "Tags": "Perl"}),
		},
		resource.TestStep{Config: l.row(`on_remove = "keep"`), Check: all(l.holds(theRow, cells{"D": "1"}), l.sent(notiontest.Writes, 0))},
	)
}

func TestAccPage_ignoreChangesSetsAFirstValue(t *testing.T) {
	l := newLab(t)
	l.table("table", everyColumn)
	config := func(cost int) string {
		return l.row(`properties {
		  status       = { Stage = "In progress" }
		  multi_select = { Tags = ["Go"] }
		  number       = { Cost = %d }
		}
		lifecycle { ignore_changes = [properties.status["Stage"], properties.multi_select["Tags"]] }`, cost)
	}
	var id string
	l.run(
		resource.TestStep{Config: config(1), Check: keepID(theRow, &id)},
		resource.TestStep{
			PreConfig: func() { l.Edit(id, `"Stage":{"status":{"name":"Done"}}, "Tags":{"multi_select":[{"name":"Rust"}]}`) },
			Config:    config(2), ConfigPlanChecks: beforeApply(l.neverWarned("…")), Check: l.holds(theRow, cells{"Stage": "Done", "Tags": "Rust", "Cost": "2"}),
		},
	)
}

func TestAccPage_aMergePast100FailsBeforeItWrites(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	l.table("table", everyColumn)
	var id string
	fill := func() {
		tags := []string{`{"name":"Go"}`}
		for i := range 99 {
			tags = append(tags, fmt.Sprintf(`{"name":"tag %d"}`, i))
		}
		l.Edit(id, `"Tags":{"multi_select":[`+strings.Join(tags, ",")+`]}`)
	}
	one, two := l.lists(`"Go"`, "", `additive = ["Tags"]`), l.lists(`"Go", "Rust"`, "", `additive = ["Tags"]`)
	l.run(
		resource.TestStep{Config: one, Check: keepID(theRow, &id)},
		resource.TestStep{Config: two, ConfigPlanChecks: beforeApply(meanwhile(fill)), ExpectError: says(`Nothing was written … multi_select["Tags"] … 101 elements`)},
		l.refuses(two, `Cannot change "Tags": … 101 elements`),
		resource.TestStep{Config: one, ConfigPlanChecks: beforeApply(plancheck.ExpectEmptyPlan()), Check: check(func() error {
			return expect("the number of tags", len(strings.Split(l.Row(id).Cells["Tags"], ",")), 100)
		})},
	)
}
