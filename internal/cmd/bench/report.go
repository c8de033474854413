package main

import (
	"fmt"
	"io"
	"text/tabwriter"
	"time"
)

// result is one line of the report.
type result struct {
	job, subject string
	cost         cost
	comparison   string
}

func printResults(out io.Writer, results []result) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "Job\tWith\tRequests\tThrottled\tWall time\tProvider CPU\tPeak memory\tTime compared")
	for i, r := range results {
		if i > 0 && results[i-1].job == r.job {
			r.job = ""
		}
		fmt.Fprintf(table, "%s\t%s\t%8d\t%9d\t%9s\t%12s\t%11s\t%s\n",
			r.job, r.subject, r.cost.requests, r.cost.throttled, seconds(r.cost.wall), seconds(r.cost.cpu), mebibytes(r.cost.peakBytes), r.comparison)
	}
	fmt.Fprintln(table, "\nCreate is one terraform apply, its plan included. Plan is a plan with no changes. One cell is the apply of a saved plan.\n"+
		"Requests include the throttled ones. CPU time and peak resident memory are the provider's, measured on Linux only.")
	return table.Flush()
}

func seconds(d time.Duration) string {
	if d == 0 {
		return "-"
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}

func mebibytes(bytes int64) string {
	if bytes == 0 {
		return "-"
	}
	return fmt.Sprintf("%.0f MiB", float64(bytes)/(1<<20))
}

func ratio(a, b time.Duration) string { return fmt.Sprintf("%.2fx", a.Seconds()/b.Seconds()) }

func speedUp(provider, unbatched cost) string {
	return ratio(unbatched.wall, provider.wall) + " as fast as " + subjectUnbatched
}

func overLimit(wall, dictated time.Duration) string {
	if dictated == 0 {
		return "the rows fit in one window"
	}
	return fmt.Sprintf("%+.1f%% on the %.0f s that the limit dictates", 100*(wall.Seconds()/dictated.Seconds()-1), dictated.Seconds())
}
