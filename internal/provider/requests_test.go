package provider_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/notiontest"
)

const directReads = `^GET /v1/pages/[^/]+$`

// numbered returns rows named "Row 0" and on, each with the members that rest gives it.
func numbered(table notiontest.Table, count int, rest func(i int) string) pages {
	config := pages{}
	for i := range count {
		config[fmt.Sprint("Row ", i)] = fmt.Sprintf(`{"parent":%q,"title":"Row %d",%s}`, table.DatabaseID, i, rest(i))
	}
	return config
}

func costing(cost int, tag string) func(int) string {
	return func(i int) string {
		return fmt.Sprintf(`"properties":{"number":{"Cost":%d},"multi_select":{"Tags":[%q]},"people":{"Owners":["person1@example.com"]}}`, cost+i, tag)
	}
}

// costs runs the job, and fails if it makes more than the limit of requests.
func (l *lab) costs(job string, limit int, run func()) {
	l.t.Helper()
	l.Forget()
	run()
	count := len(l.Mock.Requests())
	if l.t.Logf("%s: %d requests", job, count); count > limit {
		l.t.Errorf("%s made %d requests, want %d at most", job, count, limit)
	}
}

func (d *driver) applyCosts(job string, limit int, config pages) {
	d.t.Helper()
	plan := d.plan(config)
	d.lab.costs(job, limit, func() { d.succeed(d.apply(d.t.Context(), plan)) })
}

func TestRequests_aThousandRows(t *testing.T) {
	l := newMockLab(t, notionmock.Options{QueriesPerSecond: 3})
	table, d := l.table("table", everyColumn), l.driver()
	config := numbered(table, 1000, costing(0, "Go"))
	d.applyCosts("creating 1,000 rows", 1010, config)
	l.costs("a plan of 1,000 rows", 25, func() { d.planIsEmpty(config) })

	config["Row 7"] = strings.Replace(config["Row 7"], `"Cost":7`, `"Cost":-1`, 1)
	d.applyCosts("changing one column of one row", 3, config)
	writes := l.Sent(notiontest.Writes)
	if want := fmt.Sprintf(`{"properties":{%q:{"number":-1}}}`, l.ColumnID(table, "Cost")); len(writes) != 1 || strings.TrimSpace(string(writes[0].Body)) != want {
		t.Errorf("wrote %v, want only %s", writes, want)
	}
}

func TestRequests_updatesAndDestroys(t *testing.T) {
	const n = 150
	l := newMockLab(t, notionmock.Options{})
	table, d := l.table("table", everyColumn), l.driver()
	d.converge(numbered(table, n, costing(0, "Go")))
	d.applyCosts("updating single values", n+10, numbered(table, n, costing(1, "Go")))
	for _, row := range l.Rows(table) {
		l.Append(row.ID, "Tags", `{"name":"Perl"}`)
	}
	d.applyCosts("updating lists", 2*n+10, numbered(table, n, costing(1, "Rust")))
	if err := l.Find(table, "Row 3").Differs(cells{"Cost": "4", "Tags": "Rust"}); err != nil {
		t.Error(err)
	}
	l.Mock.Advance(3 * time.Minute) // so that the apply can tell that no row has been edited since the plan
	var plan *savedPlan
	l.costs("planning to destroy, which reads each row's children", n+15, func() { plan = d.plan(nil) })
	l.costs("destroying", n+15, func() { d.succeed(d.apply(t.Context(), plan)) })
	if rows := l.Rows(table); len(rows) > 0 {
		t.Errorf("%d rows are left", len(rows))
	}
}

func TestRequests_aFewRowsInAHugeTable(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table, d := l.table("table", everyColumn), l.driver()
	for range 4995 {
		l.AddRow(table, "Theirs", "")
	}
	l.Mock.Advance(2 * time.Minute) // so that a scan reaches the managed rows last
	for _, job := range []struct{ rows, limit int }{{5, 12}, {20, 2*20 + 2}} {
		config := numbered(table, job.rows, costing(0, "Go"))
		d.converge(config)
		l.costs(fmt.Sprint("a plan of ", job.rows, " rows among 5,000"), job.limit, func() { d.planIsEmpty(config) })
	}
}

func TestRequests_adoptingAThousandRowsPastTheResultCap(t *testing.T) {
	l := newMockLab(t, notionmock.Options{QueryCap: 400})
	table, d := l.table("table", everyColumn), l.driver()
	for i := range 1000 {
		if l.AddRow(table, fmt.Sprint("Row ", i), ""); i%50 == 0 {
			l.Mock.Advance(time.Minute)
		}
	}
	config := numbered(table, 1000, func(int) string { return `"adopt_by":["title"]` })
	var plan *savedPlan
	l.costs("planning to adopt 1,000 rows", 30, func() { plan = d.plan(config) })
	l.costs("adopting them", 30, func() { d.succeed(d.apply(t.Context(), plan)) })
	if writes := l.Sent(notiontest.Writes); len(writes) > 0 || len(d.state) != 1000 {
		t.Errorf("made %d writes and holds %d rows, want 0 and 1000", len(writes), len(d.state))
	}
	l.costs("a plan past the cap", 25, func() { d.planIsEmpty(config) })
}

func TestRequests_laggingQueriesNeitherForgetNorRevert(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table, d := l.table("table", everyColumn), l.driver()
	l.Mock.SetQueryLag(10 * time.Minute)
	config := numbered(table, 40, costing(0, "Go"))
	d.converge(config)
	d.planIsEmpty(config) // queries show no rows yet

	l.Mock.Advance(11 * time.Minute)
	config = numbered(table, 40, costing(1, "Go"))
	d.converge(config)
	d.planIsEmpty(config) // queries show an earlier minute

	l.Mock.Advance(5 * time.Second)
	config = numbered(table, 40, costing(2, "Rust"))
	d.converge(config)
	l.Mock.Advance(10*time.Minute - 3*time.Second)
	d.planIsEmpty(config) // queries show earlier in the same minute

	l.Patch(d.id("Row 1"), `{"in_trash":true}`)
	l.Patch(d.id("Row 2"), `{"is_archived":true}`)
	l.Mock.Advance(11 * time.Minute)
	if plan := d.plan(config); len(plan.changes) != 1 || len(plan.refreshed) != 40 {
		t.Errorf("with rows missing from queries, %d rows change and %d are kept, want 1 and 40", len(plan.changes), len(plan.refreshed))
	}
}

func TestAccPage_refreshesShareQueries(t *testing.T) {
	l := newMockLab(t, notionmock.Options{})
	table := l.table("table", "")
	config := func() string {
		return l.config("resource \"notion_page\" \"row\" {\n count = 60\n parent = local.table\n title = count.index\n}")
	}
	batched := config()
	l.providerArguments = "batch_reads = false"
	l.run(
		resource.TestStep{Config: batched, Check: all(l.hasRows(table, 60), l.sent(notiontest.Writes, 60), l.sent("^GET", 2))},
		resource.TestStep{Config: batched, Check: all(l.sent(directReads, 8), l.sent("/query$", 1))},
		resource.TestStep{Config: config(), Check: all(l.sent(directReads, 60), l.sent("/query$", 0))},
	)
}
