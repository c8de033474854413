package main

import (
	"context"
	"fmt"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

const (
	subjectProvider  = "provider"
	subjectUnbatched = "batch_reads = false"
	subjectFloor     = "terraform_data"
)

// createAndPlan is the cost of both jobs for one subject.
type createAndPlan struct{ create, plan cost }

// measureRows runs the chosen cases at one size. On error it still returns those that finished.
func (b *bench) measureRows(ctx context.Context, rows int) (results []result, err error) {
	if b.wants(caseUnlimited) {
		if results, err = b.measureUnlimited(ctx, rows); err != nil {
			return nil, err
		}
	}
	if b.wants(caseLimitedCreate) || b.wants(caseLimitedPlan) {
		limits := notionmock.Options{RequestsPerMinute: b.requestsPerMinute, QueriesPerSecond: b.queriesPerSecond}
		err = b.withFixture(ctx, "rows", rows, limits, func(f fixture) error {
			limited, err := b.measureLimited(ctx, f)
			results = append(results, limited...)
			return err
		})
	}
	return results, err
}

func (b *bench) measureUnlimited(ctx context.Context, rows int) ([]result, error) {
	costs := map[string]createAndPlan{}
	for _, subject := range []string{subjectFloor, subjectProvider, subjectUnbatched} {
		config := "rows"
		if subject == subjectFloor {
			config = "floor"
		}
		err := b.withFixture(ctx, config, rows, notionmock.Options{}, func(f fixture) (err error) {
			costs[subject], err = b.measureCreateAndPlan(ctx, f, subject)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	compare := func(job string, provider, unbatched, floor cost) []result {
		job = fmt.Sprintf("%d rows, no limit: %s", rows, job)
		return []result{
			{job, subjectProvider, provider, ratio(provider.wall, floor.wall) + " the floor, " + speedUp(provider, unbatched)},
			{job, subjectUnbatched, unbatched, ratio(unbatched.wall, floor.wall) + " the floor"},
			{job, subjectFloor, floor, "Terraform's floor"},
		}
	}
	provider, unbatched, floor := costs[subjectProvider], costs[subjectUnbatched], costs[subjectFloor]
	return append(compare("create", provider.create, unbatched.create, floor.create), compare("plan", provider.plan, unbatched.plan, floor.plan)...), nil
}

func (b *bench) measureCreateAndPlan(ctx context.Context, f fixture, subject string) (spent createAndPlan, err error) {
	if err := f.setBatchReads(subject != subjectUnbatched); err != nil {
		return spent, err
	}
	doing := fmt.Sprintf("%d rows, no limit, %s: ", f.rows, subject)
	if spent.create, err = b.measure(ctx, f.Sandbox, doing+"create", applyCommand); err != nil {
		return spent, err
	}
	if subject != subjectFloor {
		if err := f.checkRows(); err != nil {
			return spent, err
		}
	}
	spent.plan, err = b.measurePlans(ctx, f, doing+"plan")
	return spent, err
}

func (b *bench) measureLimited(ctx context.Context, f fixture) (results []result, err error) {
	job := fmt.Sprintf("%d rows, limited: ", f.rows)
	wait := dictated(f.rows, b.requestsPerMinute)
	notice := ""
	if wait > 0 {
		notice = fmt.Sprintf(" (the limit makes this take at least %s)", seconds(wait))
	}

	doing := job + "create" + notice
	if !b.wants(caseLimitedCreate) {
		doing = job + "setting up, with the limit lifted"
		f.Mock.SetFaults(func(notionmock.Request) *notionmock.Fault { f.openWindow(); return nil })
	}
	create, err := b.measure(ctx, f.Sandbox, doing, applyCommand)
	f.Mock.SetFaults(nil)
	if err == nil {
		err = f.checkRows()
	}
	if err != nil {
		return nil, err
	}

	plan, err := b.measurePlans(ctx, f, job+"plan")
	if err != nil {
		return nil, err
	}
	if b.wants(caseLimitedCreate) {
		results = append(results, result{job + "create", subjectProvider, create, overLimit(create.wall, wait)})
	}
	if !b.wants(caseLimitedPlan) {
		return results, nil
	}

	if err := f.setBatchReads(false); err != nil {
		return results, err
	}
	f.openWindow()
	unbatched, err := b.measure(ctx, f.Sandbox, job+"plan with "+subjectUnbatched+notice, emptyPlanCommand)
	if err != nil {
		return results, err
	}
	return append(results, result{job + "plan", subjectProvider, plan, speedUp(plan, unbatched)}, result{job + "plan", subjectUnbatched, unbatched, ""}), nil
}

// dictated is the least time in which so many requests fit: every window but the last must run out.
func dictated(requests, perMinute int) time.Duration {
	return time.Duration((requests-1)/perMinute) * time.Minute
}
