package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// terraform runs a command and prints the part of its output that excerpt picks.
func (d *demo) terraform(ctx context.Context, excerpt func(output string) string, args ...string) error {
	fmt.Fprintf(d.out, "\n$ terraform %s\n", strings.Join(args, " "))
	output, err := d.Run(ctx, args...)
	if err == nil {
		fmt.Fprintln(d.out, excerpt(output))
	}
	return err
}

// linesWith picks the lines that have one of the beginnings.
func linesWith(beginnings ...string) func(string) string {
	return func(output string) string {
		return strings.Join(slices.DeleteFunc(strings.Split(output, "\n"), func(line string) bool {
			return !slices.ContainsFunc(beginnings, func(beginning string) bool { return strings.HasPrefix(line, beginning) })
		}), "\n")
	}
}

// changesAndWarnings drops the refresh before a plan's changes, and the advice after them.
func changesAndWarnings(plan string) string {
	if _, changes, found := strings.Cut(plan, " will perform the following actions:"); found {
		plan = changes
	}
	plan, _, _ = strings.Cut(plan, "\n─")
	return strings.Trim(plan, "\n")
}
