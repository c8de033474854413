// Command bench measures the provider's requests, time and memory, with real Terraform against the mock.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/testkit/tfcli"
)

const (
	caseUnlimited     = "unlimited"
	caseLimitedCreate = "limited-create"
	caseLimitedPlan   = "limited-plan"
	caseUpload        = "upload"

	caseTable              = "table"
	caseTableLimitedPlan   = "table-limited-plan"
	caseTableLimitedCreate = "table-limited-create"
	caseTableLarge         = "table-large"
)

var allCases = []string{caseUnlimited, caseLimitedCreate, caseLimitedPlan, caseUpload, caseTable, caseTableLimitedPlan, caseTableLimitedCreate, caseTableLarge}

// bench holds one run's settings.
type bench struct {
	sizes, tableSizes []int
	largeTable        int
	cases             []string
	plans             int
	latency           time.Duration
	requestsPerMinute int
	queriesPerSecond  int
	uploadMiB         int
	provider          string
	progress          io.Writer
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	if err != nil && ctx.Err() != nil {
		err = errors.New("interrupted")
	}
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, out, progress io.Writer) error {
	b, err := parseFlags(args, progress)
	if err != nil {
		return err
	}
	var results []result
	for _, rows := range b.sizes {
		if err != nil {
			break
		}
		var measured []result
		measured, err = b.measureRows(ctx, rows)
		results = append(results, measured...)
	}
	if err == nil {
		var measured []result
		measured, err = b.measureTables(ctx)
		results = append(results, measured...)
	}
	if err == nil && b.wants(caseUpload) {
		var upload result
		if upload, err = b.measureUpload(ctx); err == nil {
			results = append(results, upload)
		}
	}
	if len(results) == 0 {
		return err
	}
	// What was measured before a failure may have taken minutes, so it is printed too.
	fmt.Fprintf(out, "\nOn the mock, with a latency of %s, on %s/%s with %d CPUs. Limited is %d requests a minute and %d queries a second.\n\n",
		b.latency, runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), b.requestsPerMinute, b.queriesPerSecond)
	return errors.Join(err, printResults(out, results))
}

func (b *bench) wants(name string) bool { return slices.Contains(b.cases, name) }

func parseFlags(args []string, progress io.Writer) (*bench, error) {
	b := &bench{progress: progress}
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(progress)
	sizes := flags.String("rows", "100,1000", "row `counts` for notion_page, such as 100,1000,10000")
	tableSizes := flags.String("table-rows", "1000,10000", "row `counts` for notion_rows; "+caseTableLimitedCreate+" takes the first alone")
	flags.IntVar(&b.largeTable, "large-table-rows", 25000, "row count of "+caseTableLarge)
	cases := flags.String("cases", strings.Join(allCases, ","), "the `cases` to run; each limited one waits a minute for every 180 rows")
	flags.IntVar(&b.plans, "plans", 3, "how often to repeat each plan, bar the limited one with batch_reads = false; the median time is shown")
	flags.DurationVar(&b.latency, "latency", 0, "delay before each of the mock's answers, such as 300ms")
	flags.IntVar(&b.requestsPerMinute, "requests-per-minute", 180, "budget of each 60-second window in the limited cases")
	flags.IntVar(&b.queriesPerSecond, "queries-per-second", 3, "limit on queries in the limited cases")
	flags.IntVar(&b.uploadMiB, "upload-mib", 200, "size of the uploaded file")
	flags.StringVar(&b.provider, "provider", "", "`path` of the provider (default: the one that make build writes)")
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	if flags.NArg() > 0 {
		return nil, fmt.Errorf("unexpected argument %q: -h lists the flags", flags.Arg(0))
	}
	if min(b.plans, b.requestsPerMinute, b.queriesPerSecond, b.uploadMiB, b.largeTable) < 1 || b.latency < 0 {
		return nil, errors.New("-plans, -requests-per-minute, -queries-per-second, -upload-mib and -large-table-rows must be at least 1, and -latency at least 0")
	}
	var err error
	if b.sizes, err = parseSizes("-rows", *sizes); err != nil {
		return nil, err
	}
	if b.tableSizes, err = parseSizes("-table-rows", *tableSizes); err != nil {
		return nil, err
	}
	b.cases = strings.Split(*cases, ",")
	for _, name := range b.cases {
		if !slices.Contains(allCases, name) {
			return nil, fmt.Errorf("-cases has no case %q: choose from %s", name, strings.Join(allCases, ", "))
		}
	}
	if b.provider == "" {
		b.provider, err = tfcli.BuiltProvider()
	}
	return b, err
}

func parseSizes(name, list string) (sizes []int, _ error) {
	for size := range strings.SplitSeq(list, ",") {
		rows, err := strconv.Atoi(size)
		if err != nil || rows < 1 {
			return nil, fmt.Errorf("%s takes positive numbers such as 100,1000, and %q is not one", name, size)
		}
		sizes = append(sizes, rows)
	}
	return sizes, nil
}
