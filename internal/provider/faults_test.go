package provider_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

const creates = `^POST /v1/pages$`

// breakOneInFive fails requests in every way that Notion and the network can.
// A request that Notion says it turned away is never saved; any other may be.
func breakOneInFive(seed uint64) func(notionmock.Request) *notionmock.Fault {
	random := rand.New(rand.NewPCG(seed, 0))
	faults := []notionmock.Fault{
		{Status: 429, RetryAfter: 2}, {Status: 529, RetryAfter: 90}, {Status: 409},
		{Status: 500}, {Status: 502}, {Status: 503}, {Status: 503, NameCommitted: true}, {Status: 504},
		{Transport: notionmock.DropConnection}, {Transport: notionmock.CutOffReply}, {Transport: notionmock.HTMLPage}, {Transport: notionmock.Stall},
	}
	return func(notionmock.Request) *notionmock.Fault {
		if random.IntN(5) > 0 {
			return nil
		}
		i := random.IntN(len(faults))
		fault := faults[i]
		fault.Saved = i > 2 && (fault.NameCommitted || random.IntN(2) == 0)
		return &fault
	}
}

// failCreates answers the first creates with the faults, in order.
func (l *lab) failCreates(faults ...notionmock.Fault) {
	l.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
		if r.Path != "/v1/pages" || len(faults) == 0 {
			return nil
		}
		fault := faults[0]
		faults = faults[1:]
		return &fault
	})
}

// holdsExactly checks that the table's rows and the resources in state are one to one.
func (d *driver) holdsExactly(table notiontest.Table, config pages, others int) {
	d.t.Helper()
	d.lab.Mock.SetFaults(nil)
	var inState []string
	for name := range d.state {
		inState = append(inState, d.id(name))
	}
	rows := d.lab.Rows(table)
	managed := slices.DeleteFunc(slices.Clone(rows), func(row notiontest.Row) bool { return !slices.Contains(inState, row.ID) })
	if len(rows) != len(config)+others || len(managed) != len(config) || len(inState) != len(config) {
		d.t.Fatalf("Notion holds %d rows, %d of them among the %d in state; want %d and %d others", len(rows), len(managed), len(inState), len(config), others)
	}
	d.planIsEmpty(config)
}

func TestFaults_oneRequestInFiveBreaks(t *testing.T) {
	for seed := range uint64(3) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			l := newMockLab(t, notionmock.Options{QueryLag: 40 * time.Second})
			l.settings.StallTimeout = time.Second
			table, d := l.table("table", everyColumn), l.driver()
			// Each worker's waits move the one clock on for all.
			d.arguments = `,"retry_timeout":"100h"`
			version := func(v, rows int) pages {
				config := numbered(table, rows, func(i int) string {
					return fmt.Sprintf(`"markdown":"Body **%c**","locked":true,"properties":{"number":{"Cost":%d},"multi_select":{"Tags":["Go","v%[2]d"]},`+
						`"files":{"Files":{"items":[{"name":"a.txt","content":"%[2]d of %d"}]}}}`, 'a'+v, v, i%3)
				})
				for i := range 10 {
					config[fmt.Sprint("Twin ", i)] = fmt.Sprintf(`{"parent":%q,"title":"Twin"}`, table.ID)
				}
				return config
			}
			for v, rows := range []int{20, 12} {
				l.Mock.SetFaults(breakOneInFive(seed*10 + uint64(v)))
				d.converge(version(v, rows))
				l.Mock.Advance(time.Minute)
				d.holdsExactly(table, version(v, rows), 0)
				for i := range rows {
					want := cells{"Cost": fmt.Sprint(v), "Tags": fmt.Sprint("Go,v", v), "Files": notiontest.Hosted("a.txt", fmt.Sprint(v, " of ", i%3))}
					if err := l.Find(table, fmt.Sprint("Row ", i)).Differs(want); err != nil {
						t.Error(err)
					}
				}
			}
		})
	}
}

