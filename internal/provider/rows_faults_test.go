package provider_test

import (
	"bytes"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

func TestAccRowsFaults_everyFifthCreateIsSavedButNotAnswered(t *testing.T) {
	for name, fault := range map[string]notionmock.Fault{
		"503":     {Saved: true, Status: http.StatusServiceUnavailable},
		"hung up": {Saved: true, Transport: notionmock.DropConnection},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSheet(t, notionmock.Options{QueryLag: 30 * time.Second})
			creates := 0
			s.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
				if r.Path == "/v1/pages" {
					if creates++; creates%5 == 0 {
						return &fault
					}
				}
				return nil
			})
			s.save(costs(40)...)
			s.settle(s.fromFile())
			s.holdsCosts(40)
			s.sends("^POST /v1/pages$", 40)
		})
	}
}

func (s *sheet) refuse(words string) {
	s.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
		if strings.HasPrefix(r.Path, "/v1/pages") && bytes.Contains(r.Body, []byte(words)) {
			return &notionmock.Fault{Status: http.StatusBadRequest, Message: "Refused by the test."}
		}
		return nil
	})
}

func TestAccRowsFaults_oneRefusedRowStopsNoOther(t *testing.T) {
	s := newSheet(t, notionmock.Options{QueryLag: 30 * time.Second})
	s.save(costs(20)...)
	s.refuse("Row 007")
	s.failing(s.fromFile(), "apply", "-auto-approve").has(`1 row could not be written … Line 9, row "Row 007" … Refused by the test`)
	s.mustHave(19)
	if resources := s.terraform.state().Resources; len(resources) > 0 {
		t.Errorf("a failed first apply left %+v in state", resources)
	}
	s.Mock.SetFaults(nil)
	s.Forget()
	s.settle(s.fromFile())
	s.writes(1)
	s.holdsCosts(20)

	// An update records the rows that it finished: a change, a new row and one that goes.
	lines := append(costs(19), "Row 020,20", "Row 021,777")
	lines[1], lines[2] = "Row 000,777", "Row 001,5"
	s.save(lines...)
	s.refuse("777")
	s.failing(s.fromFile(), "apply", "-auto-approve").has(`2 rows could not be written … Line 2, row "Row 000"`)
	s.Mock.SetFaults(nil)
	s.plan(s.fromFile(), "-refresh=false").has("rows.csv: 1 row to make, 1 to change")
	s.Forget()
	s.settle(s.fromFile())
	s.writes(2)
	s.mustHave(21)
	s.apply(s.fromFile(), "-destroy")
	s.mustHave(0) // none counts as adopted
}

func TestAccRowsFaults_aRefusedRowLeavesLinksToItForTheNextApply(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.relateToItself(false)
	s.settle(s.fromMap(`{ A = { Needs = [] }, Old = { Cost = 1 } }`))
	old := s.id("Old")
	config := s.fromMap(`{ A = { Needs = ["Refused", "B"] }, B = {}, Refused = {}, "Refused too" = { Cost = 2 } }`, `renamed_from = { "Refused too" = "Old" }`)
	s.refuse("Refused")
	s.failing(config, "apply", "-auto-approve").has(`Row "A": It lacks a link`)
	s.holds("A", cells{"Needs": s.id("B")})
	s.Mock.SetFaults(nil)
	s.settle(config)
	s.holds("A", cells{"Needs": notiontest.Set(s.id("B"), s.id("Refused"))})
	s.mustHold(old, cells{"Name": "Refused too", "Cost": "2"})
}

func TestAccRowsFaults_aFailedDestroyKeepsTheRest(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.save(costs(5)...)
	s.settle(s.fromFile())
	s.failOnce("^PATCH", notionmock.Fault{Status: http.StatusForbidden}, nil)
	s.failing(s.fromFile(), "destroy", "-auto-approve").has("1 row could not be trashed")
	s.mustHave(1)
	s.apply(s.fromFile(), "-destroy").has("1 row to trash")
	s.mustHave(0)
}

func TestAccRowsFaults_anOutageEndsTheApplyWithoutTryingEveryRow(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.save(costs(200)...)
	s.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
		if r.Path == "/v1/pages" {
			return &notionmock.Fault{Status: http.StatusTooManyRequests, RetryAfter: 60}
		}
		return nil
	})
	s.failing(s.fromFile(), "apply", "-auto-approve").has("stopped after 0 rows of 200 … the rest were not tried")
	s.mustHave(0)
}

