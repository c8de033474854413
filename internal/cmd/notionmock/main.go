// Command notionmock serves an empty, in-memory Notion workspace on loopback.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/netip"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
)

const instructions = `notionmock is listening on %[1]s

Point the provider at it:

  export NOTION_BASE_URL=%[1]s
  export NOTION_TOKEN=mock

Make a first page, and use the "id" of the reply as a parent:

  curl -s %[1]s/v1/pages -H 'Authorization: Bearer mock' -H 'Notion-Version: %[2]s' -H 'Content-Type: application/json' -d '{"parent":{"workspace":true},"properties":{"title":[{"text":{"content":"Home"}}]}}'

`

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:], os.Stdout)
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "notionmock:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, out io.Writer) error {
	address, options, err := parseFlags(args)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return err
	}
	if _, err := fmt.Fprintf(out, instructions, "http://"+listener.Addr().String(), notionmock.APIVersion); err != nil {
		return errors.Join(err, listener.Close())
	}
	mock := notionmock.New(options)
	server := &http.Server{Handler: mock, ReadHeaderTimeout: time.Minute}
	stopped := make(chan error, 1)
	go func() { stopped <- server.Serve(listener) }()
	select {
	case err := <-stopped:
		return err
	case <-ctx.Done():
	}
	// The workspace goes with the process, so there is nothing for requests in flight to finish.
	if err := server.Close(); err != nil {
		return err
	}
	if err := <-stopped; !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	_, err = fmt.Fprintf(out, "Stopped after %d requests.\n", mock.RequestCount())
	return err
}

func parseFlags(args []string) (address string, options notionmock.Options, err error) {
	options.NoRequestLog = true
	flags := flag.NewFlagSet("notionmock", flag.ContinueOnError)
	flags.StringVar(&address, "listen", "127.0.0.1:8787", "loopback `address` to listen on; port 0 picks a free one")
	flags.IntVar(&options.RequestsPerMinute, "requests-per-minute", 0, "budget of each 60-second window; 0 is no limit, Notion's is about 180")
	flags.IntVar(&options.QueriesPerSecond, "queries-per-second", 0, "limit on data source queries; 0 is no limit, Notion's is about 3")
	flags.DurationVar(&options.Latency, "latency", 0, "delay before each answer, such as 300ms")
	flags.DurationVar(&options.QueryLag, "query-lag", 0, "how far queries and searches trail behind writes, such as 5s")
	if err := flags.Parse(args); err != nil {
		return "", options, err
	}
	if flags.NArg() > 0 {
		return "", options, fmt.Errorf("unexpected argument %q", flags.Arg(0))
	}
	if options.RequestsPerMinute < 0 || options.QueriesPerSecond < 0 || options.Latency < 0 || options.QueryLag < 0 {
		return "", options, errors.New("limits and delays cannot be negative")
	}
	address, err = loopbackAddress(address)
	return address, options, err
}

// loopbackAddress resolves no names, as a name could lead anywhere.
func loopbackAddress(address string) (string, error) {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return "", fmt.Errorf("-listen takes an address such as 127.0.0.1:8787: %w", err)
	}
	if host == "localhost" {
		host = "127.0.0.1"
	}
	if ip, err := netip.ParseAddr(host); err != nil || !ip.IsLoopback() {
		return "", fmt.Errorf("refusing to listen on %q: the mock accepts any token, so it serves loopback only, such as 127.0.0.1:%s", address, port)
	}
	return net.JoinHostPort(host, port), nil
}