func TestAccPage_exactlyOnceUnderFaults(t *testing.T) {
	l := newMockLab(t, notionmock.Options{QueryLag: 10 * time.Second})
	l.settings.StallTimeout = time.Second
	table := l.table("table", "")
	l.providerArguments = `retry_timeout = "100h"`
	l.Mock.SetFaults(breakOneInFive(7))
	l.run(resource.TestStep{
		Config: l.config("resource \"notion_page\" \"row\" {\n count = 30\n parent = local.table\n title = count.index %% 20\n}"),
		Check:  all(l.hasRows(table, 30), check(func() error { l.Mock.SetFaults(nil); return nil })),
	})
}

func TestFaults_aCreateWithAnUnknownOutcome(t *testing.T) {
	saved := func(status int) notionmock.Fault { return notionmock.Fault{Status: status, Saved: true} }
	for name, c := range map[string]struct {
		fault         notionmock.Fault
		lag, waits    time.Duration
		sent, queries int
	}{
		"named by a 503":        {fault: notionmock.Fault{Status: 503, Saved: true, NameCommitted: true}, lag: time.Hour, sent: 1, queries: 1},
		"saved, then 502":       {fault: saved(502), sent: 1, queries: 2},
		"saved, then 409":       {fault: saved(409), lag: 5 * time.Second, sent: 1},
		"saved, slow to show":   {fault: saved(504), lag: 45 * time.Second, waits: 45 * time.Second, sent: 1},
		"saved, then silence":   {fault: notionmock.Fault{Transport: notionmock.DropConnection, Saved: true}, sent: 1},
		"not saved":             {fault: notionmock.Fault{Status: 500}, waits: 45 * time.Second, sent: 2},
		"refused as a conflict": {fault: notionmock.Fault{Status: 409}, waits: 45 * time.Second, sent: 2},
	} {
		t.Run(name, func(t *testing.T) {
			l := newMockLab(t, notionmock.Options{QueryLag: c.lag})
			table, d := l.table("table", everyColumn), l.driver()
			config := numbered(table, 1, costing(0, "Go"))
			l.failCreates(c.fault)
			began := l.Mock.Now()
			d.converge(config)
			if sent, queries := len(l.Sent(creates)), len(l.Sent("/query$")); sent != c.sent || (c.queries > 0 && queries != c.queries) {
				t.Errorf("sent %d creates and %d queries, want %d and %d", sent, queries, c.sent, c.queries)
			}
			if waited := l.Mock.Now().Sub(began); waited < c.waits {
				t.Errorf("waited %s on the mock's clock, want %s", waited, c.waits)
			}
			d.holdsExactly(table, config, 0)
		})
	}
}

func TestFaults_aLostCreateNeverClaimsAnotherRow(t *testing.T) {
	for _, lag := range []time.Duration{0, 20 * time.Second} {
		t.Run(fmt.Sprint("lag ", lag), func(t *testing.T) {
			l := newMockLab(t, notionmock.Options{QueryLag: lag})
			table, d := l.table("table", ""), l.driver()
			twin, others := fmt.Sprintf(`{"parent":%q,"title":"Twin"}`, table.ID), 1
			if lag == 0 { // another configuration's, with the same token
				l.driver().converge(pages{"theirs": twin})
				others++
			}
			d.converge(pages{"a": twin})
			l.AddRow(table, "Twin", "")
			l.failCreates(notionmock.Fault{Status: 500})
			d.converge(pages{"a": twin, "b": twin})
			d.holdsExactly(table, pages{"a": twin, "b": twin}, others)
		})
	}
}

func TestFaults_aLostCreateUnderAPage(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	d, config := l.driver(), pages{"a": fmt.Sprintf(`{"parent":%q,"title":"Child"}`, l.Page)}
	l.failCreates(notionmock.Fault{Status: 502, Saved: true})
	d.converge(config)
	if children := strings.Count(l.Body(l.Page), "<page "); children != 1 || l.Row(d.id("a")).Parent != l.Page {
		t.Errorf("the page has %d children, want the one in state", children)
	}
	d.planIsEmpty(config)
}

