package main

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"strings"
	"testing"
)

func TestFlagsThatAreRefused(t *testing.T) {
	for _, args := range []string{"-listen :8787", "-listen 0.0.0.0:8787", "-listen example.com:80", "-listen 8787", "-latency -1s", "extra"} {
		if _, _, err := parseFlags(strings.Fields(args)); err == nil {
			t.Errorf("%s was accepted", args)
		}
	}
}

func TestServesAtThePrintedURLUntilStopped(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	printed, out := io.Pipe()
	go func() { out.CloseWithError(run(ctx, []string{"-listen", "localhost:0"}, out)) }()
	lines := bufio.NewReader(printed)
	first, err := lines.ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	response, err := http.Get(strings.TrimSpace(strings.TrimPrefix(first, "notionmock is listening on")) + "/v1/users")
	if err != nil {
		t.Fatal(err)
	}
	if err := response.Body.Close(); err != nil || response.StatusCode != http.StatusUnauthorized {
		t.Errorf("a request with no token got %s, %v", response.Status, err)
	}
	stop()
	if rest, err := io.ReadAll(lines); err != nil || !strings.Contains(string(rest), "Stopped after 1 requests") {
		t.Errorf("printed %q and ended with %v", rest, err)
	}
}