func TestAccRowsFaults_aTruncatedFileTrashesNothing(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.save(costs(30)...)
	s.settle(s.fromFile())
	s.Forget()
	for words, lines := range map[string][]string{
		"18 rows would go to the Trash, and max_trashed is 10": costs(12),
		"a header and no rows":                                 costs(0),
		"line 30":                                              append(costs(28), "Row 0"),
	} {
		s.save(lines...)
		s.failing(s.fromFile(), "apply", "-auto-approve").has(words)
	}
	s.writes(0)
	s.save(costs(12)...)
	s.plan(s.fromFile("max_trashed = 18")).has("18 rows to trash … Only 10 of the rows to trash were opened")
	s.sends("/markdown$", 10)
	s.settle(s.fromFile("max_trashed = 18"))
	s.holdsCosts(12)
}

func TestAccRowsFaults_editsBetweenPlanAndApply(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.save("Name,Tags,Cost", "A,Go,1", "B,,1")
	s.settle(s.fromFile())
	s.save("Name,Tags,Cost", "A,Rust,1", "B,,2")
	s.plan(s.fromFile(), "-out=saved")
	s.save("Name,Tags,Cost", "A,Rust,1", "B,,3")
	s.Forget()
	s.failing(s.fromFile(), "apply", "saved")
	s.writes(0)

	s.plan(s.fromFile(), "-out=saved")
	s.Append(s.id("A"), "Tags", `{"name":"Zig"}`)
	s.Edit(s.id("A"), `"Cost":{"number":9}`)
	s.Edit(s.id("B"), `"Cost":{"number":9}`)
	out, err := s.applyElsewhere()
	if err != nil {
		t.Fatal(out.text)
	}
	out.has(`keeps values that the plan did not show … "Zig"`)
	s.holds("A", cells{"Tags": "Rust,Zig", "Cost": "9"})
	s.holds("B", cells{"Cost": "3"})
	s.settle(s.fromFile()).has(`"A": "Tags" loses "Zig"`)
}

func TestAccRowsFaults_aColumnThatTheSameRunAddsElsewhere(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.providerArguments = "check_schema = false"
	s.save("Name,Later", "A,1")
	s.plan(s.fromFile(), "-out=saved").has("not known until apply")
	s.ChangeColumns(s.table, `"Later":{"number":{}}`)
	s.terraform.run("apply", "saved")
	s.terraform.planIsEmpty()
	s.holds("A", cells{"Later": "1"})

	s.save("Name,Later,Never", "A,1,1")
	s.failing(s.fromFile(), "apply", "-auto-approve").has(`no column "Never"`)
	s.save("Name,Later", "A,1")
	s.terraform.planIsEmpty()
}

func TestAccRowsRequests_stayWithinTheirBudgets(t *testing.T) {
	const rows = 500
	s := newSheet(t, notionmock.Options{QueryCap: 250})
	s.Mock.SetFaults(func(notionmock.Request) *notionmock.Fault { s.Wait(time.Second); return nil })
	within := func(job string, most int) {
		t.Helper()
		if got := len(s.Sent("")); got > most {
			t.Errorf("%s took %d requests, want at most %d", job, got, most)
		}
		s.Forget()
	}
	s.save(costs(rows)...)
	s.apply(s.fromFile()).has(fmt.Sprintf("about %d requests, and 3 minutes", rows))
	within("creating", rows+5)
	s.terraform.planIsEmpty()
	within("an empty plan, past the cap of a query", 9)

	lines := costs(rows)
	lines[300] += "0"
	s.save(lines...)
	s.plan(s.fromFile(), "-out=saved")
	s.Forget()
	s.terraform.run("apply", "saved")
	within("changing a cell", 2)

	s.save(append(lines, "One more,1")...)
	s.plan(s.fromFile(), "-out=saved")
	s.Forget()
	s.terraform.run("apply", "saved")
	within("adding a row", 7)
	s.mustHave(rows + 1)
}

func TestAccRowsFaults_rowsThatAQueryStillShowsAfterADestroyAreNotAdopted(t *testing.T) {
	s := newSheet(t, notionmock.Options{QueryLag: 30 * time.Second})
	s.save(costs(30)...)
	s.settle(s.fromFile())
	s.Wait(time.Minute)
	s.apply(s.fromFile(), "-destroy")
	s.settle(s.fromFile()).has("30 rows to make")
	s.holdsCosts(30)
}

// The journal of the last minute's creates stays behind in the killed run's folder.
func TestAccRowsFaults_aFreshCheckoutStraightAfterAKilledRunDoublesNoRow(t *testing.T) {
	s := newSheet(t, notionmock.Options{QueryLag: 30 * time.Second})
	s.save(costs(10)...)
	s.apply(s.fromFile())
	s.Wait(40 * time.Second)
	s.save(costs(20)...)
	s.apply(s.fromFile())

	s.terraform, s.settings.JournalDir = s.cli(), t.TempDir()
	s.save(costs(30)...)
	s.Forget()
	s.apply(s.fromFile()).has("20 rows to make, 10 to adopt")
	s.writes(10)
	s.terraform.planIsEmpty()
	s.Wait(time.Minute)
	s.holdsCosts(30)
	s.apply(s.fromFile(), "-destroy")
	s.Wait(time.Minute)
	s.mustHave(0) // none counts as adopted
}

