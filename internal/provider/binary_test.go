package provider_test

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/notion-rows/terraform-provider-notion/internal/notionmock"
	"github.com/notion-rows/terraform-provider-notion/internal/testkit/tfcli"
)

func buildProvider(t *testing.T) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "provider")
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-ldflags", "-X main.version=9.8.7", "-o", path, "../..").CombinedOutput(); err != nil {
		t.Fatalf("building the provider: %v\n%s", err, out)
	}
	return path
}

// Logging and signals belong to the process, so this runs the built provider.
func TestAccBinary_keepsSecretsOutOfLogsAndStopsOnInterrupt(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs signals")
	}
	l := newMockLab(t, notionmock.Options{})
	table, dir := l.table("table", everyColumn), t.TempDir()
	binary, log := buildProvider(t), filepath.Join(dir, "trace.log")
	runner := must(tfcli.New(t.Context(), tfcli.Options{Dir: dir, Provider: binary, BaseURL: l.URL, Env: []string{"TF_LOG=trace", "TF_LOG_PATH=" + log}}))
	t.Cleanup(func() { _ = runner.Close() })
	run := func(args ...string) string {
		t.Helper()
		out, err := runner.Run(t.Context(), args...)
		if err != nil {
			t.Fatal(err)
		}
		return out
	}
	config := func(rows int) string {
		return l.config(`resource "notion_page" "row" {
		  count    = %d
		  parent   = local.table
		  title    = "Row ${count.index}"
		  markdown = "Text"
		  properties { files = { Files = { items = [{ name = "a.txt", content = "ours" }] } } }
		}`, rows)
	}
	writeFile(t, dir, "main.tf", config(1))
	run("init")
	shown := run("apply", "-auto-approve")
	id := l.Find(table, "Row 0").ID
	l.Append(id, "Files", l.Upload("scan.pdf", "theirs"))
	l.SetBody(id, fmt.Sprintf("![a](file-upload://%s)", l.Mock.ColleagueUpload("a.png", []byte("pixels"))))
	shown += run("apply", "-auto-approve")

	// An hour's wait ends only if Ctrl-C ends it.
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	l.providerArguments = `retry_timeout = "2h"`
	writeFile(t, dir, "main.tf", config(4))
	created := 0
	l.Mock.SetFaults(func(r notionmock.Request) *notionmock.Fault {
		if r.Path != "/v1/pages" {
			return nil
		}
		if created++; created < 3 {
			return nil
		}
		interrupt()
		return &notionmock.Fault{Status: http.StatusTooManyRequests, RetryAfter: 3600}
	})
	if _, err := runner.Run(ctx, "apply", "-auto-approve"); err == nil || !strings.Contains(strings.ToLower(err.Error()), "interrupted") {
		t.Fatalf("the interrupted apply ended with: %v", err)
	}
	l.Mock.SetFaults(nil)
	run("apply", "-auto-approve")
	run("plan", "-detailed-exitcode")
	if rows := len(l.Rows(table)); rows != 4 {
		t.Errorf("the table has %d rows, want 4", rows)
	}

	trace := string(must(os.ReadFile(log)))
	if !strings.Contains(trace, "Notion answered") {
		t.Error("the trace holds none of the provider's logs")
	}
	for name, text := range map[string]string{"the trace": trace, "the output": shown, "state": string(must(os.ReadFile(filepath.Join(dir, "terraform.tfstate.backup"))))} {
		if strings.Contains(text, l.Token) || strings.Contains(text, "X-Amz-") {
			t.Errorf("%s holds the token or a file's signature", name)
		}
	}
	if agent := l.Mock.Requests()[0].Header.Get("User-Agent"); agent != "terraform-provider-notion/9.8.7" {
		t.Errorf("the User-Agent is %q", agent)
	}
}
