package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/testkit/tfcli"
)

// cost is what one Terraform command took.
type cost struct {
	// requests includes the throttled ones.
	requests, throttled int
	wall                time.Duration
	usage
}

var (
	applyCommand = []string{"apply", "-auto-approve", "-no-color"}
	// With -detailed-exitcode, a plan that has changes fails.
	emptyPlanCommand = []string{"plan", "-detailed-exitcode", "-no-color"}
)

const exitPlanHasChanges = 2

// measure times one command, from the start of Terraform to its exit.
func (b *bench) measure(ctx context.Context, box *tfcli.Sandbox, doing string, command []string) (cost, error) {
	fmt.Fprintf(b.progress, "%s ... ", doing)
	cmd := box.Command(ctx, command...)
	var diagnostics strings.Builder
	cmd.Stderr = &diagnostics
	requests, throttled, began := box.Mock.RequestCount(), box.Throttled(), time.Now()
	if err := cmd.Start(); err != nil {
		return cost{}, err
	}
	stopWatching := watchProviders(cmd.Process.Pid)
	err := cmd.Wait()
	spent := cost{wall: time.Since(began), requests: box.Mock.RequestCount() - requests, throttled: box.Throttled() - throttled}
	spent.usage = stopWatching()
	fmt.Fprintln(b.progress, seconds(spent.wall))

	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == exitPlanHasChanges {
		return spent, fmt.Errorf("%s: the plan should be empty, and has changes", doing)
	} else if err != nil {
		return spent, fmt.Errorf("%s: %w\n%.4000s", doing, err, diagnostics.String())
	}
	return spent, nil
}

// measurePlans gives the plan of median time, with the highest peak of them all.
func (b *bench) measurePlans(ctx context.Context, f fixture, doing string) (cost, error) {
	costs := make([]cost, b.plans)
	for i := range costs {
		f.openWindow()
		var err error
		if costs[i], err = b.measure(ctx, f.Sandbox, fmt.Sprintf("%s (%d of %d)", doing, i+1, b.plans), emptyPlanCommand); err != nil {
			return cost{}, err
		}
	}
	return median(costs), nil
}

func median(costs []cost) cost {
	slices.SortFunc(costs, func(a, b cost) int { return cmp.Compare(a.wall, b.wall) })
	middle := costs[len(costs)/2]
	for _, other := range costs {
		middle.peakBytes = max(middle.peakBytes, other.peakBytes)
	}
	return middle
}