func TestAccRowsFaults_noErrorQuotesAValueOfRows(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.providerArguments = "create_options = false"
	s.locals["hidden"] = "hunter2"
	s.failing(s.fromMap(`sensitive({ A = { Tier = local.hidden }, B = { Tags = "Go, ${local.hidden}" }, C = { Tags = [local.hidden] } })`), "plan").
		has(`Row "A" … "Tier" has no option (value hidden) … "Gold"`, `Row "B" … "Tags" has no option (value hidden)`).lacks("hunter2")

	config := s.fromMap(`sensitive({ A = { Text = local.hidden } })`)
	s.failOnce("^POST /v1/pages$", notionmock.Fault{Status: http.StatusBadRequest, Message: "content should be shorter, instead was `\"hunter2\"`."}, nil)
	s.failing(config, "apply", "-auto-approve").has("should be shorter").lacks("hunter2")
	s.settle(config)
	s.holds("A", cells{"Text": "hunter2"})
}

func TestAccRowsFaults_aRetriedFirstApplyKeepsOneCopyOfAnAdditiveUpload(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.files.write("a.txt", "ours")
	s.save("Name,Files", "A,a.txt", "Bad,")
	config := s.fromFile(`additive = ["Files"]`)
	s.refuse("Bad")
	s.failing(config, "apply", "-auto-approve")
	s.Mock.SetFaults(nil)
	s.Append(s.id("A"), "Files", `{"name":"Theirs","external":{"url":"https://example.com/a"}}`)
	s.settle(config).has(`"A: Files" = "a.txt`)
	if held := s.Row(s.id("A")).Cells["Files"]; strings.Count(held, "a.txt") != 1 || !strings.Contains(held, "Theirs") {
		t.Errorf("the cell holds %s", held)
	}
}

func TestAccRowsFaults_aFirstValueWaitsForAllOfItsLinks(t *testing.T) {
	for name, earlier := range map[string]bool{"a first apply": false, "an update": true} {
		t.Run(name, func(t *testing.T) {
			s := newSheet(t, notionmock.Options{})
			s.relateToItself(false)
			config := s.fromFile(`initial = ["Needs"]`)
			if s.save("Name,Needs", "Z,"); earlier {
				s.settle(config)
			}
			s.save("Name,Needs", "Z,", `Bad,"B, Z"`, `B,"Bad, Z"`)
			s.refuse("Bad")
			s.failing(config, "apply", "-auto-approve").has("It lacks a link")
			s.Mock.SetFaults(nil)
			s.settle(config)
			s.holds("B", cells{"Needs": notiontest.Set(s.id("Bad"), s.id("Z"))})
			s.holds("Bad", cells{"Needs": notiontest.Set(s.id("B"), s.id("Z"))})
		})
	}
}

func TestAccRowsFaults_renamedFromFindsARowThatStateDoesNotHold(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	id := s.AddRow(s.table, "Old", `"Cost":{"number":1}`)
	other := s.AddRow(s.table, "Old", `"Cost":{"number":2}`)
	s.save("Name,Cost", "New,1", "Fresh,3")
	s.settle(s.fromFile(`key = ["Name", "Cost"]`, `renamed_from = { "New / 1" = "Old / 1", "Fresh / 3" = "Gone / 3" }`)).has("1 row to make, 1 to adopt")
	s.mustHave(3)
	s.mustHold(id, cells{"Name": "New"})
	s.mustHold(other, cells{"Name": "Old"})
}

func TestAccRowsFaults_aLaterRunInTheSameFolderDoesNotWaitForQueries(t *testing.T) {
	s := newSheet(t, notionmock.Options{})
	s.save("Name", "A", "Bad")
	s.Wait(s.Mock.Now().Truncate(time.Minute).Add(time.Minute + 30*time.Second).Sub(s.Mock.Now()))
	s.refuse("Bad")
	s.failing(s.fromFile(), "apply", "-auto-approve")
	s.Mock.SetFaults(nil)
	s.Wait(55 * time.Second)
	began := s.Mock.Now()
	s.settle(s.fromFile())
	if waited := s.Mock.Now().Sub(began); waited >= 45*time.Second {
		t.Errorf("the mock's clock went on by %s", waited)
	}
	s.mustHave(2)
}
