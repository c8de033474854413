package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"net/http"
	"os"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

const (
	subjectTable = "notion_rows"
	subjectPages = "notion_page"
	// mostPages is the most rows that are also measured as notion_page, whose time grows with their square.
	mostPages = 1000
	// slowLatency is about what a request to Notion takes.
	slowLatency = 300 * time.Millisecond
)

// measureTables runs the chosen cases of notion_rows. On error it still returns those that finished.
func (b *bench) measureTables(ctx context.Context) (results []result, err error) {
	limits := notionmock.Options{RequestsPerMinute: b.requestsPerMinute, QueriesPerSecond: b.queriesPerSecond}
	run := func(name string, sizes []int, options notionmock.Options, job func(context.Context, fixture) ([]result, error)) {
		for _, rows := range sizes {
			if err == nil && b.wants(name) {
				err = b.withFixture(ctx, "rows_file", rows, options, func(f fixture) error {
					measured, err := job(ctx, f)
					results = append(results, measured...)
					return err
				})
			}
		}
	}
	var smallest result
	run(caseTable, b.tableSizes, notionmock.Options{}, func(ctx context.Context, f fixture) ([]result, error) { return b.measureTable(ctx, f, &smallest) })
	run(caseTableLimitedPlan, b.tableSizes, limits, b.measureTableLimitedPlan)
	run(caseTableLimitedCreate, b.tableSizes[:1], limits, b.measureTableLimitedCreate)
	run(caseTableLarge, []int{b.largeTable}, notionmock.Options{}, b.measureLargeTable)
	return results, err
}

// fill creates the rows without waiting. The mock's clock moves on meanwhile, since a query can go past its cap only by the minute of creation.
func (b *bench) fill(ctx context.Context, f fixture, doing string, perRequest time.Duration) (cost, error) {
	f.Mock.SetFaults(func(notionmock.Request) *notionmock.Fault { f.Mock.Advance(perRequest); return nil })
	defer f.Mock.SetFaults(nil)
	spent, err := b.measure(ctx, f.Sandbox, doing, applyCommand)
	if err != nil {
		return spent, err
	}
	return spent, f.checkRows()
}

func overRows(spent cost, rows int) string {
	return fmt.Sprintf("%+.1f%% requests on one a row", 100*(float64(spent.requests-spent.throttled)/float64(rows)-1))
}

// measureTable notes the first plan that it measures in smallest, for the larger ones to be compared with.
func (b *bench) measureTable(ctx context.Context, f fixture, smallest *result) (results []result, _ error) {
	job := fmt.Sprintf("%d rows in a file, no limit: ", f.rows)
	create, err := b.fill(ctx, f, job+"create", time.Second/3)
	if err != nil {
		return nil, err
	}
	results = append(results, result{job + "create", subjectTable, create, overRows(create, f.rows)})
	plan := result{job: job + "plan", subject: subjectTable}
	if plan.cost, err = b.measurePlans(ctx, f, plan.job); err != nil {
		return results, err
	}
	if smallest.job == "" {
		*smallest = plan
	} else {
		plan.comparison = fmt.Sprintf("%s the time of %d rows", ratio(plan.cost.wall, smallest.cost.wall), b.tableSizes[0])
	}
	if results = append(results, plan); f.rows <= mostPages {
		err = b.withFixture(ctx, "rows", f.rows, notionmock.Options{}, func(pages fixture) error {
			spent, err := b.measureCreateAndPlan(ctx, pages, subjectPages)
			results = append(results, result{plan.job, subjectPages, spent.plan, ratio(spent.plan.wall, plan.cost.wall) + " the time of " + subjectTable})
			return err
		})
		if err != nil {
			return results, err
		}
	}
	oneCell, err := b.measureOneCell(ctx, f, job+"one cell")
	if err != nil {
		return results, err
	}
	return append(results, oneCell), nil
}

func (b *bench) measureOneCell(ctx context.Context, f fixture, job string) (result, error) {
	changed := services(f.rows)
	changed[f.rows/2].Cost = -1
	if err := f.writeCSV(changed); err != nil {
		return result{}, err
	}
	if _, err := f.Run(ctx, "plan", "-out=saved"); err != nil {
		return result{}, err
	}
	var writes atomic.Int64
	f.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
		if r.Method == http.MethodPatch || r.Path == "/v1/pages" {
			writes.Add(1)
		}
		return nil
	})
	defer f.Mock.SetFaults(nil)
	spent, err := b.measure(ctx, f.Sandbox, job, []string{"apply", "-no-color", "saved"})
	return result{job, subjectTable, spent, fmt.Sprintf("writes: %d", writes.Load())}, err
}

func (b *bench) measureTableLimitedPlan(ctx context.Context, f fixture) (results []result, _ error) {
	job := fmt.Sprintf("%d rows in a file, limited: ", f.rows)
	f.Mock.SetLatency(0)
	if _, err := b.fill(ctx, f, job+"setting up, with the limit lifted", time.Minute); err != nil {
		return nil, err
	}
	for _, latency := range []time.Duration{0, slowLatency} {
		f.Mock.SetLatency(latency)
		doing := fmt.Sprintf("%splan, latency %s", job, latency)
		plan, err := b.measurePlans(ctx, f, doing)
		if err != nil {
			return results, err
		}
		comparison := ""
		if wait := dictated(f.rows, b.requestsPerMinute); wait > 0 {
			comparison = fmt.Sprintf("%s as fast as the %.0f s that one read a row must take", ratio(wait, plan.wall), wait.Seconds())
		}
		results = append(results, result{doing, subjectTable, plan, comparison})
	}
	return results, nil
}

func (b *bench) measureTableLimitedCreate(ctx context.Context, f fixture) ([]result, error) {
	job, wait := fmt.Sprintf("%d rows in a file, limited: create", f.rows), dictated(f.rows, b.requestsPerMinute)
	create, err := b.fill(ctx, f, fmt.Sprintf("%s (the limit makes this take at least %.0f s)", job, wait.Seconds()), 0)
	if err != nil {
		return nil, err
	}
	return []result{{job, subjectTable, create, overLimit(create.wall, wait) + ", " + overRows(create, f.rows)}}, nil
}

func (b *bench) measureLargeTable(ctx context.Context, f fixture) ([]result, error) {
	job := fmt.Sprintf("%d rows in a file, no limit: ", f.rows)
	create, err := b.fill(ctx, f, job+"create", time.Second/3)
	if err != nil {
		return nil, err
	}
	plan, err := b.measure(ctx, f.Sandbox, job+"plan", emptyPlanCommand)
	if err != nil {
		return nil, err
	}
	return []result{{job + "create", subjectTable, create, overRows(create, f.rows)}, {job + "plan", subjectTable, plan, ""}}, nil
}

func (f fixture) writeCSV(rows []service) error {
	lines := [][]string{{"Name", "Summary", "Cost", "Live", "Tier", "Stage", "Languages", "Launch", "Repository", "Pager"}}
	for _, s := range rows {
		lines = append(lines, []string{
			s.Name, s.Summary, strconv.FormatFloat(s.Cost, 'f', -1, 64), strconv.FormatBool(s.Live), s.Tier, s.Stage,
			strings.Join(s.Languages, ", "), s.Launch, s.Repository, s.Pager,
		})
	}
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(lines); err != nil {
		return err
	}
	return os.WriteFile(f.Path("rows.csv"), text.Bytes(), 0o644)
}