func TestFaults_doubtFailsAndSaysHowToImport(t *testing.T) {
	l := newMockLab(t, notionmock.Options{QueryLag: time.Hour})
	table, d := l.table("table", everyColumn), l.driver()
	d.arguments = `,"retry_timeout":"20s"`
	l.failCreates(notionmock.Fault{Status: 504, Saved: true})
	result := d.apply(t.Context(), d.plan(numbered(table, 1, costing(0, "Go"))))
	if want := says("not known whether Notion saved the row … retry_timeout … " + bare(table.DatabaseID) + " … terraform import"); len(result.errors) != 1 || !want.MatchString(result.errors[0]) {
		t.Errorf("got the errors %q, want one that matches %s", result.errors, want)
	}
	if sent := len(l.Sent(creates)); sent != 1 {
		t.Errorf("sent %d creates, want 1", sent)
	}
}

func TestFaults_aMergeIsReadAgainAfterAWait(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table, d := l.table("table", everyColumn), l.driver()
	d.converge(numbered(table, 1, costing(0, "Go")))
	id, throttled := d.id("Row 0"), false
	l.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
		if r.Method != http.MethodPatch || throttled {
			return nil
		}
		throttled = true
		l.Append(id, "Tags", `{"name":"Perl"}`)
		return &notionmock.Fault{Status: 429, RetryAfter: 60}
	})
	d.converge(numbered(table, 1, costing(0, "Rust")))
	if err := l.Row(id).Differs(cells{"Tags": "Perl,Rust"}); err != nil {
		t.Error(err)
	}
}

func TestFaults_anInterruptedApplyIsFinishedByTheNext(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table, d := l.table("table", everyColumn), l.driver()
	config := numbered(table, 40, costing(0, "Go"))
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	seen := 0
	l.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
		if r.Path != "/v1/pages" {
			return nil
		}
		if seen++; seen == 15 {
			interrupt()
			return &notionmock.Fault{Status: 502, Saved: true}
		}
		return nil
	})
	d.apply(ctx, d.plan(config))
	if rows := len(l.Rows(table)); rows != len(d.state) || rows == len(config) {
		t.Errorf("Notion holds %d rows and state %d, want the same part of %d", rows, len(d.state), len(config))
	}
	d.converge(config)
	d.holdsExactly(table, config, 0)
}

func TestFaults_aPartlyFailedUpdateRecordsWhatItDid(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table, d := l.table("table", everyColumn), l.driver()
	version := func(v int) pages {
		return numbered(table, 1, func(i int) string { return fmt.Sprintf(`"markdown":"**Body %d**",%s`, v, costing(v, "Go")(i)) })
	}
	d.converge(version(1))
	l.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
		if r.Method == http.MethodPatch && !strings.HasSuffix(r.Path, "/markdown") {
			return &notionmock.Fault{Status: 403}
		}
		return nil
	})
	if result := d.apply(t.Context(), d.plan(version(2))); len(result.errors) != 1 {
		t.Fatalf("got the errors %q, want one", result.errors)
	}
	l.Mock.SetFaults(nil)
	l.Forget()
	d.converge(version(2))
	if writes := l.Sent(notiontest.Writes); len(writes) != 1 || l.Body(d.id("Row 0")) != "<b>Body 2</b>" {
		t.Errorf("the next apply made %d writes, want only that of the cells", len(writes))
	}
	d.holdsExactly(table, version(2), 0)
}

func TestFaults_lostCreatesDoNotTakeEachOthersRows(t *testing.T) {
	l := newMockLab(t, notionmock.Options{Latency: 5 * time.Millisecond})
	for i := range 12 {
		table, d, failed := l.table(fmt.Sprint("table", i), ""), l.driver(), map[bool]bool{}
		l.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
			plus := strings.Contains(string(r.Body), "C!")
			if r.Method != "POST" || !strings.HasSuffix(r.Path, "/pages") || failed[plus] {
				return nil
			}
			failed[plus] = true
			return &notionmock.Fault{Status: 502, Saved: !plus}
		})
		config := pages{"c": fmt.Sprintf(`{"parent":%q,"title":"C"}`, table.ID), "cpp": fmt.Sprintf(`{"parent":%q,"title":"C!"}`, table.ID)}
		d.converge(config)
		d.planIsEmpty(config)
		if err := l.Row(d.id("cpp")).Differs(cells{"Name": "C!"}); err != nil {
			t.Fatalf("round %d, %d rows: %v", i, len(l.Rows(table)), err)
		}
	}
}
